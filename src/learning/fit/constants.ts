// The energy of an atom of each species on its own.

import { checkArgument } from "../../core/errors.ts";
import { cholesky } from "../../numeric/linear/cholesky.ts";
import { addGram } from "../../numeric/linear/gram.ts";
import { packedIndex, packedLength } from "../../numeric/linear/packed.ts";
import type { Structure } from "../../structure/structure.ts";
import type { Observation } from "./observations.ts";

/** By element, in eV. */
export type ReferenceEnergies = Readonly<Record<string, number>>;

/** Picks the smallest solution where the compositions leave a choice. */
const RIDGE = 1e-9;

/** For each species, its given energy, if any. Those of other elements are of no concern. */
export function givenEnergies(species: readonly string[], given: ReferenceEnergies = {}) {
  for (const [symbol, energy] of Object.entries(given))
    checkArgument(Number.isFinite(energy), `the reference energy of ${symbol} is ${energy}`);
  return species.map((symbol) => (Object.hasOwn(given, symbol) ? given[symbol] : undefined));
}

/** The share of the atoms that each species has. */
export function composition(species: readonly string[], structure: Structure): number[] {
  const counts = species.map(() => 0);
  for (const symbol of structure.species) counts[species.indexOf(symbol)]++;
  return counts.map((count) => count / structure.atomCount);
}

/**
 * Energies by species that best explain the frames by composition alone. Taking them off first
 * keeps total energies of thousands of eV an atom from costing the normal equations their digits.
 * @returns Also whether the compositions tell all the missing energies apart.
 */
export function baselineOf(
  species: readonly string[],
  given: readonly (number | undefined)[],
  observations: readonly Observation[],
): { energies: number[]; determined: boolean } {
  const size = species.length;
  const [matrix, right] = [new Float64Array(packedLength(size)), new Float64Array(size)];
  const rows = observations.flatMap(({ structure, energy }) => {
    if (energy === undefined) return [];
    const shares = composition(species, structure);
    const known = shares.reduce((sum, share, i) => sum + share * (given[i] ?? 0), 0);
    const row = shares.map((share, i) => (given[i] === undefined ? share : 0));
    row.forEach((share, i) => (right[i] += share * (energy[0] / structure.atomCount - known)));
    return row;
  });
  addGram(matrix, Float64Array.from(rows), size);
  const ridge = RIDGE * (1 + rows.length / size);
  for (let i = 0; i < size; i++) matrix[packedIndex(i, i)] += ridge;
  const factor = cholesky(matrix, size);
  const fitted = factor?.solve(right) ?? right;
  // Along a direction that no frame probes, the inverse is 1/ridge.
  const unit = Float64Array.from({ length: size * size }, (_, i) => Number(i % (size + 1) === 0));
  const variances = factor?.inverseForms(unit) ?? [];
  return {
    energies: given.map((energy, i) => energy ?? fitted[i]),
    determined: variances.every((variance, i) => given[i] !== undefined || variance * ridge < 0.01),
  };
}
