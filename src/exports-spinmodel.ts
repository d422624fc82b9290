export { parseEmbset, readEmbset, writeEmbset } from "./formats/spin/embset.ts";
export { parseSpinSystem } from "./formats/spin/read-system.ts";
export { writeSpinSystem } from "./formats/spin/write-system.ts";
export { observedTorques, type SpinConfiguration } from "./spin/configuration.ts";
export {
  createSpinSystem,
  type SpinClusterRule,
  type SpinRegression,
  type SpinSystem,
  type SpinSystemOptions,
} from "./spin/system.ts";
export { parseSpinBasis, parseSpinModel } from "./formats/spin/read-model.ts";
export { writeSpinBasis, writeSpinModel } from "./formats/spin/write-model.ts";
export { siteAnisotropy } from "./spin/anisotropy.ts";
export { buildSpinBasis } from "./spin/basis.ts";
export { heisenbergModel } from "./spin/heisenberg.ts";
export type { SpinBasis, SpinBasisFunction, SpinModel, SpinTerm } from "./spin/model.ts";
export { runSpinMonteCarlo, type SpinMonteCarloOptions } from "./spin/monte-carlo/monte-carlo.ts";
export type {
  OrderingTemperature,
  SpinMonteCarlo,
  ThermalAverages,
} from "./spin/monte-carlo/result.ts";
export {
  pairInteraction,
  pairInteractions,
  type PairInteraction,
  type PairOptions,
} from "./spin/pairs.ts";
export { predictSpins, type SpinPrediction } from "./spin/predict.ts";
export { writeSpinConvergence, type SpinConvergenceTables } from "./formats/spin/convergence.ts";
export {
  scanSpinConvergence,
  type SpinConvergence,
  type SpinConvergenceOptions,
  type SpinConvergencePoint,
} from "./spin/convergence.ts";
export { fitSpinModel, type SpinErrors, type SpinFit, type SpinFitOptions } from "./spin/fit.ts";
export { micromagnetics, type Micromagnetics, type SpinSpiral } from "./spin/micromagnetics.ts";
export type { SpinLossOptions } from "./spin/training.ts";
