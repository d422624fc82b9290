import { describe, expect, test } from "vitest";
import { MINIMIZERS, descend } from "../../src/numeric/minimize/descend.ts";
import { expectClose } from "../support/helpers.ts";

const problemOf = (f) => ({
  sample: (point) => ({ point, ...f(point) }),
  reach: (direction) => 0.5 / Math.hypot(...direction),
  curvature: 10,
});

function minimum(f, start, method, tolerance) {
  const problem = problemOf(f);
  let last = problem.sample(Float64Array.from(start));
  let steps = 0;
  for (last of descend(problem, last, method))
    if (++steps > 50_000 || Math.hypot(...last.gradient) < tolerance) break;
  return { ...last, steps };
}

const rosenbrock = ([x, y]) => ({
  value: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
  gradient: Float64Array.of(-2 * (1 - x) - 400 * x * (y - x * x), 200 * (y - x * x)),
});

/** With curvatures from 1 to `most`, and its minimum, `floor`, where every variable is 1. */
const bowl =
  (most, floor = 0) =>
  (point) => {
    const gradient = point.map((x, i) => most ** (i / (point.length - 1)) * (x - 1));
    return {
      gradient,
      value: floor + gradient.reduce((s, g, i) => s + (g * (point[i] - 1)) / 2, 0),
    };
  };

describe.each(MINIMIZERS)("%s", (method) => {
  test("follows Rosenbrock's valley to its end", () => {
    expectClose(minimum(rosenbrock, [-1.2, 1], method, 1e-7).point, [1, 1], 1e-6);
  });

  test("goes on where the changes of the value are lost in rounding", () => {
    const { point } = minimum(bowl(30, -1e6), Array(10).fill(0), method, 1e-11);
    expectClose(point, Array(10).fill(1), 1e-11);
  });

  test("keeps away from where the function is NaN", () => {
    const walled = ([x]) => ({
      value: x < 0 ? NaN : 100 * x - Math.log(x),
      gradient: Float64Array.of(x < 0 ? NaN : 100 - 1 / x),
    });
    expectClose(minimum(walled, [0.3], method, 1e-8).point, [0.01], 1e-10);
  });

  test("ends at once at a minimum", () => {
    expect(minimum(rosenbrock, [1, 1], method, 0).steps).toBe(0);
  });
});

test.each([20, 400])("with %i variables, conjugacy and BFGS beat steepest descent", (size) => {
  const steps = (method) => minimum(bowl(300), Array(size).fill(0.9), method, 1e-8).steps;
  // Steepest descent needs a number of steps like the condition number, the others like its root.
  const slowest = steps("steepest-descent");
  for (const method of ["bfgs", "fletcher-reeves", "polak-ribiere"])
    expect(steps(method), method).toBeLessThan(slowest / 5);
});

test("BFGS is not slowed for good by a start on a steep wall", () => {
  const walled = (point) => {
    const { value, gradient } = bowl(30)(point);
    const wall = Math.exp(-20 * point[0]);
    gradient[0] -= 20 * wall;
    return { value: value + wall, gradient };
  };
  const steps = (first) => minimum(walled, [first, ...Array(19).fill(0.9)], "bfgs", 1e-8).steps;
  expect(steps(-1)).toBeLessThan(3 * steps(0.9));
});
