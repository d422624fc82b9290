import { describe, expect, test } from "vitest";
import { KILOBAR, Vasprun, bandGap, element, toNestedArray } from "bravais";
import { readVaspout } from "bravais/hdf5";
import {
  RELAXATION,
  cube,
  digits,
  electronic,
  hdf5File,
  integers,
  tabulate,
  under,
} from "../../support/hdf5.ts";
import { expectClose, failureOf, rowsOf } from "../../support/helpers.ts";

const STEPS = "intermediate/ion_dynamics";
const read = (changes = {}, options = {}) =>
  readVaspout(hdf5File({ ...RELAXATION, ...changes }), options);
const without = (pattern) =>
  Object.fromEntries(
    Object.keys(RELAXATION)
      .filter((path) => pattern.test(path))
      .map((path) => [path, undefined]),
  );

describe("the run", () => {
  test("a relaxation gives its structures and steps in our units", async () => {
    const run = await read();
    expect(run).toBeInstanceOf(Vasprun);
    expect(run).toMatchObject({ version: "6.5.1", truncated: false, warnings: [] });
    expect(run.converged).toEqual({ electronic: true, ionic: true });
    expect(run.structure).toMatchObject({ title: "salt", species: ["Na", "Cl"], types: [0, 1] });
    expect([run.initialStructure, run.structure].map((s) => s.lattice.volume)).toEqual([64, 125]);
    expect(run.steps.map(({ structure }) => structure.cartesian[3])).toEqual([1.6, 2.5]);
    expect(run.steps).toMatchObject([
      { electronicEnergies: [-1, -4, -5], converged: false },
      { energy: -6.9, freeEnergy: -7, energyWithoutEntropy: -6.8, electronicEnergies: [-6, -7] },
    ]);
    expectClose(
      run.steps[1].stress,
      [1, 2, 3, 4, 5, 6].map((kbar) => -kbar * KILOBAR),
      1e-15,
    );
    expect([...run.steps[1].forces]).toEqual([0, 0, 0, 0.01, 0, 0]);
  });

  test("logical tags are told from integers by the INCAR's text, or else by name", async () => {
    const ones = ["LWAVE", "LORBIT", "ISPIN", "LMAXPAW", "LNEW", "NOVEL", "ADDGRID"];
    const { incar } = await read({
      ...under("input/incar", Object.fromEntries(ones.map((name) => [name, integers(1)]))),
      ...under("input/incar", {
        magmom: [1, -1],
        LREAL: "Auto",
        LATTICE_CONSTRAINTS: integers([1, 0, 1]),
      }),
      "original/incar/content": "# ISPIN = T\nlnew = 1; NOVEL = .True.\nNOVEL = 1",
    });
    expect(ones.map((name) => incar[name])).toEqual([true, 1, 1, 1, 1, true, true]);
    expect(incar).toMatchObject({
      MAGMOM: [1, -1],
      LREAL: "Auto",
      LATTICE_CONSTRAINTS: [true, false, true],
    });
  });

  test("the potential is never read: not even a dataset of the wrong kind is noticed", async () => {
    const secret = await read({ "input/potcar/content": "PAW_PBE Na ZVAL = 7" });
    expect(secret).toEqual(await read({ "input/potcar/content": [1, 2] }));
    expect(secret.valences).toEqual([NaN, NaN]);
  });

  test.each([
    [2, [4, 4, 4]],
    [-27, [3, 3, 3]],
    [
      [1, 2, 3],
      [2, 4, 6],
    ],
  ])("the scale %j applies to the cell and to Cartesian positions", async (scale, lengths) => {
    const changes = {
      scale,
      direct_coordinates: integers(0),
      position_ions: [
        [0, 0, 0],
        [1, 1, 1],
      ],
    };
    const { initialStructure } = await read(under("input/poscar", changes));
    expectClose(initialStructure.lattice.lengths, lengths, 1e-14);
    expectClose(initialStructure.fractional, [0, 0, 0, 0.5, 0.5, 0.5], 1e-15);
  });

  test("dynamics has its own energies, and velocities in Å/fs", async () => {
    const velocities = [
      [0.1, 0, 0],
      [0, 0.2, 0],
    ];
    const run = await read({
      ...under(STEPS, {
        energies_tags: [
          "ion-electron   TOTEN",
          "kinetic energy EKIN",
          "kin. lattice   EKIN_LAT",
          "temperature    TEIN",
          "nose potential ES",
          "nose kinetic   EPS",
          "total energy   ETOTAL",
        ],
        energies: tabulate([2, 7], digits),
        ion_velocities: [velocities, velocities],
      }),
      ...under("results/positions", {
        ion_velocities: velocities,
        direct_coordinates_velocities: integers(1),
        selective_dynamics_ions: integers([
          [0, 0, 1],
          [1, 1, 1],
        ]),
      }),
      "input/incar/POTIM": 2,
    });
    const dynamics = {
      kinetic: 11,
      latticeKinetic: 12,
      thermostatPotential: 14,
      thermostatKinetic: 15,
      total: 16,
    };
    expect(run.steps[1]).toMatchObject({ freeEnergy: 10, energy: NaN, dynamics });
    expect(run.warnings).toEqual([expect.stringMatching(/NaN.*: energy, energyWithoutEntropy$/)]);
    expect(rowsOf(run.steps[0].structure.velocities)).toEqual(velocities);
    expectClose(run.structure.velocities, [0.25, 0, 0, 0, 0.5, 0], 1e-15);
    expect(run.steps[0].structure.selectiveDynamics[0]).toEqual([false, false, true]);
  });

  test.each([
    [{ "input/incar/PSTRESS": 10 }, /PV/],
    [{ "input/incar/ML_LMLFF": integers(1) }, /machine-learned/],
    [{ [`${STEPS}/stress`]: [cube(0), cube(0)] }, /exactly zero/],
    [{ [`${STEPS}/stress`]: [cube(1)] }, /only 1 of 2 steps/],
    [{ [`${STEPS}/lattice_vectors`]: [cube(NaN), cube(2)] }, /without a usable cell/],
    [{ "input/kpoints/positions_labels_kpoints": [1, 5] }, /labels/],
    [without(/ion_types/), /X1, X2/],
    [without(/kpoint_coords/), /bands have none/],
  ])("a doubt gives a warning (%#)", async (changes, warning) => {
    expect((await read(changes)).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe("electronic results", () => {
  test("projections and the partial DOS are in the index order of vasprun.xml", async () => {
    const { bands, dos } = await read();
    expect(toNestedArray(bands.projections)).toEqual(
      tabulate([2, 4, 3, 2, 9], (spin, k, band, atom, orbital) =>
        digits(spin, atom, orbital, k, band),
      ),
    );
    expect(toNestedArray(dos.partial)).toEqual(
      tabulate([2, 5, 2, 9], (spin, n, atom, orbital) => digits(spin, atom, orbital, n)),
    );
    expect(bands.projections.orbitals.join()).toBe("s,py,pz,px,dxy,dyz,dz2,dxz,dx2-y2");
    expect(dos.components).toEqual(["up", "down"]);
    expect(bandGap(bands)).toMatchObject({ vbm: 3.5, cbm: 10 });
  });

  test("a non-collinear run has four components, here of whole shells", async () => {
    const { bands } = await read({
      "results/electron_eigenvalues/eigenvalues": tabulate([1, 4, 3], digits),
      "results/electron_eigenvalues/fermiweights": undefined,
      "results/projectors/par": tabulate([4, 2, 3, 4, 3], digits),
    });
    expect(bands.projections).toMatchObject({
      components: ["total", "mx", "my", "mz"],
      orbitals: ["s", "p", "d"],
    });
  });

  test.each([
    { bandWindow: [1, 2] },
    { energyWindow: [6, 7] },
    { energyWindow: [0, 1], energyZero: 11 },
  ])("%j keeps the projections of the middle band", async (options) => {
    const { projections } = (await read({}, options)).bands;
    expect(projections.firstBand).toBe(1);
    expect(toNestedArray(projections)).toEqual(
      tabulate([2, 4, 1, 2, 9], (spin, k, _, atom, orbital) => digits(spin, atom, orbital, k, 1)),
    );
  });

  test("what is not included is not read", async () => {
    const broken = {
      "results/projectors/par": "x",
      "results/electron_dos/dos": "x",
      [`${STEPS}/stress`]: "x",
    };
    const run = await read({ ...broken, ...electronic("_kpoints_opt") }, { include: ["bands"] });
    expect(run).toMatchObject({ steps: [], dos: undefined, kpointsOpt: undefined, fermiEnergy: 5 });
    expect(run.bands.projections).toBeUndefined();
  });

  test("in line mode a label's position counts the ends of segments", async () => {
    const { kpoints } = await read({
      ...without(/eigenvalues$|weight/),
      "results/electron_eigenvalues/kpoint_coords": tabulate([9, 3], (k) => k / 10),
      ...under("input/kpoints", {
        number_kpoints: integers(3),
        labels_kpoints: ["A", "B", "", "D", "E"],
        positions_labels_kpoints: integers([1, 2, 3, 5, 6]),
      }),
    });
    expect(kpoints).toMatchObject({ mode: "line", pointsPerSegment: 3 });
    expect(kpoints.labels.map(({ index, label }) => label + index)).toEqual([
      "A0",
      "B2",
      "D6",
      "E8",
    ]);
  });

  test("KPOINTS_OPT has its own mesh and Fermi energy", async () => {
    const { kpointsOpt, fermiEnergy } = await read({
      ...electronic("_kpoints_opt"),
      ...under("input/kpoints_opt", { mode: "M", number_kpoints: 0, nkpx: 2, nkpy: 3, nkpz: 4 }),
      "results/electron_dos_kpoints_opt/efermi": 6,
    });
    expect([fermiEnergy, kpointsOpt.bands.fermiEnergy, kpointsOpt.dos.fermiEnergy]).toEqual([
      5, 6, 6,
    ]);
    expect(kpointsOpt.bands.kpoints).toMatchObject({ mode: "monkhorst-pack", mesh: [2, 3, 4] });
  });
});

describe("linear response", () => {
  const response = (datasets, more = {}) =>
    read({ ...under("results/linear_response", datasets), ...more });
  /** −Φ of a spring of 2 eV/Å² along x. */
  const spring = tabulate([6, 6], (i, j) => (i % 3 || j % 3 ? 0 : i === j ? -2 : 2));

  test("tensors and functions of energy", async () => {
    const { dielectric, bornCharges } = await response({
      born_charges: [cube(1), cube(-1)],
      electron_dielectric_tensor: cube(2),
      ion_dielectric_tensor: cube(3),
      energies_dielectric_function: [0, 1, 2, 3],
      current_current_dielectric_function: tabulate([3, 3, 4, 2], () => 1),
      density_density_dielectric_function: tabulate([3, 3, 4, 2], digits),
      bse_energies_dielectric_function: [7],
      bse_dielectric_function: tabulate([3, 3, 1, 2], digits),
    });
    expect(toNestedArray(bornCharges)).toEqual([cube(1), cube(-1)]);
    expect(dielectric).toMatchObject({ electronic: cube(2), ionic: cube(3) });
    expect(dielectric.functions.map(({ label }) => label)).toEqual([
      "density-density",
      "current-current",
      "bse",
    ]);
    expect(toNestedArray(dielectric.functions[0].imaginary)).toEqual(
      tabulate([4, 3, 3], (n, i, j) => digits(i, j, n, 1)),
    );
  });

  test("the hessian of a spring has the trace −k/μ", async () => {
    const { hessian, warnings } = await response(
      { force_constants: spring },
      { "input/incar/POMASS": [1, 4] },
    );
    expect([0, 3, 21].map((at) => hessian.data[at])).toEqual([-2, 1, -0.5]);
    expect(warnings).toEqual([]);
  });

  test("the hessian covers the free atoms, with standard weights if the INCAR has none", async () => {
    const fixed = {
      "results/positions/selective_dynamics_ions": integers([
        [0, 0, 0],
        [1, 1, 1],
      ]),
    };
    const { hessian, warnings } = await response({ force_constants: cube(-1) }, fixed);
    expectClose(toNestedArray(hessian), cube(-1 / element("Cl").mass), 1e-16);
    expect(warnings).toEqual([expect.stringMatching(/standard atomic weights/)]);
    expect((await response({ force_constants: cube(-1) })).hessian).toBeUndefined();
  });

  test("a mode of 4.135667696 meV has 1 THz, and an imaginary one is negative", async () => {
    const h = 4.135667696e-3;
    const { normalModes } = await response({
      "dynmat/eigenvalues": [
        [h, 0],
        [0, 2 * h],
      ],
      "dynmat/eigenvectors": tabulate([2, 2, 3], digits),
    });
    expectClose(normalModes.frequenciesTHz, [1, -2], 1e-9);
    expect(normalModes.eigenvectors.shape).toEqual([2, 6]);
  });
});

describe("missing datasets", () => {
  test.each(Object.keys(RELAXATION))("without %s the rest is read", async (path) => {
    const run = await read({ [path]: undefined });
    expect(run.structure.formula).toBe("NaCl");
    expect(run.bands ?? run.dos).toMatchObject({
      fermiEnergy: path.endsWith("efermi") ? undefined : 5,
    });
  });

  test("a stopped job gives its complete steps, and the last one's structure", async () => {
    const stopped = { ...without(/^results/), [`${STEPS}/energies`]: [[-5, -4.8, -4.9]] };
    const run = await read(stopped);
    expect(run).toMatchObject({
      truncated: true,
      converged: { ionic: false },
      steps: [{ energy: -4.9 }],
    });
    expect((await read(without(/^results/), { include: [] })).structure.lattice.volume).toBe(125);
    await expect(read(stopped, { recover: false })).rejects.toMatchObject({ code: "truncated" });
  });

  test("no structure or cell is made up", async () => {
    const bare = await readVaspout(hdf5File(electronic()));
    expect(bare.dos.total.shape).toEqual([2, 5]);
    expect(bare.warnings).toContain("the file has no structure");
    for (const field of ["structure", "initialStructure", "kpoints"]) {
      expect(failureOf(() => bare[field]).code).toBe("missing-data");
      expect({ ...bare }).not.toHaveProperty(field);
    }
    const cell = await readVaspout(
      hdf5File({ ...electronic(), "input/poscar/lattice_vectors": cube(Math.PI) }),
    );
    expectClose(cell.kpoints.cartesian[3], 1, 1e-15);
    expect(failureOf(() => cell.structure).code).toBe("missing-data");
  });
});
