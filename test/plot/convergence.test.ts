import { plotBands, plotConvergence, plotDos } from "bravais/plot";
import { readFileSync } from "node:fs";
import { parseVasprun } from "bravais";
import { expect, test } from "vitest";

const curves = (steps) => plotConvergence(steps).rows[0].map(({ marks }) => marks[0].y);

test("the panels hold the energy above the last, the largest force, and the last step's changes", () => {
  const [energies, forces, changes] = curves([
    { energy: -1, forces: Float64Array.of(1, 0, 0, 6, 0, 8), electronicEnergies: [5, 0] },
    { energy: -3, forces: Float64Array.of(0, -1, 0, 0, 0, 0), electronicEnergies: [98, -2, -3] },
  ]);
  expect(energies).toEqual([2, 0]);
  expect(forces).toEqual([1, 0]);
  expect(changes).toEqual([NaN, 2, 0]);
});

test("what is unknown has no panel, and nothing at all is an error", () => {
  expect(curves([{ energy: 1 }, { energy: 0 }])).toEqual([[1, 0]]);
  expect(() => plotConvergence([{ energy: 1 }])).toThrow(/two steps or more/);
});

test("a run without spin has none to choose", () => {
  const run = parseVasprun(
    readFileSync(new URL("../../examples/data/si-bands/vasprun.xml.gz", import.meta.url)),
  );
  expect(() => plotBands(run.bands, { spin: "up" })).toThrow(/collinear/);
  expect(() => plotDos(run.dos, { spin: "down" })).toThrow(/collinear/);
});
