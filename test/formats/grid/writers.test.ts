import fc from "fast-check";
import { expect, test } from "vitest";
import {
  BOHR,
  HARTREE,
  Structure,
  VolumetricGrid,
  detectFormat,
  gridWritingWarnings,
  parseChgcar,
  parseCube,
  parseElfcar,
  parseJson,
  parseLocpot,
  parseVaspGrid,
  parseXsf,
  writeChgcar,
  writeCube,
  writeElfcar,
  writeGridChunks,
  writeJson,
  writeLocpot,
  writeXsf,
} from "bravais";
import { fortranE } from "../../support/fortran.ts";
import { expectClose, expectSame, failureOf } from "../../support/helpers.ts";
import { PAIR, restartable, spinGrid } from "../../support/spin-grids.ts";

const text = (bytes) => Buffer.from(bytes).toString();
const row = (values) =>
  new VolumetricGrid({
    structure: PAIR,
    shape: [values.length, 1, 1],
    kind: "potential",
    values: Float64Array.from(values),
  });
const fieldsOf = (values) =>
  text(writeLocpot(row(values)))
    .split("\n")
    .slice(12)
    .flatMap((line) => line.match(/.{18}/g) ?? []);

function expectSameGrid(actual, expected, names = expected.components) {
  expect([actual.kind, actual.shape]).toEqual([expected.kind, expected.shape]);
  expect(actual.components).toEqual(names);
  expect(actual.structure.species).toEqual(expected.structure.species);
  expectClose(actual.structure.cartesian, expected.structure.cartesian, 1e-10);
  expect(actual.structure.lattice.equals(expected.structure.lattice, 1e-10)).toBe(true);
  // Eleven digits, of numbers up to 3.
  for (const name of names)
    expectClose(actual.component(name).values, expected.component(name).values, 2e-10);
}

test("a value is rounded as the decimal expansion says, at every size and next to every tie", () => {
  const digits = fc.integer({ min: 1e10, max: 1e11 - 1 });
  const number = fc
    .tuple(
      fc.constantFrom("", "-"),
      fc.oneof(digits, fc.constantFrom(1e10, 1e11 - 1)),
      fc.constantFrom("", "3", "49999", "5", "50001", "9999"),
      fc.integer({ min: -99, max: 98 }),
    )
    .map(([sign, mantissa, more, power]) => Number(`${sign}0.${mantissa}${more}e${power}`));
  fc.assert(
    fc.property(fc.array(number, { minLength: 50, maxLength: 99 }), (values) => {
      const fields = fieldsOf(values);
      expect(fields.map(Number)).toEqual(values.map((value) => Number(value.toExponential(10))));
      expect(fields.filter((field) => !/^ [0-]\.[1-9]\d{10}E[-+]\d\d$/.test(field))).toEqual([]);
    }),
  );
  expect(fieldsOf([-12.5])[0].trim()).toBe(fortranE(-12.5, 11).replace("-0.", "-.").trim());
});

test("zeros, extremes and unknown values keep their columns and come back", () => {
  const values = [0, -0, 1.2345678901e-120, -2.5e-101, 1e300, 5e-324, NaN, -Infinity];
  expect(fieldsOf(values).map((field) => field.trim())).toEqual([
    "0.00000000000E+00",
    "-.00000000000E+00",
    ".12345678901E-119",
    "-.2500000000E-100",
    ".10000000000E+301",
    ".49406564584E-323",
    "NaN",
    "-Infinity",
  ]);
  expect([...parseLocpot(writeLocpot(row(values))).values]).toEqual(values);
});

test.each([
  [writeChgcar, parseChgcar, "density", ["total"]],
  [writeChgcar, parseChgcar, "density", ["up", "down"]],
  [writeChgcar, parseChgcar, "density", ["total", "mx", "my", "mz"]],
  [writeLocpot, parseLocpot, "potential", ["total", "m"]],
  [writeLocpot, parseLocpot, "potential", ["total", "mx", "my", "mz"]],
  [writeElfcar, parseElfcar, "elf", ["up", "down"]],
])("VASP's layout %# keeps every component, however it was stored", (write, parse, kind, names) => {
  const grid = spinGrid(kind, ...names);
  expectSameGrid(parse(write(grid)), grid);
});

test("a kinetic-energy density is stored as a density is", () => {
  const tau = spinGrid("energy-density", "total", "m");
  const bytes = Buffer.concat([...writeGridChunks(tau, "vasp")]);
  expectSameGrid(parseVaspGrid(bytes, { name: "TAUCAR" }), tau);
  expectClose(parseChgcar(bytes).component("up").values, tau.component("up").values, 1e-10);
});

