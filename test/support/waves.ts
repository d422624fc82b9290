import { Structure, VolumetricGrid } from "bravais";

/** Oblique and left-handed. */
export const SKEWED = [
  [3.1, 0.2, -0.3],
  [0.9, 0.4, 3.6],
  [-1.2, 4.1, 0.5],
];

/** The same values between −1 and 1 on every run. */
export function noise([nx, ny, nz], seed = 1) {
  return new Float64Array(nx * ny * nz).map(() => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1);
}

export function largestDifference(actual, expected) {
  if (actual.length !== expected.length) return NaN;
  return actual.reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
}

export function gridOf(shape, values, { lattice = SKEWED, kind = "density" } = {}) {
  const structure = new Structure({ lattice, species: ["H"], fractional: [0, 0, 0] });
  return new VolumetricGrid({ structure, shape, kind, values });
}

/** The values of a function of fractional coordinates. */
export function sample([nx, ny, nz], at) {
  return new Float64Array(nx * ny * nz).map((_, n) =>
    at([(n % nx) / nx, (Math.floor(n / nx) % ny) / ny, Math.floor(n / (nx * ny)) / nz]),
  );
}

/** cos(2π m·x + phase) */
export function wave(m, phase = 0.4) {
  return (x) => Math.cos(2 * Math.PI * (m[0] * x[0] + m[1] * x[1] + m[2] * x[2]) + phase);
}

/** |G| in 1/Å. */
export function waveNumber({ structure }, m) {
  const [a, b, c] = structure.lattice.reciprocalMatrix;
  return Math.hypot(...a.map((_, d) => m[0] * a[d] + m[1] * b[d] + m[2] * c[d]));
}
