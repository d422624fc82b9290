// The periodic cubic spline through a grid's values, as a sum of B-splines.
// M. Unser, A. Aldroubi and M. Eden, IEEE Trans. Signal Process. 41, 834 (1993).

import type { Vector3 } from "../core/vector.ts";

/** The pole of the filter from values to coefficients. */
const POLE = -0.2679491924311227; // √3 − 2

/** Its power for so many samples is below rounding. */
const HORIZON = 28;

/**
 * Unlike a local stencil it has a continuous curvature, which places shallow extrema better.
 * @returns The value at a position in periods.
 */
export function periodicSpline(values: Float64Array, shape: Vector3): (at: Vector3) => number {
  const [nx, ny, nz] = shape;
  const coefficients = values.slice();
  filterAxis(coefficients, nx, 1);
  filterAxis(coefficients, ny, nx);
  filterAxis(coefficients, nz, nx * ny);

  const stencil = { offsets: new Int32Array(12), weights: new Float64Array(12) };
  const { offsets, weights } = stencil;
  return (at) => {
    place(stencil, 0, at[0], nx, 1);
    place(stencil, 4, at[1], ny, nx);
    place(stencil, 8, at[2], nz, nx * ny);
    let total = 0;
    for (let k = 8; k < 12; k++) {
      for (let j = 4; j < 8; j++) {
        let row = 0;
        for (let i = 0; i < 4; i++)
          row += weights[i] * coefficients[offsets[i] + offsets[j] + offsets[k]];
        total += weights[j] * weights[k] * row;
      }
    }
    return total;
  };
}

/** The same spline on other counts of points, from the same origin. */
export function resampleBySpline(values: Float64Array, from: Vector3, to: Vector3): Float64Array {
  const stencil = { offsets: new Int32Array(4), weights: new Float64Array(4) };
  let [data, stride] = [values.slice(), 1];
  for (let axis = 0; axis < 3; axis++) {
    const [count, wanted] = [from[axis], to[axis]];
    filterAxis(data, count, stride);
    const blocks = data.length / (count * stride);
    const out = new Float64Array(blocks * wanted * stride);
    for (let index = 0; index < wanted; index++) {
      place(stencil, 0, index / wanted, count, stride);
      const [[a, b, c, d], [wa, wb, wc, wd]] = [stencil.offsets, stencil.weights];
      for (let block = 0; block < blocks; block++) {
        const [source, target] = [block * count * stride, (block * wanted + index) * stride];
        for (let line = 0, at = source; line < stride; line++, at++) {
          out[target + line] =
            wa * data[at + a] + wb * data[at + b] + wc * data[at + c] + wd * data[at + d];
        }
      }
    }
    [data, stride] = [out, stride * wanted];
  }
  return data;
}

/** Puts the four B-splines that reach a position, in periods, into a stencil from `slot` on. */
function place(
  { offsets, weights }: { offsets: Int32Array; weights: Float64Array },
  slot: number,
  position: number,
  count: number,
  stride: number,
): void {
  const below = Math.floor(position * count);
  const t = position * count - below;
  const s = 1 - t;
  weights[slot] = (s * s * s) / 6;
  weights[slot + 1] = 2 / 3 - t * t * (1 - t / 2);
  weights[slot + 2] = 2 / 3 - s * s * (1 - s / 2);
  weights[slot + 3] = (t * t * t) / 6;
  const first = ((below - 1) % count) + count;
  for (let n = 0; n < 4; n++) offsets[slot + n] = ((first + n) % count) * stride;
}

/** One recursion forwards and one backwards, each started a horizon early. Lines go side by side. */
function filterAxis(data: Float64Array, count: number, stride: number): void {
  const state = new Float64Array(stride);
  const recurse = (block: number, first: number, step: number, gain: number) => {
    state.fill(0);
    for (let n = -HORIZON; n < count; n++) {
      const start = block + stride * ((first + step * n + HORIZON * count) % count);
      for (let line = 0; line < stride; line++) {
        state[line] = gain * data[start + line] + POLE * state[line];
        if (n >= 0) data[start + line] = state[line];
      }
    }
  };
  for (let block = 0; block < data.length; block += count * stride) {
    recurse(block, 0, 1, 6);
    recurse(block, count - 1, -1, -POLE);
  }
}
