import { describe, expect, test } from "vitest";
import {
  BOLTZMANN,
  KPointPath,
  Structure,
  TERAHERTZ,
  applyStrain,
  displacedStructure,
  forceConstants,
  forceConstantsFromForces,
  forceConstantsFromHessian,
  gammaModes,
  harmonicThermodynamics,
  phononDispersion,
  phononDisplacements,
  phononDos,
  phononMesh,
  publishedPotential,
  rattle,
  rotate,
  translate,
  valueAt,
  wrapAtoms,
} from "bravais";
import { Random } from "../../src/core/random.ts";
import { TO_CUBIC, copper, diamond, molecule } from "../support/crystals.ts";
import { chain, expectWithin, springs, terahertz } from "../support/harmonic.ts";

const K = 3;
const FINE = { displacement: 1e-4 };
const BOND = 3.6 / Math.SQRT2;
const at = ({ lattice }, ...points) => new KPointPath({ lattice, points: points.flat() });
const frequencies = ({ modes }, kind) =>
  modes.filter((mode) => !kind || mode.kind === kind).map((mode) => mode.frequencyTHz);
const census = (gamma) =>
  ["translation", "rotation", "vibration"].map((kind) => frequencies(gamma, kind).length);
const dimer = rotate(molecule(["H", "F"], [0, 0, 0, 1, 0, 0]), [1, 2, 3], 50);
const triangle = molecule(["Ar", "Ar", "Ar"], [0, 0, 0, 1, 0, 0, 0.5, Math.sqrt(0.75), 0]);
const silicon = publishedPotential("stillinger-weber", ["Si"]);

describe("the modes at Γ", () => {
  test.each([true, false])(
    "of a dimer are a stretch at √(k/μ) and five rigid motions (project: %s)",
    (project) => {
      const gamma = gammaModes(forceConstants(dimer, springs(K, 1), { ...FINE, masses: [1, 19] }), {
        project,
      });
      expect(census(gamma)).toEqual([3, 2, 1]);
      const {
        frequencyTHz,
        displacements: u,
        eigenvector: e,
        energy,
        wavenumberPerCm,
      } = gamma.modes[5];
      expect(frequencyTHz).toBeCloseTo(terahertz(K * (1 + 1 / 19)), 5);
      expect(wavenumberPerCm / frequencyTHz).toBeCloseTo(33.35641, 5);
      expectWithin(
        [u[0] / u[3], e[0] / e[3], Math.hypot(...u), Math.hypot(...e)],
        [-19, -Math.sqrt(19), 1, 1],
        1e-6,
      );
      expect(gamma.zeroPointEnergy).toBe(energy / 2);
      expect(gamma.warnings).toEqual([]);
    },
  );

  test("of a triangle have ω² = 3k/2m twice and 3k/m, and are orthonormal", () => {
    const gamma = gammaModes(
      forceConstants(triangle, springs(K, 1), { ...FINE, masses: { Ar: 40 } }),
    );
    expect(census(gamma)).toEqual([3, 3, 3]);
    expectWithin(
      frequencies(gamma, "vibration"),
      [1.5, 1.5, 3].map((n) => terahertz((n * K) / 40)),
      1e-6,
    );
    const vectors = gamma.modes.map((mode) => mode.eigenvector);
    const products = vectors.flatMap((u) =>
      vectors.map((v) => u.reduce((s, x, i) => s + x * v[i], 0)),
    );
    expectWithin(
      products,
      products.map((_, n) => Number(n % 10 === 0)),
      1e-12,
    );
  });

  test("of a molecule that is wrapped in a periodic box still have rotations", () => {
    const lattice = [
      [9, 0, 0],
      [1, 9, 0],
      [0, 0, 9],
    ];
    const boxed = wrapAtoms(
      translate(
        triangle.with({ lattice, cartesian: triangle.cartesian, periodic: true }),
        [-0.3, -0.3, 0],
      ),
    );
    expect(census(gammaModes(forceConstants(boxed, springs(K, 1), FINE)))).toEqual([3, 3, 3]);
  });

  test("flag the buckling of a compressed chain, and say when forces are left", () => {
    const gamma = gammaModes(forceConstants(chain, springs(K, 2.1), FINE));
    expect(gamma.modes.map((mode) => mode.imaginary)).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
    ]);
    // A bond under the tension T resists bending with T/r.
    expect(gamma.modes[0].frequencyTHz).toBeCloseTo(
      -terahertz(0.05 * K * 2 * (1 / 22.989769 + 1 / 35.45)),
      6,
    );
    expect(gamma.warnings[0]).toMatch("2 modes are imaginary");
    const { warnings } = gammaModes(forceConstants(dimer, springs(K, 0.9)));
    expect(warnings.join()).toMatch(/0.2\d eV\/Å acts on an atom at rest.*a rotation has/);
  });

  test("honour selective dynamics", () => {
    const [fixed, free] = [false, true].map((flag) => [flag, flag, flag]);
    const pinned = gammaModes(
      forceConstants(dimer.with({ selectiveDynamics: [free, fixed] }), springs(K, 1), FINE),
    );
    expect(census(pinned)).toEqual([0, 2, 1]);
    expect(pinned.modes[2].frequencyTHz).toBeCloseTo(terahertz(K / 1.008), 5);
    expect([...pinned.modes[2].displacements.slice(3)]).toEqual([0, 0, 0]);

    const flat = triangle.with({
      selectiveDynamics: triangle.species.map(() => [true, true, false]),
    });
    expect(census(gammaModes(forceConstants(flat, springs(K, 1), FINE)))).toEqual([2, 1, 3]);

    const lattice = [
      [3, 4, 0],
      [0, 9, 0],
      [0, 0, 9],
    ];
    const onRail = new Structure({
      lattice,
      species: ["H", "F"],
      cartesian: [0, 0, 0, 1, 0, 0],
      periodic: false,
      selectiveDynamics: [[true, false, false], fixed],
    });
    expectWithin(
      frequencies(gammaModes(forceConstants(onRail, springs(K, 1), FINE))),
      [terahertz((K * 0.6 ** 2) / 1.008)],
      1e-5,
    );
  });
});

