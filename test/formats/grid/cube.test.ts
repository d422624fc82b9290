import { expect, test } from "vitest";
import { BOHR, HARTREE, parseCube, readCube } from "bravais";
import { series } from "../../support/fortran.ts";
import { expectClose, failureOf, fixture } from "../../support/helpers.ts";

/** 2×2×3 points one unit apart from (1, 0, 0), holding 0, 1, 2, … in the order of the file. */
const cube = (sign = 1) =>
  `title\n\n1 1.0 0 0\n${2 * sign} 1 0 0\n2 0 1 0\n3 0 0 1\n8 8.0 2 1 0\n${series(12, (i) => i).join(" ")}\n`;

test("the third index is fastest in the file, and atoms count from the origin", async () => {
  const grid = await readCube(cube());
  expectClose(grid.values, [0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11], 0);
  expectClose(grid.structure.fractional, [0.5, 0.5, 0], 1e-15);
  expect(grid.structure.species).toEqual(["O"]);
  expectClose(grid.structure.lattice.volume, 12 * BOHR ** 3, 1e-14);
  expectClose(parseCube(cube(-1)).structure.lattice.volume, 12, 1e-14);
});

test("values are converted from atomic units only when the kind is given", () => {
  expectClose(parseCube(cube(), { kind: "density" }).integrate(), 66, 1e-12);
  expect(parseCube(cube(), { kind: "potential" }).values[4]).toBe(HARTREE);
});

test("of several orbitals the first is read with a warning, or the one that is asked for", () => {
  const bytes = fixture("two_orbitals.cube");
  expect(parseCube(bytes).warnings).toHaveLength(1);
  expect(parseCube(bytes, { dataset: 1 }).values).not.toEqual(parseCube(bytes).values);
  expect(failureOf(() => parseCube(bytes, { dataset: 2 })).code).toBe("invalid-argument");
});

test("too few or too many values are an error", () => {
  expect(failureOf(() => parseCube(cube().replace(" 11", ""))).code).toBe("truncated");
  expect(() => parseCube(`${cube()}12\n`)).toThrow(/expected the end of the file/);
});
