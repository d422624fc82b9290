// A spectrum as the band-limited function through its samples. On an even axis the samples cannot
// tell the frequency N/2 from −N/2, so each is given half of that coefficient.

import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";
import { emptySpectrum, halfLength, type Spectrum } from "./fft.ts";

/** The signed frequency that an index stands for. */
export function frequencyOf(index: number, length: number): number {
  return 2 * index <= length ? index : index - length;
}

/** The share of its stored coefficient that a frequency has: 1, ½ at the band's edge, 0 beyond. */
export function shareOf(frequency: number, length: number): number {
  return (1 + Math.sign(length - 2 * Math.abs(frequency))) / 2;
}

/** Where the coefficients with the frequencies (0, m₂, m₃) start in the data. */
export function rowStart([nx, ny, nz]: Vector3, m2: number, m3: number): number {
  return 2 * halfLength(nx) * (((m2 + ny) % ny) + ny * ((m3 + nz) % nz));
}

/** The same function for other counts of samples, without the frequencies that they cannot hold. */
export function resizeSpectrum({ shape: old, data }: Spectrum, shape: Vector3): Spectrum {
  const resized = emptySpectrum(shape);
  const [top1, top2, top3] = vectorFrom((d) => Math.floor(Math.min(old[d], shape[d]) / 2));
  // At the new edge m₁ also stands for −m₁; the inverse transform keeps the real part of the two.
  const shares = Float64Array.from(
    { length: top1 + 1 },
    (_, m1) => shareOf(m1, old[0]) / shareOf(m1, shape[0]),
  );
  for (let m3 = -top3; m3 <= top3; m3++) {
    for (let m2 = -top2; m2 <= top2; m2++) {
      const share = shareOf(m2, old[1]) * shareOf(m3, old[2]);
      const from = rowStart(old, m2, m3);
      const to = rowStart(shape, m2, m3);
      for (let i = 0; i < 2 * shares.length; i++) {
        resized.data[to + i] += share * shares[i >> 1] * data[from + i];
      }
    }
  }
  return resized;
}

/** The same function on odd counts of samples, where each coefficient has a single frequency. */
export function splitBandEdges(spectrum: Spectrum): Spectrum {
  return resizeSpectrum(
    spectrum,
    vectorFrom((d) => spectrum.shape[d] | 1),
  );
}

/**
 * The function at any points, in periods, for a spectrum from {@link splitBandEdges}. The sum over
 * the third axis, which is nearly all of the work, is shared by points with the same third coordinate.
 */
export function evaluateSpectrum(
  { shape, data }: Spectrum,
  points: readonly Vector3[],
  task: TaskOptions,
): Float64Array {
  const plane = new Float64Array(data.length / shape[2]);
  const row = new Float64Array(plane.length / shape[1]);
  const values = new Float64Array(points.length);
  const order = points.map((_, index) => index).sort((p, q) => points[p][2] - points[q][2]);
  order.forEach((index, done) => {
    const [x, y, z] = points[index];
    if (done === 0 || z !== points[order[done - 1]][2]) sumLastAxis(data, z, plane);
    sumLastAxis(plane, y, row);
    values[index] = row[0];
    for (let m = 1; 2 * m < row.length; m++) {
      const angle = 2 * Math.PI * m * (x % 1);
      values[index] += 2 * (row[2 * m] * Math.cos(angle) - row[2 * m + 1] * Math.sin(angle));
    }
    checkpoint(task, done + 1, points.length);
  });
  return values;
}

/** out = Σ layer(m) exp(2πi m x), over an odd count of layers as long as `out`. */
function sumLastAxis(layers: Float64Array, x: number, out: Float64Array): void {
  const size = out.length;
  out.set(layers.subarray(0, size));
  for (let m = 1, up = size, down = layers.length - size; up < down; m++, up += size, down -= size) {
    const cos = Math.cos(2 * Math.PI * m * (x % 1));
    const sin = Math.sin(2 * Math.PI * m * (x % 1));
    const plus = layers.subarray(up, up + size);
    const minus = layers.subarray(down, down + size);
    for (let re = 0, im = 1; im < size; re += 2, im += 2) {
      out[re] += cos * (plus[re] + minus[re]) - sin * (plus[im] - minus[im]);
      out[im] += cos * (plus[im] + minus[im]) + sin * (plus[re] - minus[re]);
    }
  }
}
