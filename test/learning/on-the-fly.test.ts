import { describe, expect, test } from "vitest";
import { Structure, learnOnTheFly, potentialErrors, publishedPotential, rattle } from "bravais";
import { plotLearning } from "bravais/plot";
import { decide, rulesOf } from "../../src/learning/on-the-fly/rules.ts";
import { settledThreshold } from "../../src/learning/on-the-fly/threshold.ts";
import { diamond } from "../support/crystals.ts";
import { expectClose, sumOf } from "../support/helpers.ts";

const crystal = diamond.supercell([2, 2, 2]);
const silicon = publishedPotential("stillinger-weber", ["Si"]);
const SETUP = {
  ...{ ensemble: "nvt", thermostat: "langevin", temperature: 1000, timeStep: 3, steps: 300 },
  ...{ basis: { degrees: [8, 8, 6], maxL: [0, 3, 1] }, cutoff: 4, seed: 1 },
};

async function run(reference, options = {}, start = crystal) {
  const [steps, samples] = [[], []];
  const all = { ...SETUP, onSample: (frame) => samples.push(frame), ...options };
  let error;
  try {
    for await (const step of learnOnTheFly(start, reference, all)) steps.push(step);
  } catch (thrown) {
    error = thrown;
  }
  const decisions = steps.map(({ decision }) => decision);
  return { steps, samples, decisions, last: steps.at(-1), error };
}

const whole = await run(silicon);

