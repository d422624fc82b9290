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
