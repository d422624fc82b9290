export { element, type ChemicalElement } from "./core/elements.ts";
export { BravaisError, ParseError, type ErrorCode, type ParseErrorDetails } from "./core/errors.ts";
export type { IndexRange } from "./core/index-range.ts";
export type { Matrix3 } from "./core/matrix.ts";
export type { Progress, TaskOptions } from "./core/progress.ts";
export { toNestedArray, valueAt, type NestedNumbers, type StridedArray } from "./core/strided.ts";
export { TERAHERTZ, WAVENUMBER } from "./core/units.ts";
export { BOHR, BOLTZMANN, GIGAPASCAL, HARTREE, KILOBAR } from "./core/units.ts";
export type { Vector3 } from "./core/vector.ts";

export {
  geneticSearch,
  type Gene,
  type Generation,
  type GeneticOptions,
  type GeneticResult,
  type GeneticSearchOptions,
} from "./numeric/genetic.ts";
export type { Minimizer } from "./numeric/minimize/descend.ts";
export type { InterpolationMethod } from "./numeric/periodic-stencil.ts";
export { planeThroughPoints, type PlaneEquation } from "./numeric/plane.ts";
export type { TriangleMesh } from "./numeric/triangle-mesh.ts";
export { greatestCommonDivisor } from "./numeric/whole-numbers.ts";

export {
  findAtoms,
  type AtomSelection,
  type Range,
  type Region,
} from "./structure/atom-selection.ts";
export { findBonds, type Bond, type BondOptions } from "./structure/bonds.ts";
export {
  addAtoms,
  addBoundarySites,
  constrainAtoms,
  removeAtoms,
  sortAtoms,
  substituteAtoms,
  type AtomOrder,
} from "./structure/edits/atoms.ts";
export {
  applyStrain,
  mirror,
  permuteAxes,
  rotate,
  supercellMatrix,
  translate,
  wrapAtoms,
  type Direction,
  type RotateOptions,
  type TranslateOptions,
} from "./structure/edits/geometry.ts";
export { rattle, type RattleOptions } from "./structure/edits/rattle.ts";
export { buildSlab, type SlabOptions } from "./structure/edits/slab.ts";
export {
  addVacuum,
  joinStructures,
  type JoinOptions,
  type VacuumLayerOptions,
} from "./structure/edits/stacking.ts";
export { findFragments, type Fragment, type FragmentOptions } from "./structure/fragments.ts";
export { displacementBetween, distanceBetween, distanceMatrix } from "./structure/images.ts";
export { Lattice, type Axis } from "./structure/lattice.ts";
export {
  neighbourList,
  type NeighbourList,
  type NeighbourOptions,
} from "./structure/neighbours.ts";
export { covalentRadius } from "./structure/radii.ts";
export {
  Structure,
  type AtomProperties,
  type AtomValue,
  type AtomVectors,
  type AxisFlags,
  type Occupancy,
  type RestartData,
  type SpeciesGroup,
  type StructureData,
} from "./structure/structure.ts";
export { Trajectory, type TrajectoryData } from "./structure/trajectory.ts";

export {
  dropWeightedKpoints,
  joinBands,
  selectBands,
  type BandSubset,
} from "./electronic/band-edits.ts";
export { bandExtrema, type BandExtrema } from "./electronic/band-extrema.ts";
export {
  bandGap,
  fermiEnergyFromOccupations,
  type BandGap,
  type BandGapOptions,
  type BandIndex,
  type Insulator,
  type Metal,
} from "./electronic/band-gap.ts";
export {
  bandInfo,
  bandSeparation,
  type BandInfo,
  type BandSeparation,
  type Extremum,
} from "./electronic/band-info.ts";
export { interpolateBands } from "./electronic/band-interpolation.ts";
export {
  bandPath,
  hybridPath,
  pointsAlongLine,
  type AlongLineOptions,
  type BandPathOptions,
  type SamplingOptions,
} from "./electronic/band-path.ts";
export type {
  Bands,
  Dos,
  OrbitalArray,
  PartialDos,
  Projections,
  SpinComponent,
} from "./electronic/bands.ts";
export {
  brillouinZone,
  foldIntoZone,
  type BrillouinZone,
  type ZonePoint,
} from "./electronic/brillouin-zone.ts";
export {
  effectiveMasses,
  type EffectiveMass,
  type EffectiveMassOptions,
} from "./electronic/effective-mass.ts";
export {
  cartesianMesh,
  kpointMesh,
  meshDivisions,
  type CartesianMeshOptions,
  type MeshOptions,
} from "./electronic/kpoint-mesh.ts";
export {
  KPointPath,
  type KPointMode,
  type KPointPathData,
  type PathSegment,
} from "./electronic/kpoint-path.ts";
export type { KPointLabel, PathTick } from "./electronic/path-labels.ts";
export type { PathCorner } from "./electronic/path-text.ts";
export {
  projectBands,
  projectDos,
  totalDos,
  type BandWeights,
  type DosCurve,
} from "./electronic/project.ts";
export {
  selectionChoices,
  type SelectionChoices,
  type SelectionOptions,
} from "./electronic/selection.ts";
export {
  appendSpinTextures,
  cutSpinTexture,
  sliceSpinTexture,
  spinTexture,
  type KPlane,
  type SpinTexture,
  type SpinTextureOptions,
} from "./electronic/spin-texture.ts";

