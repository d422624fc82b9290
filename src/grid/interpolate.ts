import { checkArgument, checkChoice } from "../core/errors.ts";
import { inverse, transform } from "../core/matrix.ts";
import type { Vector3 } from "../core/vector.ts";
import {
  INTERPOLATION_METHODS,
  PeriodicStencil,
  type InterpolationMethod,
} from "../numeric/periodic-stencil.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

export interface InterpolationOptions {
  /** `cubic` by default. */
  readonly method?: InterpolationMethod | undefined;
  /** The unit of the points; `fractional` by default, or `cartesian` in Å. */
  readonly coordinates?: "fractional" | "cartesian" | undefined;
}

/**
 * A grid's values as a function of any point, inside the cell or not. It passes through the grid's
 * own values, and is NaN where one of the 2³ (linear) or 6³ (cubic) around the point is.
 * @example
 * const densityAt = interpolateGrid(rho);
 * densityAt([0.25, 0.25, 0.25]); // e/Å³
 */
export function interpolateGrid(
  grid: VolumetricGrid,
  options: InterpolationOptions = {},
): (point: Vector3) => number {
  checkGrid(grid);
  const { method = "cubic", coordinates = "fractional" } = options;
  checkChoice("the method", method, INTERPOLATION_METHODS);
  checkChoice("the option coordinates", coordinates, ["fractional", "cartesian"]);
  const { values, shape } = grid;
  const [nx, ny, nz] = shape;
  const [alongA, alongB, alongC] = shape.map((count) => new PeriodicStencil(count, method));
  const toFractional = coordinates === "cartesian" && inverse(grid.structure.lattice.matrix);

  return (point) => {
    checkArgument(
      Number.isFinite(point[0]) && Number.isFinite(point[1]) && Number.isFinite(point[2]),
      "a point is three finite numbers",
    );
    const fractional = toFractional ? transform(point, toFractional) : point;
    const { indices, weights, size } = alongA.moveTo(fractional[0] * nx);
    alongB.moveTo(fractional[1] * ny);
    alongC.moveTo(fractional[2] * nz);
    let total = 0;
    for (let k = 0; k < alongC.size; k++) {
      for (let j = 0; j < alongB.size; j++) {
        const row = nx * (alongB.indices[j] + ny * alongC.indices[k]);
        let rowTotal = 0;
        for (let i = 0; i < size; i++) rowTotal += weights[i] * values[row + indices[i]];
        total += alongC.weights[k] * alongB.weights[j] * rowTotal;
      }
    }
    return total;
  };
}
