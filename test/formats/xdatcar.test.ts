import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseXdatcar, readXdatcar, readXdatcarFrames, writeXdatcar } from "bravais";
import { expectClose, failureOf, fixture, inChunks } from "../support/helpers.ts";
import { SAVED_FORMS, collected, movingAtoms, resultsOfCuts } from "../support/outputs.ts";

const geometry = (frames) =>
  [...frames].map(({ lattice, fractional }) => [lattice.matrix, fractional]);

describe.each([
  ["fixed", 0],
  ["varying", 0.25],
])("with a %s cell", (_, growth) => {
  const frames = movingAtoms(4, growth);
  const text = writeXdatcar(frames);
  const whole = parseXdatcar(text);

  test("what is written reads back", () => {
    expect(geometry(whole)).toEqual(geometry(frames));
    expect(whole).toMatchObject({ species: ["Fe", "Fe", "O"], title: "moving", warnings: [] });
    expect(text.match(/moving/g)).toHaveLength(growth ? 4 : 1);
  });

  test.each(Object.entries(SAVED_FORMS))("%s changes nothing", (_, save) => {
    expect(parseXdatcar(save(text))).toEqual(whole);
  });

  test.each([
    ["blank headings", text.replace(/Direct.*/g, " ")],
    ["no title", text.replaceAll("moving", "")],
    ["a title of numbers", text.replaceAll("moving", "1 2 3")],
    ["symbols after the positions", text.replace(/(\.\d{8})$/gm, "$1 Fe")],
    ["no symbols", text.replace(/.*Fe.*\n/g, "")],
  ])("a file with %s has the same frames", (_, changed) => {
    expect(geometry(parseXdatcar(changed))).toEqual(geometry(frames));
  });

  test("streams give the same, whole or frame by frame", async () => {
    const chunks = () => inChunks(Buffer.from(text), [1, 50, 7]);
    expect(await readXdatcar(chunks())).toEqual(whole);
    expect(await collected(readXdatcarFrames(chunks()))).toEqual([...whole]);
  });

  test("a cut anywhere leaves only true frames", () => {
    const results = resultsOfCuts(text, parseXdatcar);
    expect(new Set(results.map(({ frameCount }) => frameCount))).toEqual(new Set([1, 2, 3, 4]));
    for (const cut of results)
      expect(geometry(cut)).toEqual(geometry(frames.slice(0, cut.frameCount)));
  });

  test("an incomplete last frame is a warning, or on request an error", async () => {
    const [cut, warnings] = [text.slice(0, -3), []];
    expect(parseXdatcar(cut).warnings).toEqual([
      "the file is cut off in frame 4, which was left out",
    ]);
    expect(failureOf(() => parseXdatcar(cut, { recover: false })).code).toBe("truncated");
    const onWarning = (warning) => warnings.push(warning);
    expect(await collected(readXdatcarFrames(cut, { onWarning }))).toHaveLength(3);
    expect(warnings).toHaveLength(1);
  });
});

test("gzip data that are cut are refused, or give true frames and a warning", () => {
  const frames = movingAtoms(12);
  const results = resultsOfCuts(gzipSync(writeXdatcar(frames)), parseXdatcar);
  expect(results.length).toBeGreaterThan(50);
  for (const cut of results) {
    expect(geometry(cut)).toEqual(geometry(frames.slice(0, cut.frameCount)));
    expect(cut.warnings).toEqual([expect.stringContaining("cut off")]);
  }
});

test("numbers that touch are parted, and none is wrapped", () => {
  const last = parseXdatcar(fixture("touching-columns.XDATCAR")).frame(1);
  expectClose(last.fractional, [-0.05, -10.25, 0.3, 0.6, -11.5, -12.75], 0);
});

test("each header has its own scale, as in files that were joined", () => {
  const text = writeXdatcar(movingAtoms(1));
  const scaled = (scale) => text.replace("   1.0\n", `${scale}\n`);
  const { lattices } = parseXdatcar(text + scaled("2") + scaled("-15") + scaled("1 2 3"));
  expectClose(
    lattices.map(({ volume }) => volume),
    [120, 960, 15, 720],
    1e-10,
  );
});

test("a frame that is damaged is an error at its line, after the frames before it", async () => {
  const text = writeXdatcar(movingAtoms(3));
  const short = text.split("\n").toSpliced(13, 1).join("\n");
  expect(failureOf(() => parseXdatcar(short))).toMatchObject({ code: "malformed", line: 15 });
  const iterator = readXdatcarFrames(short);
  expect((await iterator.next()).value.formula).toBe("Fe2O");
  await expect(iterator.next()).rejects.toThrow(/three coordinates/);
  expect(() => parseXdatcar(`${text}0.1 0.1 0.1\n`)).toThrow(/counts of the species/);
  expect(() => parseXdatcar(text + text.replace("Fe", "Co"))).toThrow(/other atoms/);
});
