import { allocate } from "../core/allocate.ts";
import { product } from "../core/strided.ts";
import { cellsIn, type CellRange } from "./cell-range.ts";
import { mapPoints, type SliceLayout } from "./slice-layout.ts";
import type { GridSlice } from "./slice.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

/** Columns with one row for each point. */
export interface GridTable {
  /** Cartesian, in Å. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly values: Float64Array;
  /** That of the values. */
  readonly unit: string;
}

export interface GridTableOptions {
  /** The grid's own cell by default. */
  readonly cells?: CellRange | undefined;
}

/**
 * Every point with its place and its value, running fastest along a. The far faces are left out.
 * @example gridTable(rho.component("m"), { cells: [[-1, 1], [-1, 1], 1] })
 */
export function gridTable(grid: VolumetricGrid, options: GridTableOptions = {}): GridTable {
  checkGrid(grid);
  const { first, counts } = cellsIn(options.cells ?? [1, 1, 1]);
  const [nx, ny, nz] = grid.shape;
  const [a, b, c] = grid.structure.lattice.matrix;
  const own = grid.values;
  const column = () => allocate(product(counts) * grid.pointCount, "a column of the table");
  const [x, y, z, values] = [column(), column(), column(), column()];
  for (let k = 0, row = 0; k < counts[2] * nz; k++) {
    for (let j = 0; j < counts[1] * ny; j++) {
      const [v, w] = [first[1] + j / ny, first[2] + k / nz];
      const start = nx * ((j % ny) + ny * (k % nz));
      for (let i = 0; i < counts[0] * nx; i++, row++) {
        const u = first[0] + i / nx;
        x[row] = u * a[0] + v * b[0] + w * c[0];
        y[row] = u * a[1] + v * b[1] + w * c[1];
        z[row] = u * a[2] + v * b[2] + w * c[2];
        values[row] = own[start + (i % nx)];
      }
    }
  }
  return { x, y, z, values, unit: grid.unit };
}

/** A slice's points in space, with their places in the drawing too. */
export interface SliceTable extends GridTable {
  /** In Å from the slice's first corner. */
  readonly drawingX: Float64Array;
  readonly drawingY: Float64Array;
}

/** Every point of a slice with its place and its value, running fastest along u. */
export function sliceTable(slice: GridSlice): SliceTable {
  const [x, y, z] = [0, 1, 2].map((axis) => mapPoints(slice, (point) => point[axis]));
  const [u, v] = slice.vectors;
  const drawing: SliceLayout = {
    ...slice,
    origin: [0, 0, 0],
    edges: [
      [...u, 0],
      [...v, 0],
    ],
  };
  const [drawingX, drawingY] = [0, 1].map((axis) => mapPoints(drawing, (point) => point[axis]));
  return { x, y, z, drawingX, drawingY, values: slice.values, unit: slice.quantity.unit };
}
