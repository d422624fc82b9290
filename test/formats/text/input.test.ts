import { createReadStream } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  ParseError,
  parseChgcar,
  parsePoscar,
  parseVasprun,
  readChgcar,
  readLocpot,
  readVasprun,
} from "bravais";
import { AUGMENTATION, gridFile, series } from "../../support/fortran.ts";
import {
  example,
  expectSame,
  failureOf,
  fixture,
  gridData,
  inChunks,
} from "../../support/helpers.ts";
import { RELAXATION } from "../../support/vasprun.ts";

const CHGCAR = gridFile([4, 3, 6], [series(72, Math.cos), series(72, Math.sin)], {
  records: AUGMENTATION,
});
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVED_AS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 without a mark": utf16,
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  tabs: (text) => Buffer.from(text.replace(/ +(?=[-\d][\d.])/g, "\t")),
  "blank lines": (text) => Buffer.from(`\n${text.replaceAll("\n", "\n\n")}`),
  "trailing blanks": (text) => Buffer.from(text.replaceAll("\n", "  \n")),
  "no last line break": (text) => Buffer.from(text.trimEnd()),
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) =>
    Buffer.concat([gzipSync(text.slice(0, 77)), gzipSync(text.slice(77))]),
  "gzipped UTF-16": (text) => gzipSync(utf16(`\ufeff${text}`)),
};

describe.each(Object.entries(SAVED_AS))("a file saved with %s", (_, save) => {
  test("reads like the clean one", () => {
    const poscar = fixture("target-volume.POSCAR").toString();
    expectSame(parsePoscar(save(poscar)), parsePoscar(poscar));
    expectSame(gridData(parseChgcar(save(CHGCAR))), gridData(parseChgcar(CHGCAR)));
    expectSame(parseVasprun(save(RELAXATION)), parseVasprun(RELAXATION));
  });

  test("reads the same however it is split into chunks", async () => {
    const [grid, run] = [gridData(parseChgcar(CHGCAR)), parseVasprun(RELAXATION)];
    const sizes = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(sizes, async (split) => {
        expectSame(gridData(await readChgcar(inChunks(save(CHGCAR), split))), grid);
        expectSame(await readVasprun(inChunks(save(RELAXATION), split)), run);
      }),
      { numRuns: 8, examples: [[[1]]] },
    );
  });
});

test("every kind of stream is accepted", async () => {
  const bytes = example("al-slab/LOCPOT.gz");
  const expected = (await readLocpot(bytes)).values;
  const path = new URL("../../../examples/data/al-slab/LOCPOT.gz", import.meta.url);
  const pieces = [bytes.subarray(0, 9), bytes.subarray(9)];
  for (const stream of [
    new Blob([bytes]),
    new Blob([bytes]).stream(),
    createReadStream(path),
    pieces,
    Uint8Array.from(bytes).buffer,
  ]) {
    expectSame((await readLocpot(stream)).values, expected);
  }
  await expect(readLocpot(42)).rejects.toMatchObject({ code: "invalid-argument" });
  await expect(readLocpot(new File(["x\ny\n"], "broken"))).rejects.toMatchObject({
    source: "broken",
    line: 2,
  });
});

test("readers that take turns do not disturb each other", async () => {
  const [run, grid] = await Promise.all([
    readVasprun(inChunks(Buffer.from(RELAXATION), [900])),
    readChgcar(inChunks(Buffer.from(CHGCAR), [200])),
  ]);
  expectSame(run, parseVasprun(RELAXATION));
  expectSame(gridData(grid), gridData(parseChgcar(CHGCAR)));
});

test("progress reaches the size of the input, and an abort stops the read and cancels the stream", async () => {
  const bytes = example("water/CHGCAR.gz");
  const seen = [];
  parseChgcar(bytes, { onProgress: (progress) => seen.push(progress) });
  expect(seen.length).toBeGreaterThan(3);
  expect(seen.at(-1)).toEqual({ done: bytes.length, total: bytes.length });

  const controller = new AbortController();
  let cancelled = false;
  const stream = new ReadableStream({
    start: (queue) => queue.enqueue(bytes),
    cancel: () => void (cancelled = true),
  });
  const reading = readChgcar(stream, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(reading).rejects.toMatchObject({ name: "AbortError" });
  expect(cancelled).toBe(true);
});

test("a flipped bit anywhere in gzip data never gives other numbers", () => {
  for (const [level, components] of [[0], [6], [0, ["total"]]]) {
    const packed = gzipSync(CHGCAR, { level });
    const clean = gridData(parseChgcar(packed, { components }));
    for (let at = 0; at < packed.length; at += 3) {
      const damaged = Buffer.from(packed);
      damaged[at] ^= 1;
      let grid;
      try {
        grid = parseChgcar(damaged, { components });
      } catch (error) {
        expect(error).toBeInstanceOf(ParseError);
        continue;
      }
      expectSame(gridData(grid), clean);
    }
  }
});

test.each([
  [Buffer.alloc(0), /empty/],
  [Buffer.from("\xfd7zXZ\0abc", "latin1"), /xz/],
  [Buffer.from("BZh91AY&SY"), /bzip2/],
  [Buffer.from("BZh41AY&SY"), /bzip2/],
  [Buffer.from("\x89HDF\r\n", "latin1"), /HDF5/],
  ["version https://git-lfs.github.com/spec/v1\noid sha256:0\n", /Git LFS/],
  ["runs/POSCAR", /not its path/],
  [gzipSync(CHGCAR).subarray(0, 40), /gzip data end early/],
])("what is no text file of ours is named as such (%#)", (content, message) => {
  expect(failureOf(() => parseChgcar(content))).toMatchObject({
    name: "ParseError",
    message: expect.stringMatching(message),
  });
});
