import fc from "fast-check";
import { expect, test } from "vitest";
import { Lattice, Structure } from "bravais";
import { nearestAtomSearch } from "../../src/structure/nearest-atom.ts";
import { wignerSeitzFacets } from "../../src/structure/wigner-seitz.ts";
import { series } from "../support/fortran.ts";
import {
  between,
  cells,
  expectClose,
  failureOf,
  multiply,
  rowsOf,
  sumOf,
  triple,
} from "../support/helpers.ts";

const FCC = [
  [0, 2, 2],
  [2, 0, 2],
  [2, 2, 0],
];
const salt = new Structure({
  lattice: FCC,
  species: ["Na", "Cl"],
  fractional: [
    [0, 0, 0],
    [0.5, 0.5, 0.5],
  ],
  selectiveDynamics: [
    [true, true, false],
    [true, true, true],
  ],
  velocities: [1, 2, 3, 4, 5, 6],
});

test("the fcc cell has its textbook measures", () => {
  const { volume, lengths, anglesDegrees, heights } = salt.lattice;
  expectClose(
    [volume, ...lengths, ...anglesDegrees, ...heights],
    [16, ...series(3, () => Math.sqrt(8)), 60, 60, 60, ...series(3, () => 4 / Math.sqrt(3))],
    1e-13,
  );
  expectClose(
    new Lattice([
      [1, 0, 0],
      [-1, 1, 0],
      [0, 0, 1],
    ]).anglesDegrees,
    [90, 90, 135],
    1e-13,
  );
});

test("aᵢ · bⱼ = 2π δᵢⱼ, and coordinates convert there and back, in any cell", () => {
  fc.assert(
    fc.property(cells, triple(between(-3, 3)), (matrix, point) => {
      const lattice = new Lattice(matrix);
      const columns = series(3, (i) => lattice.reciprocalMatrix.map((row) => row[i]));
      expectClose(
        multiply(matrix, columns),
        series(3, (i) => series(3, (j) => (i === j ? 2 * Math.PI : 0))),
        1e-12,
      );
      expectClose(lattice.toFractional(lattice.toCartesian(point)), point, 1e-12);
      expectClose(lattice.volume, Math.abs(matrix[0][0] * matrix[1][1] * matrix[2][2]), 1e-12);
    }),
  );
});

test("a supercell has each atom's images side by side, with their flags and velocities", () => {
  const large = salt.supercell([2, 1, 3]);
  expect(large).toMatchObject({
    formula: "Na6Cl6",
    speciesGroups: [
      { symbol: "Na", count: 6 },
      { symbol: "Cl", count: 6 },
    ],
  });
  expectClose(large.lattice.volume, 96, 1e-12);
  const shifts = series(6, (n) => [n % 2, 0, Math.floor(n / 2)]);
  expectClose(
    rowsOf(large.cartesian),
    multiply([...shifts, ...shifts.map((shift) => shift.map((n) => n + 0.5))], FCC),
    1e-14,
  );
  expect([large.selectiveDynamics[5], rowsOf(large.velocities)[6]]).toEqual([
    [true, true, false],
    [4, 5, 6],
  ]);
  expect(failureOf(() => salt.supercell([1000, 1000, 1000])).code).toBe("too-large");
});

test("an edit gives a new structure and leaves the old one", () => {
  const moved = salt.with({
    cartesian: [0, 0, 0, 0, 2, 2],
    periodic: false,
    velocities: undefined,
  });
  expectClose(moved.fractional, [0, 0, 0, 1, 0, 0], 1e-15);
  expect(moved).toMatchObject({
    periodic: [false, false, false],
    velocities: undefined,
    selectiveDynamics: salt.selectiveDynamics,
  });
  expect([salt.periodic[0], salt.fractional[3]]).toEqual([true, 0.5]);
});

test.each([
  () =>
    new Lattice([
      [1, 0, 0],
      [0, 1, 0],
      [1, 1, 0],
    ]),
  () =>
    new Lattice([
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, NaN],
    ]),
  () => salt.with({ species: ["Na"] }),
  () =>
    salt.with({
      fractional: [
        [0, 0],
        [0, 0, 0, 0],
      ],
    }),
  () => new Structure({ lattice: FCC, species: ["H"] }),
  () => salt.supercell([2, 0, 1]),
])("what cannot be a structure is refused (%#)", (make) => {
  expect(failureOf(make).code).toBe("invalid-argument");
});

test("the faces of a Wigner-Seitz cell enclose the cell's volume", () => {
  expect(
    [
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      FCC,
      [
        [-1, 1, 1],
        [1, -1, 1],
        [1, 1, -1],
      ],
    ].map((cell) => wignerSeitzFacets(cell).length),
  ).toEqual([6, 12, 14]);
  fc.assert(
    fc.property(cells, (matrix) => {
      const facets = wignerSeitzFacets(matrix);
      // Faces below 1e-6 of a whole one are dropped.
      expectClose(
        sumOf(facets.map(({ area, distance }) => (area * distance) / 6)) /
          new Lattice(matrix).volume,
        1,
        1e-5,
      );
      for (const { step, distance } of facets)
        expectClose(Math.hypot(...multiply([step], matrix)[0]), distance, 1e-12);
    }),
  );
});

test("the nearest atom is the one that a search over many images finds", () => {
  const images = series(25 ** 3, (n) =>
    [n % 25, Math.floor(n / 25) % 25, Math.floor(n / 625)].map((i) => i - 12),
  );
  fc.assert(
    fc.property(
      cells,
      fc.array(triple(between(0, 1)), { minLength: 1, maxLength: 3 }),
      triple(between(0, 1)),
      (lattice, fractional, point) => {
        const structure = new Structure({
          lattice,
          fractional,
          species: fractional.map(() => "H"),
        });
        const distances = fractional.map((atom) =>
          Math.min(
            ...multiply(
              images.map((image) => image.map((n, axis) => n + atom[axis] - point[axis])),
              lattice,
            ).map((r) => Math.hypot(...r)),
          ),
        );
        const { atom, distance } = nearestAtomSearch(structure)(
          structure.lattice.toCartesian(point),
        );
        expectClose([distance, distances[atom]], [Math.min(...distances), distance], 1e-8);
      },
    ),
    { numRuns: 40 },
  );
});
