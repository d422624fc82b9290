import { describe, expect, test } from "vitest";
import { parseExtxyz, potentialErrors, publishedPotential } from "bravais";
import { maximizeEvidence } from "../../src/learning/on-the-fly/regression.ts";
import { settledThreshold, trendOf } from "../../src/learning/on-the-fly/threshold.ts";
import { addGram } from "../../src/numeric/linear/gram.ts";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { series } from "../support/fortran.ts";
import { sumOf } from "../support/helpers.ts";

function expectRelative(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) => expect(Math.abs(actual[i] / value - 1)).toBeLessThan(tolerance));
}

describe.skipIf(!hasCorpus)("on-the-fly learning", () => {
  test("the evidence approximation agrees with scikit-learn", () => {
    const expected = corpusCases("learning", "bayesian_regression");
    const rowAt = (x) => series(10, (k) => Math.cos(Math.PI * k * x));
    const xs = series(40, (i) => (0.8 * i) / 39);
    const ys = xs.map((x, i) => Math.exp(x) * Math.sin(6 * x) + 0.05 * Math.sin(i * i));
    const matrix = new Float64Array(55);
    addGram(matrix, Float64Array.from(xs.flatMap(rowAt)), 10);
    const right = Float64Array.from(
      series(10, (k) => sumOf(xs.map((x, i) => rowAt(x)[k] * ys[i]))),
    );
    const targetSquares = sumOf(ys.map((y) => y * y));
    const fit = maximizeEvidence({ matrix, right, targetSquares, rowCount: 40 });

    const { s_v, s_w, gamma, at_x: at } = expected;
    expectRelative(
      [fit.noisePrecision, fit.priorPrecision, fit.determined],
      [s_v, s_w, gamma],
      1e-6,
    );
    expectRelative(fit.weights, expected.weights, 1e-6);
    const means = at.map((x) => sumOf(rowAt(x).map((value, k) => value * fit.weights[k])));
    expectRelative(means, expected.mean, 1e-6);
    const deviations = fit.variances(Float64Array.from(at.flatMap(rowAt))).map(Math.sqrt);
    expectRelative(deviations, expected.std_without_noise, 1e-6);
  });

  test("the threshold follows from VASP's history as VASP's does", () => {
    const path = "vasp/ML_LOGFILE_excerpt_6.3";
    const update = corpusCases("learning", "ml_logfile")[path].threshold_update;
    const text = new TextDecoder().decode(corpusFile(`learning/${path}`));
    const history = [...text.matchAll(/^THRHIST.* (\S+)$/gm)].map((match) => Number(match[1]));
    const { spread, slope } = trendOf(history);
    const expected = [update.new, update.relative_std, update.relative_slope];
    expectRelative([settledThreshold(history, 0), spread, slope], expected, 1e-7);
  });

  test("the example's reference is as far from DFT as LAMMPS finds it", () => {
    const set = corpusCases("learning", "datasets").Si;
    const expected = set.measured["Stillinger-Weber"];
    const potential = publishedPotential("stillinger-weber", ["Si"]);
    const frames = parseExtxyz(corpusFile(`learning/${set.test.file}`));
    const first = potential.evaluate(frames[0].structure).energy;
    expectRelative([first], [expected.unshifted_energy_of_test_frame_0_eV], 1e-8);
    const shifted = frames.map(({ structure, energy, forces }) => ({
      ...{ structure, forces },
      energy: energy - expected.energy_shift_eV_per_atom * structure.atomCount,
    }));
    const { energy, force } = potentialErrors(potential, shifted);
    // The corpus prints the force errors to four decimals.
    expectRelative(
      [1e3 * energy.mae, 1e3 * energy.rmse, force.mae, force.rmse],
      [expected.energy_mae, expected.energy_rmse, expected.force_mae, expected.force_rmse],
      1e-4,
    );
  });
});
