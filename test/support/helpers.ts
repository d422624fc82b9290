import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { expect } from "vitest";

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));

export const example = (path) =>
  readFileSync(new URL(`../../examples/data/${path}`, import.meta.url));

export const unpacked = (bytes) => (bytes[0] === 0x1f ? gunzipSync(bytes) : bytes);

/** Compares numbers or nested lists of them to an absolute tolerance. `null` stands for NaN. */
export function expectClose(actual, expected, tolerance, what = "value") {
  if (expected === null) return expect(actual, what).toBeNaN();
  if (typeof expected === "number") {
    const message = `${what}: ${actual} against ${expected}`;
    return expect(Math.abs(actual - expected), message).toBeLessThanOrEqual(tolerance);
  }
  expect(actual.length, `length of ${what}`).toBe(expected.length);
  for (let i = 0; i < expected.length; i++)
    expectClose(actual[i], expected[i], tolerance, `${what}[${i}]`);
}

/** Skips NaN, as the corpus's sums do. */
export const sumOf = (values) =>
  values.reduce((sum, value) => (Number.isNaN(value) ? sum : sum + value), 0);

export const rowsOf = (flat) =>
  Array.from({ length: flat.length / 3 }, (_, i) => [...flat.slice(3 * i, 3 * i + 3)]);

/** The error that a call throws. */
export function failureOf(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("the call did not throw");
}

/** The bytes in chunks of the given sizes in turn, through one buffer that is overwritten each time. */
export async function* inChunks(bytes, sizes) {
  const buffer = new Uint8Array(Math.max(...sizes));
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = bytes.subarray(at, (at += sizes[turn % sizes.length]));
    buffer.fill(0x39).set(chunk);
    yield buffer.subarray(0, chunk.length);
  }
}

/** Equality of large results, at native speed. */
export { deepStrictEqual as expectSame } from "node:assert";

/** All that a grid holds, as plain data. */
export const gridData = (grid) => ({
  ...grid,
  values: grid.components.map((name) => [name, grid.component(name).values]),
});

export const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);

export const triple = (item) => fc.tuple(item, item, item);

export const multiply = (rows, matrix) =>
  rows.map((row) =>
    [0, 1, 2].map((j) => row[0] * matrix[0][j] + row[1] * matrix[1][j] + row[2] * matrix[2][j]),
  );

/** Cells from near-cubic to strongly skewed, of either hand. */
export const cells = fc
  .tuple(triple(between(2, 6)), triple(between(-7, 7)), fc.boolean())
  .map(([[a, b, c], [p, q, r], left]) => [
    [a, 0, 0],
    [p, b, 0],
    [q, r, left ? -c : c],
  ]);

export const rotations = triple(between(0, 2 * Math.PI)).map((angles) =>
  angles
    .map((angle, axis) => {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const turn = [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ];
      [turn[i][i], turn[i][j], turn[j][i], turn[j][j]] = [
        Math.cos(angle),
        Math.sin(angle),
        -Math.sin(angle),
        Math.cos(angle),
      ];
      return turn;
    })
    .reduce(multiply),
);
