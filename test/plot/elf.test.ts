import { expect, test } from "vitest";
import { badelf, elfAnalysis, sliceGrid } from "bravais";
import {
  plotBadelfSites,
  plotBadelfSlice,
  plotBifurcationTree,
  toPlotly,
  toSvg,
} from "bravais/plot";
import { cavity, hill, model, sample, tiled } from "../support/elf.ts";

const marksOf = (figure, kind) => figure.rows[0][0].marks.filter((mark) => mark.kind === kind);
const textsOf = (figure) => marksOf(figure, "text")[0].texts.map((text) => text.trim());

test("each feature ends at its peak, under its name and electrons", () => {
  const analysis = elfAnalysis(...sample("water"), { vacuum: 1e-3 });
  const figure = plotBifurcationTree(analysis);
  expect(textsOf(figure).sort()).toEqual([
    ...Array(2).fill("O lone pair, 2.32 e"),
    ...Array(2).fill("O–H bond, 1.67 e"),
  ]);
  expect(marksOf(figure, "dots")[0].x.toSorted()).toEqual([0.92105, 0.92105, 0.99166, 0.99166]);
  expect(textsOf(plotBifurcationTree(analysis, { minElectrons: 2 }))).toHaveLength(2);
  expect(() => plotBifurcationTree(analysis, { minElectrons: 9 })).toThrow(/no feature holds/);
  expect(() => plotBifurcationTree({})).toThrow(/expected the result/);
  expect(toPlotly(figure).data.length).toBeGreaterThan(1);
});

test("the copies in a supercell are drawn once, with their count", () => {
  const hills = [hill([0, 0, 0], 0.8, 1.6), hill([3, 3, 3], 0.9, 1.2)];
  const grids = model([6, 6, 6], [["Na", [0, 0, 0]]], hills, { step: 0.5 });
  const figure = plotBifurcationTree(elfAnalysis(...grids.map((grid) => tiled(grid, [2, 2, 2]))));
  expect(textsOf(figure).sort()).toEqual([
    expect.stringMatching(/^Bare electron, .* \(×8\)$/),
    expect.stringMatching(/^Na shell, .* \(×8\)$/),
  ]);
  expect(toSvg(figure)).toContain("Network");
});

test("electride sites are drawn like atoms, in 3-D and on a slice", () => {
  const result = badelf(...cavity());
  const labels = (figure, kind) => marksOf(figure, kind).flatMap(({ label }) => label ?? []);
  const [mesh] = marksOf(plotBadelfSites(result, { select: { electrides: [0] } }), "mesh");
  expect((Math.min(...mesh.x) + Math.max(...mesh.x)) / 2).toBeCloseTo(3, 1);
  const slice = plotBadelfSlice(result, sliceGrid(result.elf, "c", 0.5));
  expect(labels(slice, "area")).toEqual(["Na basin", "e basin"]);
  expect(() => plotBadelfSites(result.analysis)).toThrow(/expected the result of badelf/);
});
