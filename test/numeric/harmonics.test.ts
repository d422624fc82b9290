import { expect, test } from "vitest";
import { RealHarmonics, harmonicIndex } from "../../src/numeric/harmonics.ts";

const harmonics = new RealHarmonics(8);
const at = (point) => {
  const [values, gradients] = [new Float64Array(81), new Float64Array(243)];
  harmonics.evaluate(...point, values, gradients);
  return { values, gradients };
};
const [x, y, z] = [2 / 7, -3 / 7, 6 / 7];

test("the first degrees have their closed forms, in the order y, z, x", () => {
  const [r3, r5, r15] = [3, 5, 15].map(Math.sqrt);
  const expected = [1, r3 * y, r3 * z, r3 * x, r15 * x * y, r15 * y * z];
  expected.push((r5 * (3 * z * z - 1)) / 2, r15 * x * z, (r15 * (x * x - y * y)) / 2);
  expected.forEach((value, n) => expect(at([x, y, z]).values[n]).toBeCloseTo(value, 14));
});

test("the addition theorem holds: Σ_m Y_lm(u) Y_lm(v) = (2l + 1) P_l(u·v)", () => {
  const [u, v] = [at([x, y, z]).values, at([0.6, 0.8, 0]).values];
  const cosine = 0.6 * x + 0.8 * y;
  for (let l = 0, p = 1, below = 0; l <= 8; l++) {
    let sum = 0;
    for (let m = -l; m <= l; m++) sum += u[harmonicIndex(l, m)] * v[harmonicIndex(l, m)];
    expect(sum).toBeCloseTo((2 * l + 1) * p, 11);
    [p, below] = [((2 * l + 1) * cosine * p - l * below) / (l + 1), p];
  }
});

test.each([[[x, y, z]], [[0, 0, -1]]])("gradients equal finite differences at %j", (point) => {
  const { gradients } = at(point);
  for (const axis of [0, 1, 2]) {
    const [up, down] = [1e-6, -1e-6].map((h) => at(point.with(axis, point[axis] + h)).values);
    up.forEach((_, n) => expect(gradients[3 * n + axis]).toBeCloseTo((up[n] - down[n]) / 2e-6, 6));
  }
});

test("a degree that is no whole number is refused", () => {
  expect(() => new RealHarmonics(1.5)).toThrow(/whole number/);
});
