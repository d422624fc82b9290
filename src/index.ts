export { element, type ChemicalElement } from "./core/elements.ts";
export { BravaisError, ParseError, type ErrorCode, type ParseErrorDetails } from "./core/errors.ts";
export type { IndexRange } from "./core/index-range.ts";
export type { Matrix3 } from "./core/matrix.ts";
export type { Progress, TaskOptions } from "./core/progress.ts";
export { toNestedArray, valueAt, type NestedNumbers, type StridedArray } from "./core/strided.ts";
export { BOHR, BOLTZMANN, GIGAPASCAL, HARTREE, KILOBAR } from "./core/units.ts";
export type { Vector3 } from "./core/vector.ts";

export { greatestCommonDivisor } from "./numeric/whole-numbers.ts";
export type { InterpolationMethod } from "./numeric/periodic-stencil.ts";
export { planeThroughPoints, type PlaneEquation } from "./numeric/plane.ts";
export type { TriangleMesh } from "./numeric/triangle-mesh.ts";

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
export { VolumetricGrid, type GridShape, type VolumetricGridData } from "./grid/volumetric-grid.ts";
export {
  vacuumLevel,
  workFunction,
  type FaceLevel,
  type VacuumLevel,
  type VacuumOptions,
  type WorkFunction,
} from "./grid/work-function.ts";
export type { Faces } from "./grid/vacuum-faces.ts";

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
export * from "./exports-bader.ts";
export * from "./exports-elf.ts";
export * from "./exports-potentials.ts";
export * from "./exports-maise.ts";
export * from "./exports-dynamics.ts";
export * from "./exports-phonons.ts";
export * from "./exports-ace.ts";
export * from "./exports-data.ts";
export * from "./exports-active.ts";
export * from "./exports-spinfiles.ts";
export * from "./exports-spinmodel.ts";
export * from "./exports-viewer.ts";
