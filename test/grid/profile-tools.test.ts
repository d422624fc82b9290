import { describe, expect, test } from "vitest";
import {
  planarAverage,
  repeatProfile,
  resampleProfile,
  rollingOffset,
  shiftProfile,
  sortProfile,
  subtractProfiles,
  wholePointAverage,
} from "bravais";
import { box, gridOf } from "../support/grids.ts";
import { expectClose, failureOf } from "../support/helpers.ts";

const profileOf = (valueAt, height, points) =>
  planarAverage(
    gridOf(([, , c], k) => valueAt(c * height, k), {
      lattice: box(1, 1, height),
      shape: [1, 1, points],
    }),
  );
const curveOf = (positions, values) => ({
  positions: Float64Array.from(positions),
  values: Float64Array.from(values),
});

const wave = (z) => Math.sin((2 * Math.PI * z) / 3 + 0.4);
const bulk = profileOf(wave, 3, 40);

/** That of a cubic spline, 5 h⁴ f⁗/384, with a step of 2π/40. */
const SPLINE_ERROR = 8e-6;

test("resampling keeps the step, and is as good at the cell's faces as inside", () => {
  const { positions, values } = resampleProfile(bulk, 0.01);
  expect(positions).toHaveLength(300);
  expectClose(values, positions.map(wave), SPLINE_ERROR);
});

test("resampling a sorted curve reproduces a cubic up to its last point", () => {
  const cubic = (x) => x ** 3 - 2 * x;
  const xs = [2, 1, 1.7, 3, 1.2];
  const { positions, values } = resampleProfile(sortProfile(curveOf(xs, xs.map(cubic))), 0.1);
  expectClose([positions[0], positions.at(-1)], [1, 3], 1e-12);
  expectClose(values, positions.map(cubic), 1e-11);
});

test("a shift moves a profile along its axis and up", () => {
  const { positions, values } = shiftProfile(bulk, { position: 4.01, value: 2 });
  expectClose(
    values,
    positions.map((z) => wave(z - 4.01) + 2),
    SPLINE_ERROR,
  );
});

test("a repeated profile goes on for part of a period", () => {
  const { positions, values } = repeatProfile(bulk, 2.5);
  expect(positions).toHaveLength(100);
  expectClose(values, positions.map(wave), 1e-12);
});

test("a slab minus its bulk, on another grid, leaves the surface alone", () => {
  const slab = profileOf((z) => wave(z) + (z > 8 ? 1 : 0), 10, 77);
  const { positions, values } = subtractProfiles(slab, bulk, { tolerance: 1e-4 });
  expect(values.filter((value) => value === 0)).toHaveLength(62);
  expectClose(
    values,
    positions.map((z) => (z > 8 ? 1 : 0)),
    SPLINE_ERROR,
  );
  expect(subtractProfiles(slab, repeatProfile(bulk, 2)).values.at(-1)).toBeNaN();
});

describe("running means over whole points", () => {
  const spike = profileOf((_, k) => (k === 0 ? 12 : 0), 8, 8);

  test("MacroDensity's window is made even and sits half a point low", () => {
    const { values, points } = wholePointAverage(spike, 3.9);
    expect([points, ...values]).toEqual([4, 3, 3, 3, 0, 0, 0, 0, 3]);
    expectClose(
      wholePointAverage(spike, 10).values,
      [1.2, 1.2, 1.2, 1.2, 2.4, 2.4, 1.2, 1.2],
      1e-15,
    );
  });

  test("pivotpy's offset removes each side's own period", () => {
    const sides = (z) => (z < 60 ? Math.sin(Math.PI * z * 0.5) : 2 + Math.sin((Math.PI * z) / 3));
    const { levels } = rollingOffset(profileOf(sides, 120, 480), 0.0334, { periodRight: 0.0501 });
    expectClose(levels, [0, 2], 1e-12);
  });

  test("NaN gives no offset", () => {
    expect(
      failureOf(() =>
        rollingOffset(
          profileOf(() => NaN, 8, 80),
          0.1,
        ),
      ).code,
    ).toBe("missing-data");
  });
});

test.each([
  [() => wholePointAverage(bulk, 0.01), /no whole point/],
  [() => rollingOffset(bulk, 0.03), /no whole point/],
  [() => rollingOffset(bulk, 0.3), /do not fit/],
  [() => resampleProfile(curveOf([1, 0], [0, 0]), 0.1), /sortProfile/],
  [() => resampleProfile(bulk, 1e-12), /more than the limit/],
  [() => repeatProfile(bulk, -1), /cannot repeat/],
  [() => shiftProfile(curveOf([0, 1], [0, 0]), { value: 1 }), /height/],
])("a wrong call is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
