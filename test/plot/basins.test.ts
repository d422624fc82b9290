import { expect, test } from "vitest";
import { baderAnalysis, baderPartition, sliceGrid, sliceGridThrough } from "bravais";
import { plotBasinSlice, plotBasins, toPlotly, toSvg } from "bravais/plot";
import { measureMesh } from "../../src/numeric/triangle-mesh.ts";
import { pair } from "../support/basins.ts";
import { box, gridOf } from "../support/grids.ts";
import { expectClose, failureOf } from "../support/helpers.ts";

// Slabs 2 Å thick, about x = 0 and x = 2 Å, whose faces lie halfway between grid points.
const slabs = gridOf(([x]) => 2 + Math.cos(4 * Math.PI * x), {
  lattice: box(4, 3, 3),
  shape: [42, 30, 30],
  fractional: [0, 0.5].map((x) => [x, 0.5, 0.5]),
  species: ["Li", "F"],
});
const partition = baderPartition(slabs, { persistence: 0 });
const marksOf = (figure, kind) => figure.rows[0][0].marks.filter((mark) => mark.kind === kind);
const extent = (values) => {
  const finite = values.filter(Number.isFinite).sort((a, b) => a - b);
  return [finite[0], finite.at(-1)];
};

test("on a slice, a region ends at the minima of the density", () => {
  const figure = plotBasinSlice(partition, sliceGrid(slabs, "c", 0.5));
  const areas = marksOf(figure, "area");
  expect(areas.map(({ label }) => label)).toEqual(["Li basin", "F basin"]);
  expectClose(
    [extent(areas[1].x), extent(areas[1].y)],
    [
      [1, 3],
      [0, 3],
    ],
    0.01,
  );
  expect(figure.warnings).toEqual(partition.warnings);
  expect(toSvg(figure)).toContain("F basin");
});

test("a slice through three points shows the selected basin and its images", () => {
  const slice = sliceGridThrough(
    slabs,
    [
      [0, 0, 0],
      [2, 0, 0],
      [0, 1, 1],
    ],
    { margin: 0 },
  );
  const options = { select: { basins: [1] }, basinColors: ["#000000"], lines: false };
  const [area, ...others] = marksOf(plotBasinSlice(partition, slice, options), "area");
  expect([area.label, others]).toEqual(["Basin 2", []]);
  expectClose(extent(area.x), [1, 7], 0.01);
});

test("in 3-D, a region is whole around its nucleus, and has its volume", () => {
  const figure = plotBasins(partition, { select: { atoms: [0] } });
  const [{ x, y, z, triangles }] = marksOf(figure, "mesh");
  // Within one sample of the box.
  expectClose(
    [x, y, z].map(extent),
    [
      [-1, 1],
      [0, 3],
      [0, 3],
    ],
    0.06,
  );
  const vertices = Float64Array.from(x.flatMap((_, n) => [x[n], y[n], z[n]]));
  // Smoothing takes a little off the edges.
  expectClose(measureMesh({ vertices, triangles }).volume / 18, 1, 0.05);
  expect(toPlotly(figure).data.some(({ type }) => type === "mesh3d")).toBe(true);
});

test.each([
  [() => plotBasins(baderAnalysis(pair)), /baderPartition/],
  [() => plotBasins(partition, { opacity: 0 }), /opacity/],
  [() => plotBasins(partition, { basinColors: ["red", "blue"] }), /#rrggbb/],
  [() => plotBasinSlice(partition, sliceGrid(pair, "a", 0)), /another cell/],
])("what cannot be drawn is refused (%#)", (draw, message) => {
  expect(failureOf(draw).message).toMatch(message);
});
