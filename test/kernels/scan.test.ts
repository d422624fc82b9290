import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { parseLocpot, parseVasprun } from "bravais";
import { FixedRows, equalFields, taggedFields } from "../../src/formats/text/fixed-rows.ts";
import { listNumbers } from "../../src/formats/text/numbers.ts";
import { scanKernel } from "../../src/kernels/scan.ts";
import { FIELD_FORMATS, gridFile, numberLines, series } from "../support/fortran.ts";
import { between, example, expectSame, unpacked } from "../support/helpers.ts";

const encode = (text) => new Uint8Array(Buffer.from(text, "latin1"));

/** The numbers that the kernel alone reads from `text`, with the layout of the line `sample`. */
function readByKernel(sample, columns, text, guess = equalFields) {
  const rows = new FixedRows(guess);
  rows.learn(encode(sample), 0, sample.length, columns);
  const out = new Float64Array(text.length);
  return [...out.subarray(0, rows.read({ bytes: encode(text), position: 0 }, out, 0))];
}

const magnitudes = (lowest) =>
  fc
    .tuple(between(-10, 10), between(0, 1), fc.integer({ min: lowest, max: 60 }))
    .map(([a, b, power]) => (a + b * 1e-5) * 10 ** power);

describe.each(Object.entries(FIELD_FORMATS))("fields in the format %s", (name, format) => {
  const sample = numberLines(
    series(format.perLine, (i) => i + 0.5),
    format,
  );
  const lines = (count) =>
    fc.array(magnitudes(name === "ase" ? -90 : -105), {
      minLength: count * format.perLine,
      maxLength: count * format.perLine,
    });

  test("the kernel reads them all, to the same doubles as Number", () => {
    fc.assert(
      fc.property(lines(20), fc.constantFrom("\n", "\r\n"), (values, lineBreak) => {
        const text = numberLines(values, format).replaceAll("\n", lineBreak);
        const expected = text
          .trim()
          .split(/\s+/)
          .map((word) => Number(word.replace(/(\d)([-+])/, "$1E$2")));
        expectSame(readByKernel(sample.replace("\n", lineBreak), format.perLine, text), expected);
      }),
      { numRuns: 300 },
    );
  });

  test("with any one byte changed, the kernel declines the row or agrees with the general path", () => {
    const [values] = fc.sample(lines(1), 1);
    const line = numberLines(
      values.map((value, i) => (i % 2 ? value : i - 2.5)),
      format,
    );
    let accepted = 0;
    for (let at = 0; at < line.length; at++) {
      for (let byte = 0; byte < 256; byte++) {
        const changed = line.slice(0, at) + String.fromCharCode(byte) + line.slice(at + 1);
        const read = readByKernel(sample, format.perLine, changed);
        if (read.length === 0) continue;
        accepted++;
        expectSame(
          read,
          listNumbers({ bytes: encode(changed), position: 0, overflows: 0 }, changed.length),
          changed,
        );
      }
    }
    expect(accepted).toBeGreaterThan(400);
  });
});

test("tagged rows are read at every width, and declined if a tag or a wide field's blanks differ", () => {
  for (let width = 7; width <= 22; width++) {
    const row = (values) =>
      `   <r>${values.map((value) => value.toFixed(3).padStart(width)).join("")} </r>\n`;
    const read = (text) => readByKernel(row([1, 2, 3]), 3, text, taggedFields);
    expectSame(
      read(row([-1.5, 12.125, -0.001]) + row([0, -10.5, 7])),
      [-1.5, 12.125, -0.001, 0, -10.5, 7],
    );
    expect(read(row([1, 2, 3]).replace("</r>", "</v>"))).toEqual([]);
    expect(read(row([1, 2, 3]).replace("> ", ">7"))).toEqual([]);
  }
});

test("counting and searching agree with plain loops, across the kernel's own window", () => {
  const text = series(40_000, (i) => `<r>${i}</r>${i % 7 ? "" : "\n"}`).join("");
  const bytes = encode(text);
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(text.length), fc.nat(45_000), (a, b, n) => {
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      expect(scanKernel().count(bytes, from, to, 10)).toBe(
        text.slice(from, to).split("\n").length - 1,
      );
      expect(scanKernel().find(bytes, from, encode(`>${n}<`))).toBe(text.indexOf(`>${n}<`, from));
    }),
  );
});

test("nearly all the rows of real layouts go through the kernel", () => {
  const kernel = scanKernel();
  const [readRows, readSets] = [vi.spyOn(kernel, "readRows"), vi.spyOn(kernel, "readSets")];
  const rowsRead = (read) => {
    vi.clearAllMocks();
    read();
    const inSets = readSets.mock.results.map(
      ({ value }, call) => value * readSets.mock.calls[call][2],
    );
    return [...readRows.mock.results.map(({ value }) => value), ...inSets].reduce(
      (a, b) => a + b,
      0,
    );
  };
  for (const format of Object.values(FIELD_FORMATS)) {
    const file = gridFile([10, 20, 50], [series(10_000, (i) => Math.sin(i))], { format });
    expect(rowsRead(() => parseLocpot(file))).toBe(10_000 / format.perLine - 1);
  }
  const xml = unpacked(example("si-bands/vasprun.xml.gz"));
  expect(rowsRead(() => parseVasprun(xml, {}))).toBeGreaterThan(
    0.8 * xml.toString().match(/<r>/g).length,
  );
  vi.restoreAllMocks();
});

test("the kernel finds the ends of lines within its copy of the text and beyond it", () => {
  const text = series(60_000, (n) => "x".repeat(n % 37)).join("\n");
  const bytes = encode(text);
  scanKernel().count(bytes, 1000, 1001, 10);
  const positions = series(Math.floor(text.length / 101), (n) => 101 * n).concat(text.length - 1);
  expect(positions.map((position) => scanKernel().lineEnd({ bytes, position }))).toEqual(
    positions.map((position) => text.indexOf("\n", position) + 1 || text.length),
  );
});
