export { BravaisError, ParseError, type ErrorCode, type ParseErrorDetails } from "./core/errors.ts";
export { element, type ChemicalElement } from "./core/elements.ts";
export type { Matrix3 } from "./core/matrix.ts";
export type { Progress, TaskOptions } from "./core/progress.ts";
export { toNestedArray, valueAt, type NestedNumbers, type StridedArray } from "./core/strided.ts";
export { BOHR, HARTREE, KILOBAR } from "./core/units.ts";
export type { Vector3 } from "./core/vector.ts";

export { Lattice, type Axis } from "./structure/lattice.ts";
export {
  Structure,
  type AtomProperties,
  type AtomValue,
  type AtomVectors,
  type Occupancy,
  type AxisFlags,
  type RestartData,
  type SpeciesGroup,
  type StructureData,
} from "./structure/structure.ts";
export {
  findAtoms,
  type AtomSelection,
  type Range,
  type Region,
} from "./structure/atom-selection.ts";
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
export { displacementBetween, distanceBetween, distanceMatrix } from "./structure/images.ts";
export {
  neighbourList,
  type NeighbourList,
  type NeighbourOptions,
} from "./structure/neighbours.ts";
export { findBonds, type Bond, type BondOptions } from "./structure/bonds.ts";
export { findFragments, type Fragment, type FragmentOptions } from "./structure/fragments.ts";
export { covalentRadius } from "./structure/radii.ts";

export {
  dropWeightedKpoints,
  joinBands,
  selectBands,
  type BandSubset,
} from "./electronic/band-edits.ts";
export {
  bandInfo,
  bandSeparation,
  type BandInfo,
  type BandSeparation,
  type Extremum,
} from "./electronic/band-info.ts";
export { interpolateBands } from "./electronic/band-interpolation.ts";
export {
  effectiveMasses,
  type EffectiveMass,
  type EffectiveMassOptions,
} from "./electronic/effective-mass.ts";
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
  bandGap,
  fermiEnergyFromOccupations,
  type BandGap,
  type BandGapOptions,
  type BandIndex,
  type Insulator,
  type Metal,
} from "./electronic/band-gap.ts";
export type {
  Bands,
  Dos,
  OrbitalArray,
  PartialDos,
  Projections,
  SpinComponent,
} from "./electronic/bands.ts";
export { KPointPath, type KPointMode, type KPointPathData } from "./electronic/kpoint-path.ts";

export type { ComponentAlias, ComponentName, GridKind } from "./grid/components.ts";
export { macroscopicAverage, planarAverage, type Profile } from "./grid/profile.ts";
export { VolumetricGrid, type GridShape, type VolumetricGridData } from "./grid/volumetric-grid.ts";
export {
  vacuumLevel,
  workFunction,
  type VacuumLevel,
  type VacuumOptions,
  type WorkFunction,
} from "./grid/work-function.ts";

export {
  baderAnalysis,
  type BaderAtom,
  type BaderOptions,
  type BaderRegion,
  type BaderResult,
} from "./bader/bader.ts";
export type { Valences } from "./bader/valences.ts";

export type { FileContent, FileStream, ReadOptions } from "./formats/text/input.ts";
export { writeCsv, writeSpinTexture, type CsvCell } from "./formats/csv.ts";
export { detectFormat, type DetectedFormat, type FileFormat } from "./formats/detect.ts";
export { parsePoscar, type PoscarOptions } from "./formats/poscar/read.ts";
export { writePoscar, type WritePoscarOptions } from "./formats/poscar/write.ts";
export { parseCube, readCube, type CubeOptions } from "./formats/grid/cube.ts";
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
export type { GridOptions } from "./formats/grid/vasp-grid.ts";
export type { VasprunOptions, VasprunSection } from "./formats/vasprun/options.ts";
export {
  parseVasprun,
  readVasprun,
  readVasprunSteps,
  type VasprunStepsOptions,
} from "./formats/vasprun/read.ts";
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
export type { TagValue } from "./formats/xml/value.ts";
export * from "./exports-outputs.ts";
export * from "./exports-kspace.ts";
export * from "./exports-remote.ts";
