export type { CellRange, CellSpan } from "./grid/cell-range.ts";
export { rotateGrid, shiftGrid, tileGrid, type ShiftGridOptions } from "./grid/edits.ts";
export { interpolateGrid, type InterpolationOptions } from "./grid/interpolate.ts";
export { gridTable, type GridTable, type GridTableOptions } from "./grid/table.ts";
export type { InterpolationMethod } from "./numeric/periodic-stencil.ts";
