import fc from "fast-check";
import { test } from "vitest";
import { periodicSpline, resampleBySpline } from "../../src/numeric/periodic-spline.ts";
import { box, gridOf } from "../support/grids.ts";
import { between, expectClose, triple } from "../support/helpers.ts";

const sampled = (valueAt, shape) => gridOf(valueAt, { lattice: box(1), shape }).values;
const shapes = triple(fc.integer({ min: 1, max: 7 }));

test("the spline passes through its samples, and resampling reads the same spline", () => {
  fc.assert(
    fc.property(shapes, shapes, (from, to) => {
      const values = sampled((_, point) => Math.sin(point * point), from);
      const spline = periodicSpline(values, from);
      expectClose(sampled(spline, from), values, 1e-12);
      expectClose(resampleBySpline(values, from, to), sampled(spline, to), 1e-12);
    }),
    { numRuns: 30 },
  );
});

test("a wave is followed to the fourth order in the step, in any cell", () => {
  const wave = ([x, y, z]) => Math.cos(2 * Math.PI * (x + y - z) + 1);
  const spline = periodicSpline(sampled(wave, [20, 24, 30]), [20, 24, 30]);
  // The error along each axis is at most (kh)⁴/384, to leading order.
  const bound = (3 * ((2 * Math.PI) / 20) ** 4) / 384;
  fc.assert(fc.property(triple(between(-3, 3)), (at) => Math.abs(spline(at) - wave(at)) <= bound));
});
