import { describe, expect, test } from "vitest";
import {
  fourierCoefficient,
  fourierFilter,
  fourierTransform,
  gaussianFilter,
  inverseFourierTransform,
  lowPassFilter,
  resampleGrid,
} from "bravais";
import { expectClose } from "../support/helpers.ts";
import { gridOf, largestDifference, noise, sample, wave, waveNumber } from "../support/waves.ts";

const SHAPE = [12, 11, 10];
const LONG = [1, -1, 0];
const SHORT = [-4, 3, 2];
const mixture = (long, short) => (x) => 2 + long * wave(LONG)(x) + short * wave(SHORT)(x);
const twoWaves = gridOf(SHAPE, sample(SHAPE, mixture(1, 1)));
const [gLong, gShort] = [LONG, SHORT].map((m) => waveNumber(twoWaves, m));

const expectValues = (grid, at) =>
  expect(largestDifference(grid.values, sample(grid.shape, at))).toBeLessThan(1e-12);

describe("the Fourier transform of a grid", () => {
  test("gives cos(G·r + φ) the coefficients exp(±iφ)/2, and the mean to G = 0", () => {
    const spectrum = fourierTransform(twoWaves);
    const at = (m) => Object.values(fourierCoefficient(spectrum, m));
    const [cos, sin] = [Math.cos(0.4) / 2, Math.sin(0.4) / 2];
    expectClose(at([0, 0, 0]), [2, 0], 1e-14);
    expectClose(at(SHORT), [cos, sin], 1e-14);
    expectClose(at([4, -3, -2]), [cos, -sin], 1e-14);
    expectClose(at([4, 3, 2]), [0, 0], 1e-14);
  });

  test("shares the edge of the band between +N/2 and −N/2", () => {
    const spectrum = fourierTransform(gridOf([2, 1, 1], Float64Array.of(1, -1)));
    for (const h of [1, -1]) expect(fourierCoefficient(spectrum, [h, 0, 0]).real).toBe(0.5);
    expect(() => fourierCoefficient(spectrum, [2, 0, 0])).toThrow(
      "up to ±(1, 0, 0), not (2, 0, 0)",
    );
  });

  test("is undone by its inverse, which leaves the coefficients alone", () => {
    const spectrum = fourierTransform(twoWaves);
    const before = spectrum.coefficients.slice();
    expectValues(inverseFourierTransform(spectrum), mixture(1, 1));
    expect(spectrum.coefficients).toEqual(before);
    expect(() => inverseFourierTransform(twoWaves)).toThrow("result of fourierTransform");
    expect(() => inverseFourierTransform({ ...spectrum, shape: [2, 2, 2] })).toThrow("16 numbers");
  });
});

