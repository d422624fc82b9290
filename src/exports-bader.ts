export {
  baderAnalysis,
  type BaderAtom,
  type BaderOptions,
  type BaderRegion,
  type BaderResult,
} from "./bader/bader.ts";
export type { Valences } from "./bader/valences.ts";
