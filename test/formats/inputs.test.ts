import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseIncar, parsePotcar, writeIncar } from "bravais";
import { failureOf, fixture } from "../support/helpers.ts";
import { inventedPotential, SAVED_FORMS } from "../support/outputs.ts";

describe("INCAR", () => {
  test("comments, semicolons, continued lines and quoted blocks", () => {
    expect(parseIncar(fixture("continued-lines.INCAR"))).toEqual({
      SYSTEM: "two iron atoms",
      PREC: "Normal",
      ISPIN: 2,
      ENCUT: 450,
      MAGMOM: [3.5, 3.5, -1, 0, 0, 0],
      LWAVE: false,
      WANNIER90_WIN: "begin projections\nFe:d ; Fe:s\nend projections",
      EDIFF: 1e-6,
    });
  });

  test.each([
    ["", {}],
    ["# nothing\n", {}],
    ["ENCUT = 400 eV; encut = 500", { ENCUT: 400 }],
    [
      "Relaxation:\nLWAVE = .FALSE. (no WAVECAR)\nALGO = Fast (mixed)\nLREAL = Auto too",
      { LWAVE: false, ALGO: "Fast", LREAL: "Auto" },
    ],
    ["SYSTEM = 12\nGGA = 91\nNSW =\nX = a=b", { SYSTEM: "12", GGA: "91", NSW: "", X: "a=b" }],
    [
      "MAGMOM = 2*2*1 2 * -.5\nDIPOL = 0.5,0.5, 1\nL = T .f. 2*True",
      { MAGMOM: [1, 1, 1, 1, -0.5, -0.5], DIPOL: [0.5, 0.5, 1], L: [true, false, true, true] },
    ],
    [
      "GROUP {\n A = 1\n B = T }\nGROUP/C = 2; D = 3",
      { "GROUP/A": 1, "GROUP/B": true, "GROUP/C": 2, D: 3 },
    ],
  ])("%j", (text, tags) => expect(parseIncar(text)).toEqual(tags));

  test.each([
    ["A = 1\nSIGMA = 0,05", /line 2.*decimal point/],
    ['A = "open\nB = 2', /line 1.*never closed/],
    ["MAGMOM = 1 2.O 3", /"2.O" in MAGMOM/],
    ["MAGMOM = 99999999999*1", /over \d+ values/],
    ["some\nother file", /expected TAG = value/],
    ["run/INCAR", /not its path/],
  ])("%j is refused", (text, message) => expect(() => parseIncar(text)).toThrow(message));

  test("what is written reads back", () => {
    const number = fc.oneof(
      fc.constantFrom(0, 0.6),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    );
    const tags = fc.record({
      SYSTEM: fc.stringMatching(/^[a-z1 #;!={\\]*$/),
      ENCUT: number,
      LWAVE: fc.boolean(),
      MAGMOM: fc.array(number, { minLength: 1 }),
      LATTICE_CONSTRAINTS: fc.array(fc.boolean(), { minLength: 2 }),
    });
    fc.assert(
      fc.property(tags, (written) => void expect(parseIncar(writeIncar(written))).toEqual(written)),
    );
    expect(writeIncar({ magmom: [1, 1, 2], NSW: undefined })).toBe("MAGMOM = 2*1 2\n");
  });

  test.each([{ A: NaN }, { A: [] }, { "A B": 1 }, { a: 1, A: 2 }, { A: '"#' }, { A: null }])(
    "%j cannot be written",
    (tags) => {
      expect(failureOf(() => writeIncar(tags)).code).toBe("invalid-argument");
    },
  );
});

describe("POTCAR", () => {
  const text = inventedPotential("Fe_pv", 14) + inventedPotential("H.75", 1);

  test.each(Object.entries(SAVED_FORMS))(
    "gives the headers and nothing else, with %s",
    (_, save) => {
      expect(parsePotcar(save(text))).toEqual([
        {
          symbol: "Fe",
          potential: "PAW_XYZ Fe_pv 01Jan2000",
          valence: 14,
          mass: 12.345,
          enmax: 111,
        },
        { symbol: "H", potential: "PAW_XYZ H.75 01Jan2000", valence: 1, mass: 12.345, enmax: 111 },
      ]);
    },
  );

  test.each([
    [text.slice(0, -20), /ends before/],
    [text.replace("ZVAL", "Z"), /no valid ZVAL/],
    [text.replace("End of Dataset", ""), /comes twice/],
    ["0.77777777\n0.77777777\n", /Is this a POTCAR/],
  ])("damaged file %# is refused without quoting its data", (damaged, message) => {
    expect(() => parsePotcar(damaged)).toThrow(message);
    expect(failureOf(() => parsePotcar(damaged)).message).not.toContain("777");
  });
});
