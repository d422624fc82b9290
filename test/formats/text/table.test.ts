import { expect, test } from "vitest";
import { parseNumberTable, readNumberTable, toNestedArray } from "bravais";
import { inChunks } from "../../support/helpers.ts";

const LOG = "# x y 3\nstep 1: E= -1.5 (2.0)\nnote\nstep 2: E= -2.5 (3.0) ! 7\nsum 9\n";

test.each([
  [
    "x,y\n1,2\n3,4.5\n",
    {},
    [
      [1, 2],
      [3, 4.5],
    ],
  ],
  [
    "0.25-0.25 1D-1\n38919.7238932.60 -.5E+01\n",
    {},
    [
      [0.25, -0.25, 0.1],
      [38919.72, 38932.6, -5],
    ],
  ],
  [
    LOG,
    { exclude: "sum" },
    [
      [1, -1.5, 2],
      [2, -2.5, 3],
    ],
  ],
  [
    LOG,
    { include: /^step/g, columns: [1, 0] },
    [
      [-1.5, 1],
      [-2.5, 2],
    ],
  ],
  [LOG, { columns: [-1], rows: { stride: 2 } }, [[2], [9]]],
  [LOG, { rows: { from: 1, to: -1 } }, [[2, -2.5, 3]]],
  [
    "1 2 3 4 5\n6 7 8\n",
    { shape: [2, -1, 2] },
    [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [5, 6],
        [7, 8],
      ],
    ],
  ],
  [
    "name\n  121000\n9999   1\n",
    { widths: [4, 4] },
    [
      [12, 1000],
      [9999, 1],
    ],
  ],
])("%j with %j", async (text, options, expected) => {
  const table = parseNumberTable(text, options);
  expect([toNestedArray(table), table.warnings]).toEqual([expected, []]);
  expect(await readNumberTable(inChunks(Buffer.from(text), [3]), options)).toEqual(table);
});

test("asterisks keep their columns, and are reported", () => {
  const { data, warnings } = parseNumberTable("   1.000****************   4.000\n");
  expect([[...data], warnings.length]).toEqual([[1, NaN, NaN, 4], 1]);
});

test.each([
  [LOG, {}, /line 5: the line has 1 numbers, but the first row has 3/],
  [LOG, { columns: [2] }, /line 5.*too few/],
  [LOG, { include: "absent" }, /no line/],
  [LOG, { rows: { from: 5 } }, /none of the 3 rows/],
  [LOG, { shape: [-1, 2] }, /7 numbers do not fill/],
  [LOG, { shape: [-1, -1] }, /one may be -1/],
  ["1,5 2,5\n", {}, /decimal commas/],
  ["1.000 2.000\n3.000 4.0", {}, /inside a number/],
])("%j with %j is refused", (text, options, message) => {
  expect(() => parseNumberTable(text, options)).toThrow(message);
});