describe("the dispersion", () => {
  test("of a diatomic chain has its two branches, and eigenvectors with the stated phase", () => {
    const [m, M] = [23, 35];
    const constants = forceConstants(chain, springs(K, 2), {
      ...FINE,
      supercell: [3, 1, 1],
      masses: [m, M],
    });
    const bands = phononDispersion(constants, at(chain, [0.37, 0, 0]), { eigenvectors: true });
    const root = Math.sqrt((1 / m + 1 / M) ** 2 - (4 * Math.sin(0.37 * Math.PI) ** 2) / (m * M));
    const squares = [-root, root].map((part) => K * (1 / m + 1 / M + part));
    expectWithin(bands.frequenciesTHz.data.slice(4), squares.map(terahertz), 1e-6);
    // Newton's law for the first atom, with both neighbours half a cell away.
    const ratio =
      ((2 * K - m * squares[1]) / (2 * K * Math.cos(0.37 * Math.PI))) * Math.sqrt(M / m);
    const part = (atom, n) => valueAt(bands.eigenvectors, 0, 5, atom, 0, n);
    expectWithin([part(1, 0), part(1, 1)], [ratio * part(0, 0), ratio * part(0, 1)], 1e-7);
    expect(valueAt(bands.projections, 0, 5, 0)).toBeCloseTo(1 / (1 + ratio ** 2), 7);
    expect(bands.warnings).toEqual([]);
  });

  test("of fcc with springs has ω² = 8k/m and 4k/m at X, and 8k/m and 2k/m at L", () => {
    const constants = forceConstants(copper, springs(K, BOND), { ...FINE, supercell: [3, 3, 3] });
    const { data } = phononDispersion(
      constants,
      at(copper, [0.5, 0, 0.5], [0.5, 0.5, 0.5]),
    ).frequenciesTHz;
    expectWithin(
      data,
      [4, 4, 8, 2, 2, 8].map((n) => terahertz((n * K) / 63.546)),
      1e-6,
    );
  });

  const reference = forceConstants(diamond, silicon, { ...FINE, supercell: [3, 3, 3] });

  test("is the same in a turned, left-handed and oblique cell with another supercell", () => {
    const basis = [
      [0, 1, 0],
      [1, 2, 0],
      [0, -1, 1],
    ];
    const other = rotate(translate(diamond.supercell(basis), [7, -9, 1]), [3, 1, 2], 71);
    const q = [0.1, 0.2, 0.35];
    const turned = basis.map((row) => row.reduce((s, n, i) => s + n * q[i], 0));
    const supercell = [
      [8, -2, 2],
      [-4, 2, 2],
      [-4, 2, -2],
    ]; // the cubic cell, doubled
    const found = phononDispersion(
      forceConstants(other, silicon, { ...FINE, supercell }),
      at(other, turned),
    );
    expectWithin(
      found.frequenciesTHz.data,
      phononDispersion(reference, at(diamond, q)).frequenciesTHz.data,
      1e-5,
    );
  });

  test("at Γ and the three X points folds into the modes of the cubic cell", () => {
    const folded = phononDispersion(
      reference,
      at(diamond, [0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]),
    );
    const cubic = gammaModes(forceConstants(diamond.supercell(TO_CUBIC), silicon, FINE));
    expectWithin(folded.frequenciesTHz.data.toSorted(), frequencies(cubic), 1e-5);
  });

  test("warns of a small supercell only between its own wave vectors", () => {
    const constants = forceConstants(diamond, silicon, { supercell: [2, 2, 2] });
    expect(phononDispersion(constants, at(diamond, [0.5, 0, 0.5])).warnings).toEqual([]);
    expect(phononDispersion(constants, at(diamond, [0.3, 0, 0.3])).warnings[0]).toMatch(
      "not decayed",
    );
  });

  test("warns of aluminium in 3×3×3 cells, which is 2 % off, and not in 5×5×5", () => {
    const aluminium = applyStrain(copper, 4.05 / 3.6 - 1).with({ species: ["Al"] });
    const potential = publishedPotential("gupta", ["Al"]);
    const warningsIn = (n) =>
      phononDispersion(
        forceConstants(aluminium, potential, { supercell: [n, n, n] }),
        at(aluminium, [0.3, 0, 0.3]),
      ).warnings;
    expect(warningsIn(3)).toEqual([
      expect.stringMatching(/edge they are [\d.]+ % of the strongest/),
    ]);
    expect(warningsIn(5)).toEqual([]);
  });

  test("from noisy forces, computed apart, starts from zero by the sum rule", () => {
    const random = new Random(2);
    const plan = phononDisplacements(rattle(diamond, 0.001), { supercell: [2, 2, 2] });
    const exact = plan.displacements.map(
      (_, n) => silicon.evaluate(displacedStructure(plan, n)).forces,
    );
    expectWithin(
      forceConstantsFromForces(plan, exact).values.data,
      forceConstants(plan.structure, silicon, { supercell: [2, 2, 2] }).values.data,
      1e-9,
    );
    const noisy = exact.map((forces) => forces.map((f) => f + 2e-3 * random.normal()));
    const acoustic = (options) => {
      const bands = phononDispersion(
        forceConstantsFromForces(plan, noisy, options),
        at(diamond, [0, 0, 0]),
      );
      return {
        most: Math.max(...bands.frequenciesTHz.data.slice(0, 3).map(Math.abs)),
        said: bands.warnings.join(),
      };
    };
    expect(acoustic({}).most).toBeLessThan(1e-6);
    expect(acoustic({}).said).toMatch("the sum rule changed");
    expect(acoustic({ sumRule: false }).most).toBeGreaterThan(0.5);
  });

  test("on a mesh has a density of 3N states, whose second moment is the trace of D", () => {
    const carbide = diamond.with({ species: ["Si", "C"] });
    const constants = forceConstants(carbide, springs(K, (5.431 * Math.sqrt(3)) / 4), {
      ...FINE,
      supercell: [2, 2, 2],
    });
    const mesh = phononMesh(constants, { mesh: [4, 3, 2] });
    expect(mesh.qpoints.count).toBe(14);
    const { frequenciesTHz: nu, total, bySpecies } = phononDos(mesh, { sigmaTHz: 0.2 });
    const moment = (values, n) => values.reduce((s, g, i) => s + g * nu[i] ** n * 0.05, 0);
    expect(moment(total, 0)).toBeCloseTo(6, 7);
    [28.085, 12.011].forEach((mass, n) => {
      expect(moment(bySpecies[n].values, 2)).toBeCloseTo(
        terahertz((4 * K) / mass) ** 2 + 3 * 0.2 ** 2,
        4,
      );
    });
  });
});

