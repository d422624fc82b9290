import { forwardFft, halfLength } from "./fft.ts";

/**
 * The band-limited periodic function through equally spaced samples:
 * f(x) = Σ cosines[m]·cos(2πmx) + sines[m]·sin(2πmx), with x in periods.
 */
export interface FourierSeries {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

export function fourierSeries(samples: Float64Array): FourierSeries {
  const count = samples.length;
  const { data } = forwardFft(samples, [count, 1, 1]);
  const cosines = new Float64Array(halfLength(count));
  const sines = new Float64Array(cosines.length);
  for (let m = 0; m < cosines.length; m++) {
    // Frequencies m and −m are taken together, unless they are one and the same.
    const weight = m === 0 || 2 * m === count ? 1 : 2;
    cosines[m] = weight * data[2 * m];
    sines[m] = -weight * data[2 * m + 1];
  }
  return { cosines, sines };
}

/** Multiplies each frequency m by `gain(m)`. */
export function filterSeries(
  { cosines, sines }: FourierSeries,
  gain: (m: number) => number,
): FourierSeries {
  const apply = (coefficient: number, m: number) => coefficient * gain(m);
  return { cosines: cosines.map(apply), sines: sines.map(apply) };
}

/** The value at `x`, in periods. */
export function evaluateSeries({ cosines, sines }: FourierSeries, x: number): number {
  const stepCos = Math.cos(2 * Math.PI * x);
  const stepSin = Math.sin(2 * Math.PI * x);
  let value = 0;
  for (let m = 0, cos = 1, sin = 0; m < cosines.length; m++) {
    value += cosines[m] * cos + sines[m] * sin;
    const nextCos = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = nextCos;
  }
  return value;
}
