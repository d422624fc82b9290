import { describe, expect, test } from "vitest";
import { lennardJones, rattle, sumPotentials } from "bravais";
import { ForceMemory } from "../../src/kernels/forces.ts";
import { calculatorFor, partsOf } from "../../src/potentials/calculator.ts";
import { potentialOf } from "../../src/potentials/sum.ts";
import { threeBodyTerm } from "../../src/potentials/three-body.ts";
import { listSites } from "../../src/structure/sites.ts";
import { molecule } from "../support/crystals.ts";
import { expectClose, failureOf, multiply, rowsOf } from "../support/helpers.ts";
import { MODELS, STRUCTURES } from "../support/potentials.ts";

const start = rattle(STRUCTURES["an oblique cell"].supercell([2, 2, 3]), 0.05);
const geometryOf = ({ cartesian, lattice }) => ({ positions: cartesian, cell: lattice.matrix });
const ALL = { stress: true, atomEnergies: true };

/** The atoms wander while the cell shrinks, shears and turns. */
function* walk(steps) {
  const deformation = [
    [0.998, 0.004, 0],
    [-0.002, 0.999, 0.001],
    [0, 0, 1.001],
  ];
  for (let step = 0, now = start; step < steps; step++) {
    now = rattle(now.with({ lattice: multiply(now.lattice.matrix, deformation) }), 0.015, {
      seed: step,
    });
    yield now;
  }
}

const spring = {
  evaluate: ({ cartesian }) => ({
    energy: cartesian.reduce((sum, x) => sum + (x * x) / 2, 0),
    forces: cartesian.map((x) => -x),
    stress: new Float64Array(6).fill(1),
    warnings: ["a spring"],
  }),
};

describe.each(Object.entries(MODELS))("a calculator for %s", (_, [potential]) => {
  test("keeps its list for a while, loses no pair, and is repeated bit for bit from its anchor", () => {
    const calculator = calculatorFor(potential, start);
    const anchors = new Set();
    for (const structure of walk(30)) {
      const result = calculator.compute(geometryOf(structure), ALL);
      const fresh = potential.evaluate(structure);
      for (const key of ["energy", "forces", "stress"]) expectClose(result[key], fresh[key], 1e-10);
      const twin = calculatorFor(potential, structure);
      twin.compute(calculator.anchor);
      expect(twin.compute(geometryOf(structure), ALL)).toEqual(result);
      anchors.add(calculator.anchor);
    }
    expect(anchors.size).toBeGreaterThan(1);
    expect(anchors.size).toBeLessThan(10);
  });
});

describe("the Verlet list", () => {
  const potential = lennardJones({ epsilon: 1, sigma: 2, cutoff: 4 });
  const pair = molecule(["Ar", "Ar"], [0, 0, 0, 4.51, 0, 0]);

  test("finds two atoms that each came half the way", () => {
    const calculator = calculatorFor(potential, pair, { skin: 0.5 });
    expect(calculator.compute(geometryOf(pair)).energy).toBe(0);
    const closer = pair.with({ cartesian: [0.26, 0, 0, 4.25, 0, 0] });
    expect(calculator.compute(geometryOf(closer)).energy).toBeLessThan(0);
  });

  test("finds an image that the cell alone brought near", () => {
    const cube = (a) => [
      [a, 0, 0],
      [0, 9, 0],
      [0, 0, 9],
    ];
    const chain = molecule(["Ar"], [0, 0, 0]).with({ lattice: cube(4.51), periodic: true });
    const calculator = calculatorFor(potential, chain, { skin: 0.5 });
    expect(calculator.compute(geometryOf(chain)).energy).toBe(0);
    expect(calculator.compute(geometryOf(chain.with({ lattice: cube(3.99) }))).energy).toBeLessThan(
      0,
    );
  });

  test("gives NaN with a reason for a lost atom or a flat cell, also after a good call", () => {
    const calculator = calculatorFor(potential, pair);
    const good = geometryOf(pair);
    calculator.compute(good);
    const lost = calculator.compute({ ...good, positions: good.positions.with(0, NaN) });
    expect([lost.energy, ...lost.forces].every(Number.isNaN)).toBe(true);
    const flat = calculator.compute({
      ...good,
      cell: [
        [1, 0, 0],
        [1, 0, 0],
        [0, 0, 1],
      ],
    });
    expect(flat.warnings).toEqual(["the cell is flat or not finite"]);
    expect(calculator.compute(good).energy).toBe(0);
  });

  test("keeps a pair that is far from all else, and refuses an absurd cutoff or skin", () => {
    const far = molecule(["Ar", "Ar", "Ar"], [0, 0, 0, 1e8, 1e8, 0, 1e8 + 3.999, 1e8, 0]);
    expect(potential.evaluate(far).energy).toBeLessThan(0);
    const endless = lennardJones({ epsilon: 1, sigma: 2, cutoff: 1e5 });
    expect(failureOf(() => endless.evaluate(start)).code).toBe("too-large");
    expect(failureOf(() => calculatorFor(potential, pair, { skin: -1 })).code).toBe(
      "invalid-argument",
    );
  });
});