describe("the thermodynamics", () => {
  const constants = forceConstants(copper, springs(K, BOND), { ...FINE, supercell: [3, 3, 3] });

  test("obey S = −dF/dT, C = dU/dT and F = U − TS, and reach both limits", () => {
    const mesh = phononMesh(constants, { mesh: [5, 5, 5] });
    const {
      freeEnergy: f,
      internalEnergy: u,
      entropy: s,
      heatCapacity: c,
      zeroPointEnergy,
    } = harmonicThermodynamics(mesh, [199.99, 200, 200.01, 0, 1e-3, 1e6]);
    expectWithin(
      [(f[0] - f[2]) / 0.02, (u[2] - u[0]) / 0.02, u[1] - 200 * s[1]],
      [s[1], c[1], f[1]],
      1e-11,
    );
    expect([f[3], f[4], s[3], c[3], c[4]]).toEqual([zeroPointEnergy, zeroPointEnergy, 0, 0, 0]);
    expect(c[5] / BOLTZMANN).toBeCloseTo((3 * 124) / 125, 6);
  });

  test("of a dimer are Einstein's", () => {
    const gamma = gammaModes(forceConstants(dimer, springs(K, 1)));
    const x = (gamma.modes[5].frequencyTHz * TERAHERTZ) / (2 * BOLTZMANN * 900);
    const { freeEnergy, heatCapacity, warnings } = harmonicThermodynamics(gamma, [900]);
    expect(freeEnergy[0]).toBeCloseTo(BOLTZMANN * 900 * Math.log(2 * Math.sinh(x)), 12);
    expect(heatCapacity[0] / BOLTZMANN).toBeCloseTo((x / Math.sinh(x)) ** 2, 12);
    expect(warnings).toEqual([]);
  });

  test("say what they leave out", () => {
    const unstable = forceConstants(chain, springs(K, 2.1), { supercell: [3, 1, 1] });
    expect(harmonicThermodynamics(phononMesh(unstable), [300]).warnings.at(-1)).toMatch("left out");
    expect(harmonicThermodynamics(gammaModes(constants), [300]).warnings[0]).toMatch(
      "needs a mesh",
    );
  });

  test.each([
    [
      () => harmonicThermodynamics(phononDispersion(constants, at(copper, [0.1, 0, 0])), [300]),
      "a path does not sample",
    ],
    [() => harmonicThermodynamics(gammaModes(constants), 300), "must be a list"],
    [() => phononDispersion(constants, at(diamond, [0, 0, 0])), "another lattice"],
    [() => phononMesh(forceConstants(dimer, springs(K, 1))), "a cluster has no wave vectors"],
    [() => gammaModes(copper), "expected force constants"],
    [() => phononDisplacements(chain, { supercell: [2, 2, 1] }), "open axis"],
    [
      () => phononDisplacements(copper.with({ selectiveDynamics: [[false, false, false]] })),
      "fixes every atom",
    ],
    [() => displacedStructure(phononDisplacements(copper), 6), "no displacement 6"],
    [() => forceConstantsFromForces(phononDisplacements(copper), [[0, 0, 0]]), "6 displacements"],
    [
      () => forceConstantsFromForces(phononDisplacements(copper), Array(6).fill([0, NaN, 0])),
      "NaN",
    ],
  ])("and the rest refuse what would mislead (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("a run's hessian", () => {
  /** As VASP prints it, with every atom's mass 30. */
  function runOf(structure, potential) {
    const all = forceConstants(structure.with({ selectiveDynamics: undefined }), potential, FINE)
      .values.data;
    const size = 3 * structure.atomCount;
    const isFree = (n) => structure.selectiveDynamics?.flat()[n] ?? true;
    const data = all
      .filter((_, n) => isFree(n % size) && isFree(Math.floor(n / size)))
      .map((value) => -value / 30);
    const rows = Math.sqrt(data.length);
    return {
      initialStructure: structure,
      atomTypes: [{ count: structure.atomCount, mass: 30 }],
      hessian: { data, shape: [rows, rows], stride: [rows, 1] },
    };
  }

  test("gives the modes for its own masses or others, and for the free atoms alone", () => {
    const run = runOf(dimer, springs(K, 1));
    const highest = (...args) =>
      gammaModes(forceConstantsFromHessian(...args)).modes.at(-1).frequencyTHz;
    expect(highest(run)).toBeCloseTo(terahertz(K / 15), 5);
    expect(highest(run, { masses: { H: 2 } })).toBeCloseTo(terahertz(K * (1 / 2 + 1 / 30)), 5);
    const selectiveDynamics = [
      [false, false, false],
      [true, true, true],
    ];
    expect(highest(runOf(dimer.with({ selectiveDynamics }), springs(K, 1)))).toBeCloseTo(
      terahertz(K / 30),
      5,
    );
  });

  test("of a supercell gives the dispersion, whatever the order of its atoms and its origin", () => {
    const supercell = wrapAtoms(translate(diamond.supercell([3, 3, 3]), [1, 2, 3]));
    const run = runOf(supercell.select(supercell.species.map((_, n) => (7 * n + 3) % 54)), silicon);
    const [found, expected] = [
      forceConstantsFromHessian(run, { unitCell: diamond }),
      forceConstants(diamond, silicon, { ...FINE, supercell: [3, 3, 3], masses: { Si: 30 } }),
    ].map(
      (constants) => phononDispersion(constants, at(diamond, [0.1, 0.2, 0.35])).frequenciesTHz.data,
    );
    expectWithin(found, expected, 1e-7);
    expect(() => forceConstantsFromHessian(run, { unitCell: rattle(diamond, 0.1) })).toThrow(
      "not those of the repeated",
    );
  });

  test("is doubted or refused if it cannot be right", () => {
    const run = runOf(dimer, springs(1e4, 1));
    expect(forceConstantsFromHessian(run).warnings[0]).toMatch("THz²");
    expect(() => forceConstantsFromHessian({ ...run, hessian: undefined })).toThrow("IBRION");
    expect(() => forceConstantsFromHessian({ ...run, initialStructure: triangle })).toThrow(
      "6 × 6 does not fit",
    );
  });
});
