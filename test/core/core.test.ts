import { expect, test } from "vitest";
import { BravaisError, ParseError, element, toNestedArray, valueAt } from "bravais";
import { failureOf } from "../support/helpers.ts";

test("elements are found by symbol and by number", () => {
  expect(element("Si")).toEqual({ symbol: "Si", atomicNumber: 14, mass: 28.085 });
  expect([1, 26, 79, 118].map((z) => element(z).symbol)).toEqual(["H", "Fe", "Au", "Og"]);
  for (const key of ["si", "X", 0, 119, 1.5, "length"])
    expect(() => element(key)).toThrow(BravaisError);
});

test("a strided array is read through its strides, and only inside its shape", () => {
  const transposed = { data: Float64Array.of(1, 2, 3, 4, 5, 6), shape: [3, 2], stride: [1, 3] };
  expect(toNestedArray(transposed)).toEqual([
    [1, 4],
    [2, 5],
    [3, 6],
  ]);
  expect(valueAt(transposed, 2, 1)).toBe(6);
  for (const index of [[3, 0], [0, -1], [0], [0.5, 0]]) {
    expect(failureOf(() => valueAt(transposed, ...index)).code).toBe("invalid-argument");
  }
});

test("a parse error's message has the place, the cause and the hint", () => {
  const error = new ParseError("no lattice", { source: "POSCAR", line: 3, hint: "Look again." });
  expect(error).toBeInstanceOf(BravaisError);
  expect(error).toMatchObject({
    code: "malformed",
    line: 3,
    message: "POSCAR, line 3: no lattice. Look again.",
  });
});
