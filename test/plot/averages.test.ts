import { expect, test } from "vitest";
import { planarAverage, potentialStep } from "bravais";
import {
  plotBandAlignment,
  plotOnSitePotentials,
  plotPotentialStep,
  plotProfile,
  plotWorkFunction,
  toPlotly,
  toSvg,
} from "bravais/plot";
import { expectClose } from "../support/helpers.ts";
import { interfacePotential, slabPotential } from "../support/slabs.ts";

const marksOf = (figure, kind) =>
  figure.rows.flat().flatMap(({ marks }) => marks.filter((mark) => mark.kind === kind));
const wordsOf = (figure) => toSvg(figure).replace(/<[^>]*>/g, "");
const oxide = { name: "ZnO", ionisationPotential: 7.7, electronAffinity: 4.4 };

test("a profile spans the whole cell, under the unit of its grid", () => {
  const figure = plotProfile({ values: planarAverage(slabPotential()) });
  expectClose(figure.rows[0][0].x.range, [0, 35], 1e-12);
  expect(wordsOf(figure)).toContain("Potential energy (eV)");
});

test("the step's arrow runs from the first level to the second, where that is read", () => {
  const figure = plotPotentialStep(potentialStep(interfacePotential(), [0.26, -0.25]));
  const [{ x, y, tips }] = marksOf(figure, "arrows");
  expectClose([x[0], y[0], tips.y[0]], [37.5, 1, -0.5], 1e-3);
  expect(wordsOf(figure)).toContain("ΔV = −1.50 eV");
  expect(toPlotly(figure).data.length).toBeGreaterThan(3);
});

test("each face has an arrow from the Fermi energy to its plateau", () => {
  const arrows = marksOf(plotWorkFunction(slabPotential({ step: 1 }), -1), "arrows");
  expectClose(
    arrows.flatMap(({ y, tips }) => [y[0], tips.y[0]]),
    [-1, 5, -1, 4],
    1e-3,
  );
});

test("a work function without a plateau says so in the figure", () => {
  expect(wordsOf(plotWorkFunction(slabPotential(), -1, { axis: "a" }))).toContain("no plateau");
});

test("the bars end at −IP and −EA, and a negative affinity lies above the vacuum level", () => {
  const [valence, conduction] = marksOf(plotBandAlignment([oxide]), "area");
  expect([valence.y[1], conduction.y[0], conduction.y[1]]).toEqual([-7.7, 0, -4.4]);
  const diamond = plotBandAlignment([
    { name: "C", ionisationPotential: 4.2, electronAffinity: -1.3 },
  ]);
  expect(diamond.rows[0][0].y.range[1]).toBeGreaterThan(1.3);
  expect(wordsOf(diamond)).toContain("Vacuum");
  expect(() => plotBandAlignment([{ ...oxide, electronAffinity: 9 }])).toThrow(/cannot be less/);
  expect(() => plotBandAlignment([{ name: "ZnO" }])).toThrow(/ionisationPotential/);
});

test("the histograms count every atom once, species by species, and tell of NaN", () => {
  const sites = [
    ["O", -60],
    ["O", -60.001],
    ["O", -59],
    ["Zn", -5],
    ["Zn", NaN],
  ].map(([species, ball]) => ({ species, ball }));
  const figure = plotOnSitePotentials(sites);
  const heights = marksOf(figure, "area").map(({ y }) => y.filter((_, n) => n % 5 === 1));
  expect(heights).toEqual([[2, 1], [1]]);
  expect(figure.warnings).toEqual([expect.stringMatching(/NaN/)]);
});