export {
  bandOffset,
  ionisationPotential,
  type BandOffset,
  type BandOffsetOptions,
  type IonisationOptions,
  type IonisationPotential,
} from "./grid/band-alignment.ts";
export { deformBandEdges, type BandEdges, type IonisationEnergies } from "./grid/band-edges.ts";
export { boxAverage, type BoxAverage, type BoxOptions } from "./grid/box-average.ts";
export {
  activeSpace,
  travellingBox,
  type ActiveSpace,
  type ActiveSpaceOptions,
  type TravellingBox,
  type TravellingBoxOptions,
} from "./grid/box-scans.ts";
export type { CellRange, CellSpan } from "./grid/cell-range.ts";
export type { ComponentAlias, ComponentName, GridKind } from "./grid/components.ts";
export { rotateGrid, shiftGrid, tileGrid, type ShiftGridOptions } from "./grid/edits.ts";
export {
  fourierFilter,
  gaussianFilter,
  lowPassFilter,
  type GaussianFilterOptions,
  type LowPassFilterOptions,
} from "./grid/filters.ts";
export {
  fitFilter,
  type FilterFit,
  type FitFilterOptions,
  type GaussianDecay,
  type PowerLawCeiling,
} from "./grid/fit-filter.ts";
export {
  fourierCoefficient,
  fourierTransform,
  inverseFourierTransform,
  type FourierCoefficient,
  type GridSpectrum,
} from "./grid/fourier-transform.ts";
export { electricField, gridGradient, type VectorField } from "./grid/gradient.ts";
export { interpolateGrid, type InterpolationOptions } from "./grid/interpolate.ts";
export {
  isosurface,
  isosurfaceLevels,
  type Isosurface,
  type IsosurfaceOptions,
} from "./grid/isosurface.ts";
export { lineProfile, type LineProfileOptions } from "./grid/line-profile.ts";
export {
  countAtLeast,
  inverseParticipationRatio,
  nearestGridPoint,
  voxelVolume,
  type InverseParticipationRatio,
} from "./grid/measures.ts";
export { onSitePotentials, type OnSiteOptions, type OnSitePotential } from "./grid/on-site.ts";
export type { PlaneNormal, Vector2 } from "./grid/plane.ts";
export {
  potentialStep,
  type PotentialStep,
  type PotentialStepOptions,
  type ProfileStep,
} from "./grid/potential-step.ts";
export {
  repeatProfile,
  resampleProfile,
  shiftProfile,
  sortProfile,
  subtractProfiles,
  type ProfileDifferenceOptions,
  type ProfileShift,
} from "./grid/profile-tools.ts";
export {
  macroscopicAverage,
  planarAverage,
  planarMaximum,
  planarMinimum,
  type Curve,
  type Profile,
} from "./grid/profile.ts";
export type { Quantity, SignedQuantity } from "./grid/quantity.ts";
export { repeatLength, type RepeatLength, type RepeatLengthOptions } from "./grid/repeat-length.ts";
export { resampleGrid } from "./grid/resample.ts";
export type { AugmentationRecord, BlockRestartData } from "./grid/restart.ts";
export {
  rollingOffset,
  wholePointAverage,
  type RollingOffsetOptions,
} from "./grid/rolling-averages.ts";
export {
  selectGrids,
  type GridQuantity,
  type GridSet,
  type SelectedGrid,
} from "./grid/selection.ts";
export type { SpectrumShells } from "./grid/shells.ts";
export {
  interstitialAlignment,
  poreAlignment,
  type InterstitialAlignment,
  type PoreAlignment,
  type SiteAverage,
  type SiteOptions,
} from "./grid/site-alignment.ts";
export {
  sliceGrid,
  sliceGridThrough,
  type GridSlice,
  type LatticeSlice,
  type SliceOptions,
  type SliceThroughOptions,
} from "./grid/slice.ts";
export {
  applyFilter,
  filterSigma,
  smoothDensity,
  type ApplyFilterOptions,
  type DensityFilter,
  type SmoothDensityOptions,
} from "./grid/smoothing.ts";
export {
  sphericalAverage,
  sphericalAverages,
  type SpherePoints,
  type SphericalAverage,
} from "./grid/spherical-average.ts";
export {
  constantCurrentStm,
  constantHeightStm,
  type StmImage,
  type StmOptions,
} from "./grid/stm.ts";
export {
  gridTable,
  sliceTable,
  type GridTable,
  type GridTableOptions,
  type SliceTable,
} from "./grid/table.ts";
export type { Faces } from "./grid/vacuum-faces.ts";
export { VolumetricGrid, type GridShape, type VolumetricGridData } from "./grid/volumetric-grid.ts";
export {
  vacuumLevel,
  workFunction,
  type FaceLevel,
  type VacuumLevel,
  type VacuumOptions,
  type WorkFunction,
} from "./grid/work-function.ts";

