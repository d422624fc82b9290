// Averages over boxes of whole grid points.

import { checkArgument } from "../core/errors.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { checkGrid, type GridShape, type VolumetricGrid } from "./volumetric-grid.ts";

/** The values within a box. Both numbers are NaN if one of the values is. */
export interface BoxAverage {
  /** In the unit of the grid. */
  readonly mean: number;
  /** The population variance. In a potential, one under 10⁻⁴ eV² marks a plateau. */
  readonly variance: number;
}

export interface BoxOptions {
  /** Take the position as the box's middle, as nearly as whole points allow, and not as its corner. */
  readonly centred?: boolean | undefined;
}

/** In grid steps. A corner this little short of a point is on it: 0.29 × 100 is 28.999… */
const ROUNDING = 1e-6;

/** A box of up to so many points is allowed on any grid, so that an axis of 1 or 2 is no obstacle. */
const SMALL_BOX = 1000;

/**
 * The mean and variance over a box of grid points, which may run through the cell's faces.
 * @param origin - The box's lowest corner, not its centre; fractional, rounded down to a point.
 * @param size - Points along a, b and c.
 * @example boxAverage(potential, [0.5, 0.5, 0.5], [2, 2, 2]).mean // eV
 */
export function boxAverage(
  grid: VolumetricGrid,
  origin: Vector3,
  size: GridShape,
  options: BoxOptions = {},
): BoxAverage {
  checkBoxSize(grid, size);
  return boxAverageAt(grid, cornerIndex(grid, origin, size, options), size);
}

/** The same from the index of the lowest corner, which may lie outside the cell. Checks nothing. */
export function boxAverageAt(grid: VolumetricGrid, start: Vector3, size: GridShape): BoxAverage {
  const { values, shape } = grid;
  const [nx, ny, nz] = shape;
  const [i0, j0, k0] = vectorFrom((d) => modulo(start[d], shape[d]));
  // Sums about one of the values lose no digits to a large mean.
  const pivot = values[i0 + nx * (j0 + ny * k0)];
  let total = 0;
  let squares = 0;
  for (let k = k0; k < k0 + size[2]; k++) {
    for (let j = j0; j < j0 + size[1]; j++) {
      const row = nx * ((j % ny) + ny * (k % nz));
      for (let n = 0, i = i0; n < size[0]; n++, i = i + 1 === nx ? 0 : i + 1) {
        const deviation = values[row + i] - pivot;
        total += deviation;
        squares += deviation * deviation;
      }
    }
  }
  const count = size[0] * size[1] * size[2];
  const shift = total / count;
  return { mean: pivot + shift, variance: Math.max(squares / count - shift * shift, 0) };
}

/** The index of the lowest corner of the box at a fractional position. */
export function cornerIndex(
  { shape }: VolumetricGrid,
  origin: Vector3,
  size: GridShape,
  { centred }: BoxOptions,
): Vector3 {
  checkPosition(origin);
  return vectorFrom((d) =>
    Math.floor(origin[d] * shape[d] + (centred ? 1 - size[d] / 2 : 0) + ROUNDING),
  );
}

export function checkBoxSize(grid: VolumetricGrid, size: GridShape): void {
  checkGrid(grid);
  checkArgument(
    isTriple(size) && size.every((n) => Number.isInteger(n) && n > 0),
    `a box's size is three whole numbers of points, from 1 up, not ${String(size)}`,
  );
  checkArgument(
    size[0] * size[1] * size[2] <= Math.max(grid.pointCount, SMALL_BOX),
    `a box's size of ${size.join("×")} is more points than the grid's ${grid.shape.join("×")}`,
  );
}

export function checkPosition(position: Vector3): void {
  checkArgument(
    isTriple(position) && position.every(Number.isFinite),
    `a position is three fractional coordinates, not ${String(position)}`,
  );
}

export function isTriple(list: unknown): boolean {
  return typeof list === "object" && (list as ArrayLike<unknown> | null)?.length === 3;
}
