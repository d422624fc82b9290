import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isosurface, isosurfaceLevels, tileGrid, writeObj } from "bravais";
import { cross, dot, norm, normalize, subtract, vectorAt } from "../../src/core/vector.ts";
import { box, gridOf } from "../support/grids.ts";
import { cells, expectClose, failureOf, multiply, rowsOf, triple } from "../support/helpers.ts";

const RIGHT_HANDED = [
  [6, 0, 0],
  [2, 6, 0],
  [-1.5, 1, 6.5],
];
const LEFT_HANDED = [RIGHT_HANDED[1], RIGHT_HANDED[0], RIGHT_HANDED[2]];

const fromCenter = (fractional, center, lattice) =>
  multiply([subtract(fractional, center).map((f) => f - Math.round(f))], lattice)[0];

/** A Gaussian that is 1/e at 2 Å from its centre. */
const ball = (lattice, center, n) =>
  gridOf((f) => Math.exp(-(norm(fromCenter(f, center, lattice)) ** 2) / 4), {
    lattice,
    shape: [n, n + 2, n + 5],
  });

/** Checks that each edge is walked once in each direction, and gives V − E + F. */
function eulerOfClosed(faces) {
  const edges = faces.flatMap((face) => face.map((from, n) => [from, face[(n + 1) % 3]]));
  const walked = new Set(edges.map(String));
  expect(walked.size).toBe(edges.length);
  expect(edges.every(([from, to]) => walked.has(`${to},${from}`))).toBe(true);
  return new Set(faces.flat()).size - edges.length / 2 + faces.length;
}

const periodicFaces = ({ triangles, representatives }) =>
  rowsOf(triangles.map((vertex) => representatives[vertex]));

const objRows = (text, word) =>
  text
    .split("\n")
    .filter((line) => line.startsWith(`${word} `))
    .map((line) => line.split(" ").slice(1).map(parseFloat));

/** White noise, in which every ambiguous case of a cube turns up. */
const noise = (value) =>
  fc
    .tuple(
      cells,
      triple(fc.integer({ min: 3, max: 6 })),
      fc.array(value, { minLength: 216, maxLength: 216 }),
    )
    .map(([lattice, shape, values]) =>
      gridOf((_, p) => values[p], { lattice, shape, kind: "field" }),
    );
const uneven = fc.noBias(fc.integer({ min: -1000, max: 999 })).map((n) => n + 0.5);

describe.each([
  ["an oblique cell", RIGHT_HANDED, [0.5, 0.45, 0.52]],
  ["a left-handed cell", LEFT_HANDED, [0.5, 0.45, 0.52]],
  ["the corners of a left-handed cell", LEFT_HANDED, [0.03, 0.98, 0]],
])("a sphere in %s", (_, lattice, center) => {
  const [coarse, fine] = [24, 51].map((n) => isosurface(ball(lattice, center, n), 1 / Math.E));

  test("has the area 4πr² and the volume 4πr³/3, to second order in the step", () => {
    const errors = ({ area, volume }) => [
      area / (16 * Math.PI) - 1,
      volume / ((32 * Math.PI) / 3) - 1,
    ];
    // Flat facets of side h lie h²/6r inside the sphere on average, which costs (h/r)²/2 of the volume.
    expectClose(errors(fine), [0, 0], (6.3 / 51 / 2) ** 2 / 2);
    expect(Math.abs(errors(coarse)[1] / errors(fine)[1])).toBeGreaterThan(3);
  });

  test("is closed with Euler characteristic 2, and faces outwards", () => {
    expect(eulerOfClosed(periodicFaces(coarse))).toBe(2);
    const { vertices, normals, triangles, structure } = coarse;
    const radial = (vertex) =>
      normalize(
        fromCenter(structure.lattice.toFractional(vectorAt(vertices, vertex)), center, lattice),
      );
    expect(
      Math.min(...rowsOf(normals).map((normal, vertex) => dot(normal, radial(vertex)))),
    ).toBeGreaterThan(0.9999);
    const facing = rowsOf(triangles).map((corners) => {
      const [p, q, r] = corners.map((vertex) => vectorAt(vertices, vertex));
      return dot(cross(subtract(q, p), subtract(r, p)), radial(corners[0]));
    });
    expect(Math.min(...facing)).toBeGreaterThan(0);
  });
});

