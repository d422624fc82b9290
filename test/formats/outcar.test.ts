import { describe, expect, test } from "vitest";
import {
  KILOBAR,
  parseOszicar,
  parseOutcar,
  readOszicar,
  readOutcar,
  readOutcarSteps,
  toNestedArray,
} from "bravais";
import { series } from "../support/fortran.ts";
import { expectClose, failureOf, fixture, inChunks } from "../support/helpers.ts";
import {
  OUTCAR,
  SAVED_FORMS,
  collected,
  energyAt,
  outcar,
  resultsOfCuts,
} from "../support/outputs.ts";

const { header, iterations, levels, spheres, forces, energies, dynamics, end, join } = OUTCAR;

describe("OUTCAR", () => {
  const text = outcar();
  const run = parseOutcar(text);

  test("gives the run's atoms and results", () => {
    expect(run).toMatchObject({
      version: "6.4.2",
      atomTypes: [
        { symbol: "Fe", count: 1, mass: 55.847, potential: "PAW_PBE Fe_pv 01Jan2000" },
        { symbol: "O", mass: 18 },
      ],
      valences: [14, 6],
      electronCount: 20,
      fermiEnergy: 2,
      magnetization: 3,
      sphereMoments: Float64Array.of(2.75, 0.25),
      sphereElectrons: Float64Array.of(12.5, 5),
      converged: { electronic: true, ionic: true },
      truncated: false,
      warnings: [],
    });
    expect([...run.kpoints.weights]).toEqual([1 / 3, 2 / 3]);
    expect(toNestedArray(run.bands.energies)).toEqual(
      series(2, (spin) => series(2, (k) => series(2, (band) => energyAt(spin, k, band)))),
    );
  });

  test("a step has its own cell, and its stress in Voigt order with tension positive", () => {
    const step = run.steps[1];
    expect(step).toMatchObject({
      energy: -10.75,
      freeEnergy: -11,
      energyWithoutEntropy: -10.5,
      electronicEnergies: [-10, -11],
    });
    expect([run.initialStructure, step.structure].map(({ lattice }) => lattice.volume)).toEqual([
      160, 200,
    ]);
    expect([...step.structure.cartesian, ...step.forces]).toEqual([
      0, 0, 0.125, 2, 2.5, 4, 0.5, 0, 1, -0.5, 0, 1,
    ]);
    expectClose(
      step.stress,
      [1, 2, 3, 5, 6, 4].map((kbar) => -kbar * KILOBAR),
      0,
    );
  });

  test.each(Object.entries(SAVED_FORMS))("reads the same with %s", (_, save) => {
    expect(parseOutcar(save(text))).toEqual(run);
  });

  test("streams give the same, whole or step by step", async () => {
    const chunks = () => inChunks(Buffer.from(text), [1, 300, 20]);
    expect(await readOutcar(chunks())).toEqual(run);
    expect(await collected(readOutcarSteps(chunks()))).toEqual(run.steps);
  });

  test("a cut anywhere leaves only true steps, and is reported", () => {
    const results = resultsOfCuts(text.slice(0, text.indexOf(" General")), parseOutcar);
    expect(new Set(results.map(({ steps }) => steps.length))).toEqual(new Set([0, 1, 2]));
    for (const cut of results) {
      expect(cut.steps).toEqual(run.steps.slice(0, cut.steps.length));
      expect([undefined, 1, 2]).toContain(cut.fermiEnergy);
      if (cut.bands) expect(cut.bands.energies).toEqual(run.bands.energies);
      expect([cut.truncated, cut.warnings.length]).toEqual([true, 1]);
    }
    expect(failureOf(() => parseOutcar(text.slice(0, -200), { recover: false })).code).toBe(
      "truncated",
    );
  });

  test("older versions print the energies before the forces", () => {
    const old = join(
      header(),
      series(2, (n) => [iterations(n), energies(n), forces(n)]),
      end,
    );
    expect(parseOutcar(old).steps).toEqual(run.steps);
  });

  test("a step whose forces are not printed does not borrow another's", () => {
    const { steps, warnings } = parseOutcar(
      join(header(), iterations(0), energies(0), iterations(1), forces(1), energies(1), end),
    );
    expect([steps, warnings]).toEqual([[run.steps[1]], [expect.stringContaining("NWRITE")]]);
  });

  test("full occupation is 1 without spin and with non-collinear spin", () => {
    const plain = parseOutcar(
      join(
        header({ spins: 1 }),
        iterations(0, []),
        levels(1, { spins: 1, full: 2 }),
        forces(0),
        energies(0),
        end,
      ),
    );
    const canted = parseOutcar(
      join(
        header({ noncollinear: true }),
        iterations(0, [1, 2, 3]),
        levels(1, { spins: 1 }),
        forces(0),
        energies(0),
        spheres([1, 4], [2, 5], [3, 6]),
        end,
      ),
    );
    for (const { bands } of [plain, canted])
      expect([...bands.occupations.data]).toEqual([1, 0, 1, 0]);
    expect([plain.magnetization, canted.magnetization, [...canted.sphereMoments]]).toEqual([
      undefined,
      [1, 2, 3],
      [1, 2, 3, 4, 5, 6],
    ]);
  });

  test("levels on other k-points replace neither the bands nor the Fermi energy", () => {
    const { fermiEnergy, bands } = parseOutcar(text + join(levels(9, { shift: 1 })));
    expect([fermiEnergy, bands]).toEqual([2, run.bands]);
  });

  test("a prediction counts as a step only if the dynamics used it", () => {
    const predicted = (n) => [forces(n, "ML "), energies(n, "ML ")];
    const enthalpy = "  enthalpy is  TOTEN    =        -9.00000000 eV   P V=        1.00000000";
    const { steps } = parseOutcar(
      join(
        header({ algorithm: 0 }),
        predicted(7),
        iterations(0),
        forces(0),
        energies(0),
        enthalpy,
        dynamics,
        predicted(1),
        dynamics,
        predicted(2),
        end,
      ),
    );
    expect(steps).toMatchObject([
      { freeEnergy: -10, machineLearned: false, enthalpy: -9 },
      { freeEnergy: -11, machineLearned: true, enthalpy: undefined, electronicEnergies: [] },
    ]);
    expect(steps[1].dynamics).toEqual({
      kinetic: 0.5,
      latticeKinetic: 0.25,
      thermostatPotential: 0.125,
      thermostatKinetic: 0.0625,
      total: -9.0625,
    });
  });

  test("counts of four digits touch, and are parted by NIONS", () => {
    const large = join(header(), end)
      .replace(/NIONS = +2/, "NIONS = 1001")
      .replace("   1   1\n", "   11000\n")
      .replace(/^ {3}0\.5.*\n/m, (row) => row.repeat(1000));
    expect(parseOutcar(large).structure.formula).toBe("FeO1000");
  });

  test("an overflow, a damaged table and joined runs are reported", () => {
    const stars = parseOutcar(text.replaceAll("     2.00000     3.00000", "*".repeat(24)));
    expect([
      stars.steps[0].stressKbar[1][1],
      stars.steps[0].stressKbar[0][1],
      stars.warnings.length,
    ]).toEqual([NaN, 4, 1]);
    expect(parseOutcar(text.replace("12.500", "twelve")).warnings).toEqual([
      expect.stringContaining("damaged"),
    ]);
    expect(parseOutcar(text + text)).toMatchObject({
      steps: { length: 4 },
      warnings: [expect.stringContaining("several runs")],
    });
    expect(() => parseOutcar("something\nelse\n")).toThrow(/Is this an OUTCAR/);
  });
});

