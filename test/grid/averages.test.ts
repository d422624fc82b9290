import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { macroscopicAverage, parseLocpot, planarAverage, vacuumLevel, workFunction } from "bravais";
import { series } from "../support/fortran.ts";
import { box, gridOf } from "../support/grids.ts";
import { between, example, expectClose, failureOf, sumOf } from "../support/helpers.ts";

const TAU = 2 * Math.PI;
const TILTED = [
  [3, 0, 0],
  [1, 4, 0],
  [5, 2, 12],
];

test("a planar average keeps only the waves along its axis, at distances along the normal", () => {
  const waves = [
    (x) => Math.cos(TAU * x),
    (y) => 2 * Math.sin(TAU * y),
    (z) => Math.cos(2 * TAU * z),
  ];
  const grid = gridOf(
    ([x, y, z]) => waves[0](x) + waves[1](y) + waves[2](z) + Math.cos(TAU * (x + z)),
    { lattice: TILTED, shape: [5, 6, 8] },
  );
  ["a", "b", "c"].forEach((axis, i) => {
    expectClose(
      planarAverage(grid, axis).values,
      series(grid.shape[i], (k) => waves[i](k / grid.shape[i])),
      1e-14,
    );
  });
  expectClose(
    planarAverage(grid, 2).positions,
    series(8, (k) => 1.5 * k),
    1e-14,
  );
  expect(failureOf(() => planarAverage(grid, "z")).code).toBe("invalid-argument");
});

describe("a macroscopic average", () => {
  const profileOf = (valueAt, count) =>
    planarAverage(
      gridOf(([, , z]) => valueAt(12 * z), { lattice: TILTED, shape: [1, 1, count] }),
      "c",
    );

  test("equals the integral over the window, for any width and any number of points", () => {
    const wave = (z) => 1 + Math.sin((TAU * z) / 12 + 0.3) + Math.cos((TAU * z) / 3);
    const antiderivative = (z) =>
      z - (12 / TAU) * Math.cos((TAU * z) / 12 + 0.3) + (3 / TAU) * Math.sin((TAU * z) / 3);
    fc.assert(
      fc.property(between(0.1, 30), fc.integer({ min: 8, max: 61 }), (width, count) => {
        const { positions, values } = macroscopicAverage(profileOf(wave, count), width);
        expectClose(
          values,
          positions.map(
            (z) => (antiderivative(z + width / 2) - antiderivative(z - width / 2)) / width,
          ),
          1e-12,
        );
      }),
    );
  });

  test("removes two periods with two windows", () => {
    const profile = profileOf((z) => 5 + Math.cos((TAU * z) / 2.4) + Math.sin((TAU * z) / 3), 50);
    expectClose(
      macroscopicAverage(profile, [2.4, 3]).values,
      series(50, () => 5),
      1e-13,
    );
    expectClose(sumOf(macroscopicAverage(profile, [1.7]).values) / 50, 5, 1e-13);
  });

  test("refuses windows that are no lengths", () => {
    for (const windows of [[], 0, [-1], NaN, "2", undefined]) {
      expect(failureOf(() => macroscopicAverage(profileOf(Math.sin, 8), windows)).code).toBe(
        "invalid-argument",
      );
    }
  });
});

describe("the work function", () => {
  /** A well around one atom at `centre` in 30 Å, on a background that depends on the distance from it. */
  function slab(background, { centre = 0.3, axis = 2 } = {}) {
    const potential = (point) => {
      const z = 30 * ((point[axis] - centre + 1) % 1);
      return background(z) - 10 * Math.exp(-(Math.min(z, 30 - z) ** 2));
    };
    const along = (on, off) => series(3, (i) => (i === axis ? on : off));
    return gridOf(potential, {
      lattice: box(...along(30, 3)),
      shape: along(300, 2),
      fractional: [along(centre - 2, 0)],
      kind: "potential",
    });
  }

  test("of the aluminium example is GPAW's own", () => {
    const result = workFunction(parseLocpot(example("al-slab/LOCPOT.gz")), 1.35271);
    expectClose([result.energy, result.vacuumLevel], [4.12584, 5.47856], 1e-4);
    expect(result).toMatchObject({ plateau: true, warnings: [] });
  });

  test.each([0, 1, 2])("finds the vacuum along axis %i, wherever the slab lies", (axis) => {
    const result = workFunction(
      slab(() => 4, { axis }),
      -1,
    );
    expect(result).toMatchObject({ axis: "abc"[axis], plateau: true });
    expectClose(
      [result.energy, result.position, result.vacuumWidth, result.slope],
      [5, 0.8, 30, 0],
      1e-9,
    );
  });

  test("has no plateau over a polar slab, whose field it gives", () => {
    const result = vacuumLevel(
      slab((z) => 0.02 * (z - 15) * (1 - Math.exp(-(Math.min(z, 30 - z) ** 2)))),
    );
    expect(result).toMatchObject({
      plateau: false,
      warnings: [expect.stringMatching(/no plateau/)],
    });
    expectClose(result.slope, 0.02, 1e-6);
  });

  test("has none with a dipole step off the middle, or without vacuum", () => {
    expect(vacuumLevel(slab((z) => (z > 25 ? 0.5 : 0))).plateau).toBe(false);
    expect(
      vacuumLevel(
        slab(() => 4),
        { axis: "a" },
      ).warnings,
    ).toEqual([expect.stringMatching(/too little vacuum/)]);
  });

  test("needs a potential and a Fermi energy", () => {
    expect(
      failureOf(() =>
        workFunction(
          slab(() => 4),
          undefined,
        ),
      ).code,
    ).toBe("invalid-argument");
    expect(
      failureOf(() => vacuumLevel(gridOf(() => 1, { lattice: box(20), shape: [2, 2, 2] }))).code,
    ).toBe("incompatible");
  });
});
