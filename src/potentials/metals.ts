// Potentials for metals whose attraction is the square root of a density.

import { checkArgument } from "../core/errors.ts";
import { analyticTerm, type TwoTerms } from "./analytic.ts";
import { numbersOf, type PairParameters } from "./parameters.ts";
import type { Potential } from "./potential.ts";
import { rangedTable, type RangeOptions } from "./range.ts";
import { potentialOf } from "./sum.ts";

/** Of {@link gupta}. */
export interface GuptaParameters extends RangeOptions {
  /** In eV. */
  readonly A: number;
  /** In eV. */
  readonly xi: number;
  readonly p: number;
  readonly q: number;
  /** In Å. */
  readonly r0: number;
}

/** Of {@link suttonChen}. */
export interface SuttonChenParameters extends RangeOptions {
  /** In eV. If an unlike pair has none, each of its atoms is repelled with its own. */
  readonly epsilon?: number | undefined;
  /** For like pairs only. */
  readonly c?: number | undefined;
  /** In Å. */
  readonly a: number;
  readonly n: number;
  readonly m: number;
}

/**
 * Eᵢ = Σ A e^(−py) − √(Σ ξ² e^(−2qy)) over the neighbours, with y = r/r₀ − 1. There is no ½ before
 * the first sum; halve A from a paper that has one.
 * @see F. Cleri and V. Rosato, Phys. Rev. B 48, 22 (1993)
 * @example gupta({ A: 0.0855, xi: 1.224, p: 10.96, q: 2.278, r0: 2.556, taperFrom: 5.8, cutoff: 6.2 })
 */
export function gupta(
  parameters: PairParameters<GuptaParameters>,
  options: RangeOptions = {},
): Potential {
  const table = rangedTable<GuptaParameters>(parameters, options, ["A", "xi", "p", "q", "r0"]);
  const entries = table.entries.map((entry): TwoTerms | undefined => {
    if (entry === undefined) return undefined;
    const { cutoff, taperFrom, shift } = entry;
    const [A, xi, p, q] = numbersOf(entry, "nonNegative", ["A", "xi", "p", "q"]);
    const [length] = numbersOf(entry, "positive", ["r0"]);
    const rates = [-p / length, (-2 * q) / length] as const;
    return { length, factors: [2 * A, xi * xi], rates, cutoff, taperFrom, shift };
  });
  const embedding = table.species?.map(() => 1) ?? [1];
  return potentialOf(analyticTerm({ ...table, kind: "exponentials", entries, embedding }));
}

/**
 * Eᵢ = ½ Σ ε (a/r)ⁿ − εᵢ cᵢ √(Σ (a/r)ᵐ) over the neighbours, where εᵢ and cᵢ are those of the atom's
 * own species.
 * @see A. P. Sutton and J. Chen, Phil. Mag. Lett. 61, 139 (1990)
 * @example suttonChen({ epsilon: 0.012382, c: 39.432, a: 3.61, n: 9, m: 6, taperFrom: 10, cutoff: 11 })
 */
export function suttonChen(
  parameters: PairParameters<SuttonChenParameters>,
  options: RangeOptions = {},
): Potential {
  const names = ["epsilon", "c", "a", "n", "m"];
  const table = rangedTable<SuttonChenParameters>(parameters, options, names);
  const count = table.species?.length ?? 1;
  const own = Array.from({ length: count }, (_, type) => {
    const entry = table.entries[type * (count + 1)];
    return entry ? numbersOf(entry, "positive", ["epsilon", "c"]) : [1, 0];
  });
  const entries = table.entries.map((entry, index): TwoTerms | undefined => {
    if (entry === undefined) return undefined;
    const [i, j] = [Math.floor(index / count), index % count];
    checkArgument(i === j || entry.c === undefined, "the parameter c is for like pairs only");
    const { cutoff, taperFrom, shift, epsilon } = entry;
    if (epsilon !== undefined) numbersOf(entry, "positive", ["epsilon"]);
    const [length, n, m] = numbersOf(entry, "positive", ["a", "n", "m"]);
    const [centre, other] = [epsilon ?? own[i][0], epsilon ?? own[j][0]];
    const [factors, share] = [[(centre + other) / 2, 1] as const, centre / (centre + other)];
    return { length, factors, rates: [-n, -m], share, cutoff, taperFrom, shift };
  });
  const embedding = own.map(([epsilon, c]) => epsilon * c);
  return potentialOf(analyticTerm({ ...table, kind: "powers", entries, embedding }));
}
