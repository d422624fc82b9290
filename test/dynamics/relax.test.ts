import { GIGAPASCAL, Structure, lennardJones, morse, rattle, relax } from "bravais";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { enthalpyLandscape } from "../../src/dynamics/relax/landscape.ts";
import { MINIMIZERS } from "../../src/numeric/minimize/descend.ts";
import { copper, molecule } from "../support/crystals.ts";
import { expectClose, failureOf, multiply, rotations, rowsOf } from "../support/helpers.ts";
import {
  cubicCopper,
  icosahedron,
  manyBody,
  metal,
  obliqueCopper,
  springs,
} from "../support/simulation.ts";

const strained = (structure, strain) =>
  structure.with({ lattice: multiply(structure.lattice.matrix, strain) });

const SHEAR = [
  [1.03, 0.02, 0],
  [0.01, 0.98, -0.02],
  [0.015, 0, 1.01],
];
const distorted = strained(obliqueCopper, SHEAR);
const FLAGS = Array.from({ length: 12 }, (_, n) => [n & 1, n & 2, n & 4].map(Boolean));

/** The least enthalpy of an atom in the perfect crystal, by ternary search on energies alone. */
function perfect(pressureGPa) {
  const at = (s) =>
    strained(copper, [
      [s, 0, 0],
      [0, s, 0],
      [0, 0, s],
    ]);
  const enthalpy = (s) =>
    manyBody.evaluate(at(s)).energy + pressureGPa * GIGAPASCAL * at(s).lattice.volume;
  let [low, high] = [0.9, 1.1];
  while (high - low > 1e-8) {
    const third = (high - low) / 3;
    if (enthalpy(low + third) < enthalpy(high - third)) high -= third;
    else low += third;
  }
  return { enthalpy: enthalpy(low), volume: at(low).lattice.volume };
}

describe.each(MINIMIZERS)("%s", (method) => {
  test("finds the Lennard-Jones icosahedron at −44.326801 ε", () => {
    const argon = lennardJones({ epsilon: 1, sigma: 3, cutoff: 30 });
    const result = relax(rattle(icosahedron("Ar", 3.3), 0.1), argon, { method });
    expect(result).toMatchObject({ converged: true, status: "converged", warnings: [] });
    expectClose(result.energy, -44.326801, 1e-6);
  });

  test("brings a sheared, rattled, left-handed cell under 20 GPa to the perfect crystal", () => {
    const result = relax(distorted, manyBody, { method, cell: "full", pressureGPa: 20 });
    const { enthalpy, volume } = perfect(20);
    expect(result.converged).toBe(true);
    expectClose(result.enthalpy / 12, enthalpy, 1e-8);
    expectClose(result.volume / 12, volume, 1e-4);
    const { stress } = manyBody.evaluate(result.structure);
    expectClose(
      stress.map((s) => s / GIGAPASCAL),
      [-20, -20, -20, 0, 0, 0],
      1e-4,
    );
  });

  test("keeps the fixed fractional coordinates while an oblique cell relaxes", () => {
    const start = distorted.with({ selectiveDynamics: FLAGS });
    const { structure, converged, forces } = relax(start, manyBody, { method, cell: "full" });
    expect(converged).toBe(true);
    // The energy's slope along each free lattice vector vanishes; the other coordinates stay.
    const { matrix, lengths } = structure.lattice;
    FLAGS.flat().forEach((isFree, i) => {
      const along = rowsOf(forces)[Math.floor(i / 3)].reduce(
        (s, f, k) => s + f * matrix[i % 3][k],
        0,
      );
      if (isFree) expectClose(along / lengths[i % 3], 0, 1e-4);
      else expectClose(structure.fractional[i], start.fractional[i], 1e-12);
    });
  });

  test("steps over the jumps of a potential that is cut without a shift", () => {
    const cut = lennardJones({ epsilon: 0.4, sigma: 2.3, cutoff: 4.45 });
    const result = relax(rattle(cubicCopper(2), 0.1), cut, { method });
    expect(result.converged).toBe(true);
  });
});

test.each([
  ["full", true],
  ["volume", true],
  ["shape", true],
  ["fixed", true],
  ["full", [true, false, true]],
  ["shape", [true, true, false]],
  ["volume", [false, true, false]],
])(
  "away from the start, the gradient is the enthalpy's (cell %s, periodic %s)",
  (cell, periodic) => {
    const freedoms = { cell, fixAtoms: false, pressure: 5 * GIGAPASCAL, maxDisplacement: 1 };
    const { start, sample } = enthalpyLandscape(distorted.with({ periodic }), manyBody, freedoms);
    const point = start.map((x, i) => x + (i < 36 ? 0.05 : 0.5) * Math.sin(7 * i + 1));
    const h = 1e-5;
    const valueAt = (i, by) => sample(point.map((x, j) => (i === j ? x + by : x))).value;
    const differences = point.map((_, i) => (valueAt(i, h) - valueAt(i, -h)) / (2 * h));
    expectClose(sample(point).gradient, differences, 1e-7);
  },
);

