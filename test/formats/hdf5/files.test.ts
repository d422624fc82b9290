import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readVaspout } from "bravais/hdf5";
import { folderWith, node } from "../../support/cli.ts";
import { RELAXATION, digits, hdf5File, memoryFiles, tabulate } from "../../support/hdf5.ts";
import { inChunks } from "../../support/helpers.ts";

const bytes = hdf5File(RELAXATION);
const changed = (path, value) => hdf5File({ ...RELAXATION, [path]: value });
const failure = (input, options) =>
  readVaspout(input, options).then(
    () => undefined,
    (error) => error,
  );

/** A file that opens, but whose compressed projections cannot be unpacked. */
function damagedChunk() {
  const shape = [2, 2, 9, 4, 3];
  const settings = { chunks: shape, compression: "gzip", compression_opts: 9 };
  const file = Buffer.from(
    changed("results/projectors/par", { value: tabulate(shape, digits), ...settings }),
  );
  const start = file.indexOf(Buffer.of(0x78, 0xda));
  return file.fill(0xff, start + 20, start + 40);
}

const variableText = changed("input/incar/SYSTEM", { value: "salt", dtype: "S" });

/** The string's size leads into the zeros of the heap's free space. */
function damagedHeap() {
  const file = Buffer.from(variableText);
  file[file.indexOf("GCOL") + 24] = 200;
  return file;
}

test("bytes, gzip, streams and the newest layout give the same run, also at once", async () => {
  const copy = bytes.slice();
  const inputs = [
    bytes.buffer,
    variableText,
    gzipSync(bytes),
    new Blob([bytes]),
    inChunks(bytes, [1, 1, 4093]),
    inChunks(gzipSync(bytes), [1, 7, 500]),
    hdf5File(RELAXATION, { libver: "latest" }),
  ];
  const expected = await readVaspout(bytes);
  for (const run of await Promise.all(inputs.map((input) => readVaspout(input))))
    expect(run).toEqual(expected);
  expect(bytes).toEqual(copy);
});

test.each([
  ["a path", "vaspout.h5", "malformed", /not its path/],
  ["nothing", new Uint8Array(0), "truncated", /empty/],
  ["XML", Buffer.from("<modeling>".repeat(99)), "malformed", /not an HDF5 file/],
  ["another program's file", hdf5File({ x: 1 }), "malformed", /Is this a vaspout/],
  ["a damaged heap", damagedHeap(), "malformed", /damaged at input.incar.SYSTEM/],
  ["cut-off gzip", gzipSync(bytes, { level: 0 }).subarray(0, 900), "truncated", /gzip/],
  ["a damaged chunk", damagedChunk(), "malformed", /damaged at results\/projectors\/par/],
  [
    "a wrong shape",
    changed("input/poscar/position_ions", [[1, 2]]),
    "malformed",
    /2 × 3.*found 1 × 2/,
  ],
  [
    "a wrong count",
    changed("results/positions/number_ion_types", [1, 1e12]),
    "malformed",
    /add up/,
  ],
  ["text for a number", changed("version/major", "six"), "malformed", /expected numbers/],
  ["a list for a number", changed("version/major", [6, 5]), "malformed", /one number/],
  ["a number for text", changed("input/kpoints/mode", 1), "malformed", /expected text/],
  [
    "three spins",
    changed("results/projectors/par", tabulate([3, 2, 9, 4, 3], digits)),
    "malformed",
    /1, 2 or 4/,
  ],
])("%s is refused, and nothing stays in memory", async (_, input, code, message) => {
  const state = () => [
    memoryFiles.readdir("/"),
    memoryFiles.streams.flatMap((open) => open?.path ?? []),
  ];
  const before = state();
  const error = await failure(input, { name: "run/vaspout.h5" });
  expect(error).toMatchObject({ name: "ParseError", code, source: "run/vaspout.h5" });
  expect(error.message).toMatch(message);
  expect(state()).toEqual(before);
});

test("a file cut off anywhere is truncated", async () => {
  for (let length = 9; length < bytes.length; length += 1 + (length >> 3)) {
    expect((await failure(bytes.subarray(0, length)))?.code, `${length} bytes`).toBe("truncated");
  }
});

test("progress is reported, and an abort throws its reason", async () => {
  const controller = new AbortController();
  const onProgress = ({ done }) => done > 1000 && controller.abort("enough");
  expect(await failure(inChunks(bytes, [600]), { onProgress, signal: controller.signal })).toBe(
    "enough",
  );
});

test.each([
  [
    "module",
    'import { readVaspout } from "bravais/hdf5"; import { Vasprun } from "bravais"; import fs from "node:fs";',
  ],
  [
    "commonjs",
    'const { readVaspout } = require("bravais/hdf5"), { Vasprun } = require("bravais"), fs = require("fs");',
  ],
])("the %s build prints nothing for broken files, and goes on working", (type, imports) => {
  const folder = folderWith({ cut: bytes.subarray(0, 5000), damaged: damagedChunk(), good: bytes });
  const input = `${imports}
    (async () => {
      for (const name of ["cut", "damaged", "good"]) {
        const content = fs.readFileSync(${JSON.stringify(folder)} + "/" + name);
        console.log(await readVaspout(content).then((run) => run instanceof Vasprun, (error) => error.code));
      }
    })();`;
  expect(node([`--input-type=${type}`], { input })).toMatchObject({
    stdout: "truncated\nmalformed\ntrue\n",
    stderr: "",
  });
});
