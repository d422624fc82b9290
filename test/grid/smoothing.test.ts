import { describe, expect, test } from "vitest";
import {
  applyFilter,
  filterSigma,
  fitFilter,
  fourierFilter,
  gaussianFilter,
  lowPassFilter,
  smoothDensity,
} from "bravais";
import { plotFilterFit } from "bravais/plot";
import { expectClose } from "../support/helpers.ts";
import { SKEWED, gridOf, noise, sample, wave, waveNumber } from "../support/waves.ts";

const SHAPE = [15, 21, 25];
const pointIn = (lattice) =>
  gridOf(SHAPE, new Float64Array(15 * 21 * 25).fill(900, 0, 1), { lattice });
const point = pointIn(SKEWED);
const gaussian = gaussianFilter(point, { sigma: 0.3 });
const powerLaw = fourierFilter(point, (g) => (g === 0 ? 1 : 0.7 * g ** -3));
const noisy = gridOf(
  [8, 9, 10],
  noise([8, 9, 10]).map((value) => 0.4 + value),
);

describe("fitFilter", () => {
  test("finds the width of a Gaussian peak", () => {
    const fit = fitFilter(gaussian);
    expectClose(fit.l0, Math.SQRT2 * Math.PI * 0.3, 1e-7);
    expectClose(filterSigma(fit, 1), 0.3, 1e-7);
  });

  test("finds a power law", () => {
    const { prefactor, exponent } = fitFilter(powerLaw, { filter: "power-law" });
    expectClose([prefactor, exponent], [0.7, -3], 1e-7);
  });

  test("a looser tolerance joins the shells that a rounded cell has split", () => {
    const shells = (b, tolerance) => {
      const cell = pointIn([
        [3, 0, 0],
        [0, b, 0],
        [0, 0, 3],
      ]);
      return fitFilter(gaussianFilter(cell, { sigma: 0.4 }), { tolerance }).shells.amplitudes
        .length;
    };
    expect(shells(3.000001)).toBeGreaterThan(shells(3));
    expect(shells(3.000001, 1e-4)).toBe(shells(3));
  });

  test("warns if split shells change the fit", () => {
    const fit = (b) => {
      const cell = pointIn([
        [3, 0, 0],
        [0, b, 0],
        [0, 0, 3],
      ]);
      return fitFilter(fourierFilter(cell, (g) => Math.exp(-g)));
    };
    expect(fit(3).warnings).toEqual([]);
    expect(fit(3.0000002).warnings).toEqual([expect.stringContaining("tolerance of 0.0001")]);
  });

  test.each([
    [() => fitFilter(lowPassFilter(point, { cutoff: 0 })), "too uniform"],
    [() => fitFilter(fourierFilter(point, (g) => 1 + g)), "do not fall off"],
    [() => fitFilter(gaussian.scale(-1)), "no count of electrons"],
    [() => fitFilter(gridOf(SHAPE, point.values, { kind: "potential" })), "must be a density"],
    [() => fitFilter(gridOf(SHAPE, point.values.with(5, NaN))), "NaN"],
    [() => fitFilter(gaussian, { filter: "powerLaw" }), "use gaussian, power-law"],
    [() => fitFilter(gaussian, "power-law"), "options are an object"],
    [() => fitFilter(gaussian, { tolerance: 0 }), "must be positive"],
  ])("bad input %# is refused", (call, message) => expect(call).toThrow(message));

  test.each([
    ["gaussian", gaussian],
    ["power-law", powerLaw],
  ])("the figure of an exact %s has its line through the first and last dots", (filter, grid) => {
    const [dots, line] = plotFilterFit(fitFilter(grid, { filter })).rows[0][0].marks;
    for (const axis of ["x", "y"])
      expectClose(line[axis], [dots[axis][0], dots[axis].at(-1)], 1e-6);
  });
});