describe("the cell's freedoms", () => {
  test("volume keeps the shape", () => {
    const { structure, stress } = relax(distorted, manyBody, { cell: "volume", pressureGPa: 3 });
    const factor = Math.cbrt(structure.lattice.volume / distorted.lattice.volume);
    expectClose(
      structure.lattice.matrix,
      distorted.lattice.matrix.map((r) => r.map((x) => x * factor)),
      1e-12,
    );
    expectClose((stress[0] + stress[1] + stress[2]) / 3 / GIGAPASCAL, -3, 1e-4);
  });

  test("shape keeps the volume and leaves a hydrostatic stress", () => {
    const stretched = strained(distorted, SHEAR);
    const { volume, stress, converged } = relax(stretched, manyBody, { cell: "shape" });
    expect(converged).toBe(true);
    expectClose(volume, stretched.lattice.volume, 1e-10);
    expect(stress[0] / GIGAPASCAL).toBeGreaterThan(0.5);
    expectClose(stress, [stress[0], stress[0], stress[0], 0, 0, 0], 2e-4 * GIGAPASCAL);
  });

  test("fixAtoms keeps the fractional coordinates", () => {
    const result = relax(distorted, manyBody, { cell: "full", fixAtoms: true });
    expect(result).toMatchObject({ converged: true, maxForce: 0 });
    expectClose(result.structure.fractional, distorted.fractional, 1e-13);
    expectClose(result.stress, [0, 0, 0, 0, 0, 0], 1e-4 * GIGAPASCAL);
  });

  test("a slab relaxes in its plane, whichever way that is turned", () => {
    const flat = cubicCopper(2).with({ periodic: [true, true, false] });
    const expected = relax(flat, manyBody, { cell: "full" });
    expect(expected.structure.lattice.lengths[0]).toBeLessThan(7.15);
    fc.assert(
      fc.property(rotations, (rotation) => {
        const { structure, energy } = relax(strained(flat, rotation), manyBody, { cell: "full" });
        expectClose(energy, expected.energy, 1e-7);
        expectClose(structure.lattice.lengths, expected.structure.lattice.lengths, 1e-4);
        expectClose(structure.lattice.lengths[2], 7.2, 1e-12);
      }),
      { numRuns: 5 },
    );
    expect(relax(flat, manyBody, { cell: "full", pressureGPa: 1 }).warnings[0]).toMatch(/vacuum/);
  });

  test("one atom has no force, but its cell relaxes", () => {
    expectClose(
      relax(strained(copper, SHEAR), manyBody, { cell: "full" }).energy,
      perfect(0).enthalpy,
      1e-10,
    );
  });

  test("a cell of 500 atoms needs about as many steps as one of 4", () => {
    const steps = (n) => relax(strained(cubicCopper(n), SHEAR), metal, { cell: "full" }).step;
    expect(Math.abs(steps(5) - steps(1))).toBeLessThanOrEqual(2);
  });
});

describe("the record", () => {
  test("has every step, and BFGS never goes uphill or farther than allowed", () => {
    const frames = [];
    const options = { maxDisplacement: 0.02, onStep: (frame) => frames.push(frame) };
    const start = distorted.with({ velocities: Array(36).fill(0.01) });
    const { history, step, evaluationCount, structure } = relax(start, manyBody, options);
    expect(frames.map((frame) => frame.step)).toEqual([...Array(step + 1).keys()]);
    expect(evaluationCount).toBeGreaterThan(step);
    expect(structure.velocities).toBeUndefined();
    frames.forEach((frame, n) => {
      expect(frame).toMatchObject(history[n]);
      expectClose(frame.forces, manyBody.evaluate(frame.structure).forces, 1e-12);
      if (n === 0) return;
      expect(frame.energy).toBeLessThan(frames[n - 1].energy);
      const moves = rowsOf(
        frame.structure.cartesian.map((x, i) => x - frames[n - 1].structure.cartesian[i]),
      );
      expect(Math.max(...moves.map((move) => Math.hypot(...move)))).toBeLessThan(0.02 + 1e-12);
    });
  });

  test("stops at the first step that changes the enthalpy by less than asked", () => {
    const { history, converged } = relax(distorted, manyBody, {
      enthalpyTolerance: 1e-5,
      forceTolerance: 0,
    });
    const changes = history.slice(1).map(({ enthalpy }, n) => history[n].enthalpy - enthalpy);
    expect(converged).toBe(true);
    expect(changes.findIndex((change) => change < 1e-5)).toBe(changes.length - 1);
    expect(relax(distorted, manyBody, { enthalpyTolerance: 10 }).warnings[0]).toMatch(
      /stopped with a force of/,
    );
  });

  test("can be aborted", () => {
    const controller = new AbortController();
    const onProgress = ({ done }) => done === 2 && controller.abort("enough");
    expect(
      failureOf(() => relax(distorted, metal, { onProgress, signal: controller.signal })),
    ).toBe("enough");
  });
});

