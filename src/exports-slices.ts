export type { InterpolationMethod } from "./numeric/periodic-stencil.ts";
export type { TriangleMesh } from "./numeric/triangle-mesh.ts";

export type { CellRange, CellSpan } from "./grid/cell-range.ts";
export { rotateGrid, shiftGrid, tileGrid, type ShiftGridOptions } from "./grid/edits.ts";
export { interpolateGrid, type InterpolationOptions } from "./grid/interpolate.ts";
export {
  isosurface,
  isosurfaceLevels,
  type Isosurface,
  type IsosurfaceOptions,
} from "./grid/isosurface.ts";
export type { PlaneNormal, Vector2 } from "./grid/plane.ts";
export type { Quantity } from "./grid/quantity.ts";
export {
  sliceGrid,
  sliceGridThrough,
  type GridSlice,
  type LatticeSlice,
  type SliceOptions,
  type SliceThroughOptions,
} from "./grid/slice.ts";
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

export { writeObj, type WriteObjOptions } from "./formats/obj.ts";
