import { describe, expect, test } from "vitest";
import {
  KILOBAR,
  detectFormat,
  fitPotential,
  optimizeWeights,
  parseExtxyz,
  parseMiladyDatabase,
  parseMiladyPoscar,
  parseMlAb,
  parseMlLogfile,
  trainingDeviations,
  writeMlAb,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { sumOf } from "../support/helpers.ts";

const cases = (key) => Object.entries(corpusCases("learning", key));
const file = (path) => corpusFile(`learning/${path}`);
const total = (frames, of) => sumOf(frames.map(of));
const squares = (values) => sumOf(values.map((value) => value * value));
const six = (of) => [0, 1, 2, 3, 4, 5].map(of);

/** Numbers to a relative tolerance, or to `floor` near zero; all else exactly, with null for undefined. */
function expectMatch(actual, expected, tolerance, floor = 1e-13, path = "") {
  if (typeof expected === "number")
    expect(Math.abs(actual - expected), path).toBeLessThanOrEqual(
      Math.max(tolerance * Math.abs(expected), floor),
    );
  else if (expected === null || typeof expected !== "object")
    expect(actual ?? null, path).toBe(expected);
  else {
    if (Array.isArray(expected)) expect(actual.length, path).toBe(expected.length);
    for (const key of Object.keys(expected))
      expectMatch(actual[key], expected[key], tolerance, floor, `${path}.${key}`);
  }
}

describe.skipIf(!hasCorpus)("the corpus of training files", () => {
  test.each(cases("datasets").flatMap(([, set]) => [set.training, set.test]))(
    "$file",
    (expected) => {
      const frames = parseExtxyz(file(expected.file));
      const [{ structure, energy, forces, stress }] = frames;
      const counts = {};
      for (const { info } of frames) counts[info.config_type] = (counts[info.config_type] ?? 0) + 1;
      const actual = {
        file: expected.file,
        frames: frames.length,
        atoms: total(frames, (frame) => frame.structure.atomCount),
        config_types: counts,
        energy_sum: total(frames, (frame) => frame.energy),
        force_sum_squares: total(frames, (frame) => squares(frame.forces)),
        stress_voigt_sum: six((k) => total(frames, (frame) => frame.stress[k])),
        frame_0: {
          atoms: structure.atomCount,
          energy,
          volume: structure.lattice.volume,
          force_atom_0: forces.slice(0, 3),
          stress_voigt: stress,
        },
      };
      expectMatch(actual, expected, 1e-9, 1e-9);
    },
  );

  test.each(cases("ml_ab"))("%s, also after writing it", (path, expected) => {
    expect(detectFormat(file(path)).format).toBe("ml-ab");
    const original = parseMlAb(file(path));
    for (const { atomTypes, frames } of [original, parseMlAb(writeMlAb(original))]) {
      const kbar = ({ stress }) =>
        [0, 1, 2, 5, 3, 4].map((k) => (stress ? -stress[k] / KILOBAR : 0));
      const deviations = trainingDeviations(frames);
      const last = frames.at(-1);
      const { title, speciesGroups, lattice, cartesian } = last.structure;
      const actual = {
        read_by: expected.read_by,
        configurations: frames.length,
        types: atomTypes.map(({ symbol }) => symbol),
        reference_energies: atomTypes.map(({ referenceEnergy }) => referenceEnergy),
        masses: atomTypes.map(({ mass }) => mass),
        basis_counts: atomTypes.map(({ basis }) => basis.length),
        first_basis_entry: atomTypes.map(({ basis: [first] }) => [first.frame + 1, first.atom + 1]),
        atoms: total(frames, ({ structure }) => structure.atomCount),
        energy_sum: total(frames, ({ energy }) => energy),
        force_sum_squares: total(frames, ({ forces }) => squares(forces)),
        stress_kbar_sum: six((k) => total(frames, (frame) => kbar(frame)[k])),
        stdab: [deviations.energy, deviations.force, (deviations.stress ?? 0) / KILOBAR],
        last: {
          name: title,
          counts: Object.fromEntries(speciesGroups.map(({ symbol, count }) => [symbol, count])),
          ctifor: last.threshold,
          lattice: lattice.matrix.flat(),
          energy: last.energy,
          position_last_atom: cartesian.slice(-3),
          force_last_atom: last.forces.slice(-3),
          stress_kbar: kbar(last),
        },
      };
      expectMatch(actual, expected, 1e-10);
    }
  });

  test.each(cases("ml_logfile"))("%s", (path, expected) => {
    expect(detectFormat(file(path)).format).toBe("ml-logfile");
    const log = parseMlLogfile(file(path));
    const row = ({ step, energy, force, stress }) => [step, energy, force, stress / KILOBAR];
    const [update = {}] = log.thresholdUpdates;
    const actual = {
      steps: log.steps.map(({ step }) => step),
      states: log.steps.map(({ state }) => state),
      ab_initio_steps: log.steps.flatMap(({ step, calculated }) => (calculated ? step : [])),
      err: log.errors.map(row),
      stdab: log.deviations.map(row),
      bee_max_force: log.predictedErrors.map(({ value }) => value),
      threshold: log.predictedErrors.map(({ threshold }) => threshold),
      spilling_factor: log.spillingFactors.map(({ value }) => value),
      spilling_threshold: log.spillingFactors.map(({ threshold }) => threshold),
      threshold_update: {
        old: update.from,
        new: update.to,
        relative_std: update.relativeDeviation,
        relative_slope: update.relativeSlope,
      },
    };
    expectMatch(actual, expected, 1e-7);
  });

  test.each(cases("milady").filter(([path]) => path.endsWith(".in")))("%s", (path, expected) => {
    expect(detectFormat(file(path)).format).toBe("milady-database");
    const actual = parseMiladyDatabase(file(path)).map((entry) => ({
      ...entry,
      efs: Object.values(entry.fitted),
      w_min: Object.values(entry.weights),
      w_max: Object.values(entry.maxWeights),
    }));
    expectMatch(actual, expected, 1e-10);
  });

  test.each(cases("milady").filter(([path]) => path.endsWith(".poscar")))(
    "%s",
    (path, expected) => {
      expect(detectFormat(file(path)).format).toBe("milady-poscar");
      const { structure, energy, energies, forces, stress, magnetic } = parseMiladyPoscar(
        file(path),
      );
      const actual = {
        efs: [energy, forces, stress].map((value) => Number(value !== undefined)).join(""),
        elements: structure.speciesGroups.map(({ symbol }) => symbol),
        counts: structure.speciesGroups.map(({ count }) => count),
        energies,
        volume: structure.lattice.volume,
        position_sum: [0, 1, 2].map((axis) =>
          sumOf(structure.cartesian.filter((_, k) => k % 3 === axis)),
        ),
        force_sum_squares: squares(forces),
        stress_as_written: stress,
        ispin: [undefined, false, true].indexOf(magnetic),
      };
      expectMatch(actual, expected, 1e-10);
    },
  );
});

test.skipIf(!hasCorpus)(
  "on Si, the search beats equal weights and as many random ones",
  () => {
    const frames = parseExtxyz(file("Si_training.extxyz.gz"));
    const model = { basis: { degrees: [8, 9, 7], maxL: [0, 3, 2] }, folds: 5 };
    const { best, trials } = optimizeWeights(frames, { ...model, population: 30, generations: 20 });
    // The first generation is drawn at random.
    const random = optimizeWeights(frames, { ...model, population: trials.length, generations: 0 });
    const weights = { energy: 1, force: 1, stress: 1 };
    const { energy, force, stress } = fitPotential(frames, { ...model, weights }).validation;
    expect(best.objective).toBeLessThan(energy.mae + force.mae + stress.mae);
    expect(best.objective).toBeLessThan(random.best.objective);
  },
  300_000,
);
