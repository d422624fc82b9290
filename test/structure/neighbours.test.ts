import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Structure,
  displacementBetween,
  distanceBetween,
  distanceMatrix,
  findBonds,
  findFragments,
  neighbourList,
  valueAt,
} from "bravais";
import { copper, diamond, molecule } from "../support/crystals.ts";
import { series } from "../support/fortran.ts";
import { box } from "../support/grids.ts";
import {
  between,
  cells,
  expectClose,
  failureOf,
  multiply,
  rowsOf,
  triple,
} from "../support/helpers.ts";

/** Every image that could be within the cutoff, by the cell's heights. */
function bruteForce({ lattice, periodic, fractional }, cutoff) {
  const atoms = rowsOf(fractional);
  const pairs = new Map();
  atoms.forEach((from, i) =>
    atoms.forEach((to, j) => {
      const ranges = series(3, (axis) => {
        const [middle, reach] = [from[axis] - to[axis], cutoff / lattice.heights[axis]];
        return periodic[axis]
          ? series(Math.floor(2 * reach) + 2, (n) => Math.floor(middle - reach) + n)
          : [0];
      });
      for (const shift of ranges[0].flatMap((a) =>
        ranges[1].flatMap((b) => ranges[2].map((c) => [a, b, c])),
      )) {
        const distance = Math.hypot(
          ...multiply([shift.map((n, axis) => n + to[axis] - from[axis])], lattice.matrix)[0],
        );
        if (distance < cutoff && (i !== j || shift.some(Boolean)))
          pairs.set([i, j, ...shift].join(), distance);
      }
    }),
  );
  return pairs;
}

function pairsOf({ starts, neighbours, shifts, distances }) {
  return series(starts.length - 1, (i) =>
    series(starts[i + 1] - starts[i], (n) => starts[i] + n).map((p) => [
      [i, neighbours[p], ...shifts.slice(3 * p, 3 * p + 3)].join(),
      distances[p],
    ]),
  ).flat();
}

// Quarters put atoms on the faces of cells and bins; −1e-17 wraps to exactly 1.
const coordinate = fc.oneof(between(-2, 3), fc.constantFrom(0, 0.25, 0.5, 1, -1e-17));
const structures = fc
  .tuple(
    cells,
    fc.constantFrom(0.4, 1, 3),
    fc.array(triple(coordinate), { minLength: 1, maxLength: 10 }),
    triple(fc.boolean()),
  )
  .map(
    ([cell, size, fractional, periodic]) =>
      new Structure({
        lattice: multiply(cell, box(size)),
        fractional,
        periodic,
        species: fractional.map(() => "H"),
      }),
  );

test("the neighbour list equals brute force in skewed, tiny, left-handed and open cells", () => {
  fc.assert(
    fc.property(structures, between(0.5, 3.3), (structure, length) => {
      const cutoff = length + Math.PI * 1e-7; // never just a lattice's distance
      const expected = bruteForce(structure, cutoff);
      const found = pairsOf(neighbourList(structure, cutoff));
      expect(found.map(([key]) => key).sort()).toEqual([...expected.keys()].sort());
      expect(
        Math.max(0, ...found.map(([key, distance]) => Math.abs(distance - expected.get(key)))),
      ).toBeLessThan(1e-12);

      const half = pairsOf(neighbourList(structure, cutoff, { half: true })).map(([key]) => key);
      const reversed = half
        .map((key) => key.split(",").map(Number))
        .map(([i, j, ...shift]) => [j, i, ...shift.map((n) => -n)].join());
      expect([...half, ...reversed].sort()).toEqual([...expected.keys()].sort());
    }),
    { numRuns: 250 },
  );
});

test("every atom of a large perfect crystal has its shells of 12, 6 and 24", () => {
  const crystal = copper.supercell([
    [9, 2, 0],
    [0, 8, -3],
    [1, 0, 7],
  ]);
  for (const [cutoff, count] of [
    [2.6, 12],
    [3.7, 18],
    [4.5, 42],
  ]) {
    expect([...neighbourList(crystal, cutoff).starts]).toEqual(
      series(crystal.atomCount + 1, (atom) => atom * count),
    );
  }
});

test("a pair at the cutoff to rounding is listed under both atoms or neither", () => {
  const keys = new Set(
    pairsOf(neighbourList(copper.supercell([5, 5, 5]), 3.6)).map(([key]) => key),
  );
  for (const [i, j, ...shift] of [...keys].map((key) => key.split(",").map(Number))) {
    expect(keys.has([j, i, ...shift.map((n) => -n)].join())).toBe(true);
  }
});

