import { allocate } from "../core/allocate.ts";
import { checkArgument } from "../core/errors.ts";
import { addScaled, norm, subtract, type Vector3 } from "../core/vector.ts";
import { checkPosition } from "./box-average.ts";
import { interpolateGrid, type InterpolationOptions } from "./interpolate.ts";
import type { Curve } from "./profile.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface LineProfileOptions extends InterpolationOptions {
  /** With both ends; by default two for each grid step that the line crosses, and at least 101. */
  readonly points?: number | undefined;
}

/**
 * The interpolated values along a straight line, against the distance from its start. The ends are
 * fractional unless `coordinates` says otherwise, and may lie in other cells.
 * @example lineProfile(rho, [0, 0, 0], [0.5, 0.5, 0.5]).values // e/Å³
 */
export function lineProfile(
  grid: VolumetricGrid,
  from: Vector3,
  to: Vector3,
  options: LineProfileOptions = {},
): Curve {
  const valueAt = interpolateGrid(grid, options);
  [from, to].forEach(checkPosition);
  const { lattice } = grid.structure;
  const line = subtract(to, from);
  const fractional = options.coordinates === "cartesian" ? lattice.toFractional(line) : line;
  const length = norm(lattice.toCartesian(fractional));
  checkArgument(length > 0, "a line needs two different ends");
  const crossed = Math.max(...grid.shape.map((count, d) => count * Math.abs(fractional[d])));
  const { points = Math.max(2 * Math.round(crossed), 100) + 1 } = options;
  checkArgument(Number.isInteger(points) && points > 1, `a line cannot have ${points} points`);
  const shares = allocate(points, "the line").map((_, n) => n / (points - 1));
  return {
    positions: shares.map((share) => share * length),
    values: shares.map((share) => valueAt(addScaled(from, line, share))),
    quantity: grid.quantity,
  };
}
