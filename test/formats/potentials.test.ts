import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parsePotential } from "bravais";
import { copper, molecule } from "../support/crystals.ts";
import { expectClose, failureOf } from "../support/helpers.ts";
import { EAM, MODELS, STRUCTURES, SW, TERSOFF, eamFile } from "../support/potentials.ts";

const alloy = STRUCTURES["an oblique cell"];
const entries = (table, end = "") =>
  Object.entries(table)
    .map(
      ([key, entry]) =>
        `${key.replaceAll("-", " ")} # a remark\n  ${Object.values(entry).join(" ")}${end}\n`,
    )
    .join("");

const FILES = {
  "eam/alloy": [eamFile("eam/alloy"), "eam/alloy"],
  "eam/fs": [eamFile("eam/fs"), "eam/fs"],
  sw: [`# made up\n${entries(SW, " 0.0")}`, "Stillinger-Weber"],
  tersoff: [`# made up\n${entries(TERSOFF)}`, "Tersoff"],
};

describe.each(Object.entries(FILES))("%s", (style, [text, model]) => {
  const expected = MODELS[model][0].evaluate(alloy);

  test.each(
    Object.entries({
      "as it is": text,
      gzipped: gzipSync(text),
      "from Windows": Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
      "with tabs and no last line break": text.replaceAll(" ", "\t").trimEnd(),
      "in capitals, with Fortran's exponents": text.toUpperCase().replace(/(?<=\d)E/g, "D"),
    }),
  )("is read and recognised %s", (_, content) => {
    expect(parsePotential(content, { style }).evaluate(alloy)).toEqual(expected);
    expect(parsePotential(content).evaluate(alloy)).toEqual(expected);
  });

  test("is refused as any other style", () => {
    for (const other of ["eam", ...Object.keys(FILES)].filter((name) => name !== style))
      expect(failureOf(() => parsePotential(text, { style: other })).name).toBe("ParseError");
  });

  test("is refused if it is cut off", () => {
    const cut = text.slice(0, text.lastIndexOf(" ") - 30);
    expect(failureOf(() => parsePotential(cut, { style })).code).toBe("truncated");
  });

  test("lends its labels to other elements", () => {
    const swapped = alloy.with({
      species: alloy.species.map((symbol) => (symbol === "Ag" ? "Cu" : "Au")),
    });
    const potential = parsePotential(text, { labels: { Cu: "Ag", Au: "Cu" } });
    expect(potential.evaluate(swapped)).toEqual(expected);
    expect(() => parsePotential(text, { labels: { Cu: "Cu2" } })).toThrow(
      /no label "Cu2". Did you mean "Cu"/,
    );
  });
});

describe("EAM tables", () => {
  const column = (count, step, f) => Array.from({ length: count }, (_, m) => f(m * step));
  const tables = [
    column(21, 0.5, (rho) => EAM.embedding(0, rho)),
    column(51, 0.1, (r) => 0.1 * (5 - r)),
    column(51, 0.1, (r) => EAM.density(0, 0, r)),
  ];
  const funcfl = (body) => `made up\n29 63.55 3.6 FCC\n21 0.5 51 0.1 4.8\n${body}\n`;
  const dimer = molecule(["Cu", "Cu"], [0, 0, 0, 1.234, 0, 0]);

  test.each([
    ["a line each", tables.map((table) => table.join(" ")).join("\n")],
    ["running into each other", tables.flat().join(" ")],
    ["filled up with zeros", tables.map((table) => `${table.join("\n")} 0 0`).join("\n")],
  ])("of funcfl, %s, give r·φ = 27.2 · 0.529 Z²", (_, body) => {
    const pair = (27.2 * 0.529 * (0.1 * (5 - 1.234)) ** 2) / 1.234;
    const expected = pair + 2 * EAM.embedding(0, EAM.density(0, 0, 1.234));
    expectClose(parsePotential(funcfl(body)).evaluate(dimer).energy, expected, 1e-13);
  });

  test("go on in a straight line above the last density, and say so", () => {
    const { energy, warnings } = parsePotential(eamFile("eam/alloy", { densities: 6 })).evaluate(
      copper,
    );
    const whole = MODELS["eam/alloy"][0].evaluate(copper);
    const shells = [
      [12, 3.6 / Math.SQRT2],
      [6, 3.6],
      [24, 3.6 * Math.sqrt(1.5)],
    ];
    const rho = shells.reduce((sum, [count, r]) => sum + count * EAM.density(0, 0, r), 0);
    const [last, before] = [EAM.embedding(0, 2.5), EAM.embedding(0, 2)];
    const straight = last + ((last - before) / 0.5) * (rho - 2.5);
    expectClose(energy - whole.energy, straight - EAM.embedding(0, rho), 1e-12);
    expect(warnings).toEqual([
      expect.stringMatching(/Cu atoms is outside the EAM table \(0 to 2.5\)/),
    ]);
  });

  test("warn if they end before the cutoff", () => {
    const { warnings } = parsePotential(eamFile("eam/alloy", { cutoff: 6 })).evaluate(copper);
    expect(warnings).toEqual([expect.stringMatching(/end at 5 Å/)]);
  });
});

