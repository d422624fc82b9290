import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCif, writeCif } from "bravais";
import { spaceGroup } from "bravais/symmetry";
import { cifText, crystalOfGroup, diamond, disguised, disguises } from "../support/lattices.ts";
import { expectClose, failureOf, fixture, rowsOf } from "../support/helpers.ts";

const CUBE = [5.64, 5.64, 5.64];
const HEXAGONAL = [3.2, 3.2, 5.2, 90, 90, 120];
const symbol = (name) => `_symmetry_space_group_name_H-M '${name}'`;
const operations = (...list) => `loop_\n_space_group_symop_operation_xyz\n${list.join("\n")}`;
const P1 = symbol("P 1");
const SALT = ["Na1 0 0 0", "Cl1 0.5 0.5 0.5"];
const salt = cifText(CUBE, symbol("F m -3 m"), SALT);

test.each([
  symbol("Fm3m"),
  "_space_group_name_Hall '-F 4 2 3'",
  "_space_group.IT_number 225",
  "_SYMMETRY_SPACE_GROUP_NAME_H-M F m -3 m",
])("rock salt is expanded from %s", (line) => {
  const structure = parseCif(cifText(CUBE, line, SALT));
  expect(structure).toMatchObject({ formula: "Na4Cl4", title: "test", occupancies: undefined });
  expect(structure.properties.label).toEqual([...Array(4).fill("Na1"), ...Array(4).fill("Cl1")]);
});

test("files read alike however they were saved", () => {
  const windows = Buffer.from(`\ufeff${salt.replaceAll("\n", "\r\n")}`, "utf16le");
  for (const saved of [windows, gzipSync(salt), salt.trimEnd(), salt.replaceAll(" ", "\t")]) {
    expect(parseCif(saved)).toEqual(parseCif(salt));
  }
});

test("text fields and quotes hide what is in them", () => {
  const structure = parseCif(fixture("block-word-in-text.cif"));
  expect(structure).toMatchObject({ formula: "CsCl", title: "the chemist's salt" });
  expect(structure.lattice.lengths).toEqual([4.12, 4.12, 4.12]);
});

test.each(["0.333 0.667", "0.3333 0.6667", "0.3333 0.6666"])("%s are exact thirds", (thirds) => {
  const { fractional } = parseCif(cifText(HEXAGONAL, symbol("P 63/m m c"), [`Mg ${thirds} 0.25`]));
  expectClose(
    rowsOf(fractional),
    [
      [1 / 3, 2 / 3, 0.25],
      [2 / 3, 1 / 3, 0.75],
    ],
    1e-12,
  );
});

test("operators come in any order and case", () => {
  const text = cifText(CUBE, operations("X,Y,Z", "'1/2-x, -y, +z+0.5'"), ["O 0.1 0.2 0.3"]);
  expectClose(parseCif(text).fractional, [0.1, 0.2, 0.3, 0.4, 0.8, 0.8], 1e-12);
});

test("the cell's shape tells rhombohedral from hexagonal axes, and the unique axis", () => {
  const count = (cell) => parseCif(cifText(cell, symbol("R -3 m"), ["Bi 0 0 0"])).atomCount;
  expect([count(HEXAGONAL), count([4, 4, 4, 57, 57, 57])]).toEqual([3, 1]);
  const image = (cell) =>
    parseCif(cifText(cell, symbol("P 21"), ["C 0.1 0.2 0.3"])).fractional.slice(3);
  expectClose(image([4, 5, 6, 90, 90, 91]), [0.9, 0.8, 0.8], 1e-12);
  expectClose(image([4, 5, 6]), [0.9, 0.7, 0.7], 1e-12);
});

test("an origin is never guessed", () => {
  const silicon = (extra) =>
    cifText(CUBE, `${symbol("F d -3 m")}\n${extra}`, ["Si 0.125 0.125 0.125"]);
  expect(() => parseCif(silicon(""))).toThrow('"Fd-3m:1" or "Fd-3m:2"');
  expect(parseCif(silicon(""), { spaceGroup: "Fd-3m:1" }).atomCount).toBe(16);
  const clues = [
    "_space_group_IT_coordinate_system_code 2",
    "_atom_site_symmetry_multiplicity 8",
    "_chemical_formula_sum Si\n_cell_formula_units_Z 8",
  ];
  for (const clue of clues) expect(parseCif(silicon(clue)).atomCount, clue).toBe(8);
});

test("disorder goes into occupancies, and survives writing", () => {
  const rows = ["K1 0 0 0 0.25", "Na1 0 0 0 0.75(2)", "Cl1 .5 .5 .5 0.9", "Br1 .2 0 0 0"];
  const structure = parseCif(cifText(CUBE, P1, rows));
  expect(structure).toMatchObject({
    species: ["Na", "Cl"],
    occupancies: [{ K: 0.25, Na: 0.75 }, { Cl: 0.9 }],
    properties: { label: ["Na1", "Cl1"] },
  });
  expect(parseCif(writeCif(structure))).toEqual(structure);
});