test("clusters far apart share no pair, and an absurd cutoff is refused at once", () => {
  const apart = molecule(
    series(4, () => "H"),
    [
      [0, 0, 0],
      [0.7, 0, 0],
      [1e6, 2e6, 3e6],
      [1e6, 2e6, 3e6 + 0.7],
    ],
  );
  expect([...neighbourList(apart, 1).neighbours]).toEqual([1, 0, 3, 2]);
  expect(failureOf(() => neighbourList(copper, 1e4)).code).toBe("too-large");
  expect(failureOf(() => neighbourList(copper, 0)).code).toBe("invalid-argument");
});

test("the minimum image is the nearest of all images", () => {
  fc.assert(
    fc.property(
      structures.filter(({ atomCount }) => atomCount > 1),
      (structure) => {
        const pair = structure.select([0, 1]);
        const distance = distanceBetween(pair, 0, 1);
        const nearer = [...bruteForce(pair, distance + 1e-9)].filter(([key]) =>
          key.startsWith("0,1,"),
        );
        expectClose(Math.min(...nearer.map(([, length]) => length)), distance, 1e-10);
        expectClose(
          [
            valueAt(distanceMatrix(structure), 1, 0),
            Math.hypot(...displacementBetween(pair, 1, 0)),
          ],
          [distance, distance],
          1e-10,
        );
      },
    ),
    { numRuns: 60 },
  );
});

test("diamond has two bonds for each atom, and cutoffs can name the pairs", () => {
  expectClose(
    findBonds(diamond).map(({ length }) => length),
    series(4, () => (5.431 * Math.sqrt(3)) / 4),
    1e-12,
  );
  const blende = diamond.with({ species: ["Ga", "As"] });
  expect(
    [{ cutoff: { "As-Ga": 2.5 } }, { cutoff: { "Ga-Ga": 4 } }, { cutoff: 4 }, { scale: 0.5 }].map(
      (rule) => findBonds(blende, rule).length,
    ),
  ).toEqual([4, 6, 16, 0]);
  expect(failureOf(() => findBonds(diamond.with({ species: ["X1", "X2"] }))).code).toBe(
    "missing-data",
  );
});

describe("fragments", () => {
  test("know in how many directions they repeat", () => {
    const dimensionality = (lattice) =>
      findFragments(new Structure({ lattice, species: ["C"], fractional: [0, 0, 0] }))[0]
        .dimensionality;
    expect(
      [
        box(9),
        box(1.4, 9, 9),
        [
          [1.4, 0, 0],
          [0.7, 1.2, 0],
          [0, 0, 9],
        ],
        box(1.4),
      ].map(dimensionality),
    ).toEqual([0, 1, 2, 3]);
  });

  test("come in one piece from across the cell's faces", () => {
    const ice = new Structure({
      lattice: box(10),
      species: ["H", "O", "He", "H"],
      fractional: [
        [0.95, 0, 0],
        [0.04, 0, 0],
        [0.5, 0.5, 0.5],
        [0.06, 0.91, 0],
      ],
    });
    const [water, helium] = findFragments(ice);
    expect([water.atoms, helium.atoms]).toEqual([[0, 1, 3], [2]]);
    expectClose(water.structure.cartesian, [9.5, 0, 0, 10.4, 0, 0, 10.6, -0.9, 0], 1e-12);
  });

  test("are split axis by axis, again and again, in open systems", () => {
    // y parts the third atom from the others, and only then does x part these.
    const atoms = molecule(
      ["H", "H", "H"],
      [
        [0, 0, 0],
        [1.5, 0, 0],
        [0.75, 3, 0],
      ],
    );
    expect(
      findFragments(atoms, { method: "axes", cutoff: 1 }).map((fragment) => fragment.atoms),
    ).toEqual([[0], [1], [2]]);
    expect(() => findFragments(copper, { method: "axes" })).toThrow(/open system/);
  });

  test("that are bonded are never split by axes", () => {
    fc.assert(
      fc.property(fc.array(triple(between(0, 7)), { minLength: 1, maxLength: 30 }), (positions) => {
        const cluster = molecule(
          positions.map((_, i) => (i % 3 ? "H" : "Si")),
          positions,
        );
        const groups = findFragments(cluster, { method: "axes" }).map(({ atoms }) => atoms);
        expect(groups.flat()).toHaveLength(positions.length);
        for (const { atoms } of findFragments(cluster))
          expect(groups.some((group) => atoms.every((atom) => group.includes(atom)))).toBe(true);
      }),
    );
  });
});
