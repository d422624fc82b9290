import { describe, expect, test } from "vitest";
import {
  GIGAPASCAL,
  aceDescriptors,
  acePotential,
  fitPotential,
  parseExtxyz,
  potentialErrors,
  valueAt,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, sumOf } from "../support/helpers.ts";

const sets = Object.entries(corpusCases("learning", "datasets"));
const framesOf = (set, split) => parseExtxyz(corpusFile(`learning/${set[split].file}`));
const largest = (values) => Math.max(...values.map(Math.abs));

const TARGETS = { "Si medium": [2.1, 0.058], "Mo large": [2.6, 0.095] };

describe.skipIf(!hasCorpus)("fitting", () => {
  test.each(sets)("the descriptor and the probe model of %s", (name, set) => {
    const { basis: preset, split, frame, atom_0: listed, probe, ...rest } = set.descriptor;
    const { structure } = framesOf(set, split)[frame];
    const species = name.match(/[A-Z][a-z]/g);
    const { basis, functions, values } = aceDescriptors(structure, { basis: preset, species });
    const keys = functions.map(({ factors, coupling }) =>
      JSON.stringify([factors.map(({ l, n, channel }) => [l, n, channel]), coupling]),
    );
    rest.functions_per_centre_by_order.forEach((count, index) => {
      expect(functions.filter(({ factors }) => factors.length === index + 1)).toHaveLength(count);
      const own = listed.filter((entry) => entry.factors_l_n_s.length === index + 1);
      const found = own.map((entry) =>
        valueAt(values, 0, keys.indexOf(JSON.stringify([entry.factors_l_n_s, entry.L]))),
      );
      const expected = own.map(({ value }) => value);
      expectClose(found, expected, 1e-6 * largest(expected));
    });

    const coefficients = species.flatMap((_, z) =>
      functions.map(
        ({ factors, degree }) =>
          ((1 + z) * (1 + sumOf(factors.map(({ channel }) => channel)))) /
          (10 ** factors.length * degree ** 2),
      ),
    );
    const zeros = species.map(() => 0);
    const { energy, forces, stress } = acePotential({
      ...{ basis, coefficients: Float64Array.from(coefficients) },
      ...{ constants: zeros, coreRadii: species.map(() => zeros) },
    }).evaluate(structure);
    expectClose(energy / probe.energy, 1, 1e-6);
    expectClose(forces.slice(0, 3), probe.force_atom_0, 1e-6 * largest(probe.force_atom_0));
    expectClose(sumOf(forces.map((x) => x * x)) / probe.force_sum_squares, 1, 1e-6);
    expectClose(stress, probe.stress_voigt, 1e-6 * largest(probe.stress_voigt));
  });

  const fits = sets.flatMap(([name, set]) =>
    Object.keys(set.reference_fit).map((basis) => [name, basis, set]),
  );

  test.each(fits)(
    "the fit of %s with the %s basis",
    (name, basis, set) => {
      const { potential, errors, warnings } = fitPotential(framesOf(set, "training"), { basis });
      expect(warnings).toEqual([]);
      const found = { train: errors, test: potentialErrors(potential, framesOf(set, "test")) };
      const units = { energy: 1e-3, force: 1, stress: GIGAPASCAL };
      for (const [split, figures] of Object.entries(set.reference_fit[basis])) {
        for (const [key, expected] of Object.entries(figures)) {
          const [kind, measure] = key.split("_");
          // The corpus allows 2 %, and prints forces to four decimals.
          const tolerance = Math.max(0.02 * expected, 5e-5);
          expectClose(
            found[split][kind][measure] / units[kind],
            expected,
            tolerance,
            `${split} ${key}`,
          );
        }
      }
      const [energy, force] = TARGETS[`${name} ${basis}`] ?? [Infinity, Infinity];
      expect(1e3 * found.test.energy.mae).toBeLessThanOrEqual(energy);
      expect(found.test.force.mae).toBeLessThanOrEqual(force);
    },
    600_000,
  );

  test("alloys of one volume, whose pressures the energies do not fix, raise no doubt", () => {
    const all = framesOf(Object.fromEntries(sets).NbMo, "training");
    const unrelaxed = all.filter(({ info }) => info.config_type === "unrelax");
    for (const start of [0, 7, 14, 21]) {
      const few = unrelaxed.filter((_, n) => n % 40 === start);
      expect(fitPotential(few, { basis: { degrees: [6, 6], maxL: [0, 2] } }).warnings).toEqual([]);
    }
  });

  test("the two shear orders of the published Si set are told apart, class by class", () => {
    const frames = framesOf(Object.fromEntries(sets).Si, "training").map((frame) => {
      const order = frame.info.config_type === "Elastic" ? [0, 1, 2, 5, 3, 4] : [0, 1, 2, 5, 4, 3];
      return { ...frame, stress: order.map((k) => -frame.stress[k]) };
    });
    const { warnings } = fitPotential(frames, { basis: "small" });
    expect(warnings).toEqual([
      expect.stringMatching(/"Vacancy".*"AIMD-NVT", "Elastic".*sign/),
      expect.stringMatching(/"Vacancy".*"AIMD-NVT" .*xy xz yz, and/),
      expect.stringMatching(/class "Elastic" .*xy yz xz, and/),
    ]);
  });
});
