import { describe, expect, test } from "vitest";
import { KILOBAR, parseVasprun, readVasprunSteps } from "bravais";
import { series } from "../../support/fortran.ts";
import { expectClose, expectSame, fixture, inChunks } from "../../support/helpers.ts";
import {
  RELAXATION,
  calculation,
  element,
  energies,
  item,
  step,
  structure,
  varray,
  vasprun,
} from "../../support/vasprun.ts";

const collect = async (steps) => {
  const list = [];
  for await (const one of steps) list.push(one);
  return list;
};

test("the header gives the version, the tags by their types, and symbols that VASP damaged", () => {
  const incar =
    item("SYSTEM", " Si <111> &amp; O & H ") +
    '<i type="int" name="KINTER">******</i><v name="MAGMOM"> 1.0\n 2.0</v><v type="logical" name="L"> T F</v><i name="ENCUT">high</i><i name="__proto__">1</i>';
  const run = parseVasprun(vasprun("", { incar: incar + item("SYSTEM", "again") }));
  expect(Object.entries(run.incar)).toEqual(
    Object.entries({
      SYSTEM: "Si <111> & O & H",
      KINTER: NaN,
      MAGMOM: [1, 2],
      L: [true, false],
      ENCUT: "high",
      ["__proto__"]: 1,
    }),
  );
  expect(run).toMatchObject({
    version: "6.4.2",
    parameters: { NELM: 60 },
    valences: [12, 8],
    steps: [],
    warnings: [],
  });
  expect(run.structure.species).toEqual(["Zr", "Xe"]);
});

test("control bytes and Latin-1 in a string do no harm", () => {
  const run = parseVasprun(fixture("control-bytes.xml"));
  expect(run.incar.SYSTEM).toBe("Li & H \x01\x00\x7fé");
  expect(run).toMatchObject({ truncated: false, steps: [{ energy: -5.74 }] });
});

describe("closing energies", () => {
  const read = (version, closing, parameters) =>
    parseVasprun(vasprun(calculation(step(1, { closing })), { version, parameters })).steps[0];
  const triple = ({ freeEnergy, energy, energyWithoutEntropy }) => [
    freeEnergy,
    energy,
    energyWithoutEntropy,
  ];

  test.each(["4.6.35", "5.4.4.18Apr17-6-g9f103f2a35", "6.0.8"])(
    "have shifted labels in VASP %s",
    (version) => {
      expectClose(triple(read(version, energies(-0.3, -0.2, -0.2))), [-0.3, -0.2, -0.1], 1e-15);
    },
  );

  test.each(["6.1.0", "6.10.1", "7.0"])("have the right labels in VASP %s", (version) => {
    expectClose(triple(read(version, energies(-0.3, -0.1, -0.2))), [-0.3, -0.2, -0.1], 1e-15);
  });

  test("follow the numbers where those contradict the version beyond doubt", () => {
    expectClose(triple(read("5.4.4", energies(-50, -49.8, -49.9))), [-50, -49.9, -49.8], 1e-13);
    expectClose(triple(read("", energies(-50, -49.9, -0.2))), [-50, -49.9, -49.8], 1e-13);
  });

  test("lose the PV of an applied pressure, which stays in the enthalpy", () => {
    const pressed = read("6.3.0", energies(-20, -19.8, -19.9), { PSTRESS: 100 });
    const work = (10e9 * 64e-30) / 1.602176634e-19;
    expectClose(
      [...triple(pressed), pressed.enthalpy],
      [-20 - work, -19.9 - work, -19.8 - work, -20],
      1e-12,
    );
  });
});

test("stress is in eV/Å³, in Voigt order, with tension positive", () => {
  expectClose(
    parseVasprun(RELAXATION).steps[0].stress,
    [10, 20, 30, 4, 5, 6].map((kbar) => -kbar * KILOBAR),
    1e-17,
  );
});

test("bare steps count in file order, and iterations of a response are not electronic steps", () => {
  const response = element("scstep", energies(1, 2, 3));
  const predicted = step(2, {
    iterations: 0,
    closing: energies(-22, -22, -22, { kinetic: 1.5, total: -20.5 }),
  });
  const { steps } = parseVasprun(
    vasprun(calculation(step(1) + response) + predicted + calculation(step(3)) + calculation("")),
  );
  expect(steps).toMatchObject([
    { freeEnergy: -21, machineLearned: false, electronicEnergies: [-10, -11], dynamics: undefined },
    {
      freeEnergy: -22,
      machineLearned: true,
      electronicEnergies: [],
      converged: undefined,
      dynamics: { kinetic: 1.5, total: -20.5 },
    },
    { freeEnergy: -23, machineLearned: false, electronicEnergies: [-10, -11] },
  ]);
});

