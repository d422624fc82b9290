import { expect, test } from "vitest";
import {
  BOHR,
  HARTREE,
  gridWritingWarnings,
  parseCube,
  parseXsf,
  writeCube,
  writeXsf,
} from "bravais";
import { expectClose } from "../../support/helpers.ts";
import { spinGrid } from "../../support/spin-grids.ts";

const cube = (title) => `${title}\n\n0 0 0 0\n1 1 0 0\n1 0 1 0\n1 0 0 1\n3\n`;
const CELL = "1 0 0\n0 1 0\n0 0 1";
const xsf = (block) =>
  `CRYSTAL\nPRIMVEC\n${CELL}\nBEGIN_BLOCK_DATAGRID_3D\n${block}\nDATAGRID_3D_UNKNOWN\n2 2 2\n0 0 0\n${CELL}\n${"3 ".repeat(8)}\nEND_DATAGRID_3D\n`;

test.each([
  [parseCube, cube(" Cubefile created from PWScf calculation"), writeCube],
  [parseXsf, xsf("3D_PWSCF"), writeXsf],
])("Quantum ESPRESSO writes e/bohr³ and rydberg (%#)", (parse, file, write) => {
  const potential = parse(file, { kind: "potential" });
  expectClose(potential.values, [1.5 * HARTREE], 1e-12);
  expect(potential.warnings.join()).toMatch(/in Ry, as Quantum ESPRESSO/);
  expectClose(parse(file, { kind: "density" }).values, [3 / BOHR ** 3], 1e-12);
  expect(parse(file)).toMatchObject({ values: Float64Array.of(3), warnings: [] });
  expect(parse(file, { kind: "potential", units: "angstrom-ev" }).values[0]).toBe(3);
  expectClose(parse(write(potential)).values, potential.values, 1e-9);
});

test("the title of a converted file does not change its units", () => {
  const rho = parseCube(cube("CUBE FILE written by FHI-AIMS"), { kind: "density" });
  const again = parseCube(writeCube(rho));
  expectClose(again.values, [3], 1e-9);
  expect(again.warnings).toEqual([]);
});

test("other XSF files are in Å and eV, and ASE's cubes may be in anything", () => {
  expect(parseXsf(xsf("field"), { kind: "density" }).values[0]).toBe(3);
  const { warnings } = parseCube(cube("Cube file from ASE, written on Mon"), { kind: "density" });
  expect(warnings.join()).toMatch(/e\/bohr³, but ASE/);
});

test("a magnetisation stays one in cube and XSF files, and VASP's warn that it does not", () => {
  const m = spinGrid("density", "total", "m").component("m");
  for (const again of [parseCube(writeCube(m)), parseXsf(writeXsf(m))]) {
    expect([again.componentName, again.unit]).toEqual(["m", "μB/Å³"]);
    expectClose(again.values, m.values, 1e-9);
  }
  expect(gridWritingWarnings(m, "chgcar")[0]).toContain("μB/Å³");
});

test("the span that ASE writes is one step too long, and does not stretch the cell", () => {
  const file = xsf("data").replace(`0 0 0\n${CELL}`, `0 0 0\n${CELL.replaceAll("1", "1.5")}`);
  const grid = parseXsf(file, { kind: "density" });
  expect([grid.shape, grid.integrate(), grid.warnings]).toEqual([[2, 2, 2], 3, []]);
});