describe("learning on the fly", () => {
  test("learns the reference from a perfect crystal, with few calls", () => {
    expect(whole.error).toBeUndefined();
    expect(whole.steps).toHaveLength(301);
    expect(whole.samples.length).toBeLessThan(75);
    expect(whole.last.state.threshold).toBeGreaterThan(0.002);
    const unseen = whole.steps
      .filter(({ decision }) => !decision.calculated)
      .map(({ frame: { structure } }) => ({ structure, ...silicon.evaluate(structure) }));
    const { energy, force } = potentialErrors(whole.last.potential, unseen);
    expect(force.rmse).toBeLessThan(0.1);
    expect(energy.rmse).toBeLessThan(0.003);
  });

  test("the reference's forces move the atoms exactly when it was called", () => {
    for (const { frame, decision } of whole.steps) {
      const error = Math.abs(frame.energy - silicon.evaluate(frame.structure).energy);
      expect(error < 1e-10).toBe(decision.calculated);
    }
  });

  test.each([
    ["a cluster without forces", crystal.with({ periodic: [false, false, false] }), { steps: 12 }],
    ["a cell of two atoms", diamond, { basis: "small", cutoff: 5.2, steps: 100 }],
  ])("the first fits of %s are not trusted blindly", async (_, start, options) => {
    const { steps } = await run(silicon, { ...options, thermostat: "nose-hoover" }, start);
    expect(steps).toHaveLength(options.steps + 1);
    // The forces themselves reach several eV/Å.
    for (const { frame } of steps)
      expectClose(frame.forces, silicon.evaluate(frame.structure).forces, 0.2);
  });

  test("the training errors are those of the potential", () => {
    const errors = potentialErrors(whole.last.potential, whole.samples);
    const { trainingErrors } = whole.decisions.findLast((decision) => decision.trainingErrors);
    for (const kind of ["energy", "force", "stress"])
      expectClose(trainingErrors[kind] / errors[kind].rmse, 1, 1e-4, kind);
  });

  test.each([0, 1, 17, 18, 120])("resumed after step %i, it repeats no call", async (step) => {
    const { frame, state } = whole.steps[step];
    const resume = { frame, state: JSON.parse(JSON.stringify(state)) };
    const frames = whole.samples.slice(0, state.frameCount + 2);
    const { samples, last } = await run(silicon, { frames, resume });
    expect(samples).toEqual(whole.samples.slice(frames.length));
    expect(last.frame.structure.cartesian).toEqual(whole.last.frame.structure.cartesian);
  });

  test("stored data save calls, and the result for the start is used", async () => {
    const { threshold } = whole.last.state;
    const again = await run(silicon, { frames: whole.samples, threshold, seed: 2 });
    expect(again.samples.length).toBeLessThan(whole.samples.length / 2);
    expect((await run(silicon, { frames: [whole.samples[0]], steps: 0 })).samples).toEqual([]);
  });

  test("without a reference it predicts, and tells what is new from what was fitted", async () => {
    const at = async (structure) =>
      (await run(undefined, { frames: whole.samples, steps: 0 }, structure)).decisions[0];
    const known = await at(whole.samples.at(-1).structure);
    const strange = await at(rattle(crystal, 0.3, { seed: 1 }));
    expect(known).toMatchObject({ status: "predict", calculated: false });
    expect(known.extrapolation).toBeLessThanOrEqual(0.5);
    expect(strange.extrapolation).toBeGreaterThan(0.9);
    expect(strange.predictedError).toBeGreaterThan(5 * known.predictedError);
  });

  test("an element that the stored data lack is critical, or refused in prediction", async () => {
    const species = crystal.species.with(0, "C");
    const alloy = new Structure({
      lattice: crystal.lattice,
      species,
      cartesian: crystal.cartesian,
    });
    const options = {
      frames: whole.samples,
      steps: 3,
      threshold: 100,
      basis: { degrees: [4, 4], maxL: [0, 1] },
    };
    const tersoff = publishedPotential("tersoff", ["Si", "C"]);
    const { decisions } = await run(tersoff, options, alloy);
    expect(decisions[0]).toMatchObject({ status: "critical", predictedError: undefined });
    expect((await run(undefined, options, alloy)).error.message).toMatch("forces on C");
  });

  test("an energy offset and a missing stress change no force", async () => {
    const shifted = (offset) => async (structure) => {
      const { energy, forces } = silicon.evaluate(structure);
      return { energy: energy + offset, forces };
    };
    const start = rattle(crystal, 0.1, { seed: 1 });
    const [a, b] = await Promise.all([0, -1e4].map((by) => run(shifted(by), { steps: 30 }, start)));
    expectClose(a.last.frame.forces, b.last.frame.forces, 1e-5);
    expectClose(a.last.frame.energy - b.last.frame.energy, 1e4, 1e-5);
    const held = await run(shifted(0), { ensemble: "npt" });
    expect(held.error.message).toMatch("no stress");
    expect(held.samples).toHaveLength(1);
  });

  test.each([
    [{ threshold: 0 }, "threshold"],
    [{ thresholdRule: "gliding" }, "sliding"],
    [{ treshold: 1 }, "treshold"],
    [{ timeStep: -1 }, "timeStep"],
    [{ resume: whole.last }, "training frames"],
  ])("bad options cost no call: %#", async (options, message) => {
    const { error, samples } = await run(silicon, options);
    expect(error.message).toMatch(message);
    expect(samples).toEqual([]);
  });

  test("a result that is not finite stops the run and is not stored", async () => {
    const { error, samples } = await run(() => ({ energy: 1, forces: Array(48).fill(NaN) }));
    expect(error.message).toBe("the reference gave no finite forces at step 0");
    expect(samples).toEqual([]);
  });

  test("the decisions are VASP's", () => {
    const state = { threshold: 1, lastSample: 0, frameCount: 8, fittedCount: 5 };
    const at = (error, step, more) => decide(error, step, { ...state, ...more }, rulesOf({}));
    expect([at(1, 50), at(2, 9)]).toEqual(["accurate", "accurate"]);
    expect([at(2, 10), at(2, 10, { frameCount: 9 })]).toEqual(["threshold", "learning"]);
    expect([at(2.1, 1), at(NaN, 1), at(undefined, 1)]).toEqual(Array(3).fill("critical"));
    expect(settledThreshold(Array(10).fill(2), 0.5)).toBe(3);
    expect(settledThreshold(Array(9).fill(2), 0)).toBeUndefined();
    expect(settledThreshold([1, 3, 1, 3, 1, 3, 1, 3, 1, 3], 0)).toBeUndefined();
  });

  test("a fixed threshold stays, and a sliding one is the mean of the latest errors", async () => {
    const fixed = await run(silicon, { thresholdRule: "fixed", threshold: 0.01, steps: 60 });
    expect(new Set(fixed.decisions.map(({ threshold }) => threshold))).toEqual(new Set([0.01]));

    const { steps, samples } = await run(silicon, {
      thresholdRule: "sliding",
      thresholdMargin: 0.2,
      steps: 420,
    });
    const { history, threshold } = steps.at(-1).state;
    expect(history).toHaveLength(400);
    steps.slice(-400).forEach(({ decision: { status, predictedError } }, n) => {
      if (status === "accurate") expect(history[n]).toBe(predictedError);
    });
    expectClose(threshold, (1.2 * sumOf(history)) / 400, 1e-12);
    expect(samples.length).toBeLessThan(140);
  });

  test("the figure marks the reference calls", () => {
    const [[force], [, extrapolation]] = plotLearning(whole.decisions).rows;
    const marked = whole.decisions.filter((own) => own.calculated && own.predictedError);
    expect([...force.marks.at(-1).x]).toEqual(marked.map(({ step }) => step));
    expect(extrapolation.y.label).toBe("Extrapolation");
  });
});
