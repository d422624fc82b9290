import fc from "fast-check";
import { expect, test } from "vitest";
import {
  parseExtxyz,
  parseXyz,
  readExtxyz,
  readExtxyzFrames,
  writeExtxyz,
  writeXyz,
} from "bravais";
import { series } from "../support/fortran.ts";
import { between, expectClose, failureOf, inChunks } from "../support/helpers.ts";
import { SAVED_FORMS, collected, movingAtoms, resultsOfCuts } from "../support/outputs.ts";

const CELL = 'Lattice="2 0 0 0 5 0 0 0 10"';
const single = (header, row = "H 1 2 3") => parseExtxyz(`1\n${header}\n${row}\n`)[0];

const frames = movingAtoms(3, 0.25).map((structure, n) => ({
  structure,
  energy: -1.5 - n,
  freeEnergy: -1.25 - n,
  forces: Float64Array.from(series(9, (i) => i / 4 - n)),
  stress: Float64Array.of(1, 2, 3, 4, 5, 6e-9),
  info: {
    name: 'a "b" \\ c',
    step: n,
    flags: [true, false],
    one: [7],
    words: ["x y", "z"],
    "odd key": "",
  },
}));
const text = writeExtxyz(frames);

test("frames that are written read back", () => {
  parseExtxyz(text).forEach(({ structure, ...results }, n) => {
    const { structure: written, ...expected } = frames[n];
    expect(results).toEqual({ ...expected, warnings: [] });
    expect(structure).toMatchObject({
      title: "moving",
      species: written.species,
      lattice: written.lattice,
    });
    expectClose(structure.cartesian, written.cartesian, 5e-9);
  });
});

test("per-atom data of every type read back", () => {
  const data = {
    periodic: [true, false, true],
    velocities: Float64Array.from(series(9, (i) => i / 1024)),
    selectiveDynamics: series(3, (atom) => [true, atom > 0, false]),
    properties: {
      tag: [1, 2, 3],
      site: ["a", "b", "long-name"],
      moment: [
        [0, 1e-20],
        [1, 2],
        [3, 4],
      ],
      free: [true, false, true],
    },
  };
  expect(parseXyz(writeExtxyz(frames[0].structure.with(data)))[0]).toMatchObject(data);
});

test("aligned and ragged rows give the same atoms, whatever their symbols", () => {
  const atom = fc.tuple(fc.constantFrom("H", "He", "W", "Re"), between(-2e4, 2e4), between(-1, 1));
  fc.assert(
    fc.property(fc.array(atom, { minLength: 1, maxLength: 40 }), (atoms) => {
      const rows = atoms.map(
        ([symbol, x, y]) =>
          symbol.padEnd(2) + [x, y, y].map((v) => ` ${v.toFixed(8).padStart(15)}`).join(""),
      );
      const aligned = `${atoms.length}\n\n${rows.join("\n")}\n`;
      for (const [read] of [parseXyz(aligned), parseXyz(aligned.replace(/ +/g, " "))]) {
        expect(read.species).toEqual(atoms.map(([symbol]) => symbol));
        expect([...read.cartesian]).toEqual(
          rows.flatMap((row) => row.split(/ +/).slice(1).map(Number)),
        );
      }
    }),
  );
});

test.each(Object.entries(SAVED_FORMS))("%s changes no number", (_, save) => {
  const plain = writeExtxyz(frames.map((frame) => ({ ...frame, info: {} })));
  expect(parseExtxyz(save(plain))).toEqual(parseExtxyz(plain));
});

test("streams give the same, whole or frame by frame", async () => {
  const chunks = () => inChunks(Buffer.from(text), [1, 90, 7]);
  expect(await readExtxyz(chunks())).toEqual(parseExtxyz(text));
  expect(await collected(readExtxyzFrames(chunks()))).toEqual(parseExtxyz(text));
});

test("a cut anywhere leaves only true frames, and the last says so", () => {
  const whole = parseExtxyz(text);
  const results = resultsOfCuts(text, parseExtxyz);
  expect(results.length).toBeGreaterThan(text.length / 2);
  for (const cut of results) {
    expect(cut.map((frame) => ({ ...frame, warnings: [] }))).toEqual(whole.slice(0, cut.length));
  }
  expect(parseExtxyz(text.slice(0, -2))[1].warnings).toEqual([expect.stringContaining("frame 3")]);
  expect(failureOf(() => parseXyz(text.slice(0, -2))).code).toBe("truncated");
});

test("a last number of free length with no line break is doubtful, unless it was typed", () => {
  expect(parseExtxyz("2\n\nH 0.0 0.123456789 0.5\nH 0.25 0.0 0.1234")[0].warnings).toHaveLength(1);
  expect(parseExtxyz("2\n\nH 0 0 0.74\nH 0 0 0")[0].warnings).toEqual([]);
});

