// The embedded-atom method: M. S. Daw and M. I. Baskes, Phys. Rev. B 29, 6443 (1984).

import { embeddedKernel, type Embedding } from "./kernels.ts";
import type { Term } from "./term.ts";

/** Every table starts at 0, and has equal steps and at least five values. */
export interface EamModel {
  readonly kind: "eam";
  readonly species: readonly string[];
  /** In Å. */
  readonly cutoff: number;
  readonly distanceStep: number;
  readonly densityStep: number;
  /** Above this, F goes on along a straight line. */
  readonly maxDensity: number;
  /** F(ρ) in eV, by species. */
  readonly embeddings: readonly Float64Array[];
  /** By ordered pair (centre, neighbour): the neighbour's ρ(r) at the centre, and r·φ(r) in eV·Å. */
  readonly densities: readonly Float64Array[];
  readonly pairs: readonly Float64Array[];
}

/**
 * Four coefficients for each interval, lowest first, of the cubic Hermite interpolation that LAMMPS
 * uses and that tables are fitted with. A natural spline would differ in the sixth digit.
 */
function cubicsOf(f: Float64Array): Float64Array {
  const last = f.length - 1;
  const slopes = f.map((_, m) => {
    if (m === 0) return f[1] - f[0];
    if (m === last) return f[last] - f[last - 1];
    if (m === 1 || m === last - 1) return (f[m + 1] - f[m - 1]) / 2;
    return (f[m - 2] - f[m + 2] + 8 * (f[m + 1] - f[m - 1])) / 12;
  });
  const cubics = new Float64Array(4 * last);
  for (let m = 0; m < last; m++) {
    const rise = f[m + 1] - f[m];
    cubics[4 * m] = f[m];
    cubics[4 * m + 1] = slopes[m];
    cubics[4 * m + 2] = 3 * rise - 2 * slopes[m] - slopes[m + 1];
    cubics[4 * m + 3] = slopes[m] + slopes[m + 1] - 2 * rise;
  }
  return cubics;
}

function radialTables({ densities, pairs }: EamModel): Float64Array {
  const size = 8 * (pairs[0].length - 1);
  const tables = new Float64Array(size * pairs.length);
  pairs.forEach((pair, n) => {
    cubicsOf(densities[n]).forEach((value, i) => (tables[n * size + 2 * i] = value));
    cubicsOf(pair).forEach((value, i) => (tables[n * size + 2 * i + 1] = value));
  });
  return tables;
}

/** Files often put the cutoff a step past their last point, and funcfl loses one more. */
function rangeWarnings({ cutoff, distanceStep, pairs }: EamModel): string[] {
  if (cutoff <= (pairs[0].length + 1.5) * distanceStep) return [];
  const end = Number(((pairs[0].length - 1) * distanceStep).toPrecision(6));
  return [
    `the EAM tables end at ${end} Å, and their last values stand in up to the cutoff of ${cutoff} Å`,
  ];
}

function embeddingOf(model: EamModel): Embedding {
  const { species, embeddings, densityStep, maxDensity } = model;
  const always = rangeWarnings(model);
  const tables = embeddings.map(cubicsOf);
  const lastRow = embeddings[0].length - 2;
  const perStep = 1 / densityStep;
  return (densities, types, energies) => {
    let outside: Set<number> | undefined;
    for (let atom = 0; atom < densities.length; atom++) {
      const density = densities[atom];
      const table = tables[types[atom]];
      const x = density * perStep;
      const row = x >= lastRow ? lastRow : x > 0 ? x | 0 : 0;
      const p = x - row < 1 ? x - row : 1;
      const c1 = table[4 * row + 1];
      const c2 = table[4 * row + 2];
      const c3 = table[4 * row + 3];
      const slope = ((3 * c3 * p + 2 * c2) * p + c1) * perStep;
      energies[atom] = ((c3 * p + c2) * p + c1) * p + table[4 * row];
      densities[atom] = slope;
      if (density > maxDensity) energies[atom] += slope * (density - maxDensity);
      if (density > maxDensity || x < -1) (outside ??= new Set()).add(types[atom]);
    }
    const extrapolated = [...(outside ?? [])].map(
      (type) =>
        `the density at some ${species[type]} atoms is outside the EAM table (0 to ` +
        `${Number(maxDensity.toPrecision(6))}), so their embedding energy is extrapolated`,
    );
    return [...always, ...extrapolated];
  };
}

export function eamTerm(model: EamModel): Term {
  const { species, cutoff, distanceStep, pairs } = model;
  return {
    model,
    species,
    cutoff,
    list: "half",
    refusesOverlap: true,
    createKernel: () =>
      embeddedKernel({
        parameters: radialTables(model),
        typeCount: species.length,
        symmetric: species.length === 1,
        sumPairs: (loops, first, last) => {
          loops.tabulatedPairs(first, last, cutoff, distanceStep, pairs[0].length - 1);
        },
        embed: embeddingOf(model),
      }),
  };
}
