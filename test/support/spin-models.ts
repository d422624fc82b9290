import {
  Structure,
  buildSpinBasis,
  createSpinSystem,
  heisenbergModel,
  predictSpins,
} from "bravais";
import { Random } from "../../src/core/random.ts";
import { BOLTZMANN } from "../../src/core/units.ts";
import { cellOf } from "./lattices.ts";

export const crystal = (lattice, species, fractional) =>
  new Structure({ lattice, species, fractional });

export const simpleCubic = crystal(cellOf(2, 2, 2), ["Fe"], [0, 0, 0]);
export const bcc = crystal(cellOf(2.8, 2.8, 2.8), ["Fe", "Fe"], [0, 0, 0, 0.5, 0.5, 0.5]);
export const wurtzite = crystal(
  cellOf(3, 3, 5, 90, 90, 120),
  ["Mn", "Mn", "Te", "Te"],
  [
    [1 / 3, 2 / 3, 0],
    [2 / 3, 1 / 3, 0.5],
    [1 / 3, 2 / 3, 0.37],
    [2 / 3, 1 / 3, 0.87],
  ],
);

/** `rules` are the [lsum, cutoff] of pairs, triplets and so on. */
export const systemOf = (
  structure,
  { lmax = 0, rules = [[2, -1]], isotropic = false, tolerance } = {},
) =>
  createSpinSystem(structure, {
    isotropic,
    tolerance,
    siteDegrees: { "*": lmax },
    clusters: rules.map(([maxDegreeSum, cutoff]) => ({ maxDegreeSum, cutoffs: { "*-*": cutoff } })),
  });

export function normals(count, seed) {
  const random = new Random(seed);
  return new Float64Array(count).map(() => random.normal());
}

export function randomModel(system, seed = 1) {
  const basis = buildSpinBasis(system);
  const coefficients = normals(basis.functions.length, seed).map((x) => x / 1000);
  return { basis, referenceEnergy: -5, coefficients };
}

export function randomSpins({ atomCount }, seed) {
  const vectors = normals(3 * atomCount, seed);
  return vectors.map((x, i) => x / Math.hypot(...vectors.subarray(i - (i % 3), i - (i % 3) + 3)));
}

export const energyOf = (model, moments) => predictSpins(model, [{ moments }])[0].energy;

/** Configurations of 2 μB moments that obey a model, but for Gaussian noise of this size in eV. */
export function trainingSet(model, count, noise = 0) {
  const spins = Array.from({ length: count }, (_, n) => ({
    moments: randomSpins(model.basis.structure, 100 + n),
  }));
  return predictSpins(model, spins).map(({ energy, torques }, n) => {
    const e = spins[n].moments;
    const errors = normals(e.length + 1, 900 + n).map((x) => noise * x);
    // B = e × τ / |m| gives −m × B = τ.
    const fields = e.map((_, i) => {
      const [j, k] = [1, 2].map((step) => i - (i % 3) + ((i + step) % 3));
      return (e[j] * torques[k] - e[k] * torques[j] + errors[i]) / 2;
    });
    return { energy: energy + errors.at(-1), moments: e.map((x) => 2 * x), fields };
  });
}

/** Bonds up to a length have J = k · `kelvin`. */
export const nearestNeighbours = (structure, length, kelvin) =>
  heisenbergModel(systemOf(structure, { rules: [[2, length]] }), () => BOLTZMANN * kelvin);
