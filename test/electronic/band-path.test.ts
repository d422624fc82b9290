import { expect, test } from "vitest";
import {
  Lattice,
  bandPath,
  cartesianMesh,
  hybridPath,
  kpointMesh,
  meshDivisions,
  pointsAlongLine,
} from "bravais";
import { cellOf, diamond } from "../support/lattices.ts";
import { expectClose, failureOf, rowsOf } from "../support/helpers.ts";

// Its reciprocal vectors have the lengths 1, 1 and 2.
const lattice = new Lattice(cellOf(2 * Math.PI, 2 * Math.PI, Math.PI));
const TEXT = "0 0 0 G\n1/2 0 0 ! X\n0.5 0.5 0 M\n\n# a jump\n0 0 .5 Z\n0 0 0 \\Gamma";
const names = ({ ticks }) => ticks.map(({ label }) => label).join(" ");

test("patches make segments, with a jump between them", () => {
  const path = bandPath(lattice, TEXT, { pointsPerSegment: 3 });
  expect(path).toMatchObject({ mode: "line", count: 9, pointsPerSegment: 3, breaks: [6] });
  expect(names(path)).toBe("Γ X M|Z Γ");
  expectClose(path.distances, [0, 0.25, 0.5, 0.5, 0.75, 1, 1, 1.5, 2], 1e-12);
});

test("pairs of rows, as in line mode, give the same path with or without blank lines", () => {
  const pairs = ["0 0 0 G\n.5 0 0 X", ".5 0 0 X\n.5 .5 0 M", "0 0 .5 Z\n0 0 0 G"];
  for (const gap of ["\n", "\r\n\r\n"]) {
    expect(bandPath(lattice, pairs.join(gap))).toEqual(bandPath(lattice, TEXT));
  }
});

test("segments take their own counts, or an even density", () => {
  const counts = (options) => bandPath(lattice, TEXT, options).segments.map(({ count }) => count);
  expect(counts({ pointsPerSegment: [2, 5, 3] })).toEqual([2, 5, 3]);
  expect(counts({ spacing: 0.1 })).toEqual([6, 6, 11]);
});

test("corners can be Cartesian", () => {
  const patch = [{ point: [0, 0, 0] }, { point: [0.3, 0, 0.4] }];
  const path = bandPath(diamond.lattice, [patch], { coordinates: "cartesian" });
  expectClose(path.cartesian.slice(-3), [0.3, 0, 0.4], 1e-12);
});

test.each([
  ["0 0 0 G", {}, "invalid-argument"],
  ["0 0 G\n1 0 0", {}, "malformed"],
  [TEXT, { spacing: 0 }, "invalid-argument"],
  [TEXT, { spacing: 0.1, pointsPerSegment: 5 }, "invalid-argument"],
  [TEXT, { pointsPerSegment: [5, 5] }, "invalid-argument"],
  [TEXT, { spacing: 1e-12 }, "too-large"],
  [
    [
      [
        [0, 0, 0],
        [1, 0, 0],
      ],
    ],
    {},
    "invalid-argument",
  ],
])("%j with %j is refused", (patches, options, code) => {
  expect(failureOf(() => bandPath(lattice, patches, options)).code).toBe(code);
});

test("meshes are centred on Γ, or follow Monkhorst and Pack's (2r − q − 1)/2q", () => {
  const along = (n, options) =>
    rowsOf(kpointMesh(lattice, [n, 1, 1], options).points).map(([k]) => k);
  expect(along(4)).toEqual([0, 0.25, 0.5, -0.25]);
  expect(along(4, { mode: "monkhorst-pack" })).toEqual([1 / 8, 3 / 8, -3 / 8, -1 / 8]);
  expect(along(3, { mode: "monkhorst-pack" })).toEqual(along(3));
  expect(along(2, { shift: [0.5, 0, 0] })).toEqual([0.25, -0.25]);
  expect(meshDivisions(lattice, 0.3)).toEqual([4, 4, 7]);
  expect(() => kpointMesh(lattice, [2, 0, 2])).toThrow("positive");
  expect(failureOf(() => kpointMesh(lattice, [1e4, 1e4, 1e4])).code).toBe("too-large");
});

test("a Cartesian mesh fills its box", () => {
  const mesh = cartesianMesh(diamond.lattice, [3, 2, 1], [0.2, 0.4, 9], { center: [1, 0, 0.5] });
  const box = [-0.2, 0.2].flatMap((y) => [0.9, 1, 1.1].map((x) => [x, y, 0.5]));
  expectClose(rowsOf(mesh.cartesian), box, 1e-12);
});

test("the points of a mesh on a line make a path", () => {
  const mesh = kpointMesh(lattice, [4, 4, 2]);
  const diagonal = mesh.select(pointsAlongLine(mesh, [0.5, 0.5, 0], [-0.3, -0.3, 0]));
  expect(rowsOf(diagonal.points).map(([k]) => k)).toEqual([0.5, 0.25, 0, -0.25]);
  expectClose(diagonal.length, 0.75 * Math.SQRT2, 1e-12);
});

test("so do those of a list, across its rows", () => {
  const box = cartesianMesh(lattice, [5, 5, 1], [0.4, 0.4, 0]);
  const line = box.select(pointsAlongLine(box, [0.1, -1, 0], [0.1, 1, 0]));
  expectClose(line.distances, [0, 0.1, 0.2, 0.3, 0.4], 1e-12);
});

test("a hybrid path follows its mesh at weight zero, with the same ticks", () => {
  const path = bandPath(lattice, TEXT);
  for (const mesh of [kpointMesh(lattice, [2, 2, 2]), kpointMesh(lattice, [1, 1, 1])]) {
    const hybrid = hybridPath(mesh, path);
    expect([...hybrid.weights]).toEqual([...mesh.weights, ...Array(60).fill(0)]);
    expect(hybrid.ticks).toEqual(path.ticks);
    expect(() => hybridPath(hybrid, path)).toThrow("weight");
  }
});
