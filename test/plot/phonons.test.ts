import { expect, test } from "vitest";
import {
  KPointPath,
  diffusionCoefficients,
  elasticConstants,
  equationOfState,
  forceConstants,
  gammaModes,
  harmonicThermodynamics,
  meanSquaredDisplacement,
  pairCorrelation,
  phononDispersion,
  phononDos,
  phononMesh,
  rattle,
  thermalExpansion,
} from "bravais";
import * as plot from "bravais/plot";
import { copper } from "../support/crystals.ts";
import { chain, expectWithin, springs } from "../support/harmonic.ts";

/** The first panel, once the figure has been drawn. */
function panelOf(figure) {
  expect(plot.toSvg(figure)).not.toMatch(/NaN|undefined/);
  return figure.rows[0][0];
}
const labelsOf = ({ marks }) => marks.flatMap(({ label }) => label ?? []);

const buckling = forceConstants(chain, springs(3, 2.1), { supercell: [3, 1, 1] });
const mesh = phononMesh(buckling);

test("a dispersion breaks where the path jumps, and shows imaginary branches in the unit asked for", () => {
  const points = [0, 0.1, 0.4, 0.5].flatMap((q) => [q, 0, 0]);
  const bands = phononDispersion(
    buckling,
    new KPointPath({ lattice: chain.lattice, points, breaks: [2] }),
  );
  const figure = plot.plotPhononBands(bands, { unit: "meV", dos: phononDos(mesh) });
  const { marks, y } = panelOf(figure);
  expect(marks.at(-1).y.map(Number.isNaN)).toEqual([false, false, true, false, false]);
  expect(marks.at(-1).y[0]).toBeCloseTo(4.135667696 * bands.frequenciesTHz.data[5], 9);
  expect(y.range[0]).toBeLessThan(4.135667696 * bands.frequenciesTHz.data[0]);
  expect(labelsOf(figure.rows[0][1])).toEqual(["All", "Na", "Cl"]);
  expect(() => plot.plotPhononBands(mesh)).toThrow("needs a path");
});

test("a density of states keeps its integral in another unit", () => {
  const [{ x, y }] = panelOf(plot.plotPhononDos(phononDos(mesh), { unit: "cm-1" })).marks;
  expect(y.reduce((a, b) => a + b) * (x[1] - x[0])).toBeCloseTo(6, 6);
  expect(() => plot.plotPhononDos(mesh)).toThrow("expected the result of phononDos");
});

test("modes are told apart, and one is drawn as opposite arrows", () => {
  const gamma = gammaModes(buckling);
  expect(labelsOf(panelOf(plot.plotGammaModes(gamma)))).toEqual([
    "Vibration",
    "Imaginary",
    "Translation",
  ]);
  const { x, tips } = panelOf(plot.plotMode(gamma, 5)).marks.at(-1);
  expect((tips.x[0] - x[0]) / (tips.x[1] - x[1])).toBeCloseTo(-35.45 / 22.989769, 6);
  expect(plot.plotMode(gamma, 0).rows[0][0].title).toMatch(/\di THz/);
  expect(() => plot.plotMode(gamma, 6)).toThrow("no mode 6");
});

test("thermal and mechanical curves pass through their data", () => {
  const thermal = harmonicThermodynamics(mesh, [300, 0]);
  expect(panelOf(plot.plotHarmonicThermodynamics(thermal)).marks[0].y).toEqual(
    [...thermal.freeEnergy].reverse(),
  );
  const potential = springs(2, 3.6 / Math.SQRT2);
  const [line, dots] = panelOf(plot.plotEquationOfState(equationOfState(copper, potential))).marks;
  expectWithin([Math.min(...line.y), dots.y[4]], [0, 0], 0.01);
  const elastic = elasticConstants(copper, potential);
  for (const { y } of panelOf(plot.plotYoungsModulus(elastic)).marks)
    expect(y[90]).toBeCloseTo(1 / elastic.compliancePerGPa[0][0], 5);
  const expansion = thermalExpansion(
    [100, 200].map((temperature) => ({ temperature, volume: 50 + temperature / 100 })),
  );
  expectWithin(panelOf(plot.plotThermalExpansion(expansion)).marks[0].y, [51, 52], 1e-12);
});

test("trajectory figures have a curve for each pair or species", () => {
  const frames = [1, 2, 3, 4, 5, 6].map((seed) => rattle(chain, 0.1, { seed }));
  const correlation = pairCorrelation(frames);
  expect(labelsOf(panelOf(plot.plotPairCorrelation(correlation)))).toEqual([
    "Na–Na",
    "Na–Cl",
    "Cl–Cl",
    "All",
  ]);
  expect(
    panelOf(plot.plotPairCorrelation(correlation, { coordination: true })).marks[1].y.at(-1),
  ).toBe(2);
  const msd = meanSquaredDisplacement(frames, { frameInterval: 500 });
  const { marks } = panelOf(
    plot.plotMeanSquaredDisplacement(msd, { diffusion: diffusionCoefficients(msd) }),
  );
  expect(marks.map(({ x }) => x.at(-1))).toEqual([2.5, 2.5, 1.5, 1.5]);
});