export {
  gupta,
  suttonChen,
  type GuptaParameters,
  type SuttonChenParameters,
} from "./potentials/metals.ts";
export {
  lennardJones,
  morse,
  type LennardJonesParameters,
  type MorseParameters,
} from "./potentials/pairs.ts";
export type { PairParameters, TripleParameters } from "./potentials/parameters.ts";
export type { Evaluation, Potential } from "./potentials/potential.ts";
export {
  publishedPotential,
  publishedPotentials,
  type PublishedPotentialName,
  type PublishedSet,
} from "./potentials/published.ts";
export type { PairRangeOptions, RangeOptions } from "./potentials/range.ts";
export { sumPotentials } from "./potentials/sum.ts";
export {
  stillingerWeber,
  tersoff,
  type StillingerWeberParameters,
  type TersoffParameters,
} from "./potentials/three-body.ts";

export { baderAnalysis, baderPartition } from "./bader/bader.ts";
export { elfAnalysis } from "./bader/elf/analysis.ts";
export { badelf, type BadelfOptions } from "./bader/elf/badelf.ts";
export type { ElfJoin } from "./bader/elf/depths.ts";
export type { DimensionalityRange } from "./bader/elf/dimensionality.ts";
export type { ElfOptions } from "./bader/elf/inputs.ts";
export type { ElfFeatureSubtype, ElfFeatureType } from "./bader/elf/labels.ts";
export type {
  BadelfAtom,
  BadelfMethod,
  BadelfResult,
  BadelfSites,
  ElectrideDetails,
  ElectrideSite,
  ElfAnalysis,
  ElfDomain,
  ElfFeature,
  ElfRegion,
  SpinBadelfResult,
  SpinElectrideSite,
} from "./bader/elf/results.ts";
export { badelfShare, type BadelfSelection, type BadelfShareOptions } from "./bader/elf/shares.ts";
export type { FeatureSharing } from "./bader/elf/sharing.ts";
export { badelfBySpin } from "./bader/elf/spin.ts";
export { ELF_THRESHOLDS, type ElfThresholds } from "./bader/elf/thresholds.ts";
export type {
  BaderAtom,
  BaderBasin,
  BaderMethod,
  BaderOptions,
  BaderPartition,
  BaderRegion,
  BaderResult,
} from "./bader/result.ts";
export { baderShare, type BaderSelection, type BaderShareOptions } from "./bader/share.ts";
export type { Valences } from "./bader/valences.ts";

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
export { DynamicsError } from "./dynamics/md/error.ts";
export { resumeDynamics, runDynamics } from "./dynamics/md/run.ts";
export { temperatureLadder } from "./dynamics/md/settings.ts";
export {
  beginDynamicsStep,
  startDynamics,
  stepDynamics,
  type PendingStep,
} from "./dynamics/md/step.ts";
export type {
  Barostat,
  BarostatSettings,
  DynamicsFrame,
  DynamicsOptions,
  DynamicsSettings,
  DynamicsSetup,
  Ensemble,
  ResumeDynamicsOptions,
  Thermostat,
  ThermostatSettings,
} from "./dynamics/md/types.ts";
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
export type { CellFreedom } from "./dynamics/relax/landscape.ts";
export { relax } from "./dynamics/relax/relax.ts";
export type {
  RelaxOptions,
  Relaxation,
  RelaxationFrame,
  RelaxationStatus,
  RelaxationStep,
} from "./dynamics/relax/types.ts";

