import { expect, test } from "vitest";
import { Random } from "../../src/core/random.ts";
import { cholesky } from "../../src/numeric/linear/cholesky.ts";
import { RowMatrix, addGram } from "../../src/numeric/linear/gram.ts";
import { packedLength, unpack, weightedSum } from "../../src/numeric/linear/packed.ts";
import { expectClose, failureOf } from "../support/helpers.ts";

const random = new Random(1);
const noise = (length) => Float64Array.from({ length }, () => random.normal());
const dot = (u, v) => u.reduce((sum, x, i) => sum + x * v[i], 0);
const split = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => flat.slice(i * width, (i + 1) * width));

function plainGram(rows, columns) {
  const packed = [];
  for (let i = 0; i < columns; i++)
    for (let j = 0; j <= i; j++)
      packed.push(split(rows, columns).reduce((sum, row) => sum + row[i] * row[j], 0));
  return Float64Array.from(packed);
}

// Every remainder by the tile, and more than one band and one chunk.
const SHAPES = [[0, 3], [1, 1], [5, 2], [9, 4], [30, 7], [600, 37], [90, 70]]; // prettier-ignore

test.each(SHAPES)("ΦᵀΦ of %i rows by %i adds to what the matrix held", (count, columns) => {
  const rows = noise(count * columns);
  const before = noise(packedLength(columns));
  const packed = before.slice();
  addGram(packed, rows, columns);
  expectClose(
    packed,
    plainGram(rows, columns).map((x, i) => x + before[i]),
    1e-11,
  );
});

test.each(SHAPES)("%i rows by %i multiply a vector", (count, columns) => {
  const [rows, vector] = [noise(count * columns), noise(columns)];
  const matrix = new RowMatrix(count, columns);
  for (const row of split(rows, columns)) matrix.append(row);
  expectClose(
    matrix.times(vector),
    split(rows, columns).map((row) => dot(row, vector)),
    1e-12,
  );
});

test.each(SHAPES.slice(1))("Cholesky inverts the normal matrix of %i rows by %i", (count, size) => {
  const packed = plainGram(noise(count * size), size);
  const factor = cholesky(packed, size);
  const b = noise(size);
  const x = factor.solve(b);
  expectClose(
    split(unpack(packed, size), size).map((row) => dot(row, x)),
    b,
    1e-10,
  );
  const rows = noise(261 * size);
  const forms = split(rows, size).map((row) => dot(row, factor.solve(row)));
  expectClose(factor.inverseForms(rows), forms, 1e-12 * Math.max(...forms));
});

test("an unknown that no equation holds is zero, whatever the scale of the others", () => {
  const factor = cholesky(Float64Array.of(4e200, 0, 0, 2, 0, 2e-200), 3);
  const x = factor.solve(Float64Array.of(6e100, 0, 4e-100));
  expectClose([x[0] * 1e100, x[1], x[2] * 1e-100], [1, 0, 1], 1e-14);
});

test("a singular, indefinite or NaN matrix has no factor, and a shift mends the first", () => {
  for (const packed of [
    [1, 1, 1],
    [1, 2, 1],
    [-1, 0, 1],
    [1, NaN, 1],
    [NaN, 0, 1],
  ])
    expect(cholesky(Float64Array.from(packed), 2)).toBeUndefined();
  const x = cholesky(Float64Array.of(1, 1, 1), 2, 1e-8).solve(Float64Array.of(2, 2));
  expectClose(x, [1, 1], 1e-7);
});

test("a weighted sum takes any number of arrays", () => {
  for (let count = 0; count < 7; count++) {
    const [arrays, weights] = [split(noise(5 * count), 5), [...noise(count)]];
    const expected = [0, 1, 2, 3, 4].map((i) =>
      dot(
        weights,
        arrays.map((array) => array[i]),
      ),
    );
    expectClose(weightedSum(arrays, weights, noise(5)), expected, 1e-14);
  }
});

test("a matrix beyond WebAssembly's memory is refused", () => {
  expect(failureOf(() => new RowMatrix(1e6, 1e3)).code).toBe("too-large");
});
