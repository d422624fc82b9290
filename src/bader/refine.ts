import { determinant, inverse, matrixFrom, transform } from "../core/matrix.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";
import { gridCoordinates, wrapIndex, type Landscape } from "./landscape.ts";

/** The maxima's fractional positions between the grid points, flat, each in [0, 1). */
export function refineMaxima({ shape, reference }: Landscape, maxima: Int32Array): Float64Array {
  const [nx, ny, nz] = shape;
  const fractional = new Float64Array(3 * maxima.length);
  const block = new Float64Array(27);
  maxima.forEach((point, basin) => {
    const centre = gridCoordinates(point, shape);
    for (let k = -1, n = 0; k <= 1; k++) {
      for (let j = -1; j <= 1; j++) {
        const row = nx * (wrapIndex(centre[1] + j, ny) + ny * wrapIndex(centre[2] + k, nz));
        for (let i = -1; i <= 1; i++) block[n++] = reference[row + wrapIndex(centre[0] + i, nx)];
      }
    }
    const shift = summitOf(block);
    for (let axis = 0; axis < 3; axis++) {
      // Rounding noise must not send a maximum on a face of the cell to the opposite one.
      const steps = centre[axis] + (Math.abs(shift[axis]) < 1e-6 ? 0 : shift[axis]);
      fractional[3 * basin + axis] = wrapIndex(steps, shape[axis]) / shape[axis];
    }
  });
  return fractional;
}

const CENTRE = 13;
const STRIDES = [1, 3, 9];

/**
 * One Newton step from the middle of 3×3×3 values, in grid steps. There is none where the quadratic
 * has no maximum within the block, as on a ridge or a plateau.
 */
function summitOf(block: Float64Array): Vector3 {
  const at = (offset: number) => block[CENTRE + offset] - block[CENTRE];
  const gradient = vectorFrom((a) => (at(STRIDES[a]) - at(-STRIDES[a])) / 2);
  // Minus the Hessian, which is positive definite at a maximum.
  const curvature = matrixFrom((a) =>
    vectorFrom((b) => {
      const [u, v] = [STRIDES[a], STRIDES[b]];
      return a === b ? -at(u) - at(-u) : (at(u - v) + at(v - u) - at(u + v) - at(-u - v)) / 4;
    }),
  );
  const [[xx, xy], [, yy]] = curvature;
  if (!(xx > 0 && xx * yy > xy * xy && determinant(curvature) > 0)) return [0, 0, 0];
  const shift = transform(gradient, inverse(curvature));
  return shift.every((steps) => Math.abs(steps) <= 1) ? shift : [0, 0, 0];
}
