import { describe, expect, test } from "vitest";
import {
  BOHR,
  detectFormat,
  formatOfName,
  parseCube,
  parseGulpPotential,
  parseXsf,
  parseXsfStructure,
} from "bravais";
import { expectClose, failureOf } from "../../support/helpers.ts";

const CRYSTAL =
  "CRYSTAL\nPRIMVEC\n2 0 0\n1 2 0\n0 0 4\nPRIMCOORD\n2 1\nNa 0 0 0 0.1 0 0\n17 1 1 2\n";

/** 3×3×3 points, first index fastest. */
function datagrid(valueAt, { origin = "0 0 0", spans = "2 0 0\n1 2 0\n0 0 4" } = {}) {
  const values = Array.from({ length: 27 }, (_, p) =>
    valueAt(p % 3, ((p / 3) | 0) % 3, (p / 9) | 0),
  );
  return `BEGIN_DATAGRID_3D_x\n3 3 3\n${origin}\n${spans}\n${values.join(" ")}\nEND_DATAGRID_3D\n`;
}
const block = (...grids) =>
  `BEGIN_BLOCK_DATAGRID_3D\natoms\n${grids.join("")}END_BLOCK_DATAGRID_3D\n`;
const periodic = (i, j, k) => (i % 2) + 10 * (j % 2) + 100 * (k % 2);
const PERIODIC_PART = [0, 1, 10, 11, 100, 101, 110, 111];

describe("XSF", () => {
  test("a closed grid loses its far faces, and the atoms move with its origin", () => {
    const grid = parseXsf(CRYSTAL + block(datagrid(periodic, { origin: "0 0 1" })));
    expect([...grid.values]).toEqual(PERIODIC_PART);
    expect(grid.structure.species).toEqual(["Na", "Cl"]);
    expectClose(grid.structure.cartesian, [0, 0, -1, 1, 1, 1], 1e-14);
    expect(grid.warnings).toEqual([]);
  });

  test.each([0, 1, 2])("faces that differ along axis %i are kept, at their true step", (axis) => {
    const grid = parseXsf(CRYSTAL + block(datagrid((...index) => index[axis])));
    expect(grid.shape).toEqual([3, 3, 3]);
    expectClose(grid.structure.lattice.matrix[2], [0, 0, 6], 1e-14);
    expect(grid.warnings.join()).toMatch(/do not repeat/);
  });

  test("a box one step short of the cell is the periodic grid already", () => {
    const spans = "1.333333 0 0\n0.666667 1.333333 0\n0 0 2.666667";
    const grid = parseXsf(CRYSTAL + block(datagrid(periodic, { spans })));
    expect([grid.shape, grid.structure.lattice.volume, grid.warnings]).toEqual([[3, 3, 3], 16, []]);
  });

  test("a molecule gets the box as its cell", () => {
    const grid = parseXsf(`ATOMS\n8 0 0 0\n# comment\nH 0 0 1\n${block(datagrid(periodic))}`);
    expect(grid.structure.species).toEqual(["O", "H"]);
    expect([grid.structure.periodic, grid.warnings]).toEqual([[false, false, false], []]);
  });

  test("one of several grids is chosen, in any letter case", () => {
    const file = CRYSTAL + block(datagrid(() => 1)) + block(datagrid(periodic));
    expect(parseXsf(file).warnings.join()).toMatch(/2 grids/);
    expect([...parseXsf(file.toLowerCase(), { dataset: 1 }).values]).toEqual(PERIODIC_PART);
    expect(failureOf(() => parseXsf(file, { dataset: 2 })).message).toMatch(/has 2/);
  });

  test("a file with no grid still has its structure", () => {
    expect(failureOf(() => parseXsf(CRYSTAL)).code).toBe("missing-data");
    const slab = parseXsfStructure(CRYSTAL.replace("CRYSTAL", "SLAB"));
    expect([slab.formula, slab.periodic]).toEqual(["NaCl", [true, true, false]]);
    expect([detectFormat(CRYSTAL).format, formatOfName("a.XSF.gz")]).toEqual(["xsf", "xsf"]);
  });

  test("no cut before the end of the grid gives a result", () => {
    const file = CRYSTAL + block(datagrid(periodic));
    for (let end = 0; end < file.indexOf("END_DATAGRID") + 4; end++)
      expect(() => parseXsf(Buffer.from(file.slice(0, end)))).toThrow(/^(line|the file)/);
  });

  test("a wrong count of atoms or values names its line", () => {
    const file = CRYSTAL + block(datagrid(periodic));
    expect(failureOf(() => parseXsf(file.replace("2 1\n", "3 1\n"))).line).toBe(10);
    expect(failureOf(() => parseXsf(file.replace("\nEND_D", "\n1 2\nEND_D"))).line).toBe(19);
  });
});

