export { TERAHERTZ, WAVENUMBER } from "./core/units.ts";

export {
  blockAverage,
  frameAverages,
  type BlockAverage,
  type BlockAverageOptions,
  type FrameAverages,
  type FrameAveragesOptions,
} from "./dynamics/analysis/averages.ts";
export {
  diffusionCoefficients,
  type Diffusion,
  type DiffusionFit,
  type DiffusionOptions,
} from "./dynamics/analysis/diffusion.ts";
export {
  thermalExpansion,
  type Estimate,
  type ExpansionFit,
  type ExpansionPoint,
  type ThermalExpansion,
  type ThermalExpansionOptions,
} from "./dynamics/analysis/expansion.ts";
export type {
  FrameOptions,
  FrameResult,
  FrameSource,
  TrajectoryFrame,
} from "./dynamics/analysis/frames.ts";
export {
  lindemannIndex,
  type LindemannIndex,
  type LindemannOptions,
} from "./dynamics/analysis/lindemann.ts";
export {
  meanStructure,
  type MeanStructure,
  type MeanStructureOptions,
} from "./dynamics/analysis/mean-structure.ts";
export {
  meanSquaredDisplacement,
  type MeanSquaredDisplacement,
  type MsdCurve,
  type MsdOptions,
  type SpeciesMsd,
} from "./dynamics/analysis/msd.ts";
export {
  pairCorrelation,
  type PairCorrelation,
  type PairCorrelationOptions,
  type PairCurve,
  type PartialPairCurve,
} from "./dynamics/analysis/pair-correlation.ts";
export type { UnwrapOptions } from "./dynamics/analysis/unwrap.ts";

export {
  phononDispersion,
  phononMesh,
  type PhononBands,
  type PhononDispersionOptions,
  type PhononMeshOptions,
} from "./dynamics/phonons/dispersion.ts";
export {
  displacedStructure,
  phononDisplacements,
  type AtomDisplacement,
  type DisplacementOptions,
  type DisplacementPlan,
  type FreeDirection,
} from "./dynamics/phonons/displacements.ts";
export { phononDos, type PhononDos, type PhononDosOptions } from "./dynamics/phonons/dos.ts";
export {
  forceConstants,
  forceConstantsFromForces,
  type ForceConstants,
  type ForceConstantsOptions,
  type HarmonicOptions,
} from "./dynamics/phonons/force-constants.ts";
export {
  forceConstantsFromHessian,
  type HessianOptions,
  type HessianRun,
} from "./dynamics/phonons/hessian.ts";
export {
  gammaModes,
  type GammaMode,
  type GammaModes,
  type GammaModesOptions,
} from "./dynamics/phonons/modes.ts";
export {
  harmonicThermodynamics,
  type HarmonicThermodynamics,
} from "./dynamics/phonons/thermodynamics.ts";

export {
  elasticConstants,
  type ElasticConstants,
  type ElasticOptions,
} from "./dynamics/mechanics/elastic.ts";
export {
  fitEquationOfState,
  type EosFitOptions,
  type EquationOfState,
} from "./dynamics/mechanics/eos-fit.ts";
export {
  equationOfStateAt,
  type EosForm,
  type EosParameters,
} from "./dynamics/mechanics/eos-forms.ts";
export { equationOfState, type EquationOfStateOptions } from "./dynamics/mechanics/eos.ts";
export {
  elasticModuli,
  youngsModulusGPaAlong,
  type ElasticModuli,
  type VoigtReussHill,
} from "./dynamics/mechanics/moduli.ts";
export {
  vacancyEnergy,
  type VacancyEnergy,
  type VacancyOptions,
} from "./dynamics/mechanics/vacancy.ts";
