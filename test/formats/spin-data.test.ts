import { describe, expect, test } from "vitest";
import * as api from "bravais";
import { OSZICAR, fieldTable, ionicStep, momentTable, outcar } from "../support/constrained.ts";
import { example, expectClose, failureOf } from "../support/helpers.ts";
import { lacksPython, python } from "../support/python.ts";
import { RELAXATION, calculation, item, step, vasprun } from "../support/vasprun.ts";

describe("the tables of a constrained run", () => {
  test("are those of the last step, with each field at its atom", () => {
    expect(api.parseConstrainedMoments(OSZICAR)).toEqual({
      freeEnergy: -22,
      energy: -21.9,
      smoothedMoments: Float64Array.of(0, 0, 1, 1, -10.123, 0),
      sphereMoments: Float64Array.of(0, 0, 2, 2, 0, 0),
      fields: Float64Array.of(0, 0, 0, 0, 0, 0.5),
      penaltyEnergy: 3e-6,
      lambda: 10,
      warnings: [],
    });
  });

  test.each([
    [ionicStep(1) + momentTable(7), /unfinished/, 0.5, 0.25],
    [OSZICAR.slice(0, -fieldTable(0.5).length), /no table of fields/, 1, 0],
    [OSZICAR.replaceAll("0.30000E-05", "0.30000E+00"), /raise LAMBDA/, 1, 0.5],
  ])("warn if they are doubtful (%#)", (text, warning, moment, field) => {
    const { warnings, smoothedMoments, fields } = api.parseConstrainedMoments(text);
    expect([warnings, smoothedMoments[2], fields[5]]).toEqual([
      [expect.stringMatching(warning)],
      moment,
      field,
    ]);
  });

  test.each([
    [momentTable(1), /no line with F=/],
    ["   1 F= -.22E+02 E0= -.21E+02\n", /no table of moments/],
    [ionicStep(1).replace("-.21000000E+02", "NaN"), /not a number/],
    [ionicStep(1).replaceAll("-10.123", "*******"), /6 values/],
    [ionicStep(1).replaceAll("  2  1.000", "  3  1.000"), /atom 2/],
    [ionicStep(1).replace("  2   0.0", "  3   0.0"), /up to number 2/],
    [OSZICAR.slice(0, -7), /inside a number/],
    [OSZICAR.slice(0, OSZICAR.lastIndexOf("   0.00000E+00   0.0")), /cut off/],
    [OSZICAR.slice(0, OSZICAR.lastIndexOf("E+02  d E")), /cut off/],
  ])("are refused if they are broken (%#)", (text, cause) => {
    expect(failureOf(() => api.parseConstrainedMoments(text)).message).toMatch(cause);
  });

  test("do not hide an iteration, and a trial step counts as one", () => {
    const trial = " trl   2    -0.2E+02   -0.1E+02   -0.1E+02  100   0.1E+00\n   1 F=";
    const [{ electronicEnergies }] = api.parseOszicar(ionicStep(1).replace("   1 F=", trial)).steps;
    expect(electronicEnergies).toEqual([-10, -20]);
  });

  test("in an OUTCAR go with its closing energies", () => {
    const run = api.parseConstrainedMoments(outcar([momentTable(1), fieldTable(0.5)]));
    expect(run).toMatchObject({ freeEnergy: -22.00000123, energy: -21.90000123, warnings: [] });
    expect([run.smoothedMoments[2], run.fields[5]]).toEqual([1, 0.5]);
  });

  test("SAXIS is that of the OUTCAR's matrix, or else of its INCAR", () => {
    const echo = " SAXIS = 0 1 1\n";
    expect(
      [echo + outcar(), echo, " NELM = 60\n"].map((text) => api.parseOutcarSaxis(text)),
    ).toEqual([[1, 0, 0], [0, 1, 1], undefined]);
  });
});

