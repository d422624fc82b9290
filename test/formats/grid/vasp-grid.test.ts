import { describe, expect, test } from "vitest";
import {
  ParseError,
  detectFormat,
  parseChgcar,
  parseElfcar,
  parseLocpot,
  parseVaspGrid,
  readElfcar,
} from "bravais";
import { AUGMENTATION, FIELD_FORMATS, HEADER, gridFile, series } from "../../support/fortran.ts";
import { example, expectClose, failureOf, fixture, inChunks } from "../../support/helpers.ts";

const SHAPE = [2, 3, 4];
const constant = (value) => series(24, () => value);
const blocks = (...values) => gridFile(SHAPE, values.map(constant), { records: AUGMENTATION });
const firstValues = (grid) =>
  Object.fromEntries(grid.components.map((name) => [name, grid.component(name).values[0]]));

describe("spin blocks", () => {
  test("of a density are the total and the magnetisation, divided by the volume", () => {
    expect(firstValues(parseChgcar(blocks(96, 24)))).toEqual({
      total: 4,
      m: 1,
      up: 2.5,
      down: 1.5,
    });
    expect(firstValues(parseChgcar(blocks(96, 24, 48, 72)))).toEqual({
      total: 4,
      mx: 1,
      my: 2,
      mz: 3,
    });
  });

  test("of a potential or the ELF are up and down, and are never divided", async () => {
    expect(firstValues(parseLocpot(blocks(-5, -3)))).toEqual({
      total: -4,
      up: -5,
      down: -3,
      m: -1,
    });
    expect(firstValues(parseLocpot(blocks(-5, 1, 2, 3)))).toEqual({
      total: -5,
      mx: 1,
      my: 2,
      mz: 3,
    });
    expect(firstValues(await readElfcar(blocks(0.25, 0.75)))).toEqual({
      total: 0.5,
      up: 0.25,
      down: 0.75,
    });
  });

  test("begin at a line of three integers, not at three reals of the same values", () => {
    expect(parseLocpot(fixture("LOCPOT_spin")).mean()).toBe(-3.21875);
  });

  test.each([
    [parseChgcar, [96, 24], ["m"], { m: 1 }],
    [parseChgcar, [96, 24], ["mz"], { m: 1 }],
    [parseChgcar, [96, 24], ["total"], { total: 4 }],
    [parseChgcar, [96, 24], ["up"], { total: 4, m: 1, up: 2.5, down: 1.5 }],
    [parseChgcar, [96, 24, 48, 72], ["total", "z"], { total: 4, mz: 3 }],
    [parseLocpot, [-5, -3], ["down"], { down: -3 }],
    [parseLocpot, [-5, -3], ["total"], { total: -4 }],
    [parseLocpot, [-5, 1, 2, 3], ["total"], { total: -5 }],
  ])("can be read in part (%#)", (parse, values, components, expected) => {
    expect(firstValues(parse(blocks(...values), { components }))).toEqual(expected);
  });

  test("that the file does not have cannot be asked for", () => {
    for (const [file, name] of [
      [blocks(1), "m"],
      [blocks(1, 2), "mx"],
      [blocks(1, 2, 3, 4), "up"],
    ]) {
      expect(failureOf(() => parseChgcar(file, { components: [name] })).code).toBe("missing-data");
    }
    expect(() => parseChgcar(blocks(1, 2), { components: ["m"] }).values).toThrow(
      /no component "total"/,
    );
    expect(() => parseElfcar(blocks(1, 2, 3, 4))).toThrow(/4 blocks/);
  });

  test("that nobody asked for may hold bad numbers", () => {
    const file = blocks(96, 24).replace("0.96000000000E+02", "0.96000?00000E+02");
    expect(parseChgcar(file, { components: ["m"] }).component("m").values[0]).toBe(1);
    expect(failureOf(() => parseChgcar(file)).line).toBe(13);
  });
});

test("the kind comes from the name unless it is given, and is never guessed", () => {
  const kindOf = (options) => parseVaspGrid(blocks(48), options).kind;
  const names = [
    "runs/locpot/AECCAR2.gz",
    "CHG",
    "CHGCAR_sum",
    "slab.locpot",
    "ELFCAR.gz",
    "exchg",
  ];
  expect(names.map((name) => kindOf({ name }))).toEqual([
    "density",
    "density",
    "density",
    "potential",
    "elf",
    "field",
  ]);
  expect(kindOf({ name: "CHGCAR", kind: "potential" })).toBe("potential");
  expect(parseVaspGrid(blocks(48, 1))).toMatchObject({
    warnings: [expect.stringMatching(/unknown/)],
  });
});

