export { baderAnalysis, baderPartition } from "./bader/bader.ts";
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
export { writeAcf, writeAvf, writeBcf, type BaderFileOptions } from "./formats/bader-files.ts";
export { parseCubeOrigin, readCubeOrigin } from "./formats/grid/cube.ts";
