import { describe, expect, test } from "vitest";
import {
  VolumetricGrid,
  Structure,
  onSitePotentials,
  sphericalAverage,
  sphericalAverages,
} from "bravais";
import { expectClose, sumOf } from "../support/helpers.ts";
import { SKEWED, gridOf, noise, sample, wave } from "../support/waves.ts";

const SHAPE = [10, 9, 8];
const rough = gridOf(SHAPE, noise(SHAPE));
const { lattice } = rough.structure;

/** Simpson's rule from 0 to 1. */
function integral(f, steps = 160) {
  const weight = (i) => (i === 0 || i === steps ? 1 : 2 + 2 * (i % 2)) / (3 * steps);
  return sumOf(Array.from({ length: steps + 1 }, (_, i) => weight(i) * f(i / steps)));
}

describe("sphericalAverage", () => {
  test("equals a quadrature in real space, with a wave at the band's edge too", () => {
    const field = (x) => 3 + wave([1, -2, 1])(x) + wave([5, 0, 0], 0)(x) * wave([0, 1, 1])(x);
    const centre = [0.31, -0.2, 1.77];
    const origin = lattice.toCartesian(centre);
    const onShell = (r) =>
      integral((u) => {
        const [z, ring] = [2 * u - 1, 2 * Math.sqrt(u - u * u)];
        const around = Array.from({ length: 24 }, (_, n) => {
          const offset = [
            ring * Math.cos((Math.PI * n) / 12),
            ring * Math.sin((Math.PI * n) / 12),
            z,
          ];
          return field(lattice.toFractional(origin.map((x, d) => x + r * offset[d])));
        });
        return sumOf(around) / 24;
      });
    const { ball, shell } = sphericalAverage(gridOf(SHAPE, sample(SHAPE, field)), centre, 0.5);
    // Simpson's error is about (G·step)⁴/180 for the shortest wave.
    expectClose(shell, onShell(0.5), 1e-6);
    expectClose(
      ball,
      integral((t) => 3 * t * t * onShell(0.5 * t), 80),
      1e-6,
    );
  });

  test("a tiny sphere on a grid point has that point's value", () => {
    const { ball, shell, points } = sphericalAverage(rough, [3 / 10, 4 / 9, 5 / 8], 1e-9);
    const value = rough.values[3 + 10 * (4 + 9 * 5)];
    expectClose([ball, shell], [value, value], 1e-13);
    expect(points).toEqual({ count: 1, mean: value, variance: 0 });
  });

  test("one between the points holds none, and has no mean of them", () => {
    const { points } = sphericalAverage(rough, [0.05, 0.05, 0.05], 1e-3);
    expect(points).toEqual({ count: 0, mean: NaN, variance: NaN });
  });

  test.each([0.8, 4.5])(
    "the points within %f Å are those that a search of images finds",
    (radius) => {
      const centre = [0.93, 0.02, 0.48];
      const inside = [];
      for (let k = -24; k < 24; k++) {
        for (let j = -27; j < 27; j++) {
          for (let i = -30; i < 30; i++) {
            const offset = lattice.toCartesian([i / 10 - 0.93, j / 9 - 0.02, k / 8 - 0.48]);
            const index = ((i + 30) % 10) + 10 * (((j + 27) % 9) + 9 * ((k + 24) % 8));
            if (Math.hypot(...offset) <= radius) inside.push(rough.values[index]);
          }
        }
      }
      const mean = sumOf(inside) / inside.length;
      const variance = sumOf(inside.map((value) => (value - mean) ** 2)) / inside.length;
      const { points } = sphericalAverage(rough, centre, radius);
      expectClose(Object.values(points), [inside.length, mean, variance], 1e-12);
    },
  );

  test("points on the surface all count", () => {
    const cubic = gridOf([10, 10, 10], noise([10, 10, 10]), {
      lattice: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    });
    // Gauss's count of whole-number points within 3 of the origin.
    expect(sphericalAverage(cubic, [0.7, 0.1, 0.3], 0.3).points.count).toBe(123);
  });

  test("many centres give what each gives alone, in their order", () => {
    const centres = [
      [0.1, 0.2, 0.9],
      [0.5, 0.5, 0.25],
      [0.7, 0.3, 0.9],
      [0, 0, 0],
    ];
    const alone = centres.map((centre) => sphericalAverage(rough, centre, 1));
    expect(sphericalAverages(rough, centres, 1)).toEqual(alone);
  });

  test.each([
    [() => sphericalAverage(rough, [0, 0], 1), "three fractional coordinates"],
    [() => sphericalAverage(rough, [0, 0, 0], 0), "positive length"],
    [() => sphericalAverage(rough, [0, 0, 0], 1e6), "too many grid points"],
    [() => sphericalAverage(gridOf(SHAPE, rough.values.with(9, NaN)), [0, 0, 0], 1), "NaN"],
  ])("bad input %# is refused", (call, message) => expect(call).toThrow(message));
});

describe("onSitePotentials", () => {
  const fractional = [
    [0.04, 0.98, -0.01],
    [0.5, 0.5, 0.5],
    [0.31, 0.45, 0.24],
  ];
  const structure = new Structure({ lattice: SKEWED, species: ["O", "Ti", "O"], fractional });
  const grid = new VolumetricGrid({
    structure,
    shape: SHAPE,
    kind: "potential",
    values: rough.values,
  });

  test("centres the box on the nearest point, and the ball on the atom", () => {
    const [first, second] = onSitePotentials(grid, { species: "O", size: [3, 1, 1], radius: 0.6 });
    const { values } = grid;
    const middle = 3 + 10 * (4 + 9 * 2);
    expect([first.atom, second.atom]).toEqual([0, 2]);
    expectClose(first.box, (values[9] + values[0] + values[1]) / 3, 1e-15);
    expectClose(second.box, sumOf(values.subarray(middle - 1, middle + 2)) / 3, 1e-15);
    expect(second.ball).toBe(sphericalAverage(grid, fractional[2], 0.6).ball);
  });

  test("takes every atom by default", () => {
    expect(onSitePotentials(grid).map(({ species }) => species)).toEqual(["O", "Ti", "O"]);
  });

  test.each([
    [{ species: "Sr" }, "no Sr atoms; it has O, Ti"],
    [{ size: [2, 3, 3] }, "odd counts"],
    [{ radius: -1 }, "positive length"],
    ["O", "options are an object"],
  ])("%j is refused", (options, message) => {
    expect(() => onSitePotentials(grid, options)).toThrow(message);
  });
});