describe("a frame", () => {
  const frameOf = (options, body = calculation(step(2)), moments = undefined) =>
    api.magneticFrame(api.parseVasprun(vasprun(body, options)), moments);
  const frame = () =>
    api.magneticFrame(api.parseVasprun(RELAXATION), api.parseConstrainedMoments(OSZICAR));
  const RWIGS = '<v name="RWIGS"> 1.25 1.5 </v>\n';

  test.each(["magesty", "magesty-older", "ase"])("reads back from the layout %s", (layout) => {
    const [read] = api.parseExtxyz(api.writeMagneticExtxyz(frame(), { layout }));
    const { stress } = api.parseVasprun(RELAXATION).steps[1];
    expectClose([read.energy, read.freeEnergy, ...read.stress], [-21.9, -22, ...stress], 1e-8);
    expect([read.structure.properties.magmom_smoothed[1], read.warnings]).toEqual([
      [1, -10.123, 0],
      [],
    ]);
  });

  test("has Magesty's header, now and before", () => {
    const incar = item("ENCUT", 399.6) + item("I_CONSTRAINED_M", 2) + item("LAMBDA", 12346) + RWIGS;
    const made = frameOf({ incar }, undefined, api.parseConstrainedMoments(OSZICAR));
    const [now, older] = ["magesty", "magesty-older"].map((layout) =>
      api.writeMagneticExtxyz(made, { layout }),
    );
    const energies = "energy_free=-22.0000000000 energy_zero=-21.9000000000";
    const stress = "6.241509e-03 1.248302e-02 1.872453e-02 2.496604e-03 3.120755e-03 3.744905e-03";
    const settings = "ENCUT=400, ICONST=2, LAMBDA=1.235e+04";
    expect(now).toContain(
      `rwigs:R:1:magmom_smoothed:R:3:magmom_raw:R:3:constr_field:R:3 pbc="T T T" code=VASP version=6.4.2 ${energies} soc=F converged=T stress="${stress}" comment="${settings}"\nZr  0.0000000000 `,
    );
    expect(older).toContain(
      `MAGMOM_smoothed:R:3:magmom_raw:R:3:constr_field:R:3 pbc="T T T" ${energies} stress="${stress}" comment="VASP6.4.2, ${settings}"\n`,
    );
    expect(api.writeMagneticExtxyz(api.parseExtxyz(now), { layout: "magesty-older" })).toBe(older);
  });

  test.each(["magesty", "magesty-older"])("of any source keeps its stress in %s", (layout) => {
    const { steps } = api.parseVasprun(RELAXATION);
    const [, read] = api.parseExtxyz(api.writeMagneticExtxyz(steps, { layout }));
    expectClose(read.stress, steps[1].stress, 1e-8);
    const foreign = { ...steps[0], info: { code: "GPAW" } };
    expect(() => api.writeMagneticExtxyz(foreign, { layout })).toThrow(/for VASP/);
  });

  const [SIX, NINE] = ['stress="1 2 3 0 0 0"', 'stress="1 0 0 0 2 0 0 0 3"'];
  const BOTH = "energy_free=-2 energy_zero=-1";
  test.each([
    [`code=VASP ${BOTH} ${SIX} config_type=bulk`, -1, 0],
    [`${BOTH} ${SIX} comment="VASP5.4.4, ENCUT=350"`, -1, 0],
    [`code=VASP energy_free=-2 ${SIX}`, 1, 0],
    [`code=VASP energy=-1 ${SIX}`, 1, 0],
    [`${BOTH} ${SIX}`, 1, 1],
    [`code=GPAW ${BOTH} ${SIX}`, 1, 1],
    [`${BOTH} ${SIX} comment="VASP run, by ASE"`, 1, 1],
    [`code=VASP ${BOTH} ${NINE}`, 1, 1],
    [`code=VASP ${BOTH} energy=-1 ${SIX}`, 1, 1],
    [`code=VASP ${BOTH} free_energy=-2 ${SIX}`, 1, 1],
  ])("with the keys %s has the stress %i", (keys, xx, warningCount) => {
    const [{ stress, warnings }] = api.parseExtxyz(
      `1\nLattice="2 0 0 0 2 0 0 0 2" ${keys}\nFe 0 0 0\n`,
    );
    expect([stress[0], warnings.length]).toEqual([xx, warningCount]);
  });

  test.skipIf(lacksPython("ase"))("in ASE's layout is read by ASE", () => {
    const read = python(
      `from ase.io import read
a = read("a.extxyz")
result = [a.get_potential_energy(), a.get_stress() * 1602.1766, a.get_forces()[0], a.arrays["constr_field"][1]]`,
      { "a.extxyz": api.writeMagneticExtxyz(frame(), { layout: "ase" }) },
    );
    expectClose(read, [-21.9, [-10, -20, -30, -4, -5, -6], [0, 0, 0.05], [0, 0, 0.5]], 1e-6);
  });

  test("takes RWIGS by type, also if one element has two and their table is missing", () => {
    const trimmed = vasprun(calculation(step(2)), { incar: RWIGS })
      .replace(/<array name="atomtypes"[^]*?<\/array>/, "")
      .replace(/<c>[rX] <\/c>/g, "<c>Fe</c>");
    const run = api.parseVasprun(trimmed);
    expect(run.atomTypes).toMatchObject(new Array(2).fill({ symbol: "Fe", count: 1, mass: NaN }));
    expect(api.magneticFrame(run).structure.properties.rwigs).toEqual([1.25, 1.5]);
    const { structure, warnings } = frameOf({ incar: item("RWIGS", 1.25) });
    expect([structure.properties, warnings]).toEqual([{}, [expect.stringMatching(/RWIGS/)]]);
  });

  test.each([
    [{ NELM: 3 }, true],
    [{ NELM: 2 }, false],
    [{ NELM: 1 }, undefined],
    [{ NELM: 2, EDIFF: 0 }, undefined],
  ])("of two iterations with %o has converged: %s", (parameters, converged) => {
    const { info, warnings } = frameOf({ parameters: { ...parameters, LSORBIT: true } });
    expect([info.converged, info.soc, warnings.length]).toEqual([
      converged,
      true,
      +(converged === false),
    ]);
  });

  test("needs a whole run, and the OSZICAR of that run", () => {
    const other = (text) => frameOf({}, undefined, api.parseConstrainedMoments(text));
    expect(other(ionicStep(1)).warnings).toEqual([expect.stringMatching(/belong together/)]);
    expect(() => other(example("chiral-magnet/OSZICAR"))).toThrow(/32 atoms, the run 2/);
    expect(() => frameOf({}, "")).toThrow(/no ionic step/);
    expect(() => frameOf({}, calculation(step(1, { force: [0, 0, " NaN"] })))).toThrow(/NaN/);
    expect(() => api.magneticFrame(api.parseVasprun(RELAXATION.slice(0, -900)))).toThrow(/cut off/);
  });
});

