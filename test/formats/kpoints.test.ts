import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  KPointPath,
  bandPath,
  hybridPath,
  kpointMesh,
  kpointsToPath,
  labelPath,
  parseKpoints,
  parseVasprun,
  writeKpoints,
} from "bravais";
import { diamond } from "../support/lattices.ts";
import { example, expectClose, failureOf, rowsOf } from "../support/helpers.ts";

const { lattice } = diamond;
const LINES = example("si-bands/KPOINTS").toString();
const LIST =
  "list\n4\nrec\n0 0 0 1 G\n.5 0 0 2\n0 .5 0 2 ! None\n0 0 .5 3 ! L\nTetra\n1 0.25\n6 1 2 3 4\n";
const BASIS = "basis\n0\nCart\n.25 0 0\n0 .25 0\n0 0 .25\n.5 .5 .5\n";
const FILES = [
  LINES,
  LIST,
  BASIS,
  "a\n0\nauto\n20 ! Å\n",
  "m\n0\nm\n2 3 4\n0 0 0.5\n",
  "\n0\nG\n4 4 4\n",
];
const pathOf = (text, options?) => kpointsToPath(parseKpoints(text), lattice, options);
const names = ({ ticks }) => ticks.map(({ label }) => label).join(" ");
const range = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);

test.each(FILES)("a file is written as it was read, however it was saved: %#", (text) => {
  const kpoints = parseKpoints(text);
  expect(parseKpoints(writeKpoints(kpoints, { title: "new" }))).toEqual({
    ...kpoints,
    title: "new",
  });
  const windows = Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");
  for (const saved of [windows, gzipSync(text), text.trimEnd()])
    expect(parseKpoints(saved)).toEqual(kpoints);
});

test("a list keeps its weights, labels and tetrahedra", () => {
  expect(parseKpoints(LIST)).toMatchObject({
    weights: Float64Array.of(1, 2, 2, 3),
    labels: [
      { index: 0, label: "G" },
      { index: 3, label: "L" },
    ],
    tetrahedra: { volume: 0.25, corners: Int32Array.of(0, 1, 2, 3) },
  });
});

test("generating vectors give their mesh, in units of 2π over the scale", () => {
  const mesh = pathOf(BASIS, { scale: 5.43 });
  const steps = [...mesh.cartesian].map((k) => (k * 5.43) / (2 * Math.PI) / 0.25 - 0.5);
  expect(new Set(rowsOf(mesh.points).map((k) => k.map((x) => x.toFixed(6)).join())).size).toBe(256);
  expectClose(steps, steps.map(Math.round), 1e-9);
  expect(failureOf(() => pathOf(BASIS)).code).toBe("missing-data");
  expect(failureOf(() => pathOf(BASIS, { scale: 5 })).code).toBe("incompatible");
});

test("a length gives about length · |b| / 2π divisions", () => {
  expect(pathOf(FILES[3]).mesh).toEqual([6, 6, 6]); // 20 √3 / 5.43 = 6.4
});

test("a path is written in the shortest mode that gives its points", () => {
  const even = pathOf(LINES);
  const mesh = kpointMesh(lattice, [2, 3, 4], { mode: "monkhorst-pack", shift: [0.25, 0, 0.5] });
  const uneven = bandPath(lattice, "0 0 0 G\n.5 0 .5 X\n\n.5 .5 .5 L\n0 0 0 G", { spacing: 0.1 });
  const bent = even.with({ points: even.points.with(4, 0.1), pointsPerSegment: 16 });
  const cases = [
    [even, "line"],
    [mesh, "monkhorst-pack"],
    [uneven, "explicit"],
    [hybridPath(mesh, even), "explicit"],
    [bent, "explicit"],
  ];
  for (const [path, mode] of cases) {
    const text = writeKpoints(path);
    expect(parseKpoints(text).mode).toBe(mode);
    expectClose(pathOf(text).points, [...path.points], 1e-12);
    if (path !== bent) expect(names(pathOf(text))).toBe(names(path));
  }
  expect(writeKpoints(even)).toContain("! \\Gamma");
  expect(parseKpoints(writeKpoints(mesh, { explicit: true })).weights).toHaveLength(24);
  expect(() => writeKpoints(even.select([]))).toThrow("at least one");
});

