import { BravaisError } from "../../core/errors.ts";
import { couplings, type Coupling } from "./coupling.ts";
import type { AceFunction } from "./functions.ts";

/**
 * Every basis function as a sum of monomials t·A_p·A_q·A_r·A_s. Entry 0 of A holds 1, and pads the
 * shorter products; the others run through l, then m, then n, then channel.
 */
export interface Expansion {
  /** For each l, how many (n, channel) there are. */
  readonly radialCounts: Int32Array;
  /** The 1 included. */
  readonly entryCount: number;
  /** For each entry of A, n + l. */
  readonly entryDegrees: Int32Array;
  /** The monomials of function b are those from `starts[b]` up to `starts[b + 1]`. */
  readonly starts: Int32Array;
  /** Four for each monomial, ascending. */
  readonly entries: Int32Array;
  readonly weights: Float64Array;
}

/** A monomial before equal ones are merged: l + m for each factor, and t. */
type Term = readonly [ms: readonly number[], weight: number];

/** A hundred times those of the large basis. */
const MAX_MONOMIALS = 3_000_000;

/** What is left when equal monomials cancel. */
const CANCELLED = 1e-10;

export function expand(functions: readonly AceFunction[], channelCount: number): Expansion {
  const counts: number[] = [];
  for (const { l, n } of functions.flatMap(({ factors }) => factors)) {
    while (counts.length <= l) counts.push(0);
    counts[l] = Math.max(counts[l], n * channelCount);
  }
  const entryDegrees = [0];
  const firstEntries = counts.map((count, l) => {
    const first = entryDegrees.length;
    for (let i = 0; i < (2 * l + 1) * count; i++)
      entryDegrees.push(l + 1 + Math.floor((i % count) / channelCount));
    return first;
  });

  const termsOf = angularTerms();
  const [starts, entries, weights] = [[0], [] as number[], [] as number[]];
  for (const basisFunction of functions) {
    const merged = new Map<string, { product: number[]; weight: number }>();
    for (const [ms, weight] of termsOf(basisFunction)) {
      const product = basisFunction.factors.map(
        ({ l, n, channel }, i) =>
          firstEntries[l] + ms[i] * counts[l] + (n - 1) * channelCount + channel,
      );
      while (product.length < 4) product.push(0);
      const key = product.sort((p, q) => p - q).join();
      merged.set(key, { product, weight: weight + (merged.get(key)?.weight ?? 0) });
    }
    for (const { product, weight } of merged.values()) {
      if (Math.abs(weight) < CANCELLED) continue;
      entries.push(...product);
      weights.push(weight);
    }
    if (starts[starts.push(weights.length) - 1] > MAX_MONOMIALS)
      throw new BravaisError("too-large", "the basis has too many terms; lower its maxL");
  }
  return {
    radialCounts: Int32Array.from(counts),
    entryCount: entryDegrees.length,
    entryDegrees: Int32Array.from(entryDegrees),
    starts: Int32Array.from(starts),
    entries: Int32Array.from(entries),
    weights: Float64Array.from(weights),
  };
}

/** The sum over m depends on the l alone, so each is worked out once. */
function angularTerms(): (basisFunction: AceFunction) => Term[] {
  const known = new Map<string, Coupling[]>();
  const gaunt = (l1: number, l2: number, l3: number) => {
    const key = `${l1} ${l2} ${l3}`;
    const found = known.get(key) ?? couplings(l1, l2, l3);
    known.set(key, found);
    return found;
  };
  return ({ factors, coupling }) => {
    const [l1, l2, l3, l4] = factors.map(({ l }) => l);
    if (factors.length < 3) return Array.from({ length: 2 * l1 + 1 }, (_, m) => [[m, m], 1]);
    if (coupling === undefined) return gaunt(l1, l2, l3).map(([a, b, c, g]) => [[a, b, c], g]);
    const terms: Term[] = [];
    const second = gaunt(l3, l4, coupling);
    for (const [m1, m2, M, g] of gaunt(l1, l2, coupling))
      for (const [m3, m4, other, h] of second)
        if (other === M) terms.push([[m1, m2, m3, m4], g * h]);
    return terms;
  };
}