export { siteAnisotropy } from "./spin/anisotropy.ts";
export { buildSpinBasis } from "./spin/basis.ts";
export { compareSpins, type SpinComparison } from "./spin/compare.ts";
export { observedTorques, type SpinConfiguration } from "./spin/configuration.ts";
export {
  shuffleSpinConfigurations,
  spinConfigurationOf,
  type ConstrainedMoments,
  type SpinConfigurationOptions,
} from "./spin/constrained.ts";
export {
  scanSpinConvergence,
  type SpinConvergence,
  type SpinConvergenceOptions,
  type SpinConvergencePoint,
} from "./spin/convergence.ts";
export { fitSpinModel, type SpinErrors, type SpinFit, type SpinFitOptions } from "./spin/fit.ts";
export { heisenbergModel } from "./spin/heisenberg.ts";
export {
  momentHistogram,
  type MomentDistribution,
  type MomentHistogram,
  type MomentHistogramOptions,
} from "./spin/histogram.ts";
export { meanFieldState, type MeanFieldPoint, type MeanFieldState } from "./spin/mean-field.ts";
export { micromagnetics, type Micromagnetics, type SpinSpiral } from "./spin/micromagnetics.ts";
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
export {
  energyParity,
  torqueParity,
  type EnergyList,
  type EnergyParityOptions,
  type SpinParity,
  type TorqueList,
  type TorqueParityOptions,
} from "./spin/parity.ts";
export { predictSpins, type SpinPrediction } from "./spin/predict.ts";
export { sampleSpins, type SpinSample, type SpinSamplingOptions } from "./spin/sampling.ts";
export {
  createSpinSystem,
  type SpinClusterRule,
  type SpinRegression,
  type SpinSystem,
  type SpinSystemOptions,
} from "./spin/system.ts";
export type { SpinLossOptions } from "./spin/training.ts";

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
export { learnOnTheFly } from "./learning/on-the-fly/run.ts";
export type {
  LearningDecision,
  LearningOptions,
  LearningReference,
  LearningRules,
  LearningState,
  LearningStep,
  ReferenceResult,
} from "./learning/on-the-fly/types.ts";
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

