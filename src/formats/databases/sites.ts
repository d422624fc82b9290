import { BravaisError } from "../../core/errors.ts";
import type { StructureData } from "../../structure/structure.ts";

/** The share of one site that each element has. */
export type Shares = Map<string, number>;

/** A share this close to 1 is a whole atom. */
const ROUNDING = 1e-8;

export function addShare(shares: Shares, symbol: string, share: number): void {
  if (share > 0) shares.set(symbol, (shares.get(symbol) ?? 0) + share);
}

/** Each site's main element, and the occupancies if any site is shared or partly empty. */
export function speciesOf(
  sites: readonly Shares[],
): Pick<StructureData, "species" | "occupancies"> {
  if (sites.length === 0) throw new BravaisError("missing-data", "it has no atoms");
  const main = sites.map((shares) => [...shares].reduce((a, b) => (b[1] > a[1] ? b : a)));
  const isOrdered = main.every(
    ([, share], n) => sites[n].size === 1 && Math.abs(share - 1) < ROUNDING,
  );
  return {
    species: main.map(([symbol]) => symbol),
    occupancies: isOrdered ? undefined : sites.map((shares) => Object.fromEntries(shares)),
  };
}