test.each(["density", "potential", "elf", "energy-density", "field"])(
  "cube and XSF files give a %s back, with its kind",
  (kind) => {
    const grid = spinGrid(kind, "total");
    for (const [write, parse, format] of [
      [writeCube, parseCube, "cube"],
      [writeXsf, parseXsf, "xsf"],
    ]) {
      expectSameGrid(parse(write(grid)), grid);
      expect(detectFormat(write(grid))).toEqual(kind === "field" ? { format } : { format, kind });
    }
  },
);

test("a cube file is in atomic units", () => {
  const raw = (grid) => parseCube(writeCube(grid), { kind: "field" }).values;
  const [density, potential] = ["density", "potential"].map((kind) => spinGrid(kind, "total"));
  expectClose(raw(density), density.scale(BOHR ** 3).values, 1e-11);
  expectClose(raw(potential), potential.scale(1 / HARTREE).values, 1e-11);
});

test("the records follow their blocks with no blank line, and survive reading and JSON", () => {
  const grid = restartable();
  const written = text(writeChgcar(grid));
  expect(written).toContain(
    "\naugmentation occupancies   2   5\n" +
      " -0.6250000E+00 -0.3750000E+00 -0.1250000E+00  0.1250000E+00  0.3750000E+00\n" +
      "  0.500000000000E+01  0.500000000000E+00\n    3    4    7\n",
  );
  expect(written.match(/\n *\n/g)).toHaveLength(1);
  expectSame(parseJson(writeJson(parseChgcar(written))).restart, grid.restart);
  expect(gridWritingWarnings(grid, "chgcar")).toEqual([]);
});

test("the total alone keeps its own records, as a file without spin", () => {
  const { restart } = parseChgcar(writeChgcar(restartable()), { components: ["total"] });
  expectSame(restart, [{ ...restartable().restart[0], atomValues: new Float64Array(0) }]);
  expect(parseChgcar(writeChgcar(restartable()), { components: ["m"] }).restart).toBeUndefined();
});

test("a changed grid has no records, and says so", () => {
  const grid = restartable();
  const respread = new VolumetricGrid({ ...grid, values: grid.values });
  for (const changed of [grid.scale(2), grid.add(grid), grid.component("m"), respread]) {
    expect(text(writeChgcar(changed))).not.toContain("augmentation");
    expect(gridWritingWarnings(changed, "chgcar").join()).toMatch(/no augmentation records/);
  }
  expect(gridWritingWarnings(grid, "cube").join()).toMatch(/has only: total/);
});

test("a header has nothing between the atoms and the grid", () => {
  const structure = new Structure({
    ...PAIR,
    velocities: [1, 2, 3, 4, 5, 6],
    selectiveDynamics: PAIR.species.map(() => [true, false, true]),
  });
  const grid = spinGrid("density", "total");
  const moving = new VolumetricGrid({ ...grid, structure, values: grid.values });
  expect(text(writeChgcar(moving))).toBe(text(writeChgcar(grid)));
});

test("a large grid comes in chunks that join without a seam, and can be aborted", () => {
  const grid = row(Array.from({ length: 130_003 }, (_, n) => n - 7));
  const chunks = [...writeGridChunks(grid, "locpot")];
  expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(1.2e6);
  expectSame(parseLocpot(Buffer.concat(chunks)).values, grid.values);
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 1e6 && controller.abort(new Error("enough"));
  expect(() => writeLocpot(grid, { onProgress, signal: controller.signal })).toThrow("enough");
});

test("a grid of another kind, or with no total, is refused at once", () => {
  expect(failureOf(() => writeChgcar(spinGrid("potential", "total"))).code).toBe("incompatible");
  expect(failureOf(() => writeLocpot(spinGrid("field", "total"))).code).toBe("incompatible");
  expect(failureOf(() => writeGridChunks(spinGrid("density", "m"), "xsf")).code).toBe(
    "missing-data",
  );
});

test("the header reads the same by VASP's fixed columns as by words", () => {
  const lattice = [
    [-12.3456789012, 1 / 3, 0],
    [-1e-12, 9.99999999999, -2 / 3],
    [1, -4, -1234.5678901],
  ];
  const fractional = [
    [1 / 3, -2 / 3, 0.99999999],
    [-1e-9, 12.3456789, -9.9999999],
  ];
  const structure = new Structure({ lattice, species: ["Fe", "O"], fractional });
  const lines = text(writeLocpot(row([1]).with({ structure }))).split("\n");
  for (const [rows, width, expected] of [
    [lines.slice(2, 5), 13, lattice],
    [lines.slice(8, 10), 10, fractional],
  ]) {
    const columns = rows.map((line) => line.match(new RegExp(`.{1,${width}}`, "g")).map(Number));
    expect(columns).toEqual(rows.map((line) => line.trim().split(/ +/).map(Number)));
    expectClose(columns, expected, 5e-7);
  }
});
