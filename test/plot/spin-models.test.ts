import { expect, test } from "vitest";
import { pairInteractions, runSpinMonteCarlo, scanSpinConvergence } from "bravais";
import { plotExchange, plotSpinConvergence, plotSpinMonteCarlo, toSvg } from "bravais/plot";
import {
  nearestNeighbours,
  randomModel,
  simpleCubic,
  systemOf,
  trainingSet,
  wurtzite,
} from "../support/spin-models.ts";

const model = randomModel(systemOf(wurtzite, { isotropic: true }));
const dotsOf = (figure, panel = 0) =>
  figure.rows[0][panel].marks.filter(({ kind }) => kind === "dots");

test("J is drawn in meV, with a series for each pair of species", () => {
  expect(
    dotsOf(plotExchange(model))
      .map(({ label }) => label)
      .sort(),
  ).toEqual(["Mn–Mn", "Mn–Te", "Te–Te"]);
  const species = ["Mn", "Mn"];
  const figure = plotExchange([model, model], {
    species,
    labels: ["a", "<b>"],
    invertSign: true,
    half: true,
    exchangeRange: [-0.05, undefined],
  });
  const [{ distance, exchange }] = pairInteractions(model, { species });
  expect(dotsOf(figure)[1]).toMatchObject({ x: [distance], y: [-500 * exchange], label: "<b>" });
  expect(figure.rows[0][0].y.range[0]).toBe(-50);
  expect(toSvg(figure)).not.toContain("<b>");
  expect(dotsOf(plotExchange(model, { legend: false }))[0].label).toBeUndefined();
  expect(() => plotExchange(model, { labels: [] })).toThrow(/need 1 labels/);
  expect(() => plotExchange(model, { exchangeRange: [1, 0] })).toThrow(/cannot run/);
});

test("convergence has a panel for each error, and a failed fit leaves a gap", () => {
  const scan = scanSpinConvergence(model.basis, trainingSet(model, 12, 0.001), [1, 8, 12], {
    torqueWeight: 0,
  });
  const figure = plotSpinConvergence(scan, { title: "Fit" });
  expect(dotsOf(figure, 1)[0].y).toEqual(scan.points.map(({ energyRmse }) => 1000 * energyRmse));
  expect(toSvg(figure)).not.toContain("NaN");
  expect(() => plotSpinConvergence(model)).toThrow(/scanSpinConvergence/);
});

test.each([
  [-100, 1],
  [100, 2],
])("Monte Carlo with J = %d K has %i curves of order", (kelvin, count) => {
  const cube = nearestNeighbours(simpleCubic.supercell([2, 2, 2]), 2.1, kelvin);
  const run = runSpinMonteCarlo(cube, {
    size: [2, 2, 2],
    temperatures: [50, 130, 210],
    sweeps: 500,
  });
  const figure = plotSpinMonteCarlo(run);
  expect(dotsOf(figure)).toHaveLength(count);
  expect(dotsOf(figure, 1)[0].y).toEqual(run.points.map(({ heatCapacity }) => heatCapacity));
  expect(toSvg(figure)).toContain(`${Math.round(run.ordering.temperature)} K`);
});
