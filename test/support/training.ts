import {
  Structure,
  acePotential,
  aceDescriptors,
  applyStrain,
  publishedPotential,
  rattle,
} from "bravais";
import { Random } from "../../src/core/random.ts";
import { TO_CUBIC, diamond } from "./crystals.ts";

/** Every order, and few enough functions to fit in milliseconds. */
export const TINY = { basis: { degrees: [6, 7, 6, 6], maxL: [0, 2, 1, 1] }, cutoff: 3.9 };

export const silicon = () => publishedPotential("stillinger-weber", ["Si"]);

export function labelled(potential, structure, more = {}) {
  const { energy, forces, stress } = potential.evaluate(structure);
  return { structure, energy, forces, stress, ...more };
}

/** Strained and rattled cells of 2 and 8 atoms, with elements drawn at random. */
export function shaken(count, { seed = 1, elements = ["Si"], amplitude = 0.1 } = {}) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, n) => {
    const cell = n % 3 === 2 ? diamond : diamond.supercell(TO_CUBIC);
    const species = cell.species.map(
      () => elements[Math.floor(random.uniform() * elements.length)],
    );
    const strain = Array.from({ length: 6 }, () => 0.025 * random.normal());
    return rattle(applyStrain(cell.with({ species }), strain), amplitude, {
      seed: 1000 * seed + n,
    });
  });
}

/** Stillinger-Weber silicon in two classes. */
export const siliconFrames = (count, seed = 1) =>
  shaken(count, { seed }).map((structure, n) =>
    labelled(silicon(), structure, { group: n % 2 ? "odd" : "even" }),
  );

/** A model with random coefficients, and no core unless radii are given. */
export function randomModel(species, options = TINY, radius = 0) {
  const atom = new Structure({
    lattice: diamond.lattice,
    species: [species[0]],
    fractional: [0, 0, 0],
  });
  const { basis, functions } = aceDescriptors(atom, { ...options, species });
  const random = new Random(7);
  const sets = basis.sharedCoefficients ? 1 : species.length - basis.invisible.length;
  const coefficients = Float64Array.from({ length: sets * functions.length }, (_, k) => {
    const { factors, degree } = functions[k % functions.length];
    return random.normal() / (2 ** factors.length * degree ** 2);
  });
  const constants = species.map((_, type) => -3 - type);
  const coreRadii = species.map(() => species.map(() => radius));
  return acePotential({ basis, coefficients, constants, coreRadii });
}