describe("applyFilter", () => {
  const FILTERS = [
    { kind: "gaussian", l0: 0.2 },
    { kind: "power-law", prefactor: 1, exponent: -1 },
    { kind: "low-pass", cutoff: 7 },
    { kind: "none" },
  ];

  test.each(FILTERS)(
    "$kind clips and keeps the electrons, and leaves the target alone",
    (filter) => {
      const before = noisy.values.slice();
      const smoothed = applyFilter(noisy, filter);
      expect(Math.min(...smoothed.values)).toBe(0);
      expectClose(smoothed.integrate(), noisy.integrate(), 1e-10);
      expectClose(applyFilter(noisy, filter, { electrons: 8 }).integrate(), 8, 1e-10);
      const bare = applyFilter(noisy, filter, { clip: false, electrons: false });
      expect(Math.min(...bare.values)).toBeLessThan(0);
      expectClose(bare.integrate(), noisy.integrate(), 1e-10);
      expect(noisy.values).toEqual(before);
    },
  );

  test("a ceiling cuts a strong wave down in phase, and passes a weak one", () => {
    const [strong, weak] = [wave([2, 1, -1]), wave([0, 1, 0], 1)];
    const values = (height) => sample(SHAPE, (x) => 4 + height * strong(x) + 0.01 * weak(x));
    const cut = applyFilter(gridOf(SHAPE, values(3)), {
      kind: "power-law",
      prefactor: 0.5,
      exponent: -2,
    });
    // A cosine is two waves.
    expectClose(cut.values, values(2 * 4 * 0.5 * waveNumber(cut, [2, 1, -1]) ** -2), 1e-12);
  });

  test.each([
    ["collinear", { total: noisy.values, m: noise(noisy.shape, 5) }, "m"],
    ["up and down", { up: noisy.values, down: noise(noisy.shape, 5).map(Math.abs) }, "m"],
    [
      "non-collinear",
      { total: noisy.values, mx: noisy.values, my: noise(noisy.shape, 5), mz: noisy.values },
      "my",
    ],
  ])("%s magnetisation is filtered, but neither clipped nor scaled", (_, values, name) => {
    const grid = gridOf(noisy.shape, values);
    const smoothed = applyFilter(grid, FILTERS[0], { electrons: 100 });
    const blurred = gaussianFilter(grid.component(name), { sigma: filterSigma(FILTERS[0]) });
    expectClose(smoothed.component(name).values, blurred.values, 1e-13);
    expectClose(smoothed.integrate(), 100, 1e-10);
  });

  test("heavy clipping is reported", () => {
    expect(applyFilter(noisy, { kind: "none" }).warnings).toEqual([
      expect.stringContaining("clipping"),
    ]);
    expect(applyFilter(gaussian, { kind: "none" }).warnings).toEqual([]);
  });

  test.each([
    [undefined, {}, "expected a filter"],
    [{ kind: "gaussian" }, {}, "needs { l0 }"],
    [{ kind: "power-law", prefactor: 1 }, {}, "a power law needs"],
    [FILTERS[0], { multiplier: 0 }, "multiplier must be positive"],
    [FILTERS[0], { electrons: -1 }, "electrons must be positive"],
  ])("bad input %# is refused", (filter, options, message) => {
    expect(() => applyFilter(noisy, filter, options)).toThrow(message);
  });
});

test("a supercell lies under its own cell's ceiling, and so is not changed", () => {
  const lattice = SKEWED.with(
    2,
    SKEWED[2].map((x) => 2 * x),
  );
  const doubled = gridOf([15, 21, 50], Float64Array.of(...powerLaw.values, ...powerLaw.values), {
    lattice,
  });
  const smoothed = smoothDensity(powerLaw, doubled, { filter: "power-law", clip: false });
  expectClose(smoothed.values, doubled.values, 1e-8);
});

test("an orbital is no density, even if rounding makes its integral positive", () => {
  const orbital = gridOf([4, 1, 1], Float64Array.of(1, 1e-9, -1, 0));
  expect(() => applyFilter(orbital, { kind: "none" })).toThrow(/no count of electrons/);
  expect(() => fitFilter(orbital)).toThrow(/no count of electrons/);
});