test("shares of one element add up, but an atom listed with its image counts once", () => {
  const read = (...rows) => parseCif(cifText(CUBE, symbol("P -1"), rows)).occupancies?.[0];
  expect(read("Fe1 .1 0 0 0.3", "Fe2 .1 0 0 0.2")).toEqual({ Fe: 0.5 });
  expect(read("Fe1 .1 0 0 0.3", "Fe2 .9 0 0 0.3")).toEqual({ Fe: 0.3 });
  expect(read("Fe1 .1 0 0 1", "Fe2 .1 0 0 1")).toBeUndefined();
  const overfull = cifText(CUBE, P1, ["Fe 0 0 0", "Ni 0 0 0"]);
  expect(() => parseCif(overfull)).toThrow("occupancy of 2");
  expect(parseCif(overfull, { rescaleOccupancies: true }).occupancies).toEqual([
    { Fe: 0.5, Ni: 0.5 },
  ]);
});

test("labels give their elements, with the formula's help", () => {
  const labels = ["CA1", "Ow2", "Wat3", "D4", "FE5", "Cl1a", "HO1"];
  const read = (extra) =>
    parseCif(
      cifText(
        CUBE,
        `${P1}\n${extra}`,
        labels.map((label, n) => `${label} ${n / 10} 0 0`),
      ),
    ).species.join(" ");
  expect(read("_chemical_formula_sum 'C H2 Cl Fe O2'")).toBe("C O O H Fe Cl H");
  expect(read("")).toMatch(/^Ca O O H Fe Cl/);
});

test("the habits of databases", () => {
  expect(parseCif(cifText(CUBE, P1, ["'0.8(1)Nb+0.2Zr' 0 0 0"])).occupancies).toEqual([
    { Nb: 0.8, Zr: 0.2 },
  ]);
  expect([...parseCif(cifText(CUBE, P1, ["F .5 . ."])).fractional]).toEqual([0.5, 0, 0]);
  expectClose(
    parseCif(cifText(CUBE, P1, ["F 2.82 0 0"]).replaceAll("fract", "Cartn")).fractional,
    [0.5, 0, 0],
    1e-12,
  );
  const magnetic =
    "_space_group_symop_magn_operation.xyz x,y,z,+1\n_space_group_symop_magn_centering.xyz x+1/2,y,z,-1";
  expect(parseCif(cifText(CUBE, magnetic, SALT)).formula).toBe("Na2Cl2");
});

test("blocks are chosen by name or index", () => {
  const text = `data_global\n_publ_title x\n${salt}${cifText(CUBE, P1, SALT).replace("test", "Two")}`;
  expect([undefined, 1, "two"].map((block) => parseCif(text, { block }).atomCount)).toEqual([
    8, 2, 2,
  ]);
  expect(failureOf(() => parseCif(text, { block: 2 })).code).toBe("missing-data");
});

test.each([
  [cifText(CUBE, "", SALT), "neither symmetry operations", 1],
  [cifText(CUBE, symbol("Q 9"), SALT), "no known space group", 5],
  [cifText(CUBE, `${symbol("Pnma")}\n_space_group_IT_number 61`, SALT), "62, not", 6],
  [cifText(CUBE, symbol("P 6"), SALT), "do not fit", 5],
  [cifText(CUBE, operations("x,y,z", "-y,x,z"), SALT), "do not form a group", 8],
  [cifText(CUBE, operations("x,y,z", "x,y"), SALT), "expected an operation", 8],
  [cifText([5, 5], P1, SALT), "_cell_length_c", 1],
  [cifText([5, 5, 5, 130, 130, 130], P1, SALT), "no cell", 2],
  [cifText(CUBE, P1, ["Na 0,5 0 0"]), "decimal point", 11],
  [cifText(CUBE, P1, ["Na ? 0 0", "K 0 0 0"]), "a coordinate", 11],
  [cifText(CUBE, P1, ["Q1 0 0 0"]), "names no element", 11],
  [salt.slice(0, -5), "7 values", 12],
  [cifText(CUBE, P1, ["Na 0.1234 0.2345 0.34"]).trimEnd(), "cut off", 11],
  [`${salt}_note\n;\nopen`, "never closes", 14],
  ["data_x\n_cell_length_a 5\n", "no atoms", undefined],
])("bad file %# is refused: %s", (text, cause, line) => {
  expect(failureOf(() => parseCif(text))).toMatchObject({
    line,
    message: expect.stringContaining(cause),
  });
});

test("a written crystal keeps its hand, and its labels are unique", () => {
  const property = fc.property(disguises, (disguise) => {
    const crystal = disguised(crystalOfGroup(76), disguise);
    const copy = parseCif(writeCif(crystal));
    expectClose(copy.lattice.lengths, crystal.lattice.lengths, 1e-9);
    expect(spaceGroup(copy).symbol).toBe("P4_1");
    expect(new Set(copy.properties.label).size).toBe(12);
  });
  fc.assert(property, { numRuns: 20 });
  expect(() => writeCif(diamond.with({ species: ["X1", "X1"] }))).toThrow("needs elements");
});
