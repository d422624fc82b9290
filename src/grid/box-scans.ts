// A box of grid points moved along a line, or over the whole cell.

import { allocate } from "../core/allocate.ts";
import { checkArgument } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { addScaled, norm, vectorFrom, type Vector3 } from "../core/vector.ts";
import {
  boxAverageAt,
  checkBoxSize,
  cornerIndex,
  isTriple,
  type BoxOptions,
} from "./box-average.ts";
import type { Curve } from "./profile.ts";
import type { GridShape, VolumetricGrid } from "./volumetric-grid.ts";

export interface TravellingBoxOptions extends BoxOptions, TaskOptions {
  /** One move, in whole points along a, b and c; one point along c by default. */
  readonly step?: Vector3 | undefined;
  /** The number of boxes; by default enough to cross the cell once. */
  readonly count?: number | undefined;
}

/** The mean in each box against the distance travelled. */
export interface TravellingBox extends Curve {
  readonly variances: Float64Array;
  /** The length of one move in Å. */
  readonly stepLength: number;
}

export interface ActiveSpaceOptions extends TaskOptions {
  /** The most that a flat box may have, in the grid's unit squared; 10⁻⁴ by default. */
  readonly maxVariance?: number | undefined;
}

/** Numbers of boxes. */
export interface ActiveSpace {
  readonly flat: number;
  readonly other: number;
  /** Those that hold NaN. */
  readonly unknown: number;
}

/**
 * The box average at equal steps along a line.
 * @param origin - The first box's lowest corner, fractional.
 * @param size - Points along a, b and c.
 * @example travellingBox(potential, [0, 0, 0], [2, 2, 2], { step: [1, 1, 1] }).values
 */
export function travellingBox(
  grid: VolumetricGrid,
  origin: Vector3,
  size: GridShape,
  options: TravellingBoxOptions = {},
): TravellingBox {
  checkBoxSize(grid, size);
  const { step = [0, 0, 1] } = options;
  checkArgument(
    isTriple(step) && step.every(Number.isInteger) && norm(step) > 0,
    `the step is three whole numbers of points, not all zero, and not ${String(step)}`,
  );
  const move = vectorFrom((d) => step[d] / grid.shape[d]);
  const { count = Math.ceil(Math.min(...grid.shape.map((n, d) => n / Math.abs(step[d])))) } =
    options;
  checkArgument(Number.isInteger(count) && count > 0, `cannot take ${count} boxes`);

  const start = cornerIndex(grid, origin, size, options);
  const [values, variances] = [
    allocate(count, "the line of boxes"),
    allocate(count, "the line of boxes"),
  ];
  for (let n = 0; n < count; n++) {
    const box = boxAverageAt(grid, addScaled(start, step, n), size);
    values[n] = box.mean;
    variances[n] = box.variance;
    checkpoint(options, n + 1, count);
  }
  const stepLength = norm(grid.structure.lattice.toCartesian(move));
  const positions = values.map((_, n) => n * stepLength);
  return { positions, values, variances, stepLength, quantity: grid.quantity };
}

/**
 * Tiles the cell with boxes and counts those in which the values are flat, as a potential is in
 * vacuum or a pore. The last boxes along an axis wrap round if the size does not divide the grid.
 * @param size - Points along a, b and c.
 */
export function activeSpace(
  grid: VolumetricGrid,
  size: GridShape,
  options: ActiveSpaceOptions = {},
): ActiveSpace {
  checkBoxSize(grid, size);
  const { maxVariance = 1e-4 } = options;
  checkArgument(maxVariance >= 0, `the largest variance cannot be ${maxVariance}`);
  const [nx, ny, nz] = grid.shape;
  const counts = { flat: 0, other: 0, unknown: 0 };
  for (let k = 0; k < nz; k += size[2]) {
    for (let j = 0; j < ny; j += size[1]) {
      for (let i = 0; i < nx; i += size[0]) {
        const { variance } = boxAverageAt(grid, [i, j, k], size);
        if (variance <= maxVariance) counts.flat++;
        else if (variance > maxVariance) counts.other++;
        else counts.unknown++;
      }
    }
    checkpoint(options, Math.min(k + size[2], nz), nz);
  }
  return counts;
}