test("a file that lacks some triples serves the elements that it has them for", () => {
  const potential = parsePotential(FILES.sw[0].replace(/Ag Cu Ag.*\n.*\n/, ""));
  expect(potential.evaluate(copper)).toEqual(MODELS["Stillinger-Weber"][0].evaluate(copper));
  expect(() => potential.evaluate(alloy)).toThrow(/no parameters for Ag-Cu-Ag/);
});

const [[setfl], , [sw], [tersoff]] = Object.values(FILES);

test.each([
  ["another kind of file", "Si\n1.0\n5 0 0\n", /^f: the kind of potential is not known/],
  ["more columns", tersoff.replace(/(?<=\d)\n/g, " 1 2\n"), /16 numbers, where sw has 11/],
  ["other units", `# UNITS: real\n${sw}`, /line 1: .* real units/],
  ["an entry twice", sw + sw, /line 19: Cu-Cu-Cu has two entries/],
  ["a wrong parameter", tersoff.replace("  1 ", "  2 "), /^f: the parameter m must be 1 or 3/],
  ["a decimal comma", setfl.replace("-4.9", "-4,9"), /line 7: .*decimal point/],
  [
    "NaN",
    setfl.replace(/-4\.9\S+/, "NaN"),
    /line 7: expected value 2 of the 201 of F\(rho\) of Cu/,
  ],
  [
    "a wrong count of elements",
    setfl.replace("2 Cu", "3 Cu"),
    /line 4: expected the number of elements/,
  ],
  ["an element twice", setfl.replace("Cu Ag", "Cu Cu"), /each element once/],
  [
    "a huge count",
    setfl.replace("201 0.5", "2e15 0.5"),
    /expected value \d+ of the 2000000000000000/,
  ],
  ["no step", setfl.replace("201 0.5", "201 0"), /line 5: expected drho/],
  ["a sixth number, as for helium", setfl.replace("4.9\n", "4.9 20\n"), /nothing after the cutoff/],
  [
    "its last number cut short",
    setfl.replace(/\S+\n$/, "1.234"),
    /before the end of its last number/,
  ],
  ["a further table", `${setfl}1 2 3\n`, /expected the end of the file/],
])("a file with %s is refused", (_, text, message) => {
  expect(failureOf(() => parsePotential(text, { name: "f" })).message).toMatch(message);
});

test("a Tersoff triple that is all zeros adds nothing", () => {
  const energyWith = (row) =>
    parsePotential(tersoff.replace(/(?<=Cu Cu Ag.*\n).*/, row)).evaluate(alloy).energy;
  expect(energyWith(`1${" 0".repeat(13)}`)).toBe(energyWith("1 0 1 1 1 0 0 0 0 0 3 0.2 0 0"));
});

test("a Gao-Weber file is not taken for Tersoff's", () => {
  expect(failureOf(() => parsePotential(tersoff, { name: "SiC.gw" })).code).toBe("unsupported");
});

test("an unknown style is refused", () => {
  expect(() => parsePotential(sw, { style: "meam" })).toThrow(/use eam, eam\/alloy/);
});
