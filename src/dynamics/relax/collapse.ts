import { neighbourList } from "../../structure/neighbours.ts";
import { covalentRadius } from "../../structure/radii.ts";
import type { Structure } from "../../structure/structure.ts";

/** Of the sum of two covalent radii. The shortest real bonds, as in Cr₂, are near 0.6. */
const SHORTEST_BOND = 0.5;

/** In Å, for a species without a radius. */
const UNKNOWN_RADIUS = 0.5;

/** Two atoms that are too close. */
export interface ClosePair {
  /** Their distance over the least that is allowed. */
  readonly ratio: number;
  readonly description: string;
}

/** The pair that falls shortest of `minimumDistance`, or by default of half its covalent bond. */
export function closePair(
  structure: Structure,
  minimumDistance: number | undefined,
): ClosePair | undefined {
  if (minimumDistance === 0) return undefined;
  const { species, atomCount } = structure;
  const shareOf = (symbol: string) =>
    minimumDistance === undefined
      ? SHORTEST_BOND * (covalentRadius(symbol) ?? UNKNOWN_RADIUS)
      : minimumDistance / 2;
  const shares = new Map([...new Set(species)].map((symbol) => [symbol, shareOf(symbol)]));
  const radii = species.map((symbol) => shares.get(symbol) ?? 0);
  const cutoff = 2 * Math.max(...shares.values());
  const { starts, neighbours, distances } = neighbourList(structure, cutoff, { half: true });
  let closest: ClosePair | undefined;
  for (let i = 0; i < atomCount; i++) {
    for (let pair = starts[i]; pair < starts[i + 1]; pair++) {
      const j = neighbours[pair];
      const least = radii[i] + radii[j];
      const ratio = distances[pair] / least;
      if (ratio >= (closest?.ratio ?? 1)) continue;
      const other = i === j ? "its own image" : `atom ${j + 1} (${species[j]})`;
      const description = `atom ${i + 1} (${species[i]}) is ${distances[pair].toFixed(3)} Å from ${other}, less than ${least.toFixed(3)} Å`;
      closest = { ratio, description };
    }
  }
  return closest;
}
