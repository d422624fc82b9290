import fc from "fast-check";
import { expect, test } from "vitest";
import { listNumbers } from "../../../src/formats/text/numbers.ts";

function scan(text) {
  const bytes = new TextEncoder().encode(text);
  const cursor = { bytes, position: 0, overflows: 0 };
  return {
    numbers: listNumbers(cursor, bytes.length),
    rest: new TextDecoder().decode(bytes.subarray(cursor.position)),
  };
}

const stars = (count) => "*".repeat(count);

test.each([
  ["0.25000000-0.25000000", [0.25, -0.25]],
  ["-0.05000000-10.25000000-100.25000000", [-0.05, -10.25, -100.25]],
  ["38919.7238932.60", [38919.72, 38932.6]],
  ["1000.1251000.2501000.375", [1000.125, 1000.25, 1000.375]],
  ["-.526E+03 152.29 +4 5. .5", [-526, 152.29, 4, 5, 0.5]],
  ["1D-3 2.5d2 1e5", [0.001, 250, 1e5]],
  ["0.1234-100 0.25000+101 0.5E-100", [0.1234e-100, 0.25e101, 0.5e-100]],
  ["1.5E+00-2.5E+00", [1.5, -2.5]],
  ["0.1E+010.2E+01", [1, 2]],
  ["1.5-1000 12-100", [1.5, -1000, 12, -100]],
  ["NaN -Infinity +Inf nan", [NaN, -Infinity, Infinity, NaN]],
  ["-0.0000", [-0]],
  ["1\t2\r\n3, 4\u00a0\u22125", [1, 2, 3, 4, -5]],
  [`1.0 ${stars(30)} 3.0`, [1, NaN, 3]],
  [`  0.5000${stars(8)}  0.2500`, [0.5, NaN, 0.25]],
  [`  0.5000${stars(24)} -0.2500`, [0.5, NaN, NaN, NaN, -0.25]],
  [`  0.5000${stars(16)}`, [0.5, NaN, NaN]],
  [`   0.5000${stars(16)}`, [0.5, NaN, NaN]],
  [`${stars(16)}100.2500`, [NaN, NaN, 100.25]],
  [`   123${stars(12)}    45`, [123, NaN, NaN, 45]],
  [` ${stars(11)}  5.0000      5.5000`, [NaN, 5, 5.5]],
  [` 0.10000000000E+01 0.10000000000E+01\n ${stars(17)} 0.20000000000E+01`, [1, 1, NaN, 2]],
])("%j is read as %j", (text, numbers) => {
  expect(scan(text)).toEqual({ numbers, rest: "" });
});

test.each([
  "1,5",
  "1.2.3",
  "6.4.2",
  "1.0E",
  "1.0E+",
  "-",
  ".",
  "--1",
  "12abc",
  "nano",
  "0x10",
  "1/3",
])("%j is no number", (text) => {
  expect(scan(`7 ${text} 8`)).toEqual({ numbers: [7], rest: `${text} 8` });
});

test("any decimal gives the same double as Number", () => {
  const digits = (maxLength) => fc.stringMatching(new RegExp(`^[0-9]{1,${maxLength}}$`));
  fc.assert(
    fc.property(
      digits(6),
      digits(22),
      fc.integer({ min: -340, max: 320 }),
      fc.boolean(),
      (whole, fraction, power, small) => {
        const text = `-${whole}.${fraction}E${small ? power % 20 : power}`;
        expect(scan(text).numbers).toEqual([Number(text)]);
      },
    ),
    { numRuns: 5000 },
  );
});
