import fc from "fast-check";
import { expect, test } from "vitest";
import { Lattice, brillouinZone, foldIntoZone } from "bravais";
import { dot, norm, subtract } from "../../src/core/vector.ts";
import { signedVolume } from "../support/lattices.ts";
import { between, cells, expectClose, multiply, rotations, triple } from "../support/helpers.ts";

// prettier-ignore
const SYMMETRIC = [
  [[[3, 0, 0], [0, 3, 0], [0, 0, 3]], 6, 8],
  [[[0, 2, 2], [2, 0, 2], [2, 2, 0]], 14, 24],
  [[[-2, 2, 2], [2, -2, 2], [2, 2, -2]], 12, 14],
  [[[3, 0, 0], [-1.5, 1.5 * Math.sqrt(3), 0], [0, 0, 20]], 8, 12],
];

function expectClosedZone(lattice, tolerance) {
  const zone = brillouinZone(lattice);
  expect(zone.vertices.length - zone.edges.length + zone.faces.length).toBe(2);
  expect(zone.faces.flat().length).toBe(2 * zone.edges.length);
  expectClose((signedVolume(zone) * lattice.volume) / (2 * Math.PI) ** 3, 1, tolerance);
}

test("the zone is closed and has the volume (2π)³/V", () => {
  // Merging corners moves them by up to 2e-5 of the zone's width.
  fc.assert(fc.property(cells, (cell) => expectClosedZone(new Lattice(cell), 1e-4)));
});

test.each(SYMMETRIC)("six decimals leave no slivers: %j", (cell, faces, vertices) => {
  const property = fc.property(rotations, (turn) => {
    const printed = multiply(cell, turn).map((row) => row.map((x) => Number(x.toFixed(6))));
    const zone = brillouinZone(new Lattice(printed));
    expect([zone.faces.length, zone.vertices.length]).toEqual([faces, vertices]);
  });
  fc.assert(property, { numRuns: 40 });
});

test.each(SYMMETRIC)("the zone stays closed under a strain of any size: %j", (cell) => {
  const noises = triple(triple(between(-1, 1)));
  const property = fc.property(noises, between(-6, -3), (noise, power) => {
    const strained = cell.map((row, i) => row.map((x, j) => x + noise[i][j] * 10 ** power));
    expectClosedZone(new Lattice(strained), 1e-3);
  });
  fc.assert(property, { numRuns: 200 });
});

test("the special points of the cubic zone are Γ, X, M and R", () => {
  const { specialPoints } = brillouinZone(new Lattice(SYMMETRIC[0][0]));
  expect(specialPoints).toHaveLength(27);
  for (const { kind, fractional, cartesian } of specialPoints) {
    const halves = ["center", "face", "edge", "vertex"].indexOf(kind);
    expectClose(norm(fractional), Math.sqrt(halves) / 2, 1e-12);
    expectClose(norm(cartesian), (Math.PI / 3) * Math.sqrt(halves), 1e-12);
  }
});

test("folding moves a point by whole steps to behind every face", () => {
  const property = fc.property(cells, triple(between(-9, 9)), (cell, point) => {
    const lattice = new Lattice(cell);
    const folded = [...foldIntoZone(lattice, point)];
    const steps = subtract(folded, point);
    expectClose(steps, steps.map(Math.round), 1e-9);
    const [k] = multiply([folded], lattice.reciprocalMatrix);
    const centres = brillouinZone(lattice).specialPoints.filter(({ kind }) => kind === "face");
    for (const { cartesian } of centres) {
      expect(dot(k, cartesian) / dot(cartesian, cartesian)).toBeLessThan(1.0001);
    }
  });
  fc.assert(property);
});

test("points on the surface stay, and NaN is refused", () => {
  const fcc = new Lattice(SYMMETRIC[1][0]);
  const surface = [0.5, 0.25, 0.75, -0.5, -0.5, -0.5];
  expect([...foldIntoZone(fcc, surface)]).toEqual(surface);
  expect(() => foldIntoZone(fcc, [0, NaN, 0])).toThrow("finite");
});
