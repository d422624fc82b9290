import { describe, expect, test } from "vitest";
import {
  KILOBAR,
  bandGap,
  detectFormat,
  parsePoscar,
  parseVasprun,
  parseVasprunTree,
  readVasprun,
  valueAt,
  writePoscar,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, expectSame, inChunks, rowsOf, sumOf, unpacked } from "../support/helpers.ts";

const casesOf = (format) => corpusCases("vasp", "cases").filter((entry) => entry.format === format);
const read = (name) => parseVasprun(corpusFile(`vasp/vasprun/${name}`));

/** As the corpus states them. */
function toleranceOf(key) {
  if (key.endsWith("Sum") || key === "highestFrequencyTHz") return 1e-3;
  return key === "volume" ? 1e-5 : 2e-6;
}

function expectMatches(readers, expected) {
  for (const [key, value] of Object.entries(expected)) {
    const actual = readers[key]();
    const isNumeric = [value].flat(2).every((item) => item === null || typeof item === "number");
    if (isNumeric) expectClose(actual, value, toleranceOf(key), key);
    else expect(actual, key).toEqual(value);
  }
}

function vasprunReaders(run, { bands, dos, fermiEnergy }) {
  const last = run.steps.at(-1);
  const dielectric = run.dielectric?.functions[0];
  const entries = [
    [0, 0],
    [1, 1],
    [2, 2],
    [0, 1],
    [1, 2],
    [2, 0],
  ];
  return {
    species: () => run.structure.species,
    ionicSteps: () => run.steps.length,
    finalEnergy: () => last.energy,
    finalFreeEnergy: () => last.freeEnergy,
    fermiEnergy: () => fermiEnergy,
    volume: () => run.structure.lattice.volume,
    maxForce: () => Math.max(...rowsOf(last.forces).map((force) => Math.hypot(...force))),
    stressKbar: () => last.stressKbar,
    spins: () => bands.energies.shape[0],
    kpoints: () => bands.kpoints.count,
    bands: () => bands.energies.shape[2],
    eigenvalueSum: () => sumOf(bands.energies.data),
    projectionSum: () => sumOf(bands.projections.data),
    totalDosSum: () => sumOf(dos.total.data),
    gap: () => bandGap(bands).energy,
    direct: () => bandGap(bands).direct,
    vbm: () => bandGap(bands).vbm,
    cbm: () => bandGap(bands).cbm,
    truncated: () => run.truncated,
    projectionShape: () => bands.projections.shape,
    dielectricFunctions: () => run.dielectric.functions.length,
    firstDielectricRealRow: () => [
      dielectric.energies[0],
      ...entries.map(([i, j]) => valueAt(dielectric.real, 0, i, j)),
    ],
    firstDielectricPoints: () => dielectric.energies.length,
    epsilon: () => run.dielectric.electronic,
    hessianSize: () => run.hessian.shape[0],
    highestFrequencyTHz: () => Math.max(...run.normalModes.frequenciesTHz),
  };
}

