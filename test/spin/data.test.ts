import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as api from "bravais";
import { plotMomentHistogram, plotSpinParity, toSvg } from "bravais/plot";
import { OSZICAR } from "../support/constrained.ts";
import { between, expectClose, multiply, rowsOf, sumOf } from "../support/helpers.ts";

const meanOf = (values) => sumOf(values) / values.length;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

test("SAXIS turns moments and fields by Rz(α) Ry(β)", () => {
  const run = api.parseConstrainedMoments(OSZICAR);
  fc.assert(
    fc.property(between(-3.14, 3.14), between(0.01, 3.13), (alpha, beta) => {
      const [[ca, sa], [cb, sb]] = [alpha, beta].map((x) => [Math.cos(x), Math.sin(x)]);
      const turned = (flat) =>
        rowsOf(flat)
          .map(([x, y, z]) => [cb * x + sb * z, y, cb * z - sb * x])
          .flatMap(([x, y, z]) => [ca * x - sa * y, sa * x + ca * y, z]);
      const { energy, moments, fields } = api.spinConfigurationOf(run, {
        saxis: [3 * sb * ca, 3 * sb * sa, 3 * cb],
        energyKind: "e0",
        momentKind: "sphere",
        fieldScale: 2,
      });
      const doubled = turned(run.fields).map((field) => 2 * field);
      expectClose([energy, moments, fields], [-21.9, turned(run.sphereMoments), doubled], 1e-12);
    }),
  );
  expect(() => api.spinConfigurationOf(run, { saxis: [0, 0, 0] })).toThrow(/SAXIS/);
});

test("a shuffle keeps every configuration, and follows its seed", () => {
  const all = Array.from({ length: 20 }, (_, energy) => ({ energy }));
  const [first, again, other] = [3, 3, 4].map((seed) =>
    api.shuffleSpinConfigurations(all, { seed }),
  );
  expect([again, first.toSorted((a, b) => a.energy - b.energy)]).toEqual([first, all]);
  expect(other).not.toEqual(first);
});

describe("mean-field samples", () => {
  test.each([0.001, 0.3, 0.9, 0.9999])("at tau = %f solve m = L(3m/τ), either way round", (tau) => {
    const { magnetization, kappa } = api.meanFieldState({ tau });
    expectClose(
      [1 / Math.tanh(kappa) - 1 / kappa, (kappa * tau) / 3],
      [magnetization, magnetization],
      1e-12,
    );
    expectClose(api.meanFieldState({ magnetization }).tau, tau, 1e-10);
  });

  test.each([0.1, 0.5, 0.9, 1])("at tau = %f have ⟨e⟩ = m and ⟨cos² θ⟩ = 1 − 2τ/3", (tau) => {
    const axis = [2 / 7, -3 / 7, -6 / 7];
    const ordered = new Array(40_000).fill(axis.map((x) => 2 * x)).flat();
    const [{ moments, magnetization }] = api.sampleSpins(ordered, [{ tau }]);
    const spins = rowsOf(moments.map((x) => x / 2));
    const mean = axis.map((_, k) => meanOf(spins.map((spin) => spin[k])));
    // Four standard errors of 40 000 uniform directions.
    expectClose(
      mean,
      axis.map((x) => magnetization * x),
      0.012,
    );
    expectClose(meanOf(spins.map((spin) => dot(spin, axis) ** 2)), 1 - (2 * tau) / 3, 0.006);
    expectClose(meanOf(spins.map((spin) => Math.abs(dot(spin, spin) - 1))), 0, 1e-14);
  });

  test("are copies when frozen, but for the uniform atoms that are not fixed", () => {
    const ordered = [0, 0, 1, 0, 0, 2, 0, 3, 0, 0, 0, 0];
    const options = { uniformAtoms: [1, 2, 3], fixedAtoms: [2], count: 2000 };
    const samples = api.sampleSpins(ordered, [{ magnetization: 1 }], options);
    expect(rowsOf(samples[0].moments).toSpliced(1, 1)).toEqual(rowsOf(ordered).toSpliced(1, 1));
    expectClose(meanOf(samples.map(({ moments }) => moments[5] / 2)), 0, 0.06);
    expect(() => api.sampleSpins(ordered, [{ tau: 1 }], { fixedAtoms: [4] })).toThrow(/no atom 5/);
    expect(() => api.sampleSpins(ordered, [{ tau: -1 }])).toThrow(/tau/);
  });

  test("with a random axis are turned as a whole, by any rotation alike", () => {
    const options = { randomAxis: true, fixedAtoms: [0, 1, 2], count: 4000 };
    const identity = [1, 0, 0, 0, 1, 0, 0, 0, 1];
    const turns = api.sampleSpins(identity, [{ tau: 0.5 }], options).map(({ moments }) => moments);
    const [x, y, z] = rowsOf(turns[0]);
    expectClose(
      multiply(
        [x, y, z],
        x.map((_, k) => [x[k], y[k], z[k]]),
      ).flat(),
      identity,
      1e-14,
    );
    expectClose(x[1] * y[2] - x[2] * y[1], z[0], 1e-14);
    const means = identity.map((_, k) => meanOf(turns.map((turn) => turn[k])));
    expectClose(means, new Array(9).fill(0), 0.04);
  });
});

