import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  VolumetricGrid,
  constantCurrentStm,
  constantHeightStm,
  rotateGrid,
  sliceGrid,
  sliceGridThrough,
  sliceTable,
} from "bravais";
import { cross, dot } from "../../src/core/vector.ts";
import { box, gridOf } from "../support/grids.ts";
import { between, cells, expectClose, failureOf, triple } from "../support/helpers.ts";

const TAU = 2 * Math.PI;
const wave = ([u, v, w]) => 2 + Math.sin(TAU * (u + v) + 0.3) * Math.cos(TAU * w - 1);

function expectValues(slice, valueAt, tolerance) {
  const { x, y, z, values } = sliceTable(slice);
  const { lattice } = slice.structure;
  const errors = values.map((value, p) =>
    Math.abs(value - valueAt(lattice.toFractional([x[p], y[p], z[p]]))),
  );
  expectClose(
    errors.reduce((a, b) => Math.max(a, b)),
    0,
    tolerance,
  );
}

function magnet(lattice, moment) {
  const { structure, shape, values } = gridOf(wave, { lattice, shape: [4, 5, 6] });
  const parts = Object.entries(moment).map(([name, m]) => [name, values.map(() => m)]);
  return new VolumetricGrid({
    structure,
    shape,
    kind: "density",
    values: { total: values, ...Object.fromEntries(parts) },
  });
}

describe("slices", () => {
  test("a cut has the grid's values, and its drawing keeps lengths and angles", () => {
    const normals = fc.constantFrom(undefined, "x", "y", "z");
    fc.assert(
      fc.property(
        cells,
        fc.constantFrom("a", "b", "c"),
        between(-2, 2),
        normals,
        (lattice, cut, fraction, normal) => {
          const slice = sliceGrid(gridOf(wave, { lattice, shape: [4, 5, 6] }), cut, fraction, {
            normal,
          });
          expectValues(slice, wave, 1e-12);
          const metric = ([u, v]) => [dot(u, u), dot(u, v), dot(v, v)];
          expectClose(
            metric(slice.vectors.map((vector) => [...vector, 0])),
            metric(slice.edges),
            1e-10,
          );
        },
      ),
    );
  });

  test("halves go to the even plane, and the index is never negative", () => {
    const grid = gridOf(wave, { lattice: box(3), shape: [2, 2, 8] });
    const planes = [0.5, 1.5, 2.5, -0.5, -1.5, 7.6, -8].map(
      (k) => sliceGrid(grid, "c", k / 8).planeIndex,
    );
    expect(planes).toEqual([0, 2, 2, 0, 6, 0, 0]);
  });

  test("a slice through three points holds them, and has the function's values", () => {
    const points = [
      [0.1, 0.2, 0.3],
      [0.9, 0.4, -0.2],
      [-0.3, 0.8, 0.5],
    ];
    fc.assert(
      fc.property(cells, (lattice) => {
        const grid = gridOf(wave, { lattice, shape: [20, 21, 22] });
        const slice = sliceGridThrough(grid, points, { margin: 1, step: 0.5 });
        expectValues(slice, wave, 5e-4);
        const [u, v] = slice.edges;
        const places = points.map((point) => {
          const r = grid.structure.lattice.toCartesian(point).map((x, i) => x - slice.origin[i]);
          expectClose(dot(r, cross(u, v)), 0, 1e-9);
          return [dot(r, u) / slice.vectors[0][0], dot(r, v) / slice.vectors[1][1]];
        });
        expectClose(
          places.map(([, y]) => y),
          [1, 1, slice.vectors[1][1] - 1],
          1e-9,
        );
        const xs = places.map(([x]) => x);
        expectClose([Math.min(...xs), Math.max(...xs)], [1, slice.vectors[0][0] - 1], 1e-9);
      }),
      { numRuns: 10 },
    );
  });

  test("points on a line, and absurd sizes, are refused", () => {
    const grid = gridOf(wave, { lattice: box(3), shape: [2, 2, 2] });
    const through = (last, options) =>
      failureOf(() => sliceGridThrough(grid, [[0, 0, 0], [1, 1, 0], last], options));
    expect(through([2, 2, 0]).message).toContain("one line");
    expect(through([0, 1]).code).toBe("invalid-argument");
    expect(through([0, 0, 1], { step: 1e-6 }).code).toBe("too-large");
  });

  test("arrows are the moment's part in the plane, however the crystal is turned", () => {
    fc.assert(
      fc.property(
        cells,
        triple(between(-1, 1)),
        between(0, 360),
        (lattice, [mx, my, mz], angle) => {
          const turned = rotateGrid(magnet(lattice, { mx, my, mz }), [1, 2, 3], angle);
          expectClose(sliceGrid(turned, "c", 0.3).arrows.vectors.slice(2, 4), [mx, my], 1e-10);
        },
      ),
    );
    const { arrows, quantity } = sliceGrid(magnet(box(3), { m: -2 }), "a", 0, { component: "mag" });
    expect([...arrows.vectors.slice(0, 2)]).toEqual([0, -2]);
    expect(quantity).toEqual({ name: "Magnetisation", unit: "μB/Å³", signed: true });
  });
});

