import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  VolumetricGrid,
  gridTable,
  interpolateGrid,
  rotateGrid,
  shiftGrid,
  tileGrid,
} from "bravais";
import { box, gridOf } from "../support/grids.ts";
import { between, cells, expectClose, failureOf, triple } from "../support/helpers.ts";

const TAU = 2 * Math.PI;
const wave = ([u, v, w]) => 2 + Math.sin(TAU * (u + 2 * v) + 0.3) * Math.cos(TAU * w - 1);
const oblique = [
  [3, 0, 0],
  [1, 4, 0],
  [-1, 2, -5],
];
const sampled = (shape, lattice = oblique) =>
  gridOf(wave, { lattice, shape, fractional: [[0.1, 0.7, 0.4]] });
const points = triple(between(-2, 3));

describe("interpolation", () => {
  test.each([
    ["linear", 4],
    ["cubic", 16],
  ])("halving the step divides the %s error by %d", (method, ratio) => {
    const probes = fc.sample(points, 400);
    const error = (n) => {
      const at = interpolateGrid(sampled([n, 2 * n, n + 1]), { method });
      return Math.hypot(...probes.map((point) => at(point) - wave(point)));
    };
    expectClose(error(20) / error(40) / ratio, 1, 0.2);
  });

  test("the cubic method reproduces a cubic, away from where it wraps", () => {
    const cubic = ([u, v, w]) => u ** 3 * v - 2 * v ** 3 * w ** 2 + w ** 3 + 1;
    const at = interpolateGrid(gridOf(cubic, { lattice: box(3), shape: [12, 13, 14] }));
    fc.assert(
      fc.property(triple(between(0.2, 0.7)), (p) => {
        expectClose(at(p), cubic(p), 1e-12);
      }),
    );
  });

  test("Cartesian points give what their fractional ones do", () => {
    fc.assert(
      fc.property(cells, points, (lattice, point) => {
        const grid = sampled([1, 2, 7], lattice);
        const cartesian = grid.structure.lattice.toCartesian(point);
        expectClose(
          interpolateGrid(grid, { coordinates: "cartesian" })(cartesian),
          interpolateGrid(grid)(point),
          1e-8,
        );
      }),
    );
  });

  test("a NaN spoils the points near it and no others", () => {
    const at = interpolateGrid(
      gridOf((_, p) => (p === 0 ? NaN : 1), { lattice: box(3), shape: [10, 10, 10] }),
    );
    expectClose(
      [
        [-0.05, 0, 0],
        [0.1, 0, 0],
        [0.35, 0.01, 0.01],
      ].map(at),
      [null, 1, 1],
      1e-14,
    );
    expect(failureOf(() => at([0, NaN, 0])).code).toBe("invalid-argument");
  });
});

describe("edits", () => {
  const grid = sampled([12, 20, 9]);
  const valueAt = (own, point) => interpolateGrid(own, { coordinates: "cartesian" })(point);

  test("a tiled grid is the same function of space, with as many more atoms as electrons", () => {
    const tiled = tileGrid(grid, [2, [-1, 2], 1]);
    expect([tiled.shape, tiled.structure.atomCount]).toEqual([[24, 60, 9], 6]);
    expectClose(tiled.integrate(), 6 * grid.integrate(), 1e-9);
    fc.assert(
      fc.property(points, (r) => {
        expectClose(valueAt(tiled, r), valueAt(grid, r), 1e-8);
      }),
    );
  });

  test("impossible ranges are refused", () => {
    for (const range of [2, [2, 2], [1, 1, 0], [1, 1.5, 1], [1, 1, [2, 1]]])
      expect(failureOf(() => tileGrid(grid, range)).code).toBe("invalid-argument");
    expect(failureOf(() => tileGrid(grid, [1000, 1000, 1000])).code).toBe("too-large");
  });

  test("a shift moves values and atoms alike, and keeps the integral", () => {
    fc.assert(
      fc.property(points, (shift) => {
        const moved = shiftGrid(grid, grid.structure.lattice.toCartesian(shift));
        expectClose(moved.integrate(), grid.integrate(), 1e-10);
        // Two interpolations of a wave with nine points in its period.
        expectClose(
          interpolateGrid(moved)(moved.structure.fractional),
          wave([0.1, 0.7, 0.4]),
          6e-3,
        );
      }),
    );
  });

  test("a shift by whole steps and back keeps every number", () => {
    const by = (own, sign) =>
      shiftGrid(
        own,
        [5 / 12, -0.35, 11 / 9].map((f) => sign * f),
        { coordinates: "fractional" },
      );
    expect(by(grid, 1).values[5 + 12 * (13 + 20 * 2)]).toBe(grid.values[0]);
    expect(by(by(grid, 1), -1).values).toEqual(grid.values);
  });

  test("a moment that points at an atom still does after a rotation", () => {
    const [mx, my, mz] = [...grid.structure.cartesian].map((x) => Float64Array.of(x));
    const values = { total: Float64Array.of(7), mx, my, mz };
    const magnet = new VolumetricGrid({
      structure: grid.structure,
      shape: [1, 1, 1],
      kind: "density",
      values,
    });
    const turned = rotateGrid(magnet, [1, -2, 3], 50);
    const moment = ["mx", "my", "mz"].map((name) => turned.component(name).values[0]);
    expectClose(moment, turned.structure.cartesian, 1e-12);
    expect(turned.values[0]).toBe(7);
    expectClose(rotateGrid(grid, "z", 90).structure.lattice.matrix[0], [0, 3, 0], 1e-12);
  });

  test("each row of a table has the function's value at its place", () => {
    const { x, y, z, values, unit } = gridTable(sampled([3, 4, 5]), {
      cells: [[-1, 1], 1, [2, 3]],
    });
    expect([values.length, unit, x[0], y[0], z[0]]).toEqual([120, "e/Å³", -5, 4, -10]);
    const { lattice } = grid.structure;
    expectClose(
      values,
      x.map((_, row) => wave(lattice.toFractional([x[row], y[row], z[row]]))),
      1e-12,
    );
  });
});
