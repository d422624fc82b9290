import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  activeSpace,
  boxAverage,
  countAtLeast,
  electricField,
  greatestCommonDivisor,
  gridGradient,
  inverseParticipationRatio,
  lineProfile,
  nearestGridPoint,
  planarMaximum,
  planarMinimum,
  planeThroughPoints,
  travellingBox,
  voxelVolume,
} from "bravais";
import { box, gridOf } from "../support/grids.ts";
import { between, cells, expectClose, failureOf, sumOf, triple } from "../support/helpers.ts";

const LEFT_HANDED = [
  [3, 0.4, 0],
  [0.5, 0.2, 5],
  [1, 4, 0.3],
];
const shape = [5, 6, 7];
const noise = (_, p) => Math.sin(p * p);
const noisy = gridOf(noise, { lattice: LEFT_HANDED, shape });
const holed = gridOf((_, p) => (p === 0 ? NaN : 1), { lattice: LEFT_HANDED, shape });
const indicesOf = (p) => [p % 5, Math.floor(p / 5) % 6, Math.floor(p / 30)];
const valuesWhere = (isIn) => noisy.values.filter((_, p) => isIn(indicesOf(p)));

test.each([0, 1, 2])("the planar extremes along axis %i are those of each plane", (axis) => {
  const planes = Array.from({ length: shape[axis] }, (_, n) => valuesWhere((at) => at[axis] === n));
  expect([...planarMinimum(noisy, axis).values]).toEqual(planes.map((plane) => Math.min(...plane)));
  expect([...planarMaximum(noisy, axis).values]).toEqual(planes.map((plane) => Math.max(...plane)));
  expect([...planarMinimum(holed, axis).values.subarray(0, 2)]).toEqual([NaN, 1]);
});

describe("a box", () => {
  test("has the mean and variance of its points, in any cell and through the faces", () => {
    const starts = triple(fc.integer({ min: -20, max: 20 }));
    fc.assert(
      fc.property(starts, triple(fc.integer({ min: 1, max: 5 })), (start, size) => {
        const inside = valuesWhere((at) =>
          at.every((i, d) => (i - start[d] + 210) % shape[d] < size[d]),
        );
        const mean = sumOf(inside) / inside.length;
        const variance = sumOf(inside.map((value) => (value - mean) ** 2)) / inside.length;
        const result = boxAverage(
          noisy,
          start.map((i, d) => i / shape[d]),
          size,
        );
        expectClose([result.mean, result.variance], [mean, variance], 1e-13);
      }),
    );
  });

  test("keeps a small variance beside a large mean", () => {
    const grid = gridOf((_, p) => 1e8 + (p % 2) * 2 ** -10, { lattice: box(2), shape: [2, 2, 2] });
    expect(boxAverage(grid, [0, 0, 0], [2, 2, 2]).variance).toBe(2 ** -22);
  });

  test("that is centred gives a ramp's value at its middle", () => {
    const ramp = gridOf(([a]) => a, { lattice: box(4), shape: [20, 4, 4] });
    const meanAt = (a, n) => boxAverage(ramp, [a, 0, 0], [n, 1, 1], { centred: true }).mean;
    expectClose([meanAt(0.51, 5), meanAt(0.49, 1), meanAt(0.52, 4)], [0.5, 0.5, 0.525], 1e-12);
  });

  test("travels once across the cell, also backwards, with the true length of a step", () => {
    const { values, positions } = travellingBox(noisy, [0, 0, 0], [5, 6, 1], { step: [0, 0, -1] });
    const planes = [0, 6, 5, 4, 3, 2, 1].map((k) => sumOf(valuesWhere((at) => at[2] === k)) / 30);
    expectClose(values, planes, 1e-14);
    expectClose(positions[1], Math.hypot(1, 4, 0.3) / 7, 1e-14);
  });

  test("with NaN has no mean, and is neither flat nor not", () => {
    expect(boxAverage(holed, [-0.2, 0, 0], [2, 1, 1])).toEqual({ mean: NaN, variance: NaN });
    expect(activeSpace(holed, [5, 3, 4])).toEqual({ flat: 2, other: 0, unknown: 2 });
  });
});

