export { parseAcePotential, writeAcePotential } from "./formats/potentials/ace.ts";
export type { AceBasis, AcePreset, BasisOptions } from "./learning/ace/basis.ts";
export type { ChannelOptions, ChannelWeights } from "./learning/ace/channels.ts";
export {
  aceDescriptors,
  type AceDescriptors,
  type DescriptorOptions,
} from "./learning/ace/descriptors.ts";
export type { AceFactor, AceFunction, AceSize } from "./learning/ace/functions.ts";
export type { AceModel } from "./learning/ace/model.ts";
export { acePotential, type AcePotential } from "./learning/ace/potential.ts";
export type { ReferenceEnergies } from "./learning/fit/constants.ts";
export {
  trainingDeviations,
  type DeviationOptions,
  type TrainingDeviations,
} from "./learning/fit/deviations.ts";
export {
  potentialErrors,
  type ErrorMeasures,
  type FitErrors,
  type GroupErrors,
  type PotentialErrors,
  type QuantityErrors,
} from "./learning/fit/errors.ts";
export {
  fitPotential,
  prepareFit,
  type FitOptions,
  type PotentialFit,
  type PreparedFit,
} from "./learning/fit/fit.ts";
export type { Loss, RowWeights, WeightOptions } from "./learning/fit/loss.ts";
export type { TargetOptions } from "./learning/fit/observations.ts";
export type { PrepareOptions } from "./learning/fit/prepare.ts";
export type { Scan, ScanOptions, ScanPoint } from "./learning/fit/scan.ts";
export type { TrainingFrame } from "./learning/frame.ts";
