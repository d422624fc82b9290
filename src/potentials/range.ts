import { checkArgument } from "../core/errors.ts";
import {
  checkNames,
  numbersOf,
  tableOf,
  type PairParameters,
  type SpeciesTable,
} from "./parameters.ts";

/** Where a potential ends. Give it once in the options, or with the parameters of each pair. */
export interface RangeOptions {
  /** In Å, and required. Pairs at this distance and beyond count for nothing. */
  readonly cutoff?: number | undefined;
  /** In Å. From here to the cutoff, every term is faded out by ½ (1 + cos), so forces have no jump. */
  readonly taperFrom?: number | undefined;
}

/** Where a pair potential ends. */
export interface PairRangeOptions extends RangeOptions {
  /** Subtract the energy at the cutoff, so that it has no jump there. The forces stay the same. */
  readonly shift?: boolean | undefined;
}

export interface Range {
  readonly cutoff: number;
  /** The cutoff, if there is no taper. */
  readonly taperFrom: number;
  readonly shift: boolean;
}

/**
 * The entries of a pair potential, each with its range settled.
 * @param names - What an entry may hold beside its range; `shift` if it can be shifted.
 */
export function rangedTable<T extends PairRangeOptions>(
  parameters: PairParameters<T>,
  options: PairRangeOptions,
  names: readonly string[],
): SpeciesTable<T & Range> {
  const rangeNames = ["cutoff", "taperFrom"];
  checkNames(options, [...rangeNames, ...names.filter((name) => name === "shift")]);
  const table = tableOf<T>(parameters, 2);
  const entries = table.entries.map((entry) => {
    if (entry === undefined) return undefined;
    checkNames(entry, [...names, ...rangeNames]);
    return { ...entry, ...rangeOf(entry, options) };
  });
  return { ...table, entries };
}

export function rangeOf(own: PairRangeOptions, common: PairRangeOptions = {}): Range {
  const [cutoff] = numbersOf({ cutoff: own.cutoff ?? common.cutoff }, "positive", ["cutoff"]);
  const taperFrom = own.taperFrom ?? common.taperFrom ?? cutoff;
  const shift = own.shift ?? common.shift ?? false;
  checkArgument(
    taperFrom >= 0 && taperFrom <= cutoff,
    `the taper must begin between 0 and the cutoff of ${cutoff} Å, not at ${taperFrom}`,
  );
  checkArgument(!shift || taperFrom === cutoff, "a potential is shifted or tapered, not both");
  return { cutoff, taperFrom, shift };
}

export const longestCutoff = ({ entries }: SpeciesTable<Range>) =>
  entries.reduce((most, entry) => Math.max(most, entry?.cutoff ?? 0), 0);