describe("GULP", () => {
  const RULE = "-".repeat(60);
  const table = (title, rows) => `  ${title} :\n\n${RULE}\n heading\n${RULE}\n${rows}\n${RULE}\n`;
  const points = (top) =>
    Array.from({ length: 27 }, (_, p) => {
      const [i, j, k] = [(p / 9) | 0, ((p / 3) | 0) % 3, p % 3];
      return `${[i / 2, j / 2, (top * k) / 2, periodic(i, j, k) + 1].join("  ")} 0.0 0.0 0.0`;
    }).join("\n");
  const output = ({ top = 1, total = 3, later = "" } = {}) =>
    `*      GENERAL UTILITY LATTICE PROGRAM     *\n  Total number atoms/shells = ${total}\n` +
    "  Cartesian lattice vectors (Angstroms) :\n\n 2 0 0\n 1 2 0\n 0 0 4\n" +
    table(
      "Fractional coordinates of asymmetric unit",
      "1 Mg1 c 0.0 0.0 0.0 2.0 1.0\n2 O c 0.5 * 0.5 * 0.25 * 0.8 1.0\n3 O s 0.5 0.5 0.25 -2.8 1.0",
    ) +
    later +
    table("Electrostatic potential on a grid :\n Grid size = 3 X 3 X 3", points(top));

  test("volts become an electron's energy, and shells are no atoms", () => {
    const grid = parseGulpPotential(output());
    expect([...grid.values]).toEqual(PERIODIC_PART.map((value) => -value - 1));
    expect(grid.structure.species).toEqual(["Mg", "O"]);
    expectClose(grid.structure.fractional, [0, 0, 0, 0.5, 0.5, 0.25], 1e-14);
    expect(grid.warnings.join()).toMatch(/negated/);
    const volts = parseGulpPotential(output(), { kind: "field" });
    expect([volts.values[0], volts.warnings]).toEqual([1, []]);
    expect(detectFormat(output())).toEqual({ format: "gulp" });
  });

  test("after an optimisation the final cell and atoms count", () => {
    const later =
      table("Final fractional coordinates of atoms", "1 Mg c 0.1 0 0 0\n2 O c 0.5 0.5 0.5 0") +
      "  Final Cartesian lattice vectors (Angstroms) :\n\n 3 0 0\n 0 3 0\n 0 0 3\n";
    const { structure } = parseGulpPotential(output({ later, total: 2 }));
    expectClose(structure.cartesian, [0.3, 0, 0, 1.5, 1.5, 1.5], 1e-14);
  });

  test("part of a cell, or of its atoms, is not passed off as the whole", () => {
    expect(parseGulpPotential(output({ top: 0.5 })).warnings.join()).toMatch(/not the cell/);
    expect(parseGulpPotential(output({ total: 12 })).warnings.join()).toMatch(/3 of 12/);
  });

  test("rows that are missing or out of order are refused", () => {
    expect(failureOf(() => parseGulpPotential(output().slice(0, -200))).code).toBe("truncated");
    const swapped = output().replace("0  0.5  1  11", "0  1  0.5  11");
    expect(failureOf(() => parseGulpPotential(swapped)).message).toMatch(/row 6/);
  });
});

describe("cube", () => {
  const cube = (title, comment) =>
    `${title}\n${comment}\n0 0 0 0\n2 1 0 0\n1 0 1 0\n3 0 0 1\n1 2 3 4 5 6\n`;

  test("the comment can give the order of the loops", () => {
    expect([...parseCube(cube("", "")).values]).toEqual([1, 4, 2, 5, 3, 6]);
    const reversed = cube("", "OUTER LOOP: Z, MIDDLE LOOP: Y, INNER LOOP: X");
    expect([...parseCube(reversed).values]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  test("a density of FHI-aims is in e/Å³ unless the caller knows better", () => {
    const file = cube(" CUBE FILE written by FHI-AIMS", " *****");
    const legacy = parseCube(file, { kind: "density" });
    expectClose(legacy.integrate(), 21 * BOHR ** 3, 1e-12);
    expect(legacy.warnings.join()).toMatch(/cube_content_unit/);
    const atomic = parseCube(file, { kind: "density", units: "atomic" });
    expectClose(atomic.integrate(), 21, 1e-12);
    expect(atomic.warnings).toEqual([]);
  });
});
