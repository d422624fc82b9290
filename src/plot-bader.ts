export { plotBasinSlice, type BasinSliceOptions } from "./plot/basin-slice.ts";
export type { BasinStyleOptions } from "./plot/basin-styles.ts";
export { plotBasins, type BasinPlotOptions } from "./plot/basins.ts";
