// Reduction to a real tridiagonal matrix by reflections I − u uᴴ with |u|² = 2. Each row, from the
// last, is reflected onto the entry beside the diagonal, and then keeps its u. Only the lower
// triangle is used. See G. Golub and C. Van Loan, Matrix Computations, §8.3.1.

import { addRun, dotRuns } from "./rows.ts";
import type { Tridiagonal } from "./tridiagonal.ts";

/** In a matrix scaled to order 1, a row with a smaller square is taken as zero. */
const LEAST_SQUARE = 1e-100;

/** Vectors reflected together, so that each u is fetched from memory once for all of them. */
const BLOCK = 16;

export function reduceSymmetric(a: Float64Array, size: number): Tridiagonal {
  const [diagonal, beside, w] = [0, 0, 0].map(() => new Float64Array(size));
  for (let n = size - 1; n >= 0; n--) {
    const u = n * size;
    diagonal[n] = a[u + n];
    const square = dotRuns(a, u, a, u, n);
    if (square < LEAST_SQUARE) {
      a.fill(0, u, u + n);
      continue;
    }
    const pivot = a[u + n - 1];
    const length = pivot < 0 ? -Math.sqrt(square) : Math.sqrt(square);
    beside[n - 1] = -length;
    a[u + n - 1] += length;
    const scale = 1 / Math.sqrt(square + pivot * length);
    for (let k = 0; k < n; k++) a[u + k] *= scale;

    // With w = A u − (uᵀA u / 2) u, the reflected matrix is A − u wᵀ − w uᵀ.
    for (let i = 0; i < n; i++) {
      w[i] = dotRuns(a, i * size, a, u, i + 1);
      addRun(a[u + i], a, i * size, w, 0, i);
    }
    addRun(-dotRuns(a, u, w, 0, n) / 2, a, u, w, 0, n);
    for (let i = 0; i < n; i++) {
      const ui = a[u + i];
      const wi = w[i];
      for (let k = 0, row = i * size; k <= i; k++) a[row + k] -= ui * w[k] + wi * a[u + k];
    }
  }
  return { diagonal, beside };
}

/** Turns the tridiagonal matrix's eigenvectors, in rows, into those of the matrix that was reduced. */
export function reflectBack(reduced: Float64Array, size: number, vectors: Float64Array): void {
  for (let first = 0; first < size; first += BLOCK)
    for (let n = 1; n < size; n++)
      for (let v = first; v < Math.min(size, first + BLOCK); v++) {
        const overlap = dotRuns(reduced, n * size, vectors, v * size, n);
        addRun(-overlap, reduced, n * size, vectors, v * size, n);
      }
}

/** The reflections leave complex numbers beside the diagonal; a phase on each row makes them real. */
export interface PhasedTridiagonal extends Tridiagonal {
  readonly phases: Float64Array;
}

export function reduceHermitian(
  re: Float64Array,
  im: Float64Array,
  size: number,
): PhasedTridiagonal {
  const [diagonal, beside, phases, wRe, wIm] = [0, 0, 0, 0, 0].map(() => new Float64Array(size));
  for (let n = size - 1; n >= 0; n--) {
    const u = n * size;
    diagonal[n] = re[u + n];
    const square = dotRuns(re, u, re, u, n) + dotRuns(im, u, im, u, n);
    if (square < LEAST_SQUARE) {
      re.fill(0, u, u + n);
      im.fill(0, u, u + n);
      continue;
    }
    // u is made from the column, which is the conjugate of the row.
    const length = Math.sqrt(square);
    const pivot = Math.hypot(re[u + n - 1], im[u + n - 1]);
    const angle = Math.atan2(im[u + n - 1], re[u + n - 1]);
    beside[n - 1] = -length;
    phases[n - 1] = (phases[n] - angle) % (2 * Math.PI);
    re[u + n - 1] += length * Math.cos(angle);
    im[u + n - 1] += length * Math.sin(angle);
    const scale = 1 / Math.sqrt(square + pivot * length);
    for (let k = 0; k < n; k++) {
      re[u + k] *= scale;
      im[u + k] *= -scale;
    }

    for (let i = 0; i < n; i++) {
      const row = i * size;
      const x = re[u + i];
      const y = im[u + i];
      let sumRe = re[row + i] * x;
      let sumIm = re[row + i] * y;
      for (let k = 0; k < i; k++) {
        const p = re[row + k];
        const q = im[row + k];
        sumRe += p * re[u + k] - q * im[u + k];
        sumIm += p * im[u + k] + q * re[u + k];
        wRe[k] += p * x + q * y;
        wIm[k] += p * y - q * x;
      }
      wRe[i] = sumRe;
      wIm[i] = sumIm;
    }
    const half = (dotRuns(re, u, wRe, 0, n) + dotRuns(im, u, wIm, 0, n)) / 2;
    addRun(-half, re, u, wRe, 0, n);
    addRun(-half, im, u, wIm, 0, n);
    for (let i = 0; i < n; i++) {
      const x = re[u + i];
      const y = im[u + i];
      const p = wRe[i];
      const q = wIm[i];
      for (let k = 0, row = i * size; k <= i; k++) {
        re[row + k] -= x * wRe[k] + y * wIm[k] + p * re[u + k] + q * im[u + k];
        im[row + k] -= y * wRe[k] - x * wIm[k] + q * re[u + k] - p * im[u + k];
      }
    }
  }
  return { diagonal, beside, phases };
}

/** As {@link reflectBack}. `real` becomes the vectors' real part, and the imaginary one is returned. */
export function reflectBackHermitian(
  re: Float64Array,
  im: Float64Array,
  phases: Float64Array,
  real: Float64Array,
): Float64Array {
  const size = phases.length;
  const imaginary = new Float64Array(size * size);
  const [cosines, sines] = [phases.map(Math.cos), phases.map(Math.sin)];
  for (let v = 0; v < size * size; v += size) {
    for (let k = 0; k < size; k++) {
      imaginary[v + k] = real[v + k] * sines[k];
      real[v + k] *= cosines[k];
    }
    for (let n = 1, u = size; n < size; n++, u += size) {
      let x = 0;
      let y = 0;
      for (let k = 0; k < n; k++) {
        x += re[u + k] * real[v + k] + im[u + k] * imaginary[v + k];
        y += re[u + k] * imaginary[v + k] - im[u + k] * real[v + k];
      }
      for (let k = 0; k < n; k++) {
        real[v + k] -= x * re[u + k] - y * im[u + k];
        imaginary[v + k] -= x * im[u + k] + y * re[u + k];
      }
    }
  }
  return imaginary;
}