test.each([
  'stress="1 6 5 6 2 4 5 4 3"',
  'stress="1 2 3 4 5 6"',
  "Stress = [[1, 5, 5], [7, 2, 4], [5, 4, 3]]",
  'virial="-100 -600 -500 -600 -200 -400 -500 -400 -300"',
])("%s is a tension in Voigt order", (key) => {
  expectClose(single(`${CELL} ${key}`).stress, [1, 2, 3, 4, 5, 6], 1e-14);
});

test("keys are typed, may be bare, and cannot touch a prototype", () => {
  const { info, energy } = single(
    `${CELL} Energy=-1.5D1 bare a=x,y b={1 2} c='d e' empty= id=1-2 __proto__=1`,
  );
  expect(energy).toBe(-15);
  expect(Object.entries(info)).toEqual([
    ["bare", true],
    ["a", "x,y"],
    ["b", [1, 2]],
    ["c", "d e"],
    ["empty", ""],
    ["id", "1-2"],
    ["__proto__", 1],
  ]);
});

test("without a lattice, the atoms stay where they are in a box that does not repeat", () => {
  const [molecule] = parseXyz("2\nit's 5\" long, energy = low\n8 -1 0 0 extra 0.4\nh1 2 0.5 0\n");
  expect(molecule).toMatchObject({
    species: ["O", "H"],
    periodic: [false, false, false],
    title: "it's 5\" long, energy = low",
    properties: { label: ["8", "h1"] },
  });
  expect([...molecule.cartesian]).toEqual([-1, 0, 0, 2, 0.5, 0]);
  expect(molecule.lattice.lengths).toEqual([13, 10.5, 10]);
  expect(parseXyz(writeXyz(molecule))[0].cartesian).toEqual(molecule.cartesian);
  expect(single('virial="1 1 1 0 0 0" pbc=T')).toMatchObject({
    stress: undefined,
    info: { virial: [1, 1, 1, 0, 0, 0] },
    warnings: { length: 3 },
  });
});

test("a sheet with no third vector gets one at right angles", () => {
  const { lattice, periodic } = single('Lattice="3 0 4 0 2 0 0 0 0" pbc="T T F"').structure;
  expect(periodic).toEqual([true, true, false]);
  expectClose(lattice.anglesDegrees, [90, 90, 90], 1e-12);
});

test("columns may come in any order, and frames may differ in atoms and columns", () => {
  const first = `1\n${CELL} Properties=force:R:3:pos:R:3:Z:I:1\n7 8 9 1 2 3 26\n`;
  const [a, b] = parseExtxyz(`${first}2\n\nH 0 0 0\nH 0 0 *****\n`);
  expect([a.structure.formula, [...a.forces], [...a.structure.cartesian]]).toEqual([
    "Fe",
    [7, 8, 9],
    [1, 2, 3],
  ]);
  expect(b.warnings[0]).toMatch(/asterisks/);
});

test.each([
  ['Lattice="1 0 0 0 1 0 0 0"', undefined, 2, /lattice is/],
  ['Lattice="1 0 0 2 0 0 0 0 1"', undefined, 2, /one plane/],
  ['Lattice="1 0 0', undefined, 2, /quotation mark/],
  [`${CELL} energy=1,5`, undefined, 2, /decimal point/],
  ["Properties=species:S:1:pos:Q:3", undefined, 2, /name:type:count/],
  ["Properties=species:S:1:x:R:3", undefined, 2, /must have/],
  ["Properties=species:S:1:pos:R:3", "H 1 2 3 4", 3, /expected the columns/],
  ["Properties=species:S:1:pos:R:3:m:L:1", "H 1 2 3 maybe", 3, /expected the columns/],
  ["", "H 1,5 2 3", 3, /decimal point/],
  ["", "H 1 2 3\nH 1 2 3", 4, /number of atoms/],
])("the header %j with the row %j is refused", (header, row, line, message) => {
  expect(failureOf(() => single(header, row))).toMatchObject({
    line,
    message: expect.stringMatching(message),
  });
});

test.each([
  [{ forces: [1] }, /9 force components/],
  [{ info: { energy: 1 } }, /writes itself/],
  [{ structure: frames[0].structure.with({ properties: { a: [1, "b", 2] } }) }, /same kind/],
  [{ structure: frames[0].structure.with({ properties: { a: ["a b", "c", "d"] } }) }, /one word/],
])("frame %# cannot be written", (change, message) => {
  expect(() => writeExtxyz({ ...frames[0], ...change })).toThrow(message);
});
