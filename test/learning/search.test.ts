import { describe, expect, test } from "vitest";
import {
  fitPotential,
  optimizeChemicalWeights,
  optimizeWeights,
  parseExtxyz,
  parseMlAb,
  potentialErrors,
  writeOptimizationChemical,
  writeOptimizationErrors,
} from "bravais";
import { example, expectClose } from "../support/helpers.ts";

const frames = parseExtxyz(example("training/si-training.extxyz.gz"));
const model = { basis: { degrees: [6, 7], maxL: [0, 3] }, cutoff: 4 };
const quick = { ...model, population: 8, generations: 3 };
const objective = ({ energy, force, stress }, [e, f, s] = [1, 1, 1]) =>
  e * energy.mae + f * force.mae + s * stress.mae;

describe("the search for the weights of classes", () => {
  test("lowers J, and a separate fit with its weights has the errors that it reports", () => {
    const search = optimizeWeights(frames, { ...quick, factors: { energy: 10, stress: 2 } });
    const refit = (options) => fitPotential(frames, { ...model, folds: 5, ...options });
    const best = refit({ groupWeights: search.groupWeights });
    expectClose(search.initial.objective, objective(refit({}).validation, [10, 1, 2]), 1e-8);
    expectClose(search.best.objective, objective(best.validation, [10, 1, 2]), 1e-8);
    expectClose(search.fit.errors.force.mae, best.errors.force.mae, 1e-8);
    expect(search.best.objective).toBeLessThan(search.initial.objective);
    expect(search.best.objective).toBe(Math.min(...search.trials.map((trial) => trial.objective)));
  });

  test("learns to distrust a class whose forces are wrong", () => {
    const spoilt = frames
      .slice(0, 10)
      .map((frame) => ({ ...frame, group: "bad", forces: frame.forces.map((f) => -f) }));
    const { groupWeights } = optimizeWeights([...frames, ...spoilt], {
      ...model,
      population: 20,
      generations: 20,
    });
    expect(groupWeights.bad.force).toBeLessThan(0.3 * groupWeights.strained.force);
  });

  test("an excluded class keeps its weights and does not count, here on the training rows", () => {
    const groupWeights = { hot: { energy: 7 } };
    const search = optimizeWeights(frames, {
      ...quick,
      groupWeights,
      excludedGroups: ["hot"],
      score: "training",
    });
    expect(search.groupWeights.hot).toEqual({ energy: 7, force: 1, stress: 10 });
    const others = frames.filter(({ info }) => info.config_type !== "hot");
    expectClose(
      search.best.objective,
      objective(potentialErrors(search.fit.potential, others)),
      1e-8,
    );
    expect(search.fit.validation).toBeUndefined();
  });

  test("keeps to the bounds of a class, else to the common ones, and leaves a weight of 0 alone", () => {
    const { groupWeights, regularization } = optimizeWeights(frames, {
      ...quick,
      groupWeights: { vacancy: { force: 0 } },
      bounds: { force: [2, 3] },
      groupBounds: { hot: { force: [5, 5], stress: [0, 1] } },
    });
    expect([groupWeights.hot.force, groupWeights.vacancy.force, regularization]).toEqual([
      5, 0, 1e-6,
    ]);
    expectClose(groupWeights.strained.force, 2.5, 0.5);
    expectClose(groupWeights.hot.stress, 0.5, 0.5);
  });

  const atoms = frames.reduce((sum, { structure }) => sum + structure.atomCount, 0);
  const overRows = (power) => 48 * 100 ** power + 3 * atoms + 6 * 48 * 10 ** power;
  test.each([
    ["l1", overRows(1)],
    ["l2", overRows(2)],
    ["elastic", overRows(1) + overRows(2)],
  ])("the %s penalty is summed over the rows", (penalty, total) => {
    const added = ({ objective, energy, force, stress }) => objective - energy - force - stress;
    const fixed = optimizeWeights(frames, { ...quick, penalty, penaltyStrength: 1e-4 });
    expectClose(added(fixed.initial), 1e-4 * total, 1e-10);
    expect(added(fixed.best)).toBeLessThan(added(fixed.initial));
    expect(fixed.regularization).toBe(1e-6);
    const shared = optimizeWeights(frames, { ...quick, penalty });
    expectClose(added(shared.initial), 1e-6 * total, 1e-10);
    expect(shared.regularization).toBeLessThan(1e-6);
  });

  test("warns if one error is traded for the others, or the bounds exclude better weights", () => {
    const { warnings } = optimizeWeights(frames, {
      ...quick,
      factors: { energy: 0 },
      weights: { energy: 1000 },
      bounds: { energy: [0, 0] },
    });
    expect(warnings.join()).toMatch(/energy error .* times as large/);
    const worse = optimizeWeights(frames, { ...quick, bounds: { force: [1e-6, 1e-5] } });
    expect(worse.warnings.join()).toContain("outside the bounds");
  });

  test.each([
    [{ excludedGroups: ["hat"] }, 'Did you mean "hot"'],
    [{ excludedGroups: ["hot", "vacancy", "strained"] }, "nothing to score"],
    [{ factors: { forces: 1 } }, "a factor"],
    [{ folds: 1 }, "at least 2 folds"],
    [{ groupBounds: { hot: { energy: [100, 1] } } }, 'energy weight of class "hot"'],
    [{ groupBounds: { cold: {} } }, "no frame is of class"],
    [{ bounds: { energy: [1, 1], force: [1, 1], stress: [1, 1] } }, "nothing to search"],
    [{ penaltyStrength: 1 }, "needs a penalty"],
    [{ penalty: "l3" }, "the penalty"],
  ])("refuses %j", (options, message) => {
    expect(() => optimizeWeights(frames, { ...quick, ...options })).toThrow(message);
  });
});

