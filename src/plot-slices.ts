export { plotIsosurface, type IsosurfacePlotOptions } from "./plot/isosurface.ts";
export type { ImageMark, MeshMark } from "./plot/model.ts";
export { plotSlice, plotStm, type SlicePlotOptions } from "./plot/slice.ts";
