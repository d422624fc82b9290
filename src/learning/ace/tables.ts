// From a basis to the tables that the kernel reads.

import {
  NODE_BYTES,
  type BaseTables,
  type Derivatives,
  type Polynomial,
} from "../../kernels/ace.ts";
import { blockCount, blocksOf, functionsOf, shapeOf, type AceBasis } from "./basis.ts";
import { expand, type Expansion } from "./expansion.ts";
import type { AceFunction } from "./functions.ts";

/** What depends on the size of a basis alone, and not on its cutoff, elements or weights. */
export interface Tables {
  readonly functions: readonly AceFunction[];
  readonly expansion: Expansion;
  readonly polynomial: Polynomial;
  /** For each monomial, the term of the polynomial that it adds to. */
  readonly termOf: Int32Array;
}

/** Fits come in runs with one basis, so the latest tables are kept while memory allows. */
let latest: { readonly key: string; readonly tables: WeakRef<Tables> } | undefined;

export function tablesOf(basis: AceBasis): Tables {
  const key = JSON.stringify([shapeOf(basis), blockCount(basis)]);
  const known = latest?.key === key ? latest.tables.deref() : undefined;
  if (known) return known;
  const functions = functionsOf(basis);
  const expansion = expand(functions, basis.channels.length);
  const tables = { functions, expansion, ...factorise(expansion) };
  latest = { key, tables: new WeakRef(tables) };
  return tables;
}

export function baseTables(basis: AceBasis, { radialCounts, entryCount }: Expansion): BaseTables {
  const channelWeights = basis.species.map((_, type) => basis.channels.map((row) => row[type]));
  return {
    cutoff: basis.cutoff,
    radialCounts,
    entryCount,
    channelWeights,
    blocks: blocksOf(basis),
  };
}

/** Writes each monomial as two nodes. Products of factors of low degree are few, and widely shared. */
function factorise({ entries, entryCount, entryDegrees }: Expansion) {
  const products: number[] = [];
  const known = new Map<number, number>();
  const productOf = (p: number, q: number) => {
    if (p === 0) return q;
    const node = known.get(p * entryCount + q) ?? entryCount + products.push(p, q) / 2 - 1;
    known.set(p * entryCount + q, node);
    return node;
  };
  const byLeft = new Map<number, Map<number, number[]>>();
  for (let monomial = 0; monomial < entries.length / 4; monomial++) {
    const [p, q, r, s] = entries
      .slice(4 * monomial, 4 * monomial + 4)
      .sort((a, b) => entryDegrees[a] - entryDegrees[b] || a - b);
    const [left, right] = p === 0 ? [s, productOf(q, r)] : [productOf(p, q), productOf(r, s)];
    const row = byLeft.get(left) ?? new Map<number, number[]>();
    byLeft.set(left, row.set(right, [...(row.get(right) ?? []), monomial]));
  }

  const termOf = new Int32Array(entries.length / 4);
  const [rows, terms]: number[][] = [[], []];
  // Rows of equal length in a run let the processor foresee where each ends.
  for (const [left, row] of [...byLeft].sort(([, a], [, b]) => a.size - b.size)) {
    rows.push(NODE_BYTES * left, row.size);
    for (const [right, monomials] of [...row].sort(([a], [b]) => a - b)) {
      for (const monomial of monomials) termOf[monomial] = terms.length;
      terms.push(NODE_BYTES * right);
    }
  }
  const polynomial = {
    products: Int32Array.from(products, (entry) => NODE_BYTES * entry),
    rows: Int32Array.from(rows),
    terms: Int32Array.from(terms),
  };
  return { polynomial, termOf };
}

/** A function with a factor of l = 0 is that factor times a function of lower order: one monomial. */
function nest({ functions, expansion }: Tables) {
  const indices = new Map(functions.map(({ factors }, b) => [JSON.stringify(factors), b]));
  const [starts, entries, weights]: number[][] = [[0], [], []];
  functions.forEach(({ factors }, b) => {
    const [first, end] = expansion.starts.subarray(b);
    const isNested = factors.length > 2 && factors[0].l === 0;
    const inner = isNested ? indices.get(JSON.stringify(factors.slice(1))) : undefined;
    if (inner === undefined) {
      for (const entry of expansion.entries.subarray(4 * first, 4 * end)) entries.push(entry);
      for (const weight of expansion.weights.subarray(first, end)) weights.push(weight);
    } else {
      const own = expansion.entries[4 * (first + 1) - factors.length];
      entries.push(0, 0, own, expansion.entryCount + inner);
      weights.push(1);
    }
    starts.push(weights.length);
  });
  return { starts, entries, weights: Float64Array.from(weights) };
}

export function derivativesOf(tables: Tables): Derivatives {
  const { starts, entries, weights } = nest(tables);
  const counts = new Int32Array(2 * (starts.length - 1));
  const monomials = new Int32Array(2 * entries.length);
  const slotEntries: number[] = [];
  const placeOf = (i: number) => 2 * i - (i % 4);
  for (let b = 0; b < starts.length - 1; b++) {
    const slots = new Map<number, number>();
    for (let i = 4 * starts[b]; i < 4 * starts[b + 1]; i++) {
      const entry = entries[i];
      if (entry !== 0 && !slots.has(entry)) slots.set(entry, slotEntries.push(entry) - 1);
      monomials[placeOf(i)] = NODE_BYTES * entry;
      monomials[placeOf(i) + 4] = 8 * (slots.get(entry) ?? 0);
    }
    counts.set([starts[b + 1] - starts[b], slots.size], 2 * b);
  }
  entries.forEach((entry, i) => {
    if (entry === 0) monomials[placeOf(i) + 4] = 8 * (slotEntries.length + (i % 4));
  });
  return { counts, monomials, weights, slotEntries: Int32Array.from(slotEntries) };
}
