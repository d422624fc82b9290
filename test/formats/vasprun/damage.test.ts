import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BravaisError, ParseError, parseVasprun, parseVasprunTree } from "bravais";
import { expectSame, failureOf } from "../../support/helpers.ts";
import { RELAXATION, calculation, electronic, step, vasprun } from "../../support/vasprun.ts";

const FILE = vasprun(calculation(step(1)) + calculation(step(2) + electronic(1)));
const whole = parseVasprun(FILE);

function outcomeOf(read, errorClass) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof errorClass)) throw error;
    return undefined;
  }
}

function expectPartOfWhole(run) {
  expectSame(run.steps, whole.steps.slice(0, run.steps.length));
  const parts = ({ fermiEnergy, bands, dos, kpoints }) => [
    fermiEnergy,
    bands?.energies,
    bands?.projections,
    dos?.total,
    dos?.partial,
    kpoints,
  ];
  parts(run).forEach((part, i) => part === undefined || expectSame(part, parts(whole)[i]));
  const structures = [whole.structure, run.steps.at(-1)?.structure ?? whole.initialStructure];
  expect(structures.map(({ fractional }) => fractional[5])).toContain(run.structure.fractional[5]);
}

test("a file cut at any byte gives all that is complete and nothing else, or a ParseError", () => {
  const after = (text, from = 0) => FILE.indexOf(text, from) + text.length;
  const usable = after("</structure>");
  const firstStep = after("</energy>", FILE.indexOf("stress"));
  for (let length = 0; length < FILE.length - 1; length++) {
    const run = outcomeOf(() => parseVasprun(Buffer.from(FILE.slice(0, length))), ParseError);
    expect(run !== undefined, `at ${length}`).toBe(length >= usable);
    if (run === undefined) continue;
    expectPartOfWhole(run);
    expectSame(
      [
        run.truncated,
        run.warnings.length,
        run.steps.length > 0,
        !!run.bands,
        !!run.dos,
        !!run.bands?.projections,
      ],
      [
        true,
        1,
        length >= firstStep,
        length >= after("</array>", firstStep),
        length >= after("</array>", FILE.indexOf("<total")),
        length >= FILE.lastIndexOf("</array>") + 8,
      ],
    );
  }
});

test("so does a gzipped one", () => {
  const packed = gzipSync(FILE);
  const runs = Array.from(packed, (_, length) =>
    outcomeOf(() => parseVasprun(packed.subarray(0, length)), ParseError),
  ).filter(Boolean);
  runs.forEach(expectPartOfWhole);
  expect(runs.filter(({ truncated }) => truncated).length).toBeGreaterThan(packed.length / 3);
});

test("recover: false refuses a cut-off file", () => {
  for (const parse of [parseVasprun, parseVasprunTree]) {
    expect(failureOf(() => parse(FILE.slice(0, -20), { recover: false }))).toMatchObject({
      name: "ParseError",
      code: "truncated",
    });
    expect(parse(FILE, { recover: false }).truncated).toBe(false);
  }
});

test("the zeros that a crash leaves end the file, even with more text behind them", () => {
  const hole = FILE.indexOf(' <varray name="forces"', FILE.lastIndexOf("<calculation>"));
  const run = parseVasprun(FILE.slice(0, hole) + "\0".repeat(500) + FILE.slice(hole + 100));
  expect([run.truncated, run.steps.length]).toEqual([true, 1]);
});

test.each([
  [
    "a lost row of projections",
    /(<r> +1\.1200.*\n).*\n/,
    "$1",
    /has 1 entries where the first had 2/,
  ],
  ["a lost number", / +1\.1211/, "", /has 2 numbers where 3/],
  ["a lost force", /(name="forces" >\n).*\n/, "$1", /expected 2 × 3 numbers for the forces/],
  ["a word for an energy", "-21.00000000", "oops", /number for e_fr_energy/],
  ["another root", /modeling/g, "html", /expected <modeling>/],
  ["no XML", /^/, "POSCAR\n", /expected XML/],
])("%s is an error that names it", (_, pattern, replacement, message) => {
  expect(() => parseVasprun(RELAXATION.replace(pattern, replacement))).toThrow(message);
});

test("comments, unclosed calculations and a file on one line are tolerated", () => {
  const changed = [
    FILE.replaceAll("<calculation>", "<!-- <a> -->\n<calculation>"),
    FILE.replaceAll("</calculation>", ""),
    FILE.replaceAll("\n", ""),
  ];
  for (const file of changed) expectSame(parseVasprun(file), whole);
});

test("random damage ends in a result or a BravaisError", () => {
  const junk = fc.constantFrom(
    "",
    "<",
    ">",
    "/",
    '"',
    "*",
    "\0",
    "-",
    "<set>",
    "</set>",
    "<r>",
    "</array>",
    "<array>",
    "<v/>",
    "9e999",
    "\n",
  );
  let refused = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(FILE.length), fc.nat(40), junk), { minLength: 1, maxLength: 3 }),
      (edits) => {
        const file = edits.reduce(
          (text, [at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length),
          FILE,
        );
        for (const parse of [parseVasprun, parseVasprunTree])
          refused += outcomeOf(() => parse(file), BravaisError) ? 0 : 1;
      },
    ),
    { numRuns: 1500 },
  );
  expect(refused).toBeGreaterThan(500);
});

test("elements nested without end are refused", () => {
  expect(failureOf(() => parseVasprunTree(`<modeling>${"<a>".repeat(1e5)}`)).code).toBe(
    "too-large",
  );
});

test("bands are never paired with the Fermi energy of an earlier step", () => {
  const file = vasprun(calculation(step(1) + electronic(1)) + calculation(step(2) + electronic(1)));
  const run = parseVasprun(file.slice(0, file.lastIndexOf("<dos>")));
  expect([run.bands.energies.shape, run.fermiEnergy, run.dos]).toEqual([
    [1, 3, 5],
    undefined,
    undefined,
  ]);
});

test.each([
  ["the Fermi energy", /(efermi">)[^<]*/, "$1********"],
  ["a weight", "0.33333333", "**********"],
  ["a final position", " 0.90000000", "NaN"],
  ["an eigenvalue", "-5.9000", "NaN"],
])("asterisks or NaN for %s give a warning", (_, pattern, replacement) => {
  expect(parseVasprun(FILE.replace(pattern, replacement)).warnings).toEqual([
    expect.stringMatching(/NaN/),
  ]);
});

test("gzip data cut anywhere after the first structure are recovered, with a warning", () => {
  const packed = gzipSync(FILE);
  for (let length = Math.floor(0.6 * packed.length); length < packed.length; length++) {
    expect(parseVasprun(packed.subarray(0, length)).warnings, `at ${length}`).toHaveLength(1);
  }
});
