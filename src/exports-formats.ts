export type { AugmentationRecord, BlockRestartData } from "./grid/restart.ts";
export { gridKindOfName } from "./formats/file-names.ts";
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
export {
  selectGrids,
  type GridQuantity,
  type GridSet,
  type SelectedGrid,
} from "./grid/selection.ts";
export { parseGulpPotential, readGulpPotential, type GulpOptions } from "./formats/grid/gulp.ts";
export type { GridUnits } from "./formats/grid/units.ts";
export { parseXsf, parseXsfStructure, readXsf, type XsfOptions } from "./formats/grid/xsf.ts";
