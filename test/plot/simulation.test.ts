import { relax, runDynamics } from "bravais";
import { plotDynamics, plotRelaxation, toPlotly, toSvg } from "bravais/plot";
import { expect, test } from "vitest";
import { expectClose } from "../support/helpers.ts";
import { cubicCopper, icosahedron, metal, obliqueCopper } from "../support/simulation.ts";

function labelsOf(figure) {
  expect(toSvg(figure) + JSON.stringify(toPlotly(figure))).not.toMatch(/NaN|Infinity/);
  return figure.rows
    .flat()
    .map(({ y: { label } }) => (label[0].text ?? label).replace(/ \(.*/, ""));
}

test("a relaxation shows what was free, on logarithmic axes, with its warnings", () => {
  const result = relax(obliqueCopper, metal, { maxSteps: 4 });
  const figure = plotRelaxation(result);
  expect(labelsOf(figure)).toEqual(["Energy − lowest", "Largest force"]);
  expectClose(
    figure.rows[0][1].marks[0].y.map((y) => 10 ** y),
    result.history.map(({ maxForce }) => maxForce),
    1e-12,
  );
  expect(figure.warnings).toEqual(result.warnings);
  const pressed = relax(obliqueCopper, metal, { cell: "full", fixAtoms: true, pressureGPa: 1 });
  expect(labelsOf(plotRelaxation(pressed))).toEqual([
    "Enthalpy − lowest",
    "Largest stress",
    "Volume",
  ]);
  expect(labelsOf(plotRelaxation(relax(cubicCopper(1), metal)))).toHaveLength(2);
  expect(() => plotRelaxation(obliqueCopper)).toThrow(/result of relax/);
});

test("a run shows a volume only if it varies, a pressure only with a cell, and a thermostat's target", () => {
  const figureOf = (structure, ensemble) =>
    plotDynamics(
      runDynamics(structure, metal, { ensemble, temperature: 300, timeStep: 2, steps: 50 }),
    );
  const npt = figureOf(obliqueCopper, "npt");
  expect(labelsOf(npt)).toEqual([
    "Temperature",
    "Potential energy",
    "Pressure",
    "Volume",
    "Δ conserved energy",
  ]);
  expect(npt.rows[0][0].marks[1]).toMatchObject({
    x: [0, 0.02, 0.04, 0.06, 0.08, 0.1],
    y: Array(6).fill(300),
  });
  const cluster = figureOf(icosahedron("Cu", 2.5), "nve");
  expect(labelsOf(cluster)).toEqual(["Temperature", "Potential energy", "Δ conserved energy"]);
  expect(cluster.rows[0][0].marks).toHaveLength(1);
  expect(() => plotDynamics([])).toThrow(/two frames/);
});

test("a long run is thinned, but keeps a spike", () => {
  const samples = Array.from({ length: 200_000 }, (_, time) => ({
    ...{ time, temperature: time === 54_321 ? 999 : 300 + Math.sin(time) },
    ...{ energy: 0, pressureGPa: 0, conservedEnergy: 0, volume: 1 },
  }));
  const [{ x, y }] = plotDynamics(samples).rows[0][0].marks;
  expect(x.length).toBeLessThan(2100);
  expect(x[y.indexOf(999)]).toBe(54.321);
});
