import { indices } from "../core/strided.ts";
import type { Structure } from "../structure/structure.ts";

/** Each symbol with its atoms, in order of first appearance. */
export function atomsBySpecies({ species }: Structure): { symbol: string; atoms: number[] }[] {
  return [...new Set(species)].map((symbol) => ({
    symbol,
    atoms: indices(species.length).filter((atom) => species[atom] === symbol),
  }));
}
