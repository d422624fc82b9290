export {
  geneticSearch,
  type Gene,
  type Generation,
  type GeneticOptions,
  type GeneticResult,
  type GeneticSearchOptions,
} from "./numeric/genetic.ts";
export {
  optimizeChemicalWeights,
  type ChemicalWeightOptions,
  type ChemicalWeightSearch,
} from "./learning/search/channel-weights.ts";
export {
  optimizeWeights,
  type ClassWeightOptions,
  type ClassWeightSearch,
  type WeightBounds,
} from "./learning/search/class-weights.ts";
export type {
  Bounds,
  WeightSearch,
  WeightSearchOptions,
  WeightTrial,
} from "./learning/search/search.ts";
export {
  framesOfRun,
  splitFrames,
  type FrameSplit,
  type RunFrameOptions,
  type RunFrames,
  type RunStep,
  type SplitOptions,
} from "./learning/selection.ts";
export {
  miladyTrainingSet,
  parseMiladyDatabase,
  type MiladyEntry,
  type MiladySet,
  type MiladySetOptions,
} from "./formats/learning/milady-database.ts";
export {
  parseMiladyPoscar,
  type MiladyFrame,
  type MiladyPoscarOptions,
} from "./formats/learning/milady-poscar.ts";
export {
  writeOptimizationChemical,
  writeOptimizationErrors,
} from "./formats/learning/milady-search.ts";
export { parseMlAb, readMlAb } from "./formats/learning/ml-ab-read.ts";
export { writeMlAb } from "./formats/learning/ml-ab-write.ts";
export {
  createMlAb,
  mergeMlAb,
  type MlAb,
  type MlAbAtomType,
  type MlAbFrame,
  type MlAbOptions,
} from "./formats/learning/ml-ab.ts";
export { parseMlLogfile, readMlLogfile } from "./formats/learning/ml-log-read.ts";
export type {
  MlLogErrors,
  MlLogEstimate,
  MlLogStatus,
  MlLogTable,
  MlLogThresholdUpdate,
  MlLogfile,
} from "./formats/learning/ml-log.ts";
