import { describe, expect, test } from "vitest";
import {
  GIGAPASCAL,
  geneticSearch,
  parseExtxyz,
  parseMlLogfile,
  publishedPotential,
} from "bravais";
import { plotErrorHistory, plotFit, plotParity, plotSearch, toPlotly, toSvg } from "bravais/plot";
import { layOut } from "../../src/plot/layout.ts";
import { legendMarks, plainText } from "../../src/plot/legend.ts";
import { example, expectClose } from "../support/helpers.ts";

const legend = (panel) => legendMarks(panel).map(({ label }) => plainText(label));
const labelled = (panel, text) => panel.marks.find(({ label }) => label === text);

describe("a parity plot", () => {
  const series = [
    { label: "A", reference: [0, 10, 20, NaN], predicted: [3, 6, 20, 1], highlight: [1] },
    { reference: [5], predicted: [7] },
  ];

  test.each([{}, { width: 400, height: 200 }, { width: 160, title: "T" }])(
    "is square with %j",
    (options) => {
      const [{ box, panel }] = layOut(plotParity(series, options)).panels;
      expectClose(box.width, box.height, 1e-9);
      expect(panel.x.range).toEqual(panel.y.range);
    },
  );

  test("has the RMSE of all finite pairs in its legend, also of those outside the axes", () => {
    const figure = plotParity(series, {
      unit: "meV",
      quantity: "torque",
      range: [-1, 11],
      tickInterval: 5,
    });
    const [[panel]] = figure.rows;
    expect(legend(panel)).toEqual(["A: RMSE 2.89 meV", "RMSE 2 meV"]);
    expect([panel.x.label, panel.y.ticks.map(({ at }) => at + 0)]).toEqual([
      "Reference torque (meV)",
      [0, 5, 10],
    ]);
    expect(panel.marks.at(-1)).toMatchObject({ x: [10], y: [6] });
    expect(figure.warnings.join()).toMatch(/NaN.*outside/);
    expect(legend(plotParity(series, { legend: false }).rows[0][0])).toEqual([]);
  });

  test("thins a dense cloud but keeps its outlier", () => {
    const reference = Array.from({ length: 50000 }, (_, i) => i / 50000);
    const dots = plotParity([{ reference, predicted: reference.with(7, 0.9) }]).rows[0][0].marks[1];
    expect(dots.x.length).toBeLessThan(500);
    expect(dots.x).toContain(7 / 50000);
  });

  test.each([
    [[], {}],
    [[{ reference: [1], predicted: [] }], {}],
    [[{ reference: [1], predicted: [1], highlight: [1] }], {}],
    [series, { range: [1, 1] }],
    [series, { tickInterval: 1e-9 }],
  ])("refuses bad input %#", (list, options) => {
    expect(() => plotParity(list, options)).toThrow(
      expect.objectContaining({ code: "invalid-argument" }),
    );
  });
});

test("a fit's panels show known offsets in their own units", () => {
  const frames = parseExtxyz(example("training/si-test.extxyz.gz")).map((frame) => ({
    ...frame,
    energy: frame.energy + 0.002 * frame.structure.atomCount,
    forces: frame.forces.map((value) => value + 0.1),
    stress: frame.stress.map((value) => value - 3 * GIGAPASCAL),
  }));
  const potential = publishedPotential("stillinger-weber", ["Si"]);
  const [panels] = plotFit(potential, { Training: [], Test: frames }).rows;
  expect(panels.flatMap(legend)).toEqual([
    "Test: RMSE 2 meV/atom",
    "Test: RMSE 0.1 eV/Å",
    "Test: RMSE 3 GPa",
  ]);
  expect(
    plotFit(potential, { Test: frames.map((frame) => ({ ...frame, stress: undefined })) }).rows[0],
  ).toHaveLength(2);
});

test("a search shows its history, and the best member's errors as shares of the initial ones", () => {
  const plain = geneticSearch(([x]) => x * x, [{ min: -1, max: 1 }], { generations: 3 });
  expect(labelled(plotSearch(plain).rows[0][0], "Best").y).toEqual(
    plain.history.map(({ best }) => best),
  );
  const trials = [
    { objective: 4, energy: 2, force: 2 },
    { objective: 3.5, energy: 3, force: 0.5 },
  ];
  const history = trials.map(({ objective }) => ({ best: objective, median: 5 }));
  const [[, shares]] = plotSearch({ history, trials, initial: trials[0] }).rows;
  expect(legend(shares)).toEqual(["Energy", "Force"]);
  expect(labelled(shares, "Force").y).toEqual([100, 25]);
});

test("an error history is logarithmic, with ticks at the values that they name", () => {
  const log = parseMlLogfile(example("training/ML_LOGFILE.gz"));
  const figure = plotErrorHistory(log);
  const [force, energy] = figure.rows[0];
  expectClose(
    10 ** labelled(energy, "Training RMSE").y.at(-1),
    1000 * log.errors.at(-1).energy,
    1e-12,
  );
  expect(labelled(force, "Calculated").x).toEqual(log.errors.map(({ step }) => step));
  for (const { at, label } of force.y.ticks) expectClose(10 ** at, Number(plainText(label)), 1e-12);
  expect(toSvg(figure) + JSON.stringify(toPlotly(figure))).not.toContain("NaN");
});

test("a history without steps is counted by entry, and an empty one is an error", () => {
  const estimates = [1, 2].map((value) => ({ step: undefined, value, threshold: 3 }));
  const errors = [{ step: undefined, energy: 1, force: 1, stress: 1 }];
  const { rows } = plotErrorHistory({
    errors,
    predictedErrors: estimates,
    spillingFactors: estimates,
  });
  expect([rows.length, rows[0][0].x.label]).toEqual([2, "Entry in the log"]);
  expect(labelled(rows[0][0], "Training RMSE")).toMatchObject({ kind: "dots", x: [2] });
  expect(() => plotErrorHistory({ errors: [], predictedErrors: [] })).toThrow("no error");
});
