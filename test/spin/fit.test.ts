import { Matrix, inverse } from "ml-matrix";
import { expect, test } from "vitest";
import {
  createSpinSystem,
  fitSpinModel,
  observedTorques,
  predictSpins,
  rattle,
  scanSpinConvergence,
  writeSpinConvergence,
} from "bravais";
import { expectClose, failureOf } from "../support/helpers.ts";
import { randomModel, systemOf, trainingSet, wurtzite } from "../support/spin-models.ts";

const system = systemOf(wurtzite.supercell([2, 1, 1]), { lmax: 2, rules: [[2, 2]] });
const model = randomModel(system);
const { basis } = model;
const data = trainingSet(model, 40, 0.003);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const scaled = (factor) =>
  data.map((item) => ({ ...item, fields: item.fields.map((b) => factor * b) }));

test.each([
  [1, 0],
  [0, 0],
  [0.3, 0.05],
])("with w = %d and λ = %d, the fit and its GCV are those of the normal equations", (w, ridge) => {
  const columns = Array.from(model.coefficients, (_, k) =>
    predictSpins(
      {
        basis,
        referenceEnergy: 0,
        coefficients: model.coefficients.map((_, n) => Number(n === k)),
      },
      data,
    ),
  );
  const observed = data.map((item) => ({ energy: item.energy, torques: observedTorques(item) }));
  const stack = (list) => {
    const centre = mean(list.map(({ energy }) => energy));
    const torques = list.flatMap((item) => [...item.torques]);
    return [
      ...(w < 1
        ? list.map(({ energy }) => (energy - centre) * Math.sqrt((1 - w) / list.length))
        : []),
      ...(w > 0 ? torques.map((torque) => torque * Math.sqrt(w / torques.length)) : []),
    ];
  };
  const [xt, y] = [new Matrix(columns.map(stack)), Matrix.columnVector(stack(observed))];
  const normal = xt.mmul(xt.transpose());
  const solver = inverse(Matrix.add(normal, Matrix.eye(normal.rows).mul(ridge)));
  const j = solver.mmul(xt.mmul(y));
  const freedom = solver.mmul(normal).trace() + (w < 1 ? 1 : 0);
  const gcv =
    Matrix.sub(y, xt.transpose().mmul(j)).norm() ** 2 / y.rows / (1 - freedom / y.rows) ** 2;

  const fit = fitSpinModel(system, data, { torqueWeight: w, ridge });
  expectClose(fit.model.coefficients, j.to1DArray(), 1e-12);
  expectClose(fit.gcv / gcv, 1, 1e-9);
  const errors = predictSpins(fit.model, data).map(({ energy }, n) => energy - data[n].energy);
  expectClose(
    [mean(errors), Math.sqrt(mean(errors.map((x) => x * x)))],
    [0, fit.energyRmse],
    1e-12,
  );
  expect(fit.warnings).toEqual([]);
});

test("the ridge that GCV chooses scores better than its neighbours", () => {
  const few = trainingSet(model, 2, 0.01);
  const best = fitSpinModel(basis, few, { ridge: "gcv" });
  for (const factor of [0, 0.8, 1.25])
    expect(fitSpinModel(basis, few, { ridge: factor * best.ridge }).gcv).toBeGreaterThan(best.gcv);
});

test("cross-validation equals fits that leave each part out, and does not change the model", () => {
  const squares = [0, 1, 2].flatMap((part) => {
    const [held, rest] = [true, false].map((isHeld) =>
      data.filter((_, n) => (n % 3 === part) === isHeld),
    );
    return predictSpins(fitSpinModel(basis, rest, { torqueWeight: 0.5 }).model, held).map(
      ({ energy, torques }, n) => [
        (energy - held[n].energy) ** 2,
        mean(observedTorques(held[n]).map((torque, k) => (torque - torques[k]) ** 2)),
      ],
    );
  });
  const fit = fitSpinModel(basis, data, { torqueWeight: 0.5, folds: 3 });
  expectClose(
    Object.values(fit.crossValidation),
    [0, 1].map((k) => Math.sqrt(mean(squares.map((row) => row[k])))),
    1e-12,
  );
  expectClose(
    fit.model.coefficients,
    fitSpinModel(basis, data, { torqueWeight: 0.5 }).model.coefficients,
    1e-14,
  );
});

test.each([
  [0.5, /multiplied by 2/],
  [2, /multiplied by 0.5/],
  [-1, /multiplied by -1/],
  [0.2, /converged/],
])("fields that are %d times the true ones are noticed, whatever the weight", (factor, hint) => {
  for (const torqueWeight of [1, 0.5, 0]) {
    expect(fitSpinModel(basis, scaled(factor), { torqueWeight }).warnings).toEqual([
      expect.stringMatching(hint),
    ]);
  }
});

test("missing fields are an error, or a warning if only some are missing", () => {
  expect(failureOf(() => fitSpinModel(basis, scaled(0))).message).toMatch(/torque weight of 0/);
  expect(fitSpinModel(basis, scaled(0), { torqueWeight: 0 }).warnings).toEqual([]);
  expect(fitSpinModel(basis, [...data, scaled(0)[0]]).warnings).toEqual([
    expect.stringMatching(/^1 of the configurations/),
  ]);
});

test("too few energies leave coefficients open, and copies of one determine none", () => {
  const fit = fitSpinModel(basis, data.slice(0, 4), { torqueWeight: 0 });
  expect([fit.rank, fit.gcv]).toEqual([3, NaN]);
  expect(fit.warnings[0]).toMatch(/only 3 of the/);
  expect(
    failureOf(() => fitSpinModel(basis, Array(7).fill(data[0]), { torqueWeight: 0 })).code,
  ).toBe("missing-data");
});

