import { isElementSymbol } from "../core/elements.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import { vectorAt, type Vector3 } from "../core/vector.ts";
import { neighbourList } from "./neighbours.ts";
import { covalentRadius } from "./radii.ts";
import type { Structure } from "./structure.ts";

/** When two atoms touch. By default, when they are nearer than 1.15 times their covalent radii. */
export interface BondOptions {
  /** The factor on the sum of the covalent radii. */
  readonly scale?: number | undefined;
  /** In Å: one length for all, or lengths for the only pairs that bond, as `{ "Ti-O": 2.3 }`. */
  readonly cutoff?: number | Readonly<Record<string, number>> | undefined;
}

export interface Bond {
  /** Never above `second`. */
  readonly first: number;
  readonly second: number;
  /** The lattice vectors to add to the second atom's position. */
  readonly shift: Vector3;
  /** In Å. */
  readonly length: number;
}

/** Each bond once, those to periodic images too. */
export function findBonds(structure: Structure, options: BondOptions = {}): Bond[] {
  const { species } = structure;
  const symbols = [...new Set(species)];
  checkBondOptions(options, symbols);
  const limits = symbols.map((first) => symbols.map((second) => bondLimit(first, second, options)));
  const longest = Math.max(0, ...limits.flat());
  if (longest === 0) return [];
  const kinds = species.map((symbol) => symbols.indexOf(symbol));
  const { starts, neighbours, shifts, distances } = neighbourList(structure, longest, {
    half: true,
  });
  const bonds: Bond[] = [];
  kinds.forEach((kind, first) => {
    for (let pair = starts[first]; pair < starts[first + 1]; pair++) {
      const [second, length] = [neighbours[pair], distances[pair]];
      if (length < limits[kind][kinds[second]])
        bonds.push({ first, second, shift: vectorAt(shifts, pair), length });
    }
  });
  return bonds;
}

/** A misspelt pair would quietly give no bonds. Pairs of elements that are absent are no error. */
export function checkBondOptions({ cutoff }: BondOptions, symbols: readonly string[]): void {
  if (typeof cutoff !== "object") return;
  for (const [pair, length] of Object.entries(cutoff)) {
    const names = pair.split("-");
    checkArgument(
      names.length === 2 && names.every((name) => isElementSymbol(name) || symbols.includes(name)),
      `"${pair}" is no pair of elements; write a cutoff as { "Ti-O": 2.3 }`,
    );
    checkArgument(length >= 0, `the limit of a ${pair} bond is ${length}`);
  }
}

/** The length in Å below which atoms of these two species are bonded. */
export function bondLimit(
  first: string,
  second: string,
  { scale = 1.15, cutoff }: BondOptions,
): number {
  let limit: number | undefined;
  if (typeof cutoff === "object")
    limit =
      [`${first}-${second}`, `${second}-${first}`].map((key) => cutoff[key]).find(Boolean) ?? 0;
  limit ??= typeof cutoff === "number" ? cutoff : scale * (radiusOf(first) + radiusOf(second));
  checkArgument(
    Number.isFinite(limit) && limit >= 0,
    `the limit of a ${first}-${second} bond is ${limit}`,
  );
  return limit;
}

function radiusOf(symbol: string): number {
  const radius = covalentRadius(symbol);
  if (radius !== undefined) return radius;
  throw new BravaisError(
    "missing-data",
    `${symbol} has no covalent radius; give a cutoff for the bonds`,
  );
}
