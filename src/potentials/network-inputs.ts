// Symmetry functions: J. Behler, J. Chem. Phys. 134, 074106 (2011).

import type { SiteList } from "../structure/sites.ts";

/** Lengths are in Å, and each `eta` in 1/Å². */
export interface Basis {
  readonly species: readonly string[];
  readonly cutoff: number;
  readonly radial: readonly { readonly eta: number; readonly centre: number }[];
  /** `zeta` is a positive integer, and `lambda` is ±1. */
  readonly angular: readonly {
    readonly eta: number;
    readonly zeta: number;
    readonly lambda: number;
  }[];
}

/** Of a bond: x, y, z, r, the cutoff function and its slope. */
const BOND = 6;

/**
 * `describe` fills `inputs` for an atom; `addForces` then turns `gradient`, ∂E/∂inputs, into forces.
 * A neighbour's species is counted from the centre's.
 */
export function descriptorsOf(basis: Basis, list: SiteList, types: Int32Array) {
  const { species, cutoff, radial, angular } = basis;
  const { starts, neighbours, atoms } = list;
  const [S, R, A] = [species.length, radial.length, angular.length];
  // The blocks are R(0) A(0,0) R(1) A(0,1) A(1,1) R(2) A(0,2) A(2,2) A(1,2).
  const radialAt = [0, R + A, 2 * R + 3 * A];
  const [a01, a02] = [2 * R + A, 3 * R + 3 * A];
  const angularAt = [R, a01, a02, a01, a01 + A, a02 + 2 * A, a02, a02 + 2 * A, a02 + A];
  const inputs = new Float64Array(S * R + ((S * (S + 1)) / 2) * A);
  const gradient = new Float64Array(inputs.length);
  const etas = Float64Array.from(new Set(angular.map(({ eta }) => eta)));
  const E = etas.length;
  const etaOf = Int32Array.from(angular, ({ eta }) => etas.indexOf(eta));
  const top = Math.max(1, ...angular.map(({ zeta }) => zeta));
  const powerOf = Int32Array.from(angular, (f) => 2 * f.zeta + (f.lambda > 0 ? 1 : 0));
  const slopeOf = Float64Array.from(angular, (f) => (f.zeta * f.lambda) / 2);
  const [powers, decays] = [new Float64Array(2 * top + 2).fill(1), new Float64Array(E)];
  let most = 0;
  for (let atom = 0; atom < list.atomCount; atom++)
    most = Math.max(most, starts[atom + 1] - starts[atom]);
  const [bonds, slopes] = [new Float64Array(BOND * most), new Float64Array(3 * most)];
  const [sites, kinds] = [new Int32Array(most), new Int32Array(most)];
  const wave = Math.PI / cutoff;
  let count = 0;

  function describe(atom: number, positions: Float64Array): void {
    count = 0;
    inputs.fill(0);
    for (let pair = starts[atom]; pair < starts[atom + 1]; pair++) {
      const site = neighbours[pair];
      const x = positions[4 * site] - positions[4 * atom];
      const y = positions[4 * site + 1] - positions[4 * atom + 1];
      const z = positions[4 * site + 2] - positions[4 * atom + 2];
      const r = Math.sqrt(x * x + y * y + z * z);
      if (r >= cutoff) continue;
      const fade = (1 + Math.cos(wave * r)) / 2;
      bonds.set([x, y, z, r, fade, (-wave * Math.sin(wave * r)) / 2], BOND * count);
      const kind = (types[atoms[site]] - types[atoms[atom]] + S) % S;
      for (let n = 0; n < R; n++)
        inputs[radialAt[kind] + n] += Math.exp(-radial[n].eta * (r - radial[n].centre) ** 2) * fade;
      sites[count] = site;
      kinds[count++] = kind;
    }
    visitTriplets(false);
  }

  function visitTriplets(backward: boolean): void {
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < j; k++) {
        const p = BOND * j;
        const q = BOND * k;
        const a = bonds[p + 3];
        const b = bonds[q + 3];
        const dot = bonds[p] * bonds[q] + bonds[p + 1] * bonds[q + 1] + bonds[p + 2] * bonds[q + 2];
        const squared = a * a + b * b - 2 * dot;
        if (squared >= cutoff * cutoff) continue;
        const c = Math.sqrt(squared);
        const cosine = dot / (a * b);
        const fadeC = (1 + Math.cos(wave * c)) / 2;
        const both = 4 * bonds[p + 4] * bonds[q + 4];
        const fade = both * fadeC;
        for (let e = 0; e < E; e++) decays[e] = Math.exp(-etas[e] * (a * a + b * b + squared));
        for (let n = 2; n < powers.length; n += 2) {
          powers[n] = (powers[n - 2] * (1 - cosine)) / 2;
          powers[n + 1] = (powers[n - 1] * (1 + cosine)) / 2;
        }
        const at = angularAt[3 * kinds[j] + kinds[k]];
        if (!backward) {
          for (let n = 0; n < A; n++)
            inputs[at + n] += fade * decays[etaOf[n]] * powers[powerOf[n]];
          continue;
        }
        let sum = 0;
        let byEta = 0;
        let byCosine = 0;
        for (let n = 0; n < A; n++) {
          const weight = gradient[at + n] * decays[etaOf[n]];
          const term = weight * powers[powerOf[n]];
          sum += term;
          byEta += term * etas[etaOf[n]];
          byCosine += weight * slopeOf[n] * powers[powerOf[n] - 2];
        }
        // Each side's derivative is divided by its length.
        const decay = -2 * fade * byEta;
        const bend = fade * byCosine;
        const third = decay - (sum * both * wave * Math.sin(wave * c)) / (2 * c);
        const rest = 4 * sum * fadeC;
        const ownJ = decay + third + (rest * bonds[p + 5] * bonds[q + 4] - (bend * cosine) / a) / a;
        const ownK = decay + third + (rest * bonds[q + 5] * bonds[p + 4] - (bend * cosine) / b) / b;
        const cross = bend / (a * b) - third;
        for (let i = 0; i < 3; i++) {
          slopes[3 * j + i] += ownJ * bonds[p + i] + cross * bonds[q + i];
          slopes[3 * k + i] += ownK * bonds[q + i] + cross * bonds[p + i];
        }
      }
    }
  }

  function addForces(atom: number, forces: Float64Array): void {
    slopes.fill(0);
    visitTriplets(true);
    for (let j = 0; j < count; j++) {
      const [r, fade, slope] = bonds.subarray(BOND * j + 3, BOND * j + 6);
      let along = 0;
      for (let n = 0; n < R; n++) {
        const { eta, centre } = radial[n];
        const weight = gradient[radialAt[kinds[j]] + n] * Math.exp(-eta * (r - centre) ** 2);
        along += (weight * (slope - 2 * eta * (r - centre) * fade)) / r;
      }
      for (let i = 0; i < 3; i++) {
        const force = slopes[3 * j + i] + along * bonds[BOND * j + i];
        forces[4 * atom + i] += force;
        forces[4 * sites[j] + i] -= force;
      }
    }
  }

  return { inputs, gradient, describe, addForces };
}
