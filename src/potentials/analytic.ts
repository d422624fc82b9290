// Potentials whose radial functions are two exponentials or two powers.

import { embeddedKernel } from "./kernels.ts";
import type { SpeciesTable } from "./parameters.ts";
import { longestCutoff, type Range } from "./range.ts";
import type { Term } from "./term.ts";

/** Each term is `factor` · exp(`rate` · (r − `length`)), or `factor` · (r/`length`)^`rate`. */
export interface TwoTerms extends Range {
  readonly length: number;
  readonly factors: readonly [number, number];
  readonly rates: readonly [number, number];
  /** The part of φ that is the centre's energy; ½ by default. */
  readonly share?: number;
}

export interface AnalyticModel extends SpeciesTable<TwoTerms> {
  readonly kind: "exponentials" | "powers";
  /**
   * By species, the s in F = −s √ρ: φ is then the first term, and ρ the sum of the second. Without
   * it, φ is the sum of both terms.
   */
  readonly embedding?: readonly number[];
}

const NO_PAIR: TwoTerms = {
  length: 1,
  factors: [0, 0],
  rates: [0, 0],
  cutoff: 0,
  taperFrom: 0,
  shift: false,
};

/** In the kernel's layout. */
function rowOf(entry: TwoTerms, powers: boolean): number[] {
  const { length, factors, rates, cutoff, taperFrom, shift, share = 0.5 } = entry;
  const atCutoff = (n: number) =>
    factors[n] * Math.exp(rates[n] * (powers ? Math.log(cutoff / length) : cutoff - length));
  return [
    ...[factors[0], rates[0], factors[1], rates[1], powers ? Math.log(length) : length],
    ...[cutoff * cutoff, shift ? atCutoff(0) + atCutoff(1) : 0],
    ...[taperFrom, taperFrom < cutoff ? Math.PI / (cutoff - taperFrom) : 0, share],
  ];
}

export function analyticTerm(model: AnalyticModel): Term {
  const { species, gaps, entries, embedding } = model;
  const cutoff = longestCutoff(model);
  const powers = model.kind === "powers";
  return {
    model,
    species,
    gaps,
    cutoff,
    list: "half",
    refusesOverlap: true,
    createKernel: () =>
      embeddedKernel({
        parameters: entries.flatMap((entry) => rowOf(entry ?? NO_PAIR, powers)),
        typeCount: species?.length ?? 1,
        symmetric: true,
        sumPairs: (loops, first, last) => {
          loops.analyticPairs(first, last, cutoff, powers, embedding !== undefined);
        },
        embed(densities, types, energies) {
          for (let atom = 0; atom < densities.length; atom++) {
            const density = embedding ? densities[atom] : 0;
            energies[atom] = embedding ? -embedding[types[atom]] * Math.sqrt(density) : 0;
            densities[atom] = density > 0 ? energies[atom] / (2 * density) : 0;
          }
          return [];
        },
      }),
  };
}