describe("the gradient", () => {
  test("of a plane wave is its central difference, in any cell", () => {
    const m = [1, -2, 1];
    const phase = (f) => 2 * Math.PI * (m[0] * f[0] + m[1] * f[1] + m[2] * f[2]);
    fc.assert(
      fc.property(cells, (lattice) => {
        const wave = gridOf((f) => Math.sin(phase(f)), { lattice, shape });
        const { x, y, z, magnitude } = gridGradient(wave);
        for (const p of [0, 4, 29, 100, 209]) {
          const vector = [x, y, z].map(({ values }) => values[p]);
          const cosine = Math.cos(phase(indicesOf(p).map((i, d) => i / shape[d])));
          expectClose(
            lattice.map((row) => sumOf(row.map((entry, d) => entry * vector[d]))),
            shape.map((n, d) => cosine * n * Math.sin((2 * Math.PI * m[d]) / n)),
            1e-10,
          );
          expectClose(magnitude.values[p], Math.hypot(...vector), 1e-12);
        }
      }),
    );
  });

  test("is NaN at a NaN and its six neighbours", () => {
    expect(gridGradient(holed).magnitude.values.filter(Number.isNaN)).toHaveLength(7);
  });

  test("of a potential is a field that points away from a nucleus", () => {
    const well = ([a]) => -Math.exp(-50 * (a - 0.5) ** 2);
    const { x } = electricField(
      gridOf(well, { lattice: box(5), shape: [20, 1, 1], kind: "potential" }),
    );
    expect([x.values[8], x.values[12]].map(Math.sign)).toEqual([-1, 1]);
    expect(failureOf(() => electricField(noisy)).code).toBe("incompatible");
  });
});

test("a line follows a smooth function into the next cell, from either kind of coordinates", () => {
  const wave = ([a, b, c]) => Math.cos(2 * Math.PI * (a + b - c));
  const grid = gridOf(wave, { lattice: LEFT_HANDED, shape: [32, 32, 32] });
  const end = grid.structure.lattice.toCartesian([1.5, 0, 0.2]);
  for (const line of [
    lineProfile(grid, [0, 0, 0], [1.5, 0, 0.2]),
    lineProfile(grid, [0, 0, 0], end, { coordinates: "cartesian" }),
  ]) {
    // The cubic's error goes as the fourth power of 2π/32.
    expectClose(
      line.values,
      line.positions.map((_, n) => wave([0.015 * n, 0, 0.002 * n])),
      1e-4,
    );
    expectClose(line.positions[100], Math.hypot(...end), 1e-12);
  }
});

test("a state spread evenly over n points has a participation ratio of 1/n", () => {
  const state = (valueAt) =>
    inverseParticipationRatio(
      gridOf((_, p) => (p < 8 ? valueAt(p) : 0), { lattice: box(3), shape }),
    );
  expectClose(state(() => 3).ofDensity, 1 / 8, 1e-15);
  expectClose(state((p) => (-1) ** p).ofAmplitude, 1 / 8, 1e-15);
  expectClose(state((p) => p * p).ofDensity, state((p) => p).ofAmplitude, 1e-15);
});

test("the small tools", () => {
  const grid = gridOf((_, p) => p, { lattice: box(5, 6, 14), shape });
  expectClose(voxelVolume(grid), 2, 1e-15);
  expect(nearestGridPoint(grid, [0.99, -0.2, 1.3])).toEqual([0, 5, 2]);
  expect([countAtLeast(grid, 200), countAtLeast(holed, 0)]).toEqual([10, NaN]);
  expect([[12, -18, 0], [0, 0], [-7]].map(greatestCommonDivisor)).toEqual([6, 0, 7]);
  fc.assert(
    fc.property(cells, triple(between(-5, 5)), (corners, shift) => {
      const points = corners.map((corner) => corner.map((value, d) => value + shift[d]));
      const { normal, offset } = planeThroughPoints(...points);
      const heights = points.map((point) => sumOf(point.map((value, d) => value * normal[d])));
      expectClose([...heights, Math.hypot(...normal)], [offset, offset, offset, 1], 1e-10);
    }),
  );
});

test.each([
  () => boxAverage(noisy, [0, 0, 0], [6000, 1, 1]),
  () => boxAverage(noisy, [0, 0, 0], 2),
  () => boxAverage(noisy, [0, NaN, 0], [1, 1, 1]),
  () => travellingBox(noisy, [0, 0, 0], [1, 1, 1], { step: [0, 0, 0] }),
  () => travellingBox(noisy, [0, 0, 0], [1, 1, 1], { step: [0.5, 0, 0] }),
  () => activeSpace(noisy, [0, 1, 1]),
  () => lineProfile(noisy, [0, 0, 0], [0, 0, 0]),
  () => planeThroughPoints([0, 0, 0], [1, 1, 1], [2, 2, 2]),
  () => greatestCommonDivisor([1.5, 3]),
])("a wrong call is refused (%#)", (call) => {
  expect(failureOf(call).code).toBe("invalid-argument");
});

test("a box wraps round an axis of one or two points", () => {
  const grid = gridOf((_, p) => 3 * p, { lattice: box(3), shape: [1, 2, 1] });
  expect(boxAverage(grid, [0, 0, 0], [3, 3, 3])).toEqual({ mean: 1, variance: 2 });
  expect(activeSpace(grid, [2, 2, 2])).toEqual({ flat: 0, other: 1, unknown: 0 });
  expect(() => boxAverage(grid, [0, 0, 0], [50, 50, 50])).toThrow(/more points than the grid/);
});
