// Real spherical harmonics as polynomials in x, y and z: no angles, and the poles are not special.

import { checkArgument } from "../core/errors.ts";

/** Far beyond any basis in use, and far below where (2l)! overflows. */
const MAX_DEGREE = 30;

/** Where Y_lm lies in a list that runs through l = 0, 1, … and, for each, m = −l … l. */
export function harmonicIndex(l: number, m: number): number {
  return l * l + l + m;
}

/**
 * The real harmonics up to a degree, with a mean square of 1 over the sphere and no Condon-Shortley
 * sign: Y_0 = 1 and Y_1 = √3 (y, z, x). With a = |m| and the Legendre polynomial P_l,
 *
 *     Y_lm = √((2 − δ_a0)(2l + 1)(l − a)!/(l + a)!) · dᵃP_l/dzᵃ · (Re if m ≥ 0, else Im) (x + iy)ᵃ
 */
export class RealHarmonics {
  readonly maxDegree: number;
  /** (maxDegree + 1)² functions, in the order of {@link harmonicIndex}. */
  readonly count: number;
  /** The square root above, at the index of (l, a). */
  readonly #norms: Float64Array;
  /** dᵃP_l/dzᵃ at (l, a), in rows of `maxDegree + 2`, so that a = l + 1 reads 0. */
  readonly #legendre: Float64Array;

  constructor(maxDegree: number) {
    checkArgument(
      Number.isInteger(maxDegree) && maxDegree >= 0 && maxDegree <= MAX_DEGREE,
      `the degree of a harmonic must be a whole number from 0 to ${MAX_DEGREE}, not ${maxDegree}`,
    );
    this.maxDegree = maxDegree;
    this.count = (maxDegree + 1) ** 2;
    this.#norms = new Float64Array(this.count);
    this.#legendre = new Float64Array((maxDegree + 1) * (maxDegree + 2));
    for (let l = 0, doubleFactorial = 1; l <= maxDegree; doubleFactorial *= 2 * l++ + 1) {
      this.#legendre[l * (maxDegree + 2) + l] = doubleFactorial;
      for (let a = 0, ratio = 1; a <= l; a++, ratio /= (l + a) * (l - a + 1)) {
        this.#norms[harmonicIndex(l, a)] = Math.sqrt((a === 0 ? 1 : 2) * (2 * l + 1) * ratio);
      }
    }
  }

  /**
   * Writes the functions at a unit vector into `values`, from index `at` on.
   * @param gradients - Receives ∂x, ∂y and ∂z of each, from `3 * at` on. They are those of the
   * polynomials as they stand, with a radial part: on the sphere the gradient is g − u (u·g).
   */
  evaluate(
    x: number,
    y: number,
    z: number,
    values: Float64Array,
    gradients?: Float64Array,
    at = 0,
  ): void {
    const { maxDegree } = this;
    const [norms, legendre, row] = [this.#norms, this.#legendre, maxDegree + 2];
    for (let l = 1; l <= maxDegree; l++) {
      for (let a = 0, n = l * row; a < l; a++, n++) {
        const twoBelow = l > 1 ? legendre[n - 2 * row] : 0;
        legendre[n] = ((2 * l - 1) * z * legendre[n - row] - (l + a - 1) * twoBelow) / (l - a);
      }
    }

    // re + i·im = (x + iy)ᵃ, and its derivative a (x + iy)ᵃ⁻¹.
    for (let a = 0, re = 1, im = 0, dRe = 0, dIm = 0; a <= maxDegree; a++) {
      for (let l = a; l <= maxDegree; l++) {
        const norm = norms[l * l + l + a];
        const polar = norm * legendre[l * row + a];
        const cosine = at + l * l + l + a;
        const sine = cosine - 2 * a;
        // For a = 0 the two places are one, and the cosine, written last, is what stays.
        values[sine] = polar * im;
        values[cosine] = polar * re;
        if (gradients === undefined) continue;
        const slope = norm * legendre[l * row + a + 1];
        gradients[3 * sine] = polar * dIm;
        gradients[3 * sine + 1] = polar * dRe;
        gradients[3 * sine + 2] = slope * im;
        gradients[3 * cosine] = polar * dRe;
        gradients[3 * cosine + 1] = -polar * dIm;
        gradients[3 * cosine + 2] = slope * re;
      }
      dRe = (a + 1) * re;
      dIm = (a + 1) * im;
      const next = re * x - im * y;
      im = re * y + im * x;
      re = next;
    }
  }
}
