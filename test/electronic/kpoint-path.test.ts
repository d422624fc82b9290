import { expect, test } from "vitest";
import { KPointPath, Lattice } from "bravais";
import { expectClose, failureOf } from "../support/helpers.ts";

// Its reciprocal vectors have length 1.
const lattice = new Lattice(
  [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 2 * Math.PI : 0))),
);
const line = (from, to) =>
  [0, 1, 2, 3, 4].flatMap((n) => from.map((x, i) => x + ((to[i] - x) * n) / 4));
const range = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);
const [G, X, M, R, Z] = [
  [0, 0, 0],
  [0.5, 0, 0],
  [0.5, 0.5, 0],
  [0.5, 0.5, 0.5],
  [0, 0.5, 0.5],
];
const path = new KPointPath({
  lattice,
  points: [...line(G, X), ...line(X, M), ...line(R, Z)],
  mode: "line",
  pointsPerSegment: 5,
  labels: Object.entries({ 0: "\\Gamma", 4: "X", 9: "M", 10: "R" }).map(([index, label]) => ({
    index: Number(index),
    label,
  })),
});
const names = ({ ticks }) => ticks.map(({ label }) => label);

test("ticks mark every end once, with both names at a jump", () => {
  expect(names(path)).toEqual(["Γ", "X", "M|R", ""]);
  expectClose(
    path.ticks.map(({ distance }) => distance),
    [0, 0.5, 1, 1.5],
    1e-12,
  );
  expectClose(path.length, 1.5, 1e-12);
});

test("G is Γ only at a zone centre", () => {
  const labels = [0, 1, 2].map((index) => ({ index, label: ["G", "G", "$\\Sigma_1$"][index] }));
  expect(path.with({ labels }).labels.map(({ label }) => label)).toEqual(["Γ", "G", "Σ_1"]);
});

test("a list gets ticks at its corners, after a hybrid run's mesh", () => {
  const points = [0.1, 0.1, 0.1, 0.3, 0.1, 0.2, ...line(G, X), ...line(X, M).slice(3)];
  const hybrid = new KPointPath({ lattice, points, weights: [1, 1, ...Array(9).fill(0)] });
  expectClose(
    hybrid.ticks.map(({ distance }) => distance),
    [0, 0.5, 1],
    1e-12,
  );
  expect(hybrid.select(range(2, 11)).breaks).toEqual([]);
  expect(hybrid.with({ mode: "gamma" }).ticks).toEqual([]);
});

test("selecting keeps labels and true jumps", () => {
  expect(path.select(range(0, 15)).ticks).toEqual(path.ticks);
  expect(names(path.select(range(0, 15).reverse()))).toEqual(["", "R|M", "X", "Γ"]);
  expect(names(path.select([...range(5, 10), ...range(0, 5)]))).toEqual(["X", "M|Γ", "X"]);
  expect(path.select([0, 2, 4, 7, 9, 10, 12]).breaks).toEqual([5]);
  expect(path.select([2, 3, 4, 9]).breaks).toEqual([3]);
  expect(path.select(range(5, 15)).pointsPerSegment).toBe(5);
  expect(path.select(range(1, 6)).pointsPerSegment).toBeUndefined();
  expect(path.select([]).ticks).toEqual([]);
  expect(() => path.select([15])).toThrow("no k-point 15");
});

test.each([0, 3, 5, 10, 15])("a path split at point %i joins up again", (cut) => {
  const first = path.select(range(0, cut));
  const joined = first.concat(path.select(range(cut === 3 ? 2 : cut, 15)));
  expect(names(joined).filter(Boolean)).toEqual(["Γ", "X", "M|R"]);
  expectClose(joined.length, 1.5, 1e-12);
});

test("paths of different lattices do not join", () => {
  const other = path.with({ lattice: new Lattice(lattice.reciprocalMatrix) });
  expect(failureOf(() => path.concat(other)).code).toBe("incompatible");
});

test("given breaks replace those found, until the points change", () => {
  const broken = path.with({ breaks: [2] });
  expect(broken.breaks).toEqual([2]);
  expect(broken.with({ points: line(G, X) })).toMatchObject({ breaks: [], labels: [], count: 5 });
});