describe("a user's potential", () => {
  const [builtIn] = MODELS.Gupta;

  test("adds to a built-in one, with its warnings", () => {
    const [a, b] = [builtIn.evaluate(start), spring.evaluate(start)];
    const both = sumPotentials([spring, sumPotentials([builtIn])]);
    for (const sum of [
      both.evaluate(start),
      calculatorFor(both, start).compute(geometryOf(start), ALL),
    ]) {
      expectClose(sum.energy, a.energy + b.energy, 1e-10);
      expectClose(
        sum.forces,
        a.forces.map((force, i) => force + b.forces[i]),
        1e-10,
      );
      expectClose(
        sum.stress,
        a.stress.map((value) => value + 1),
        1e-10,
      );
      expect([sum.atomEnergies, sum.warnings]).toEqual([undefined, ["a spring"]]);
    }
  });

  test("is called even if it is a changed copy of a built-in one", () => {
    const { energy } = calculatorFor({ ...builtIn, ...spring }, start).compute(geometryOf(start));
    expect(energy).toBe(spring.evaluate(start).energy);
  });

  test("is refused in a sum if its forces do not fit", () => {
    const short = { evaluate: (structure) => ({ ...spring.evaluate(structure), forces: [0] }) };
    expect(() => sumPotentials([builtIn, short]).evaluate(start)).toThrow(
      /1 numbers for the forces/,
    );
    expect(() => sumPotentials([])).toThrow(/at least one/);
  });
});

describe("work can be shared out", () => {
  const [{ model }] = partsOf(MODELS.Tersoff[0]);

  test("since every model can be cloned", () => {
    for (const term of Object.values(MODELS).flatMap(([potential]) => partsOf(potential)))
      expect(structuredClone(term.model)).toEqual(term.model);
    const copy = potentialOf(threeBodyTerm(structuredClone(model)));
    expect(copy.evaluate(start)).toEqual(MODELS.Tersoff[0].evaluate(start));
  });

  test("since the forces of ranges of centres add up to the whole", () => {
    const list = listSites(start, model.cutoff, false);
    const forcesOf = (first, last) => {
      const memory = new ForceMemory(model.parameters, 2);
      memory.load(list, new Int32Array(start.atomCount), "angles");
      multiply(rowsOf(list.shifts), start.lattice.matrix).forEach((shift, site) =>
        memory.positions.set(
          shift.map((x, i) => x + start.cartesian[3 * list.atoms[site] + i]),
          4 * site,
        ),
      );
      memory.loops.tersoff(first, last, model.cutoff);
      return memory.forces;
    };
    const [whole, first, second] = [forcesOf(0, 48), forcesOf(0, 17), forcesOf(17, 48)];
    expect(first).not.toEqual(whole);
    expectClose(
      first.map((force, i) => force + second[i]),
      whole,
      1e-12,
    );
  });
});
