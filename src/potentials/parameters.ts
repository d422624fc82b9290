// Parameters by species, from the form that a user writes to the table that a kernel reads.

import { checkArgument } from "../core/errors.ts";

/**
 * One set of parameters for all atoms, or a set for each pair of species, under keys such as
 * `"Ar-Kr"` (in either order) and `"Ar"` (for `"Ar-Ar"`). No mixing rule is applied.
 */
export type PairParameters<T> = T | Readonly<Record<string, T>>;

/** One set of parameters for all atoms, or a set for each ordered triple, as `"Si-C-C"` or `"Si"`. */
export type TripleParameters<T> = T | Readonly<Record<string, T>>;

export interface SpeciesTable<T> {
  /** `undefined` if the one entry is for all atoms. */
  readonly species: readonly string[] | undefined;
  /** For each ordered pair or triple, the last species fastest. */
  readonly entries: readonly (T | undefined)[];
  /** The pairs or triples that have no entry. */
  readonly gaps: readonly (readonly string[])[];
}

/** Bounds a table of triples to 2 million entries. */
const MAX_SPECIES = 128;

export function tableOf<T extends object>(
  parameters: PairParameters<T>,
  size: 2 | 3,
): SpeciesTable<T> {
  const given = Object.entries(parameters) as [string, unknown][];
  const isKeyed = given.length > 0 && given.every(([, value]) => Object(value) === value);
  if (!isKeyed) return { species: undefined, entries: [{ ...(parameters as T) }], gaps: [] };
  const keyOf = (symbols: readonly string[]) =>
    (size === 2 ? symbols.toSorted() : symbols).join("-");
  const byKey = new Map<string, T>();
  const names = new Set<string>();
  for (const [key, value] of given) {
    const parts = key.split("-").map((symbol) => symbol.trim());
    const symbols = parts.length === 1 ? new Array<string>(size).fill(parts[0]) : parts;
    checkArgument(
      symbols.length === size && !symbols.includes(""),
      `"${key}" does not name ${size} species with "-" between them`,
    );
    checkArgument(!byKey.has(keyOf(symbols)), `${key} has two sets of parameters`);
    byKey.set(keyOf(symbols), { ...(value as T) });
    for (const symbol of symbols) names.add(symbol);
  }
  const species = [...names];
  checkArgument(species.length <= MAX_SPECIES, `a potential has at most ${MAX_SPECIES} species`);
  const entries: (T | undefined)[] = [];
  const gaps: (readonly string[])[] = [];
  const visit = (symbols: readonly string[]) => {
    if (symbols.length < size) {
      for (const symbol of species) visit([...symbols, symbol]);
      return;
    }
    const entry = byKey.get(keyOf(symbols));
    if (entry === undefined) gaps.push(symbols);
    entries.push(entry);
  };
  visit([]);
  return { species, entries, gaps };
}

const RULES = {
  finite: ["a number", () => true],
  positive: ["a positive number", (value: number) => value > 0],
  nonNegative: ["a number that is not negative", (value: number) => value >= 0],
} as const;

/** The named parameters of an entry, checked. */
export function numbersOf<K extends string>(
  entry: Partial<Record<K, number | undefined>>,
  rule: keyof typeof RULES,
  names: readonly K[],
): number[] {
  const [wanted, holds] = RULES[rule];
  return names.map((name) => {
    const value = entry[name];
    checkArgument(
      value !== undefined && Number.isFinite(value) && holds(value),
      `the parameter ${name} must be ${wanted}, not ${String(value)}`,
    );
    return value;
  });
}

/** Refuses a misspelt name, since an optional parameter would be left out without a word. */
export function checkNames(entry: object, known: readonly string[]): void {
  const unknown = Object.keys(entry).find((name) => !known.includes(name));
  checkArgument(unknown === undefined, `there is no parameter ${unknown}; use ${known.join(", ")}`);
}