describe.each([
  [
    "an upright cell",
    [
      [3, 0, 0],
      [-1, 4, 0],
      [0, 0, 20],
    ],
  ],
  [
    "a tilted, left-handed cell",
    [
      [3, 0, 0],
      [-1, -4, 0],
      [5, 2, 20],
    ],
  ],
])("STM images of a slab that crosses the face of %s", (_, lattice) => {
  // Atoms at z = −2 and 1 Å. The tails fall as exp(−2d), with a ripple along x and y.
  const ripple = (x, y) =>
    0.1 * Math.sin((TAU * (x + y / lattice[1][1])) / 3) + 0.05 * Math.cos((TAU * y) / 4);
  const tail = ([u, v, w]) => {
    const [x, y, z] = [0, 1, 2].map(
      (j) => u * lattice[0][j] + v * lattice[1][j] + (w - Math.round(w)) * lattice[2][j],
    );
    return Math.exp(-2 * Math.max(0, z - 1 - ripple(x, y), -2 - z));
  };
  const slab = gridOf(tail, {
    lattice,
    shape: [20, 24, 160],
    fractional: [
      [0, 0, 0.9],
      [0.3, 0.3, 0.05],
    ],
  });

  test("at constant height the image is the density that far above the top atom", () => {
    const image = constantHeightStm(slab, 2.06);
    const { x, y, z, values } = sliceTable(image);
    expectClose([z[0], image.vacuumWidth], [3.06, 17], 1e-12);
    expectClose(
      values.map((value) => Math.log(value) / 2),
      x.map((_, p) => ripple(x[p], y[p]) - 2.06),
      1e-4,
    );
  });

  test("at constant current the tip follows the ripple along the normal", () => {
    const { x, y, values } = sliceTable(constantCurrentStm(slab, Math.exp(-6)));
    expectClose(
      values,
      x.map((_, p) => 3 + ripple(x[p], y[p])),
      1e-4,
    );
    const below = constantCurrentStm(slab, Math.exp(-6.1), { face: "bottom" });
    expectClose(
      below.values,
      x.map(() => 3.05),
      1e-4,
    );
  });

  test("each face is drawn as its tip sees it", () => {
    for (const [face, side] of [
      ["top", 1],
      ["bottom", -1],
    ]) {
      const { edges, vectors } = constantHeightStm(slab, 2, { face });
      const turn = cross(...vectors.map((vector) => [...vector, 0]))[2];
      expectClose(turn, side * cross(...edges)[2], 1e-12);
    }
  });

  test("a tip that has no place gives an error, or NaN and a warning", () => {
    expect(failureOf(() => constantHeightStm(slab, 9)).message).toContain("other face");
    expect(failureOf(() => constantCurrentStm(slab, 2)).message).toContain("meets no density");
    expect(failureOf(() => constantCurrentStm(slab, 1e-12)).message).toContain(
      "middle of the vacuum",
    );
    const patchy = gridOf((f) => (f[0] < 0.5 ? tail(f) : 0), {
      lattice: box(3, 4, 20),
      shape: [4, 4, 80],
    });
    const { values, warnings } = constantCurrentStm(patchy, 0.01);
    expect([values.filter(Number.isNaN).length, warnings[0].slice(0, 14)]).toEqual([
      8,
      "8 of 16 points",
    ]);
  });
});
