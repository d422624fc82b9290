import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Structure, rattle } from "bravais";
import { expectClose, failureOf, multiply, rotations, rowsOf, sumOf } from "../support/helpers.ts";
import { MODELS, STRUCTURES, surroundings } from "../support/potentials.ts";

const alloy = STRUCTURES["an oblique cell"];
const VOIGT = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
];

/** Off by h² f‴/6 and by the rounding of f over h, both about 1e-8 here. */
const slopeOf = (f, h = 1e-6) => (f(h) - f(-h)) / (2 * h);

describe.each(Object.entries(MODELS))("%s", (_, [potential, twin]) => {
  const energyOf = (structure) => potential.evaluate(structure).energy;

  describe.each(Object.entries(STRUCTURES))("in %s", (_, structure) => {
    test("gives each atom the energy of the plain formula", () => {
      const { energy, atomEnergies, warnings } = potential.evaluate(structure);
      const expected = surroundings(structure, 5).map((near, i) =>
        twin(structure.species[i], near),
      );
      expectClose(atomEnergies, expected, 1e-11);
      expectClose(energy, sumOf(expected), 1e-11);
      expect(warnings).toEqual([]);
    });

    test("has forces and stress that are the energy's derivatives", () => {
      const { forces, stress } = potential.evaluate(structure);
      const { cartesian, lattice } = structure;
      const moved = (i, h) => structure.with({ cartesian: cartesian.with(i, cartesian[i] + h) });
      expectClose(
        forces,
        cartesian.map((_, i) => -slopeOf((h) => energyOf(moved(i, h)))),
        3e-7,
      );
      const strained = ([i, j], h) => {
        const deformation = [0, 1, 2].map((m) => [0, 1, 2].map((n) => Number(m === n)));
        deformation[i][j] += h / 2;
        deformation[j][i] += h / 2;
        return structure.with({ lattice: multiply(lattice.matrix, deformation) });
      };
      const slopes = VOIGT.map(
        (pair) => slopeOf((h) => energyOf(strained(pair, h))) / lattice.volume,
      );
      expectClose(stress, slopes, 1e-8);
    });
  });

  test("is the same in a supercell, and turns with the atoms", () => {
    const { energy, forces, stress } = potential.evaluate(alloy);
    const large = potential.evaluate(alloy.supercell([5, 4, 3]));
    expectClose(large.energy / 60, energy, 1e-11);
    expectClose(large.stress, stress, 1e-12);
    expectClose(
      rowsOf(large.forces),
      rowsOf(forces).flatMap((row) => new Array(60).fill(row)),
      1e-11,
    );
    fc.assert(
      fc.property(rotations, (turn) => {
        const turned = potential.evaluate(
          alloy.with({ lattice: multiply(alloy.lattice.matrix, turn) }),
        );
        expectClose(rowsOf(turned.forces), multiply(rowsOf(forces), turn), 1e-11);
      }),
      { numRuns: 5 },
    );
  });

  test("matches the plain formula among many disordered atoms", () => {
    const structure = rattle(alloy.supercell([3, 2, 2]), 0.2);
    const expected = surroundings(structure, 5).map((near, i) => twin(structure.species[i], near));
    expectClose(potential.evaluate(structure).atomEnergies, expected, 1e-10);
  });

  test("refuses atoms in one place and positions that are not numbers, and then works again", () => {
    const before = potential.evaluate(alloy);
    const cartesian = alloy.cartesian.slice().copyWithin(3, 0, 3);
    const together = alloy.with({ cartesian, periodic: false });
    expect(failureOf(() => potential.evaluate(together)).message).toMatch(/atom 1 .* one place/);
    const fractional = [0.1, 0.2, 0.3, 1.1, -0.8, 0.3, ...alloy.fractional.slice(6)];
    const onImage = alloy.with({ fractional });
    expect(() => potential.evaluate(onImage)).toThrow("atom 1 and atom 2 are in one place");
    for (const value of [NaN, Infinity, 1e200]) {
      const lost = alloy.with({ cartesian: alloy.cartesian.with(4, value) });
      expect(failureOf(() => potential.evaluate(lost)).message).toMatch(/coordinate of atom 2/);
    }
    expect(potential.evaluate(alloy)).toEqual(before);
  });

  test("gives no atoms no energy", () => {
    const empty = new Structure({ lattice: alloy.lattice, species: [], fractional: [] });
    expect(energyOf(empty)).toBe(0);
  });
});
