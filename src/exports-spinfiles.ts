export { parseConstrainedMoments, parseOutcarSaxis } from "./formats/spin/constrained.ts";
export { incarMoments, writeConstrainedIncar } from "./formats/spin/incar.ts";
export {
  parseEnergyList,
  parseTorqueList,
  writeEnergyList,
  writeTorqueList,
} from "./formats/spin/lists.ts";
export { writeMagneticExtxyz, type MagneticExtxyzOptions } from "./formats/spin/magnetic-extxyz.ts";
export { magneticFrame } from "./formats/spin/magnetic-frame.ts";
export { compareSpins, type SpinComparison } from "./spin/compare.ts";
export {
  shuffleSpinConfigurations,
  spinConfigurationOf,
  type ConstrainedMoments,
  type SpinConfigurationOptions,
} from "./spin/constrained.ts";
export {
  momentHistogram,
  type MomentDistribution,
  type MomentHistogram,
  type MomentHistogramOptions,
} from "./spin/histogram.ts";
export { meanFieldState, type MeanFieldPoint, type MeanFieldState } from "./spin/mean-field.ts";
export {
  energyParity,
  torqueParity,
  type EnergyList,
  type EnergyParityOptions,
  type SpinParity,
  type TorqueList,
  type TorqueParityOptions,
} from "./spin/parity.ts";
export { sampleSpins, type SpinSample, type SpinSamplingOptions } from "./spin/sampling.ts";
