// The energy of an atom of each species on its own.

import { isElementSymbol } from "../../core/elements.ts";
import { checkArgument } from "../../core/errors.ts";
import { cholesky } from "../../numeric/linear/cholesky.ts";
import { addGram } from "../../numeric/linear/gram.ts";
import { packedIndex, packedLength } from "../../numeric/linear/packed.ts";
import type { Structure } from "../../structure/structure.ts";
import type { Observation } from "./observations.ts";

/** By element, in eV. */
export type ReferenceEnergies = Readonly<Record<string, number>>;

/** The square of a difference in composition that counts as none. */
const RIDGE = 1e-11;

/** For each species, its given energy, if any. Those of other elements are of no concern. */
export function givenEnergies(species: readonly string[], given: ReferenceEnergies = {}) {
  for (const [symbol, energy] of Object.entries(given)) {
    const isKnown = species.includes(symbol) || isElementSymbol(symbol);
    checkArgument(isKnown, `there is a reference energy for "${symbol}", which is no element`);
    checkArgument(Number.isFinite(energy), `the reference energy of ${symbol} is ${energy}`);
  }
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
  const { solve, projector } = splitCompositions(matrix, size);
  const fitted = solve(right);
  return {
    energies: given.map((energy, i) => energy ?? fitted[i]),
    determined: given.every(
      (energy, i) => energy !== undefined || projector[packedIndex(i, i)] < 0.01,
    ),
  };
}

/**
 * For a packed normal matrix C of compositions and a tiny ε: the solver of C + ε, which picks the
 * smallest solution, and ε (C + ε)⁻¹, which projects on the directions that no composition probes.
 */
export function splitCompositions(matrix: Float64Array, size: number) {
  const ridge = RIDGE * (Math.max(0, ...matrix) || 1);
  const raised = matrix.slice();
  for (let i = 0; i < size; i++) raised[packedIndex(i, i)] += ridge;
  const factor = cholesky(raised, size);
  const solve = (right: Float64Array) => factor?.solve(right) ?? right.map(() => NaN);
  const rows = Array.from({ length: size }, (_, i) => [
    ...solve(new Float64Array(size).with(i, ridge)).subarray(0, i + 1),
  ]);
  return { solve, projector: rows.flat() };
}