test("formats are told by content before name", () => {
  expect(detectFormat(blocks(1), { name: "POSCAR" })).toEqual({ format: "vasp-grid" });
  expect(detectFormat(example("nacl/CHGCAR.gz").subarray(0, 3000), { name: "CHGCAR.gz" })).toEqual({
    format: "vasp-grid",
    kind: "density",
  });
  expect(detectFormat(HEADER, { name: "x.txt" })).toEqual({ format: "poscar" });
  expect(detectFormat(example("si-bands/vasprun.xml.gz"))).toEqual({ format: "vasprun" });
  expect(detectFormat(fixture("angstrom.cube"))).toEqual({ format: "cube" });
  expect(detectFormat("not\nours\n", { name: "slab.vasp" })).toEqual({ format: "poscar" });
  expect(detectFormat("not\nours\n")).toBeUndefined();
});

test("touching numbers are parted, and asterisks are NaN in their own place, with a warning", () => {
  expectClose(
    parseLocpot(fixture("CHGCAR_glued")).values.slice(0, 7),
    [-1.5, -1.75, -2, -2.5, -2.75, -3, 3],
    0,
  );
  const grid = parseLocpot(fixture("PARCHG_stars"));
  expectClose(grid.values.slice(9, 12), [4.5, null, 5], 0);
  expect(grid.warnings).toEqual([expect.stringMatching(/asterisks/)]);
});

test("a padded last line loses its surplus, and a grid on one line is read too", () => {
  const values = series(24, (i) => i + 0.5);
  expectClose(parseLocpot(gridFile(SHAPE, [[...values, 0]])).values, values, 0);
  expectClose(parseLocpot(`${HEADER}2 3 4\n${values.join(" ")}`).values, values, 0);
});

describe.each(Object.entries(FIELD_FORMATS))(
  "a file in the format %s cut at any byte",
  (_, format) => {
    test.each(["", AUGMENTATION])(
      "is an error that says so, or holds only whole blocks (%#)",
      (records) => {
        const values = series(24, (i) =>
          i % 3 ? 1.23456789 + i : 0.0123456789 * (i + 1),
        ).reverse();
        const file = gridFile(SHAPE, [values, values], { format, records });
        const whole = parseLocpot(file).component("up").values;
        let passes = 0;
        for (let length = 5; length < file.length; length++) {
          let grid;
          try {
            grid = parseLocpot(file.slice(0, length));
          } catch (error) {
            expect(error, `at ${length}`).toMatchObject({
              name: "ParseError",
              code: "truncated",
              message: expect.stringMatching(/cut off/),
            });
            continue;
          }
          passes++;
          if (grid.warnings.length === 0) expect(grid.values, `at ${length}`).toEqual(whole);
        }
        // Only a cut at the very end of a block, or within a last number that is not kept, goes unseen.
        expect(passes).toBeLessThan(40);
      },
    );
  },
);

test("a declared size is not allocated on trust", () => {
  const before = process.memoryUsage().arrayBuffers;
  expect(() => parseChgcar(`${HEADER}1000 1000 1000\n1 2 3\n`)).toThrow(
    /needs 1000000000 values, but the file ends after 3/,
  );
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e7);
  expect(
    failureOf(() => parseChgcar(`${HEADER}9999 9999 9999\n${"1 2 3\n".repeat(2e4)}`)).code,
  ).toBe("too-large");
});

test("more values than declared are an error", () => {
  expect(() => parseChgcar(gridFile([2, 2, 2], [constant(1)]))).toThrow(
    /more values than the 2×2×2/,
  );
});

test("an error deep in a stream has the right line", async () => {
  const lines = gridFile([50, 50, 50], [series(125_000, Math.sin)]).split("\n");
  lines[20_000] = lines[20_000].replace("E", "X");
  const reading = readElfcar(inChunks(Buffer.from(lines.join("\n")), [70_001]));
  await expect(reading).rejects.toBeInstanceOf(ParseError);
  await expect(reading).rejects.toMatchObject({ line: 20_001, code: "malformed" });
});

test("a line doubled or lost is noticed when only the total is read, too", () => {
  const lines = gridFile([5, 4, 3], [series(60, Math.cos), series(60, Math.sin)]).split("\n");
  const read = (changed) => () => parseChgcar(changed.join("\n"), { components: ["total"] });
  expect(read(lines.toSpliced(14, 0, lines[14]))).toThrow(/more values than the 5×4×3/);
  expect(read(lines.toSpliced(14, 1))).toThrow(/more values than the 5×4×3/);
  expect(read(lines.slice(0, 24).concat(lines[14], ""))().warnings).toEqual([
    expect.stringMatching(/more values/),
  ]);
});