test.each([
  ["t\nGamma\n4 4 4\n", 2, "number of k-points"],
  ["t\n0\nGamma\n4 4\n", 4, "three positive"],
  ["t\n0\nGamma\n4 4.5 4\n", 4, "three positive"],
  ["t\n0\nGamma\n4 4 4\n0.5 0.5\n", 5, "shift"],
  ["t\n1\nGamma\n4 4 4\n", 4, "must be 0"],
  ["t\n0\nrec\n1 0 0\n0 1 0\n1 1 0\n", 6, "one plane"],
  ["t\n9\nline\n0 0 0\n.5 0 0\n", 4, "Reciprocal"],
  ["t\n9\nline\nrec\n0 0 0\n0 0 1/2\n", 6, "fractions"],
  ["t\n9\nline\nrec\n0 0 0\n0,5 0,5 0\n", 6, "decimal point"],
  ["t\n9\nline\nrec\n0 0 0\n", 6, "end of segment 1"],
  ["t\n999999999999\nrec\n0 0 0 1\n", 5, "k-point 2 of"],
  [LIST.replace("3 4\n", "3 5\n"), 10, "tetrahedron 1"],
])("%j is refused at line %i", (text, line, cause) => {
  expect(failureOf(() => parseKpoints(text))).toMatchObject({
    line,
    message: expect.stringContaining(cause),
  });
});

test.each([
  ["t\n0\nG\n12 12 1", "cut off"],
  ["t\n9\nl\nr\n0.000 0.000 0.000\n0.375 0.375 0.7", "cut off"],
  ["t\n1\nr\n0 0 0 1\n.5 0 0 0\n", "only 1"],
  ["t\n9\nl\nr\n0 0 0\n.5 0 0\nold:\n0 0 0\n0 .5 0\n", "line 8"],
])("%j is read with a warning", (text, warning) => {
  expect(parseKpoints(text).warnings).toEqual([expect.stringContaining(warning)]);
});

test("a run takes the labels of its own file, and of no other", () => {
  const { kpoints } = parseVasprun(example("si-bands/vasprun.xml.gz"));
  expect(names(labelPath(kpoints, parseKpoints(LINES)))).toBe("L Γ X W|K Γ");
  expect(labelPath(kpoints, parseKpoints(FILES[4]))).toBe(kpoints);
  const others = [
    LINES.replace("0.2500", "0.2600"),
    LINES.slice(0, LINES.lastIndexOf("\n\n") + 1),
    `${LINES}\n0 0 0 G\n.5 0 0 L\n`,
    LIST,
  ];
  for (const other of others) {
    expect(failureOf(() => labelPath(kpoints, parseKpoints(other))).code).toBe("incompatible");
  }
});

test("a hybrid run is labelled by its list or by its lines, with or without its mesh", () => {
  const hybrid = hybridPath(kpointMesh(lattice, [2, 2, 2]), pathOf(LINES.replace("16", "7")));
  const run = new KPointPath({ lattice, points: hybrid.points, weights: hybrid.weights });
  for (const file of [writeKpoints(hybrid), LINES].map((text) => parseKpoints(text))) {
    for (const path of [run, run.select(range(8, 36))])
      expect(names(labelPath(path, file))).toBe("L Γ X W|K Γ");
  }
  const cornersOnce = run.select(range(0, 36).filter((k) => k !== 15 && k !== 22));
  expect(names(labelPath(cornersOnce, parseKpoints(LINES)))).toBe("L Γ X W|K Γ");
});

test("a Cartesian file labels its run without the scale", () => {
  const file = parseKpoints("t\n5\nline\ncart\n0 0 0 G\n0 1 0 X\n\n0 1 0 X\n.5 1 0 W\n");
  const run = bandPath(lattice, "0 0 0\n.5 0 .5\n.5 .25 .75", { pointsPerSegment: 5 });
  expect(names(labelPath(run, file))).toBe("Γ X W");
});