describe("parity", () => {
  const lists = [
    { observed: [1, 2, 6], predicted: [2, 2, 8] },
    { observed: [-1, 0], predicted: [-1, 0] },
  ];
  const torques = api.parseTorqueList("1 Fe 3 4 0 0 0 7\n2 Pt 0 0 0 0 1 0\n");

  test("has the errors of its definitions, whatever the zero", () => {
    const [{ rmse, r2, maxError, meanAbsoluteError, errorDeviation }] = api.energyParity(lists);
    expectClose(
      [rmse ** 2, r2, maxError, meanAbsoluteError, errorDeviation ** 2],
      [5 / 3, 1 - 5 / 14, 2, 1, 2 / 3],
      1e-14,
    );
    const firsts = [{}, { zero: "least" }, { zero: 4, per: 2 }].map(
      (options) => api.energyParity(lists, options)[0].predicted[0],
    );
    expect(firsts).toEqual([-1.5, 3, -1]);
  });

  test.each([
    [{ kind: "norm" }, [5, 0], [7, 1]],
    [{ kind: "dir" }, [0.6, 0.8, 0], [0, 0, 1]],
    [{ elements: ["Pt"] }, [0, 0, 0], [0, 1, 0]],
    [{ atoms: [0] }, [3, 4, 0], [0, 0, 7]],
  ])("of torques takes %o", (options, observed, predicted) => {
    const parity = api.torqueParity(torques, options);
    expectClose([parity.observed, parity.predicted], [observed, predicted], 1e-15);
  });

  test("refuses a choice that the list does not have", () => {
    expect(() => api.torqueParity(torques, { elements: ["Co"] })).toThrow(/no element "Co"/);
    expect(() => api.torqueParity(torques, { atoms: [2] })).toThrow(/no atom 3/);
  });

  test("is drawn in meV, and highlights a point in the series that have it", () => {
    const figure = plotSpinParity(api.energyParity(lists), { highlight: [2] });
    const [[{ x, marks }]] = figure.rows;
    expect(x).toMatchObject({ range: [-2510, 4510], label: "Observed energy (meV)" });
    expect(marks.at(-1)).toMatchObject({ x: [2500], y: [4500] });
    expect(toSvg(plotSpinParity(api.energyParity(lists, { per: 16 })))).toContain(
      "energy / 16 (meV)",
    );
    expect(() => plotSpinParity(api.energyParity(lists), { highlight: [3] })).toThrow(/no point 4/);
  });

  test("colours points by the count in their bin, over all series", () => {
    const parities = api.energyParity(
      [[1, 1.1, 9], [1.2]].map((observed) => ({ observed, predicted: observed })),
      { zero: 0 },
    );
    const draw = (density) => plotSpinParity(parities, { density }).rows[0][0];
    const { marks, colorKey } = draw({ bins: 4, colorMap: "plasma_r" });
    expect([colorKey.range, marks.at(-1).x[0]]).toEqual([[0, 3], 9000]);
    expect(marks.at(-1).color.slice(1)).toEqual(new Array(3).fill("#0d0887"));
    expect(() => draw({ colorMap: "jet" })).toThrow(/viridis/);
    expect(() => draw({ bins: 0.5 })).toThrow(/bins/);
  });
});

describe("a histogram of moments", () => {
  const setOf = (...sizes) => sizes.map((size) => ({ moments: [0, size, 0, 9, 0, 0] }));
  const histogramOf = (sets, options) => api.momentHistogram(sets, { atoms: [0], ...options });

  test("has half-open bins, and the statistics of each set and of all", () => {
    const histogram = histogramOf([setOf(0.1, 0.3), setOf(0.3, 0.5, 7)], {
      configurations: [0, 1],
      binWidth: 0.1,
      upper: 0.5,
    });
    const { sets, pooled, warnings } = histogram;
    expect([pooled.counts, warnings]).toEqual([
      [0, 1, 0, 2, 0],
      ["the bins leave out 1 of the 4 moments"],
    ]);
    expectClose(
      [sets[1].mean, pooled.mean, pooled.variance, pooled.mode],
      [0.4, 0.3, 0.08 / 3, 0.3],
      1e-15,
    );
    const figure = plotMomentHistogram(histogram, { lines: [0.25], labels: ["cold", "hot"] });
    expect(figure.rows[0][0].marks[0].y).toEqual([0, 1, 1, 0, 0, 1, 1, 0]);
    expect(toSvg(figure)).toContain("hot");
  });

  test.each([
    [[1, 2, 3, 4, 5, 6, 7, 8], 3.5],
    [[1, 1, 1, 1, 1, 1, 1, 3], 3.49 / Math.sqrt(8)],
    [[2, 2], 0.1],
    [[2, 2.000004], 6e-6],
  ])("of %j has bins %f wide", (sizes, width) => {
    expectClose(histogramOf([setOf(...sizes)]).binWidth, width, 1e-10);
  });
});