describe("a failure is said plainly", () => {
  test.each([0, 3])("at a limit of %i steps", (maxSteps) => {
    const result = relax(distorted, manyBody, { maxSteps, cell: "full" });
    expect(result).toMatchObject({ converged: false, status: "step-limit", step: maxSteps });
    expect(result.warnings[0]).toMatch(
      /did not converge in \d steps, with a force of .* and a stress/,
    );
  });

  test("when the forces are not the energy's gradient", () => {
    const wrong = {
      evaluate(structure) {
        const right = metal.evaluate(structure);
        return { ...right, forces: right.forces.map((f) => -f) };
      },
    };
    const result = relax(distorted, wrong);
    expect(result).toMatchObject({ converged: false, status: "stalled", step: 0 });
    expect(result.warnings[0]).toMatch(/no lower enthalpy/);
  });

  test.each(MINIMIZERS)("when atoms fall into each other under %s", (method) => {
    const attraction = {
      evaluate({ cartesian: [a, , , b] }) {
        const forces = Float64Array.of(1, 0, 0, -1, 0, 0).map((s) => (s * 60) / (b - a) ** 7);
        return { energy: -10 / (b - a) ** 6, forces, stress: new Float64Array(6) };
      },
    };
    const result = relax(molecule(["Cu", "Cu"], [0, 0, 0, 2, 0, 0]), attraction, { method });
    expect(result).toMatchObject({ converged: false, status: "collapsed" });
    expect(result.warnings[0]).toMatch(/collapsed: atom 1 \(Cu\) is 0\.\d+ Å from atom 2 \(Cu\)/);
  });

  test("when a soft potential lets the pressure crush the cell", () => {
    const soft = morse({ D: 0.01, alpha: 0.5, r0: 2.6, cutoff: 4, taperFrom: 3 });
    const result = relax(copper, soft, { cell: "volume", pressureGPa: 1e4 });
    expect(result.status).toBe("collapsed");
    expect(result.warnings[0]).toMatch(/its own image/);
  });

  test("but atoms that start too close may move apart, and the limit can be changed", () => {
    const dimer = molecule(["Cu", "Cu"], [0, 0, 0, 0.4, 0, 0]);
    const { structure, converged } = relax(dimer, metal);
    expect(converged).toBe(true);
    expectClose(structure.cartesian[3] - structure.cartesian[0], 2.65, 1e-4);
    expect(relax(dimer, metal, { minimumDistance: 2.7 }).status).toBe("collapsed");
    expect(relax(dimer, springs(dimer, 1), { minimumDistance: 0 }).converged).toBe(true);
  });

  test.each([
    [{ pressure: 10 }, /no option pressure.*pressureGPa/],
    [{ method: "newton" }, /use bfgs/],
    [{ cell: true }, /use fixed, volume/],
    [{ fixAtoms: true }, /cell must be free/],
    [{ forceTolerance: NaN }, /forceTolerance/],
    [{ maxSteps: 1.5 }, /whole number/],
    [{ pressureGPa: NaN }, /finite/],
  ])("for the options %o", (options, message) => {
    expect(() => relax(copper, metal, options)).toThrow(message);
  });

  test("for a cluster's cell, overlapping atoms and a potential of the wrong shape", () => {
    const cluster = icosahedron("Cu", 2.5);
    expect(() => relax(cluster, metal, { cell: "full" })).toThrow(/no cell to vary/);
    expect(() => relax(cluster, metal, { pressureGPa: 1 })).toThrow(/no pressure/);
    expect(() => relax(molecule(["Cu", "Cu"], Array(6).fill(0)), metal)).toThrow(/overlap/);
    const rows = { evaluate: () => ({ energy: 0, forces: [[0, 0, 0]], stress: Array(6).fill(0) }) };
    expect(() => relax(copper, rows)).toThrow(/one flat array/);
    expect(() => relax(new Structure({ ...copper, species: [], fractional: [] }), metal)).toThrow(
      /no atoms/,
    );
  });
});