describe("OSZICAR", () => {
  const iteration = (energy) =>
    `CG :   1    ${energy}   -0.68533E+01   -0.12371E+03   408   0.183E+02\n`;
  const step = (moments) =>
    `${iteration("-0.106000000000E+02")}   1 F= -.10600000E+02 E0= -.10500000E+02  d E =-.100000E+00  mag=${moments}\n`;
  const text = step("     1.0000    -2.0000     3.0000").repeat(2);

  test("gives energies and moments", () => {
    expect(parseOszicar(text).steps[1]).toEqual({
      energy: -10.5,
      freeEnergy: -10.6,
      electronicEnergies: [-10.6],
      magnetization: [1, -2, 3],
    });
    expect(parseOszicar(step("     2.5000").trimEnd()).steps[0].magnetization).toBe(2.5);
  });

  test("gives the dynamics, with NaN for a temperature that overflowed", async () => {
    const { steps, warnings } = await readOszicar(inChunks(fixture("hot-step.OSZICAR"), [9]));
    expect(steps.map(({ temperature }) => temperature)).toEqual([450, NaN]);
    expect(steps[0].dynamics).toEqual({
      kinetic: 0.2,
      thermostatPotential: 0,
      thermostatKinetic: 0,
      total: -12.3,
    });
    expect(warnings).toHaveLength(1);
  });

  test("of a running job has the unfinished iterations apart", () => {
    expect(parseOszicar(text + iteration("-0.5E+01"))).toMatchObject({
      steps: { length: 2 },
      unfinishedEnergies: [-5],
      warnings: ["ionic step 3 is unfinished"],
    });
    expect(() => parseOszicar("something\nelse\n")).toThrow(/Is this an OSZICAR/);
  });

  test.each(Object.entries(SAVED_FORMS))("reads the same with %s", (_, save) => {
    expect(parseOszicar(save(text))).toEqual(parseOszicar(text));
  });

  test("a cut anywhere after the first step gives no wrong number", () => {
    const [{ steps }, first] = [parseOszicar(text), text.slice(0, text.length / 2)];
    for (const cut of resultsOfCuts(first, (rest) => parseOszicar(first + rest))) {
      expect(cut.steps).toEqual(steps.slice(0, cut.steps.length));
      expect(cut.unfinishedEnergies.filter((energy) => energy !== -10.6)).toEqual([]);
    }
  });
});
