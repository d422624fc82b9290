import { RealHarmonics, harmonicIndex } from "../../numeric/harmonics.ts";

/** A coefficient G(l1 m1, l2 m2, l3 m3) that is not zero. Each m is counted from −l, as l + m. */
export type Coupling = readonly [m1: number, m2: number, m3: number, value: number];

/** Coefficients are of order 1, or else rounding error. */
const NEGLIGIBLE = 1e-10;

/** The means over the sphere of Y_l1m1 Y_l2m2 Y_l3m3 (Gaunt coefficients), by an exact quadrature. */
export function couplings(l1: number, l2: number, l3: number): Coupling[] {
  const harmonics = new RealHarmonics(Math.max(l1, l2, l3));
  const points = sphereQuadrature(l1 + l2 + l3).map(({ x, y, z, weight }) => {
    const values = new Float64Array(harmonics.count);
    harmonics.evaluate(x, y, z, values);
    return { values, weight };
  });
  const [a, b, c] = [l1, l2, l3].map((l) => harmonicIndex(l, -l));
  const found: Coupling[] = [];
  for (let m1 = 0; m1 <= 2 * l1; m1++) {
    for (let m2 = 0; m2 <= 2 * l2; m2++) {
      for (let m3 = 0; m3 <= 2 * l3; m3++) {
        let mean = 0;
        for (const { values, weight } of points)
          mean += weight * values[a + m1] * values[b + m2] * values[c + m3];
        if (Math.abs(mean) > NEGLIGIBLE) found.push([m1, m2, m3, mean]);
      }
    }
  }
  return found;
}

/** Exact for polynomials up to a degree: Fejér's first rule in z, times equal steps around it. */
function sphereQuadrature(degree: number) {
  const n = degree + 1;
  return Array.from({ length: n * n }, (_, point) => {
    const polar = (Math.PI * (Math.floor(point / n) + 0.5)) / n;
    const azimuth = (2 * Math.PI * point) / n;
    let weight = 1;
    for (let k = 1; 2 * k <= n; k++) weight -= (2 * Math.cos(2 * k * polar)) / (4 * k * k - 1);
    return {
      x: Math.sin(polar) * Math.cos(azimuth),
      y: Math.sin(polar) * Math.sin(azimuth),
      z: Math.cos(polar),
      weight: weight / (n * n),
    };
  });
}
