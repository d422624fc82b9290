import { allocate } from "../core/allocate.ts";
import { product } from "../core/strided.ts";
import { cellsIn, type CellRange } from "./cell-range.ts";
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
