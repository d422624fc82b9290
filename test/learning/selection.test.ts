import { expect, test } from "vitest";
import { framesOfRun, splitFrames } from "bravais";
import { diamond } from "../support/crystals.ts";

const framesOf = (groups) =>
  [...groups].map((group, energy) => ({ structure: diamond, energy, group }));
const numbers = (frames) => frames.map(({ energy }) => energy);

test("each class gives its share of test frames, from its end, its start or at random", () => {
  const frames = framesOf("aaaabbbbaaaa");
  const tested = (options) => numbers(splitFrames(frames, { testFraction: 0.25, ...options }).test);
  expect(tested({ selection: "first" })).toEqual([7, 10, 11]);
  expect(tested({ selection: "last" })).toEqual([0, 1, 4]);
  expect(tested({ seed: 1 })).toEqual(tested({ seed: 1 }));
  expect(tested({ seed: 1 })).not.toEqual(tested({ seed: 2 }));
  const { training, test } = splitFrames(frames, { testFraction: 0.25 });
  expect(test.map(({ group }) => group).sort()).toEqual(["a", "a", "b"]);
  expect(new Set([...training, ...test]).size).toBe(12);
});

test("small classes share the rounding, and none loses its last training frame", () => {
  expect(splitFrames(framesOf("aabbccddeeffgghhiijj")).test).toHaveLength(2);
  expect(splitFrames(framesOf("abcdd"), { testFraction: 0.9 }).test).toHaveLength(1);
  expect(splitFrames(framesOf("abcdd"), { testFraction: 0 }).test).toEqual([]);
  expect(() => splitFrames([], { testFraction: 10 })).toThrow("fraction");
});

test("steps that were predicted, did not converge or overflowed are no training data", () => {
  const flaws = { 1: { machineLearned: true }, 2: { converged: false }, 4: { forces: [0, NaN] } };
  const steps = framesOf("aaaaaaaaa").map((frame, n) => ({ ...frame, ...flaws[n] }));
  const { frames, warnings } = framesOfRun({ steps });
  expect(numbers(frames)).toEqual([0, 3, 5, 6, 7, 8]);
  expect(warnings.join()).toMatch(/1 of 9.*predicted.*converge.*NaN/);
  const thinned = framesOfRun({ steps }, { skip: 1, every: 2, group: "md" }).frames;
  expect([numbers(thinned), thinned[0].group]).toEqual([[3, 6, 8], "md"]);
  expect(() => framesOfRun({ steps }, { every: 0 })).toThrow("every");
});