test("velocities are converted from lattice vectors per time step", () => {
  const run = parseVasprun(
    vasprun("", {
      initial: varray("velocities", [
        [0.01, 0, 0],
        [0, 0, -0.02],
      ]),
    }),
  );
  expectClose(run.initialStructure.velocities, [0.02, 0, 0, 0, 0, -0.04], 1e-17);
});

test("asterisks become NaN with a warning, and a step without a cell is left out", () => {
  const stars = (fields) => "*".repeat(17 * fields);
  const body = [{ force: [stars(2), 0.5] }, { force: [stars(3)] }, { cell: { a: stars(1) } }].map(
    (options, n) => calculation(step(n + 1, options)),
  );
  const run = parseVasprun(vasprun(calculation(step(1)) + body[0] + body[2]));
  expectClose(run.steps[1].forces, [null, null, 0.5, 0, 0, 0], 0);
  expect(run.steps).toHaveLength(2);
  expect(run.warnings).toEqual([
    expect.stringMatching(/step 2 has asterisks/),
    expect.stringMatching(/step 3 has no usable cell/),
  ]);
  expectClose(parseVasprun(vasprun(body[1])).steps[0].forces, [null, null, null, 0, 0, 0], 0);
});

describe("convergence", () => {
  const converged = (parameters, options) =>
    parseVasprun(
      vasprun(calculation(step(1)) + calculation(step(2)), {
        parameters: { IBRION: 2, NSW: 10, ISIF: 2, ...parameters },
        ...options,
      }),
    ).converged;

  test("of the electrons fails when NELM is used up", () => {
    expect([3, 2, 1].map((NELM) => converged({ NELM }).electronic)).toEqual([
      true,
      false,
      undefined,
    ]);
  });

  test.each([
    [{ EDIFFG: 0.001 }, true],
    [{ EDIFFG: 0.001, NSW: 2 }, false],
    [{ EDIFFG: -0.06 }, true],
    [{ EDIFFG: -0.04 }, false],
    [{ EDIFFG: -0.06, NSW: 2 }, true],
    [{ EDIFFG: -0.06, NSW: 2, ISIF: 3 }, false],
    [{ EDIFFG: -0.04, ISIF: 7 }, true],
    [{ IBRION: 0 }, undefined],
    [{ NSW: 0 }, undefined],
  ])("of the ions with %j and a last force of 0.05 eV/Å is %s", (parameters, ionic) => {
    expect(converged(parameters).ionic).toBe(ionic);
  });

  test("of the ions ignores forces along fixed directions", () => {
    const initial =
      '<varray name="selective" type="logical" >\n<v type="logical" > T T F </v>\n<v type="logical" > T T T </v>\n</varray>\n';
    expect(converged({ EDIFFG: -0.001 }, { initial }).ionic).toBe(true);
  });
});

describe("iterating over steps", () => {
  test("gives the same steps as reading the whole file", async () => {
    expectSame(
      await collect(readVasprunSteps(inChunks(Buffer.from(RELAXATION), [333]))),
      parseVasprun(RELAXATION).steps,
    );
  });

  test("reads no further than it must, and closes an endless stream when the loop is left", async () => {
    let [sent, closed] = [0, false];
    function* endless() {
      try {
        yield vasprun("").split(structure({ z: 0.9, name: "finalpos" }))[0];
        for (;;) yield calculation(step(++sent));
      } finally {
        closed = true;
      }
    }
    for await (const { freeEnergy } of readVasprunSteps(endless())) if (freeEnergy === -120) break;
    expect({ sent, closed }).toEqual({ sent: 100, closed: true });
  });

  test("tells of a cut-off file after its last complete step", async () => {
    const file = vasprun(series(3, (n) => calculation(step(n + 1))).join(""));
    const cut = file.slice(0, file.lastIndexOf("e_0_energy"));
    const warnings = [];
    expect(
      await collect(readVasprunSteps(cut, { onWarning: (warning) => warnings.push(warning) })),
    ).toHaveLength(2);
    expect(warnings).toEqual([expect.stringMatching(/cut off/)]);
    const strict = readVasprunSteps(cut, { recover: false });
    expect([await strict.next(), await strict.next()]).toMatchObject([
      { done: false },
      { done: false },
    ]);
    await expect(strict.next()).rejects.toMatchObject({ code: "truncated" });
  });
});