describe("the search for chemical weights", () => {
  const alloys = parseMlAb(example("training/ML_AB.gz")).frames.slice(0, 10);
  const small = { basis: { degrees: [4, 5], maxL: [0, 1] }, cutoff: 3.2 };

  test("recovers the ratio of the weights of the potential that labelled the frames", () => {
    const teacher = fitPotential(alloys, {
      ...small,
      channels: { second: { Si: 0.5, Ge: 1.2 } },
    }).potential;
    const labelled = alloys.map(({ structure }) => ({ structure, ...teacher.evaluate(structure) }));
    const options = {
      ...small,
      regularization: 1e-12,
      score: "training",
      population: 8,
      generations: 12,
      target: 0,
    };
    const { channels, best, initial } = optimizeChemicalWeights(labelled, options);
    expectClose(channels.second.Ge / channels.second.Si, 2.4, 0.05);
    expect(best.objective).toBeLessThan(0.1 * initial.objective);
  });

  test("searches a third channel within the bounds, and reports the errors of a separate fit", () => {
    const channels = { second: "automatic", third: "automatic" };
    const search = optimizeChemicalWeights(alloys, {
      ...small,
      channels,
      folds: 2,
      bounds: [0.5, 0.9],
      population: 4,
      generations: 1,
    });
    expectClose(
      [search.channels.second, search.channels.third].flatMap(Object.values),
      [0.7, 0.7, 0.7, 0.7],
      0.2000001,
    );
    const { validation } = fitPotential(alloys, { ...small, channels: search.channels, folds: 2 });
    expectClose(search.best.objective, objective(validation), 1e-10);
  });

  test("needs two visible elements", () => {
    expect(() => optimizeChemicalWeights(alloys, { ...small, invisible: ["Ge"] })).toThrow(
      "two visible",
    );
  });
});

test("Milady's two files", () => {
  const trials = [{ objective: 0.75, energy: 0.25, force: 0.5, stress: undefined }];
  expect(writeOptimizationErrors({ trials }).trim().split(/\s+/).map(Number)).toEqual([
    1,
    0.75,
    0.25,
    0.5,
    NaN,
  ]);
  expect(
    writeOptimizationChemical({
      channels: { second: { Nb: 0.5, Mo: 1 }, third: { Mo: 0.25, Nb: 1.5 } },
    }),
  ).toBe(
    'chemical_elements = " Nb Mo "\nweight_per_element = " 0.50000000 1.00000000 "\nweight_per_element_3ch = " 1.50000000 0.25000000 "\n',
  );
});