test("Schwarz's P surface has genus 3 and halves the cell", () => {
  const nodal = (f) => f.reduce((sum, u) => sum + Math.cos(2 * Math.PI * u + 0.1), 0);
  const surface = isosurface(gridOf(nodal, { lattice: box(1), shape: [40, 40, 40] }), 0);
  expect(eulerOfClosed(periodicFaces(surface))).toBe(-4);
  expectClose(surface.volume, 0.5, 1e-4);
  // The area of the nodal approximation to the minimal surface.
  expectClose(surface.area, 2.3526, 3e-3);
});

test("the surface of noise is closed and oriented, even where values equal the level", () => {
  fc.assert(
    fc.property(fc.oneof(noise(uneven), noise(fc.integer({ min: -1, max: 1 }))), (grid) => {
      const surface = isosurface(grid, 0);
      expect(Math.abs(eulerOfClosed(periodicFaces(surface)) % 2)).toBe(0);
      expect(rowsOf(surface.normals).every((normal) => Math.abs(norm(normal) - 1) < 1e-12)).toBe(
        true,
      );
    }),
  );
});

test("a supercell has as many times the area and the volume", () => {
  fc.assert(
    fc.property(noise(uneven), (grid) => {
      const [one, six] = [grid, tileGrid(grid, [2, 1, 3])].map((own) => isosurface(own, 100));
      expectClose([six.area / 6, six.volume / 6], [one.area, one.volume], 1e-9);
    }),
    { numRuns: 20 },
  );
});

test("an OBJ file of noise is watertight, and holds the volume", () => {
  fc.assert(
    fc.property(noise(uneven), (grid) => {
      const surfaces = [isosurface(grid, 200), isosurface(grid, -200)];
      const text = writeObj(surfaces);
      const [points, faces] = [objRows(text, "v"), objRows(text, "f")];
      eulerOfClosed(faces);
      const volume = faces
        .map((face) => face.map((n) => points[n - 1]))
        .reduce((sum, [p, q, r]) => sum + dot(p, cross(q, r)) / 6, 0);
      expectClose(volume, surfaces[0].volume + surfaces[1].volume, 1e-3);
    }),
    { numRuns: 20 },
  );
});

test("inside and outside fill the cell", () => {
  const grid = ball(LEFT_HANDED, [0, 0, 0], 20);
  const [above, below] = ["above", "below"].map((inside) => isosurface(grid, 0.4, { inside }));
  expectClose((above.volume + below.volume) / grid.structure.lattice.volume, 1, 1e-3);
  expectClose(isosurface(grid, 2, { inside: "below" }).volume, 234, 1e-9);
});

test("a level out of range is a warning, NaN an error, and a signal stops the work", () => {
  const grid = ball(RIGHT_HANDED, [0, 0, 0], 8);
  expect(isosurface(grid, 2)).toMatchObject({
    area: 0,
    volume: 0,
    warnings: [expect.stringContaining("to 1.000 e/Å³")],
  });
  const spoilt = gridOf((_, p) => (p === 5 ? NaN : p), { lattice: box(3), shape: [4, 4, 4] });
  expect(failureOf(() => isosurface(spoilt, 9)).code).toBe("missing-data");
  expect(failureOf(() => isosurface(grid, 0.5, { signal: AbortSignal.abort("stop") }))).toBe(
    "stop",
  );
});

test("signed data get a level of each sign, and a potential one", () => {
  const wave = (kind) =>
    gridOf(([u]) => Math.sin(2 * Math.PI * u), { lattice: box(3), shape: [8, 2, 2], kind });
  expect(isosurfaceLevels(wave("density"))).toEqual([0.2, -0.2]);
  expect(isosurfaceLevels(wave("density").scale(0.01))).toEqual([0.002, -0.002]);
  expect(isosurfaceLevels(wave("density"), { level: 0.5 })).toEqual([0.5, -0.5]);
  expect(isosurfaceLevels(wave("potential"))).toEqual([0]);
  expect(isosurface(wave("potential"), 0.5).inside).toBe("below");
  expect(isosurfaceLevels(ball(RIGHT_HANDED, [0, 0, 0], 8))).toEqual([0.2]);
});