describe.skipIf(!hasCorpus)("vasprun.xml in the corpus", () => {
  test.each(casesOf("vasprun"))(
    "$file gives the known answers",
    ({ file, selection, expected, extra }) => {
      const run = parseVasprun(corpusFile(`vasp/${file}`));
      expectMatches(vasprunReaders(run, selection ? run.kpointsOpt : run), {
        ...expected,
        ...extra,
      });
    },
  );

  test.each(casesOf("vasprun"))(
    "$file reads the same in chunks, and as a tree",
    async ({ file }) => {
      const bytes = corpusFile(`vasp/${file}`);
      const run = parseVasprun(bytes);
      expectSame(await readVasprun(inChunks(unpacked(bytes), [4093, 7, 65521, 1])), run);
      expect(parseVasprunTree(bytes).modeling.atominfo.atoms).toBe(run.structure.atomCount);
      expect(detectFormat(bytes.subarray(0, 20000))).toEqual({ format: "vasprun" });
    },
  );

  test("velocities are in Å/fs: they give the kinetic energy that VASP prints", () => {
    const { initialStructure, atomTypes, steps } = read("md.xml.gz");
    const amuInEv = 103.642697; // of 1 amu Å²/fs²
    const kinetic = sumOf(
      initialStructure.velocities.map(
        (v, i) => (amuInEv * atomTypes[initialStructure.types[Math.floor(i / 3)]].mass * v * v) / 2,
      ),
    );
    // The file has them in lattice vectors per time step, to five digits.
    expectClose(kinetic / steps[0].dynamics.kinetic, 1, 1e-5);
  });

  test("the machine-learned steps are told from the first-principles ones", () => {
    const { steps } = read("ml-md.xml.gz");
    expect(steps.filter((step) => step.machineLearned)).toHaveLength(80);
  });

  test("E(σ→0) = (2F + E)/3 for first-order Methfessel-Paxton smearing, under both sets of labels", () => {
    for (const name of ["relax-v5-dispersion.xml", "relax-v6-dispersion.xml"]) {
      for (const step of read(name).steps) {
        expectClose(step.energy, (2 * step.freeEnergy + step.energyWithoutEntropy) / 3, 2e-8);
      }
    }
  });

  test("stress has the sign of dE/dV", () => {
    const [first, second] = read("relax-v5-dispersion.xml").steps.slice(-2);
    const slope =
      (second.freeEnergy - first.freeEnergy) /
      (second.structure.lattice.volume - first.structure.lattice.volume);
    expect(Math.sign(slope)).toBe(Math.sign(first.stress[0] + second.stress[0]));
    expectClose(second.stress[0], -15.29001079 * KILOBAR, 1e-12);
  });

  test.each([
    ["overflow.xml.gz", false, undefined],
    ["dfpt-hessian.xml.gz", false, undefined],
    ["relax-no-dos.xml.gz", true, true],
    ["soc-projected.xml.gz", true, true],
    ["relax-spin-large.xml.gz", true, true],
    ["truncated.xml", true, false],
    ["md.xml.gz", true, undefined],
  ])("convergence of %s", (name, electronic, ionic) => {
    expect(read(name).converged).toEqual({ electronic, ionic });
  });

  test("band paths jump where their KPOINTS files say", () => {
    expect(read("si-line-bands.xml.gz").kpoints).toMatchObject({
      mode: "line",
      pointsPerSegment: 16,
      breaks: [144],
    });
    expect(read("kpoints-opt.xml.gz").kpointsOpt.kpoints).toMatchObject({
      mode: "line",
      pointsPerSegment: 10,
      breaks: [90],
    });
    const { distances } = read("hybrid-zero-weight.xml.gz").kpoints;
    expect(distances.findIndex((distance) => distance > 0)).toBe(37);
  });
});

describe.skipIf(!hasCorpus)("POSCAR in the corpus", () => {
  test.each(casesOf("poscar"))(
    "$file gives the known answers, also once written again",
    ({ file, expected }) => {
      const original = parsePoscar(corpusFile(`vasp/${file}`));
      for (const structure of [original, parsePoscar(writePoscar(original))]) {
        const readers = {
          species: () => structure.species,
          counts: () => structure.speciesGroups.map(({ count }) => count),
          volume: () => structure.lattice.volume,
          firstPosition: () => structure.fractional.slice(0, 3),
          lastPosition: () => structure.fractional.slice(-3),
          selective: () => structure.selectiveDynamics,
          velocities: () => rowsOf(structure.velocities),
          latticeVelocities: () => structure.restart.lattice.velocities,
        };
        expectMatches(readers, expected);
        expect(structure.restart?.predictorCorrector).toBe(original.restart?.predictorCorrector);
      }
    },
  );
});

describe.skipIf(!hasCorpus)("every file of the corpus", () => {
  test.each(corpusCases("vasp", "cases"))("$file is known for its format", ({ file, format }) => {
    const expected = { h5: "vaspout" }[format] ?? format;
    const head = corpusFile(`vasp/${file}`).subarray(0, 2 ** 20);
    expect(detectFormat(head, { name: file }).format).toBe(expected);
    // These have nothing in their content to go by, or are gzipped and no text.
    if (/incar|kpoints|h5/.test(format) || file.includes("blank-separators")) return;
    expect(detectFormat(head).format).toBe(expected);
  });
});