test("atoms outside the basis need no moment", () => {
  const clusters = [{ maxDegreeSum: 2, cutoffs: { "Mn-Mn": -1, "*-Te": 0 } }];
  const metal = randomModel(createSpinSystem(system.structure, { clusters }));
  const bare = trainingSet(metal, 3).map((item) => ({
    ...item,
    moments: item.moments.fill(0, 12),
  }));
  expectClose(fitSpinModel(metal.basis, bare).model.coefficients, metal.coefficients, 1e-14);
  expect(() => fitSpinModel(basis, bare)).toThrow(/configuration 1, atom 5 has no moment/);
});

test("an older input's weight and lambda are the defaults, with a warning", () => {
  const older = { ...system, regression: { torqueWeight: 0.5, ridge: 0.1 } };
  expect(fitSpinModel(older, data)).toMatchObject({
    torqueWeight: 0.5,
    ridge: 0.1,
    warnings: [expect.stringMatching(/older Magesty/)],
  });
  expect(fitSpinModel(older, data, { torqueWeight: 1, ridge: 0 }).warnings).toEqual([]);
});

test.each([
  [data, { torqueWeight: 2 }, /from 0 to 1/],
  [data, { ridge: NaN }, /ridge must be/],
  [data, { folds: 41 }, /folds must be/],
  [[], {}, /one spin configuration or more/],
  [[{ ...data[0], energy: NaN }], {}, /not a finite number/],
  [trainingSet(randomModel(systemOf(wurtzite)), 1), {}, /4 atoms, where 8/],
])("bad call %#", (configurations, options, message) => {
  expect(() => fitSpinModel(basis, configurations, options)).toThrow(message);
});

test("symmetry that the tolerance narrowly misses is pointed out", () => {
  const relaxed = systemOf(rattle(system.structure, 1e-4), { isotropic: true, rules: [[2, 2]] });
  expect(fitSpinModel(relaxed, trainingSet(randomModel(relaxed), 9)).warnings).toEqual([
    expect.stringMatching(/finds 1 symmetry operations, but 0.01 Å would find 8/),
  ]);
  const huge = { ...basis, functions: Array(3001).fill(basis.functions[0]) };
  expect(failureOf(() => fitSpinModel(huge, data)).code).toBe("too-large");
});

test("an empty basis is refused, and a fit can be stopped", () => {
  expect(() => fitSpinModel(systemOf(system.structure, { rules: [] }), data)).toThrow(
    /basis is empty/,
  );
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 5 && controller.abort(new Error("enough"));
  expect(() => fitSpinModel(basis, data, { signal: controller.signal, onProgress })).toThrow(
    "enough",
  );
});

test("a convergence scan equals separate fits, and drops sizes that are out of range", () => {
  const { points, model: full } = scanSpinConvergence(system, data, [12, 0, 3, 99], {
    torqueWeight: 0.5,
  });
  expect(points.map(({ size }) => size)).toEqual([3, 12]);
  for (const { size, coefficients, energyRmse, relativeError } of points) {
    const alone = fitSpinModel(basis, data.slice(0, size), { torqueWeight: 0.5 }).model;
    const squares = predictSpins(alone, data).map(
      ({ energy }, n) => (energy - data[n].energy) ** 2,
    );
    const error = Math.hypot(...alone.coefficients.map((j, n) => j - full.coefficients[n]));
    expectClose(
      [coefficients, energyRmse, relativeError],
      [alone.coefficients, Math.sqrt(mean(squares)), error / Math.hypot(...full.coefficients)],
      1e-11,
    );
  }
});

test("shuffling is seeded, and changes the order alone", () => {
  const errors = (options) =>
    scanSpinConvergence(basis, data, [5, 40], options).points.map((point) => point.energyRmse);
  expect(errors({ shuffle: true })).toEqual(errors({ shuffle: true, seed: 42 }));
  expect(errors({ shuffle: true })[0]).not.toBeCloseTo(errors({})[0], 6);
  expect(errors({ shuffle: true })[1]).toBeCloseTo(errors({})[1], 12);
});

test("the three tables have Magesty's columns, with NaN for a fit that fails", () => {
  const scan = scanSpinConvergence(basis, data, [1, 40], { torqueWeight: 0 });
  const [errors, wide, long] = Object.values(writeSpinConvergence(scan)).map((text) =>
    text
      .trimEnd()
      .split("\n")
      .map((line) => line.split("\t")),
  );
  expect(errors.slice(0, 2)).toEqual([
    [
      "n",
      "jphi_l2_error_vs_full",
      "jphi_relative_l2_error",
      "energy_rmse_all_configs_eV",
      "status",
    ],
    ["1", "NaN", "NaN", "NaN", "fail"],
  ]);
  expect(errors[2][1]).toBe("0.000000000000e+00");
  expect(wide.slice(1).map((row) => row.slice(0, 2).join())).toEqual([
    "n_train,status",
    "-1,reference",
    "1,fail",
    "40,ok",
  ]);
  expectClose(
    wide[2].slice(2).map(Number),
    [scan.model.referenceEnergy, ...scan.model.coefficients],
    1e-14,
  );
  expect(long).toHaveLength(1 + 3 * basis.functions.length);
  expect(long[1]).toEqual(["-1", "1", wide[2][3], wide[2][3], "0.000000000000000e+00"]);
});
