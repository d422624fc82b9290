import fc from "fast-check";
import { expect, test } from "vitest";
import { rattle } from "bravais";
import { spaceGroup } from "bravais/symmetry";
import { inverse, transpose } from "../../src/core/matrix.ts";
import { searchSymmetry } from "../../src/structure/symmetry/search.ts";
import { expectClose, multiply } from "../support/helpers.ts";
import { crystalOfGroup, diamond, disguised, disguises } from "../support/lattices.ts";
import { bcc, simpleCubic, wurtzite } from "../support/spin-models.ts";

const orderOf = (structure, tolerance = 1e-5) => {
  const { operations, translations } = searchSymmetry(structure, tolerance);
  return [operations.length, translations.length];
};

async function expectMoyo(structure) {
  const { operations, translations } = searchSymmetry(structure, 1e-5);
  const theirs = (await spaceGroup(structure, { tolerance: 1e-5 })).operations;
  expect(operations.length * translations.length).toBe(theirs.length);
  const { matrix } = structure.lattice;
  const whole = (rotation) => String(rotation.flat().map((x) => Math.round(x) + 0));
  const inCell = ({ rotation }) =>
    transpose(multiply(multiply(matrix, transpose(rotation)), inverse(matrix)));
  expect(new Set(operations.map(inCell).map(whole))).toEqual(
    new Set(theirs.map(({ rotation }) => whole(rotation))),
  );
}

test.each([1, 2, 5, 14, 19, 43, 62, 70, 88, 122, 141, 146, 152, 167, 178, 194, 198, 213, 216])(
  "a crystal of group %i has the operations that moyo finds",
  (number) => expectMoyo(crystalOfGroup(number)),
);

test("so do turned and skewed supercells", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(diamond, bcc, wurtzite),
      fc.constantFrom([1, 1, 1], [2, 2, 1], [2, 2, 2], [3, 1, 2]),
      disguises,
      (cell, size, disguise) => expectMoyo(disguised(cell.supercell(size), disguise)),
    ),
    { numRuns: 25 },
  ));

test("a vacancy leaves the point group and no translation", () => {
  const cell = bcc.supercell([3, 3, 3]);
  expect(orderOf(cell.select([...cell.species.keys()].slice(1)))).toEqual([48, 1]);
});

test("noise below the tolerance hides nothing, and noise near it still leaves a group", () => {
  const cell = bcc.supercell([2, 2, 2]);
  expect(orderOf(rattle(cell, 5e-5), 1e-3)).toEqual([48, 16]);
  for (let seed = 0; seed < 10; seed++) {
    const [rotations, translations] = orderOf(rattle(cell, 2.5e-4, { seed }), 1e-3);
    expect([48 % rotations, 16 % translations]).toEqual([0, 0]);
  }
});

test("the rotations are orthogonal even if the lattice has only four digits", () => {
  const lattice = wurtzite.lattice.matrix.map((row) => row.map((x) => +x.toFixed(3)));
  const { operations } = searchSymmetry(wurtzite.with({ lattice }), 1e-3);
  expect(operations).toHaveLength(12);
  for (const { rotation } of operations) expectClose(transpose(rotation), inverse(rotation), 1e-14);
});

test("nothing wraps around an open axis, or turns it into a periodic one", () => {
  expect(orderOf(simpleCubic.supercell([3, 3, 3]).with({ periodic: [true, true, false] }))).toEqual(
    [16, 9],
  );
});

test("atoms in one place are refused", () => {
  expect(() => orderOf(bcc.select([0, 1, 0]))).toThrow(/atoms 1 and 3 are within the tolerance/);
});
