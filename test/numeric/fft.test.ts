import { describe, expect, test } from "vitest";
import { forwardFft, inverseFftInPlace } from "../../src/numeric/fft.ts";
import { fourierSeries, evaluateSeries } from "../../src/numeric/fourier-series.ts";
import { largestDifference, noise } from "../support/waves.ts";

/** The definition, term by term. */
function directSum(values, [nx, ny, nz]) {
  const out = [];
  for (let m3 = 0; m3 < nz; m3++) {
    for (let m2 = 0; m2 < ny; m2++) {
      for (let m1 = 0; 2 * m1 <= nx; m1++) {
        let [re, im] = [0, 0];
        for (let at = 0; at < values.length; at++) {
          const j = Math.floor(at / nx);
          const k = Math.floor(j / ny);
          const turns = ((m1 * at) % nx) / nx + ((m2 * j) % ny) / ny + ((m3 * k) % nz) / nz;
          re += values[at] * Math.cos(2 * Math.PI * turns);
          im -= values[at] * Math.sin(2 * Math.PI * turns);
        }
        out.push(re / values.length, im / values.length);
      }
    }
  }
  return out;
}

// Values are of order 1, and rounding grows with the logarithm of the length.
function expectRight(shape) {
  const values = noise(shape);
  const spectrum = forwardFft(values, shape);
  expect(largestDifference(spectrum.data, directSum(values, shape)), `${shape}`).toBeLessThan(5e-15);
  expect(largestDifference(inverseFftInPlace(spectrum), values), `${shape}`).toBeLessThan(2e-14);
}

describe("the FFT equals a direct sum, and its inverse gives the samples back", () => {
  test.each([0, 1, 2])("for every length from 1 to 130 along axis %i", (axis) => {
    for (let length = 1; length <= 130; length++) {
      expectRight([1, 1, 1].with(axis, length));
      expectRight([1, 1, 1].with(axis, length).with((axis + 1) % 3, 3));
    }
  });

  test.each([
    [2, 2, 2],
    [12, 10, 14],
    [7, 9, 5],
    [11, 13, 6],
    [4, 22, 17],
    [19, 35, 3],
    [36, 18, 4],
    [343, 2, 1],
    [2, 1, 1009],
  ])("for the shape %i×%i×%i", (...shape) => expectRight(shape));
});

test("a plane wave on a grid of several slabs has one coefficient", () => {
  const shape = [60, 45, 56];
  const values = new Float64Array(60 * 45 * 56).map((_, at) => {
    const [i, j, k] = [at % 60, Math.floor(at / 60) % 45, Math.floor(at / 2700)];
    return Math.sin(2 * Math.PI * ((7 * i) / 60 - (4 * j) / 45 + (9 * k) / 56));
  });
  const { data } = forwardFft(values, shape);
  const expected = new Float64Array(data.length);
  expected[2 * (7 + 31 * (41 + 45 * 9)) + 1] = -0.5;
  expect(largestDifference(data, expected)).toBeLessThan(1e-14);
});

test("a transform started from a progress callback disturbs nothing", () => {
  const shape = [6, 11, 4];
  const onProgress = () => forwardFft(noise([9, 5, 13]), [9, 5, 13]);
  expect(forwardFft(noise(shape), shape, { onProgress })).toEqual(forwardFft(noise(shape), shape));
});

test("NaN from one transform does not reach the next", () => {
  inverseFftInPlace(forwardFft(new Float64Array(8 * 8 * 8).fill(NaN), [8, 8, 8]));
  expectRight([5, 3, 3]);
});

test.each([1, 2, 9, 22, 48])("the Fourier series of %i samples passes through them", (count) => {
  const samples = noise([count, 1, 1]);
  const series = fourierSeries(samples);
  const values = samples.map((_, k) => evaluateSeries(series, k / count));
  expect(largestDifference(values, samples)).toBeLessThan(1e-13);
});
