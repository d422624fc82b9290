import { allocate } from "../core/allocate.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Vector3 } from "../core/vector.ts";
import { openFft, type FftWorkspace } from "../kernels/fft.ts";
import { planBluestein } from "./bluestein.ts";

/**
 * The coefficients c(m) = (1/N) Σ f(x) exp(−2πi m·x) of real samples, so that c(0) is their mean.
 * As c(−m) = c*(m), only m₁ = 0 … ⌊N₁/2⌋ is kept. The first index is fastest, each coefficient is a
 * real and an imaginary part, and an index n above N/2 stands for n − N.
 */
export interface Spectrum {
  /** Of the samples. */
  readonly shape: Vector3;
  readonly data: Float64Array;
}

/** How many coefficients are kept along the first axis. */
export function halfLength(length: number): number {
  return Math.floor(length / 2) + 1;
}

export function emptySpectrum(shape: Vector3): Spectrum {
  const [nx, ny, nz] = shape;
  const what = `the Fourier transform of a ${shape.join("×")} grid`;
  return { shape, data: allocate(2 * halfLength(nx) * ny * nz, what) };
}

/** The transform of real samples of any shape, first index fastest. */
export function forwardFft(values: Float64Array, shape: Vector3, task: TaskOptions = {}): Spectrum {
  const spectrum = emptySpectrum(shape);
  const fft = openFft(shape, -1, planBluestein);
  const area = fft.real.length;
  for (let k = 0; k < shape[2]; k++) {
    forwardPlane(fft, values.subarray(k * area, (k + 1) * area), spectrum, k);
    checkpoint(task, k + 1, shape[2]);
  }
  transformAcrossPlanes(spectrum, spectrum.data, fft);
  fft.release();
  return spectrum;
}

/** The real part of Σ c(m) exp(2πi m·x) at every sample. */
export function inverseFft(spectrum: Spectrum, task: TaskOptions = {}): Float64Array {
  return inverseWithin(emptySpectrum(spectrum.shape).data, spectrum, task);
}

/** The same with no new memory: the samples take the place of the spectrum, which is lost. */
export function inverseFftInPlace(spectrum: Spectrum, task: TaskOptions = {}): Float64Array {
  return inverseWithin(spectrum.data, spectrum, task);
}

function inverseWithin(data: Float64Array, spectrum: Spectrum, task: TaskOptions): Float64Array {
  const { shape } = spectrum;
  const fft = openFft(shape, 1, planBluestein);
  const area = fft.real.length;
  transformAcrossPlanes(spectrum, data, fft);
  for (let k = 0; k < shape[2]; k++) {
    // A plane of samples is the shorter, so it overwrites only what has been read.
    inversePlane(fft, data, k, k * area);
    checkpoint(task, k + 1, shape[2]);
  }
  fft.release();
  return data.subarray(0, shape[2] * area);
}

/** Transforms plane `k` along the first two axes. */
export function forwardPlane(fft: FftWorkspace, samples: Float64Array, out: Spectrum, k: number) {
  fft.real.set(samples);
  fft.forwardPlane(1 / (samples.length * out.shape[2]));
  out.data.set(fft.plane, k * fft.plane.length);
}

/** Transforms plane `k` back along the first two axes, and puts its samples at `at`. */
export function inversePlane(fft: FftWorkspace, data: Float64Array, k: number, at: number): void {
  const { plane } = fft;
  plane.set(data.subarray(k * plane.length, (k + 1) * plane.length));
  fft.inversePlane();
  data.set(fft.real, at);
}

/** Along the third axis, for the coefficients of a plane from `from` up to `to`. */
export function transformAcrossPlanes(
  { shape, data }: Spectrum,
  out: Float64Array,
  fft: FftWorkspace,
  [from, to] = [0, fft.plane.length / 2],
): void {
  const planes = shape[2];
  const { slab, plane, slabColumns } = fft;
  for (let first = 2 * from; first < 2 * to; first += 2 * slabColumns) {
    const width = Math.min(2 * slabColumns, 2 * to - first);
    for (let k = 0, at = first; k < planes; k++, at += plane.length) {
      slab.set(data.subarray(at, at + width), k * width);
    }
    fft.transformSlab(width / 2);
    for (let k = 0, at = first; k < planes; k++, at += plane.length) {
      out.set(slab.subarray(k * width, (k + 1) * width), at);
    }
  }
}
