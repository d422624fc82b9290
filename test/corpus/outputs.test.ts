import { describe, expect, test } from "vitest";
import {
  bandGap,
  parseDoscar,
  parseEigenval,
  parseExtxyz,
  parseIncar,
  parseOszicar,
  parseOutcar,
  parseProcar,
  parseVasprun,
  parseXdatcar,
  toNestedArray,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, rowsOf, sumOf } from "../support/helpers.ts";

const maxForce = (forces) => forces && Math.max(...rowsOf(forces).map((row) => Math.hypot(...row)));

const levels = ({ energies: { shape, data } }) => ({
  spins: shape[0],
  kpoints: shape[1],
  bands: shape[2],
  eigenvalueSum: sumOf(data),
});

const lastEnergies = (steps) => ({
  ionicSteps: steps.length,
  finalEnergy: steps.at(-1).energy,
  finalFreeEnergy: steps.at(-1).freeEnergy,
});

/** For each format, a file's content under the keys of expected.json. */
const SUMMARIES = {
  incar: (bytes) => ({ tags: parseIncar(bytes) }),
  outcar(bytes) {
    const run = parseOutcar(bytes);
    const { forces, stressKbar } = run.steps.at(-1);
    const { species, lattice } = run.structure;
    return {
      ...run,
      ...lastEnergies(run.steps),
      species,
      volume: lattice.volume,
      maxForce: maxForce(forces),
      stressKbar,
    };
  },
  oszicar(bytes) {
    const { steps } = parseOszicar(bytes);
    const electronicSteps = steps.flatMap((step) => step.electronicEnergies).length;
    return { ...steps.at(-1), ...lastEnergies(steps), electronicSteps };
  },
  xdatcar(bytes) {
    const { species, frameCount, lattices, fractional } = parseXdatcar(bytes);
    return {
      species,
      frames: frameCount,
      firstVolume: lattices[0].volume,
      volume: lattices.at(-1).volume,
      firstPosition: fractional.data.slice(0, 3),
      lastPosition: fractional.data.slice(-3),
      positionSum: sumOf(fractional.data),
    };
  },
  extxyz(bytes) {
    const frames = parseExtxyz(bytes);
    const { structure, energy, forces } = frames.at(-1);
    return {
      frames: frames.length,
      species: structure.species,
      volume: structure.lattice.volume,
      firstCartesian: structure.cartesian.slice(0, 3),
      lastCartesian: structure.cartesian.slice(-3),
      finalEnergy: energy,
      maxForce: maxForce(forces),
    };
  },
  eigenval(bytes) {
    const { bands, electronCount } = parseEigenval(bytes);
    const gap = bandGap(bands);
    return { ...gap, ...levels(bands), gap: gap.energy, electrons: electronCount };
  },
  doscar(bytes) {
    const { total, partial, fermiEnergy } = parseDoscar(bytes).dos;
    return {
      spins: total.shape[0],
      gridPoints: total.shape[1],
      fermiEnergy,
      totalDosSum: sumOf(total.data),
      ions: partial?.shape[2],
      partialColumns: partial && partial.components.length * partial.orbitals.length,
      partialDosSum: partial && sumOf(partial.data),
    };
  },
  procar(bytes) {
    const { bands, fractionalKpoints } = parseProcar(bytes);
    const { shape, orbitals, data } = bands.projections;
    return {
      ...levels(bands),
      components: shape[0],
      ions: shape[3],
      orbitals,
      lastKpoint: fractionalKpoints.slice(-3),
      projectionSum: sumOf(data),
      componentSums: toNestedArray(bands.projections).map((part) => sumOf(part.flat(3))),
    };
  },
};

const tolerance = (key) => (/Sums?$/.test(key) ? 1e-3 : /volume/i.test(key) ? 1e-5 : 2e-6);

describe.skipIf(!hasCorpus)("the corpus's text outputs", () => {
  const cases = corpusCases("vasp", "cases").filter(({ format }) => format in SUMMARIES);

  test.each(cases)("$file gives the expected values", ({ format, file, expected }) => {
    const actual = SUMMARIES[format](corpusFile(`vasp/${file}`));
    for (const [key, value] of Object.entries(expected)) {
      if (key === "orbitals") {
        expect(actual.orbitals).toEqual(
          value.map((name) => name.replace(/^(dx2|x2-y2)$/, "dx2-y2")),
        );
      } else if (value === null || typeof [value].flat(2)[0] === "number") {
        expectClose(actual[key], value, tolerance(key), key);
      } else expect(actual[key], key).toEqual(value);
    }
  });

  test.each([
    ["relax-v5-dispersion.OUTCAR.gz", "relax-v5-dispersion.xml"],
    ["relax-v6-dispersion.OUTCAR.gz", "relax-v6-dispersion.xml"],
    ["si-static.OUTCAR", "si-static.xml.gz"],
  ])("%s agrees with the vasprun.xml of its run, to the decimals printed", (log, xml) => {
    const outcar = parseOutcar(corpusFile(`vasp/outcar/${log}`));
    const run = parseVasprun(corpusFile(`vasp/vasprun/${xml}`));
    for (const key of ["atomTypes", "valences", "converged"]) expect(outcar[key]).toEqual(run[key]);
    expect(outcar.steps.length).toBe(run.steps.length);
    run.steps.forEach((step, index) => {
      const ours = outcar.steps[index];
      for (const key of [
        "energy",
        "freeEnergy",
        "energyWithoutEntropy",
        "forces",
        "stress",
        "electronicEnergies",
      ]) {
        expectClose(ours[key], step[key], 1e-6, key);
      }
      expectClose(ours.structure.cartesian, step.structure.cartesian, 1e-5);
    });
    expectClose(outcar.initialStructure.cartesian, run.initialStructure.cartesian, 1e-6);
    for (const key of ["points", "weights"])
      expectClose(outcar.kpoints[key], run.kpoints[key], 1e-7);
    for (const key of ["energies", "occupations"]) {
      expect(outcar.bands[key].shape).toEqual(run.bands[key].shape);
      expectClose(outcar.bands[key].data, run.bands[key].data, 1.1e-4, key);
    }
  });

  test.each([
    ["phase-old", [-0.053, 0, 0, 0], [0.007, 0.003, 0.003, 0.003]],
    ["phase-new", [-0.314, -0.001, -0.001, -0.001], [0.48, 0.001, 0.001, 0.001]],
  ])(
    "%s has the printed s and p phases on the third atom of its first state",
    (name, real, imaginary) => {
      const { phases } = parseProcar(corpusFile(`vasp/procar/${name}.PROCAR.gz`));
      const third = (part) => toNestedArray(part)[0][0][0][2].slice(0, 4);
      expectClose([third(phases.real), third(phases.imaginary)], [real, imaginary], 0);
    },
  );
});