describe("linear filters", () => {
  test("a Gaussian damps each wave by exp(−G²σ²/2)", () => {
    const damping = (g) => Math.exp(-((g * 0.2) ** 2) / 2);
    expectValues(
      gaussianFilter(twoWaves, { sigma: 0.2 }),
      mixture(damping(gLong), damping(gShort)),
    );
  });

  test("a Gaussian turns a point into a peak of height (2πσ²)^(−3/2)", () => {
    const shape = [36, 40, 42];
    const point = gridOf(shape, new Float64Array(36 * 40 * 42).fill(1, 0, 1));
    const peak = gaussianFilter(point, { sigma: 0.3 }).values[0] / point.integrate();
    expectClose(peak * (2 * Math.PI * 0.3 ** 2) ** 1.5, 1, 1e-12);
  });

  test("a low-pass filter keeps the waves up to its cutoff, that one included", () => {
    expectValues(lowPassFilter(twoWaves, { cutoff: gShort }), mixture(1, 1));
    expectValues(lowPassFilter(twoWaves, { cutoff: 0.999 * gShort }), mixture(1, 0));
    expectValues(lowPassFilter(twoWaves, { cutoff: 0 }), mixture(0, 0));
  });

  test("a wave at the edge of the band gets the mean gain of its two readings", () => {
    const edge = wave([6, 2, 1]);
    const grid = gridOf(SHAPE, sample(SHAPE, edge));
    const gain = (waveNumber(grid, [6, 2, 1]) + waveNumber(grid, [-6, 2, 1])) / 2;
    expectValues(
      fourierFilter(grid, (g) => g),
      (x) => gain * edge(x),
    );
  });

  test.each([
    ["Gaussian", (grid) => gaussianFilter(grid, { sigma: 0.4 })],
    ["low-pass", (grid) => lowPassFilter(grid, { cutoff: 5 })],
    ["coarser", (grid) => resampleGrid(grid, [6, 7, 4])],
    ["finer", (grid) => resampleGrid(grid, [30, 26, 13])],
  ])("%s keeps the electrons and the moment, and commutes with picking a spin", (_, filter) => {
    const grid = gridOf(SHAPE, { total: noise(SHAPE).map((v) => v + 5), m: noise(SHAPE, 7) });
    const filtered = filter(grid);
    expectClose(filtered.integrate(), grid.integrate(), 1e-10);
    expectClose(filtered.component("m").integrate(), grid.component("m").integrate(), 1e-10);
    expectClose(filtered.component("up").values, filter(grid.component("up")).values, 1e-13);
  });

  test("progress rises to the end, and a signal aborts", () => {
    const shares = [];
    const grid = gridOf(SHAPE, { up: noise(SHAPE), down: noise(SHAPE, 3) });
    gaussianFilter(grid, { sigma: 1, onProgress: ({ done, total }) => shares.push(done / total) });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
    const signal = AbortSignal.abort(new Error("enough"));
    expect(() => gaussianFilter(grid, { sigma: 1, signal })).toThrow("enough");
  });

  test.each([
    [() => gaussianFilter(twoWaves), "needs { sigma }, in Å"],
    [() => gaussianFilter(twoWaves, 0.3), "needs { sigma }"],
    [() => gaussianFilter(twoWaves, { sigma: -1 }), "sigma must be a number from 0 up"],
    [() => lowPassFilter(twoWaves, { cutoff: NaN }), "cutoff must be"],
    [() => gaussianFilter(twoWaves.values, { sigma: 1 }), "expected a VolumetricGrid"],
    [() => fourierFilter(twoWaves, (g) => 1 / g), "Infinity at |G| = 0"],
    [
      () => gaussianFilter(gridOf(SHAPE, noise(SHAPE).with(77, NaN)), { sigma: 1 }),
      "1 that is NaN",
    ],
    [() => resampleGrid(twoWaves, [4, 0, 4]), "three positive whole numbers"],
    [() => resampleGrid(twoWaves, [1e5, 1e5, 1e5]), "more than the limit"],
  ])("bad input %# is refused", (call, message) => expect(call).toThrow(message));
});

describe("resampling", () => {
  test.each([
    [24, 22, 20],
    [13, 17, 11],
    [9, 7, 5],
    [8, 6, 4],
  ])("to %i×%i×%i samples the same waves, even at the new edge of the band", (...shape) => {
    expectValues(resampleGrid(twoWaves, shape), mixture(1, 1));
  });

  test("drops the waves that the new grid cannot hold, and does not alias them", () => {
    expectValues(resampleGrid(twoWaves, [6, 11, 10]), mixture(1, 0));
    expectValues(resampleGrid(twoWaves, [1, 1, 1]), mixture(0, 0));
  });

  test("reads the edge of the old band as a cosine along each axis", () => {
    const checks = (x) => wave([2, 0, 0], 0)(x) * wave([0, 3, 0], 0)(x) * wave([0, 0, 1], 0)(x);
    expectValues(resampleGrid(gridOf([4, 6, 2], sample([4, 6, 2], checks)), [9, 10, 7]), checks);
  });

  test("to a finer grid and back loses nothing, even of noise", () => {
    const grid = gridOf(SHAPE, noise(SHAPE));
    expectClose(resampleGrid(resampleGrid(grid, [15, 14, 10]), SHAPE).values, grid.values, 1e-13);
  });
});