export { writeAcf, writeAvf, writeBcf, type BaderFileOptions } from "./formats/bader-files.ts";
export { parseCheckpoint, writeCheckpoint } from "./formats/checkpoint.ts";
export { parseCif, type CifOptions } from "./formats/cif/read.ts";
export { writeCif } from "./formats/cif/write.ts";
export { writeCsv, writeSpinTexture, type CsvCell } from "./formats/csv.ts";
export {
  searchMaterialsProject,
  type MaterialsProjectQuery,
} from "./formats/databases/materials-project.ts";
export { searchOptimade, type OptimadeQuery } from "./formats/databases/optimade.ts";
export type { Fetch } from "./formats/databases/request.ts";
export type { DatabaseEntry, SearchOptions, SearchResult } from "./formats/databases/search.ts";
export { detectFormat, type DetectedFormat } from "./formats/detect.ts";
export { formatOfName, gridKindOfName, type FileFormat } from "./formats/file-names.ts";
export { parseCubeOrigin, readCubeOrigin } from "./formats/grid/cube.ts";
export { parseCube, readCube, type CubeOptions } from "./formats/grid/cube.ts";
export { parseGulpPotential, readGulpPotential, type GulpOptions } from "./formats/grid/gulp.ts";
export {
  parseChgcar,
  parseElfcar,
  parseLocpot,
  parseVaspGrid,
  readChgcar,
  readElfcar,
  readLocpot,
  readVaspGrid,
  type VaspGridOptions,
} from "./formats/grid/readers.ts";
export type { GridUnits } from "./formats/grid/units.ts";
export type { GridOptions } from "./formats/grid/vasp-grid.ts";
export {
  gridWritingWarnings,
  writeChgcar,
  writeCube,
  writeElfcar,
  writeGridChunks,
  writeLocpot,
  writeXsf,
  type GridFormat,
} from "./formats/grid/writers.ts";
export { parseXsf, parseXsfStructure, readXsf, type XsfOptions } from "./formats/grid/xsf.ts";
export { parseIncar } from "./formats/incar/read.ts";
export { writeIncar } from "./formats/incar/write.ts";
export { parseJson, writeJson, type JsonOptions, type Storable } from "./formats/json/json.ts";
export type {
  Kpoints,
  KpointsBasis,
  KpointsFile,
  KpointsLength,
  KpointsLines,
  KpointsList,
  KpointsMesh,
  Tetrahedra,
} from "./formats/kpoints/kpoints.ts";
export { labelPath } from "./formats/kpoints/label.ts";
export { parseKpoints } from "./formats/kpoints/read.ts";
export { kpointsToPath, type KpointsToPathOptions } from "./formats/kpoints/to-path.ts";
export { writeKpoints, type WriteKpointsOptions } from "./formats/kpoints/write.ts";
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
export type { BandFile, BandFileOptions } from "./formats/levels/common.ts";
export {
  parseDoscar,
  readDoscar,
  type Doscar,
  type DoscarOptions,
} from "./formats/levels/doscar.ts";
export { parseEigenval, readEigenval, type Eigenval } from "./formats/levels/eigenval.ts";
export { parseProcar, readProcar, type Phases, type Procar } from "./formats/levels/procar.ts";
export { writeObj, type WriteObjOptions } from "./formats/obj.ts";
export { parseOszicar, readOszicar, type Oszicar, type OszicarStep } from "./formats/oszicar.ts";
export type { Outcar } from "./formats/outcar/outcar.ts";
export { parseOutcar, readOutcar, readOutcarSteps } from "./formats/outcar/read.ts";
export { parsePoscar, type PoscarOptions } from "./formats/poscar/read.ts";
export { writePoscar, type WritePoscarOptions } from "./formats/poscar/write.ts";
export { parsePotcar, type PotcarEntry } from "./formats/potcar.ts";
export { parseAcePotential, writeAcePotential } from "./formats/potentials/ace.ts";
export { parseMaiseSetup, type MaiseSetup } from "./formats/potentials/maise-setup.ts";
export type { MaiseOptions } from "./formats/potentials/maise.ts";
export {
  parsePotential,
  type PotentialOptions,
  type PotentialStyle,
} from "./formats/potentials/read.ts";
export { parseConstrainedMoments, parseOutcarSaxis } from "./formats/spin/constrained.ts";
export { writeSpinConvergence, type SpinConvergenceTables } from "./formats/spin/convergence.ts";
export { parseEmbset, readEmbset, writeEmbset } from "./formats/spin/embset.ts";
export { incarMoments, writeConstrainedIncar } from "./formats/spin/incar.ts";
export {
  parseEnergyList,
  parseTorqueList,
  writeEnergyList,
  writeTorqueList,
} from "./formats/spin/lists.ts";
export { writeMagneticExtxyz, type MagneticExtxyzOptions } from "./formats/spin/magnetic-extxyz.ts";
export { magneticFrame } from "./formats/spin/magnetic-frame.ts";
export { parseSpinBasis, parseSpinModel } from "./formats/spin/read-model.ts";
export { parseSpinSystem } from "./formats/spin/read-system.ts";
export { writeSpinBasis, writeSpinModel } from "./formats/spin/write-model.ts";
export { writeSpinSystem } from "./formats/spin/write-system.ts";
export type { FrameIteratorOptions, RecoverOptions } from "./formats/text/frames.ts";
export type { FileContent, FileStream, ReadOptions } from "./formats/text/input.ts";
export {
  parseNumberTable,
  readNumberTable,
  type NumberTable,
  type NumberTableOptions,
} from "./formats/text/table.ts";
export type { VasprunOptions, VasprunSection } from "./formats/vasprun/options.ts";
export { parseVasprun, readVasprun, readVasprunSteps } from "./formats/vasprun/read.ts";
export {
  parseVasprunTree,
  readVasprunTree,
  type TreeArray,
  type TreeNode,
  type TreeValue,
  type VasprunTree,
  type VasprunTreeOptions,
} from "./formats/vasprun/tree.ts";
export {
  Vasprun,
  type AtomType,
  type Convergence,
  type DielectricFunction,
  type DielectricResults,
  type DynamicsEnergies,
  type IonicStep,
  type KpointsOptResults,
  type NormalModes,
  type Tags,
  type VasprunData,
} from "./formats/vasprun/vasprun.ts";
export { parseXdatcar, readXdatcar, readXdatcarFrames } from "./formats/xdatcar/read.ts";
export type { XdatcarOptions } from "./formats/xdatcar/scan.ts";
export { writeXdatcar } from "./formats/xdatcar/write.ts";
export type { TagValue } from "./formats/xml/value.ts";
export type { ExtxyzFrame, ExtxyzFrameData, FrameInfo } from "./formats/xyz/frame.ts";
export { parseExtxyz, parseXyz, readExtxyz, readExtxyzFrames } from "./formats/xyz/read.ts";
export { writeExtxyz, writeXyz } from "./formats/xyz/write.ts";
