import { checkArgument } from "../core/errors.ts";
import { analyticTerm, type TwoTerms } from "./analytic.ts";
import { onePassKernel } from "./kernels.ts";
import { numbersOf, type PairParameters, type SpeciesTable } from "./parameters.ts";
import type { Potential } from "./potential.ts";
import { longestCutoff, rangedTable, type PairRangeOptions } from "./range.ts";
import { potentialOf } from "./sum.ts";
import type { Term } from "./term.ts";

/** Of {@link lennardJones}. */
export interface LennardJonesParameters extends PairRangeOptions {
  /** The depth of the well, in eV. */
  readonly epsilon: number;
  /** Where the energy is zero, in Å. */
  readonly sigma: number;
  /** The repulsive exponent, 12 by default. */
  readonly n?: number | undefined;
  /** The attractive exponent, 6 by default. */
  readonly m?: number | undefined;
}

/** Of {@link morse}. */
export interface MorseParameters extends PairRangeOptions {
  /** The depth of the well, in eV. */
  readonly D: number;
  /** In 1/Å. */
  readonly alpha: number;
  /** The place of the minimum, in Å. */
  readonly r0: number;
}

/** 12-6 without a taper needs no logarithm, and has a kernel of its own. */
export interface LennardJonesModel extends SpeciesTable<TwoTerms> {
  readonly kind: "lennardJones";
}

export function lennardJonesTerm(model: LennardJonesModel): Term {
  const { species, gaps, entries } = model;
  const parameters = entries.flatMap((entry) => {
    if (entry === undefined) return [0, 0, 0, 0];
    const { factors, length, cutoff, shift } = entry;
    // The kernel works with half the energy, as a function of 12/r².
    const [u, cube] = [12 / cutoff ** 2, (length ** 2 / 12) ** 3];
    const [a, b] = [(factors[0] * cube * cube) / 2, (-factors[1] * cube) / 2];
    return [a, b, cutoff * cutoff, shift ? a * u ** 6 - b * u ** 3 : 0];
  });
  return {
    model,
    species,
    gaps,
    cutoff: longestCutoff(model),
    list: "half",
    refusesOverlap: true,
    createKernel: () =>
      onePassKernel(parameters, species?.length ?? 1, "nothing", (loops, first, last) => {
        loops.lennardJones(first, last);
      }),
  };
}

/**
 * φ = 4ε [(σ/r)¹² − (σ/r)⁶] for each pair, with no correction for the tail. With other exponents
 * the 4 becomes Mie's n/(n − m) · (n/m)^(m/(n − m)), so that ε stays the depth.
 * @example lennardJones({ epsilon: 0.0104, sigma: 3.4, cutoff: 8.5 })
 * @example
 * lennardJones(
 *   {
 *     Ar: { epsilon: 0.0104, sigma: 3.4 },
 *     Kr: { epsilon: 0.014, sigma: 3.65 },
 *     "Ar-Kr": { epsilon: 0.0121, sigma: 3.525 },
 *   },
 *   { cutoff: 9, shift: true },
 * );
 */
export function lennardJones(
  parameters: PairParameters<LennardJonesParameters>,
  options: PairRangeOptions = {},
): Potential {
  const names = ["epsilon", "sigma", "n", "m", "shift"];
  const table = rangedTable<LennardJonesParameters>(parameters, options, names);
  const entries = table.entries.map((entry): TwoTerms | undefined => {
    if (entry === undefined) return undefined;
    const { n = 12, m = 6, cutoff, taperFrom, shift } = entry;
    checkArgument(
      m > 0 && n > m && n < Infinity,
      `the exponents need n > m > 0, not ${n} and ${m}`,
    );
    const [epsilon] = numbersOf(entry, "nonNegative", ["epsilon"]);
    const [length] = numbersOf(entry, "positive", ["sigma"]);
    const factor = epsilon * (n / (n - m)) * (n / m) ** (m / (n - m));
    return { length, factors: [factor, -factor], rates: [-n, -m], cutoff, taperFrom, shift };
  });
  const isPlain = entries.every(
    (entry) =>
      !entry ||
      (entry.rates[0] === -12 && entry.rates[1] === -6 && entry.taperFrom === entry.cutoff),
  );
  return potentialOf(
    isPlain
      ? lennardJonesTerm({ ...table, kind: "lennardJones", entries })
      : analyticTerm({ ...table, kind: "powers", entries }),
  );
}

/**
 * φ = D [e^(−2α(r − r₀)) − 2 e^(−α(r − r₀))] for each pair.
 * @example morse({ D: 0.3429, alpha: 1.3588, r0: 2.866, cutoff: 7, shift: true })
 */
export function morse(
  parameters: PairParameters<MorseParameters>,
  options: PairRangeOptions = {},
): Potential {
  const table = rangedTable<MorseParameters>(parameters, options, ["D", "alpha", "r0", "shift"]);
  const entries = table.entries.map((entry): TwoTerms | undefined => {
    if (entry === undefined) return undefined;
    const { cutoff, taperFrom, shift } = entry;
    const [D, alpha, length] = numbersOf(entry, "nonNegative", ["D", "alpha", "r0"]);
    return { length, factors: [D, -2 * D], rates: [-2 * alpha, -alpha], cutoff, taperFrom, shift };
  });
  return potentialOf(analyticTerm({ ...table, kind: "exponentials", entries }));
}
