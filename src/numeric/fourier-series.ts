/**
 * The band-limited periodic function through equally spaced samples:
 * f(x) = Σ cosines[m]·cos(2πmx) + sines[m]·sin(2πmx), with x in periods.
 */
export interface FourierSeries {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

/** By direct sums, which take a few milliseconds for the thousand points of a long profile. */
export function fourierSeries(samples: Float64Array): FourierSeries {
  const count = samples.length;
  const cos = samples.map((_, k) => Math.cos((2 * Math.PI * k) / count));
  const sin = samples.map((_, k) => Math.sin((2 * Math.PI * k) / count));
  const cosines = new Float64Array(Math.floor(count / 2) + 1);
  const sines = new Float64Array(cosines.length);
  for (let m = 0; m < cosines.length; m++) {
    // Frequencies m and −m are taken together, unless they are one and the same.
    const weight = (m === 0 || 2 * m === count ? 1 : 2) / count;
    for (let k = 0, phase = 0; k < count; k++, phase = (phase + m) % count) {
      cosines[m] += weight * samples[k] * cos[phase];
      sines[m] += weight * samples[k] * sin[phase];
    }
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