test("an INCAR gives MAGMOM, or else M_CONSTR, and gets both", () => {
  const momentsOf = (text) => [...api.incarMoments(api.parseIncar(text))];
  expect(momentsOf("M_CONSTR = 0 0 1\nMAGMOM = 2*0 3")).toEqual([0, 0, 3]);
  expect(momentsOf("M_CONSTR = 0 0 1")).toEqual([0, 0, 1]);
  expect(() => momentsOf("MAGMOM = 4*1")).toThrow(/three numbers/);
  expect(() => momentsOf("ENCUT = 400")).toThrow(/neither/);
  const atom = "0.500000000 0.500000000 0.500000000";
  const list = `${new Array(8).fill(atom).join("  ")} \\\n  ${atom}`;
  expect(api.writeConstrainedIncar({ MAGMOM: [1], LAMBDA: 2 }, new Array(27).fill(0.5))).toBe(
    `LAMBDA = 2\nMAGMOM = ${list}\nM_CONSTR = ${list}\n`,
  );
});

test("lists of energies and torques read back", () => {
  const model = api.parseSpinModel(example("chiral-magnet/model.xml.gz"));
  const configurations = api.parseEmbset(example("chiral-magnet/EMBSET.gz")).slice(0, 2);
  const { energies, torques } = api.compareSpins(model, configurations);
  const [, second] = api.predictSpins(model, configurations);
  const energyList = api.parseEnergyList(api.writeEnergyList(energies));
  expectClose(
    [energyList.observed[1], energyList.predicted[1]],
    [configurations[1].energy, second.energy],
    1e-8,
  );
  const text = api.writeTorqueList(torques);
  const { atoms, elements, observed, predicted } = api.parseTorqueList(text);
  expect([atoms[33], elements[33], text.match(/# configuration \d/g).length]).toEqual([1, "Mn", 2]);
  expectClose(observed.slice(96), api.observedTorques(configurations[1]), 1e-11);
  expectClose(predicted.slice(96), second.torques, 1e-11);
  expect(() => api.writeEnergyList({ observed: [1], predicted: [NaN] })).toThrow(/finite/);
});

test.each([
  ["parseEnergyList", "1 2 3\n4 5\n", /found "4 5"/],
  ["parseEnergyList", "# nothing\n", /ends before/],
  ["parseTorqueList", "1 Fe 1 2 3 4 5\n", /two torques/],
])("%s refuses %j", (name, text, cause) => {
  expect(() => api[name](text)).toThrow(cause);
});
