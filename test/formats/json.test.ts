import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import * as bravais from "bravais";
import { cubicPath } from "../support/bands.ts";
import { diamond } from "../support/crystals.ts";
import { expectSame, failureOf, fixture } from "../support/helpers.ts";
import { RELAXATION } from "../support/vasprun.ts";

const { Structure, Trajectory, applyStrain, parseJson, parseLocpot, parseVasprun, writeJson } =
  bravais;

const structure = diamond.with({
  title: "Å </script>",
  periodic: [true, true, false],
  types: [0, 1],
  selectiveDynamics: [
    [true, false, true],
    [true, true, true],
  ],
  velocities: [NaN, -0, Infinity, 1 / 3, 1e-300, 0],
  occupancies: [{ Si: 0.5, Ge: 0.5 }, { Si: 1 }],
  properties: {
    $type: ["a", "b"],
    ["__proto__"]: [NaN, -0],
    moment: [
      [0, 0, 1],
      [0, 0, -1],
    ],
  },
  restart: { predictorCorrector: "1\n2" },
});

const VALUES = {
  lattice: diamond.lattice,
  structure,
  trajectory: Trajectory.fromStructures([diamond, applyStrain(diamond, 0.01)]),
  kpoints: cubicPath(3),
  grid: parseLocpot(fixture("LOCPOT_spin")),
  vasprun: parseVasprun(RELAXATION),
};

test.each(Object.entries(VALUES))(
  "a %s comes back whole, and so does one stored in version 1",
  (name, value) => {
    for (const content of [
      writeJson(value),
      writeJson(value).trim(),
      fixture(`json-1/${name}.json`),
    ]) {
      const read = parseJson(content, { type: value.constructor });
      expect(read).toBeInstanceOf(value.constructor);
      expect(read).toEqual(value);
    }
  },
);

test("what is derived works after the way back", () => {
  const { bands } = parseJson(gzipSync(writeJson(VALUES.vasprun)));
  expectSame(
    bravais.projectBands(bands, "Zr(s)"),
    bravais.projectBands(VALUES.vasprun.bands, "Zr(s)"),
  );
  expectSame(parseJson(writeJson(VALUES.kpoints)).ticks, VALUES.kpoints.ticks);
  expect(bravais.detectFormat(writeJson(structure))).toEqual({ format: "json" });
});

test.each([
  [(text) => text.replace('"formatVersion":1', '"formatVersion":2'), "unsupported"],
  [(text) => text.slice(0, -20), "malformed"],
  [(text) => text.replace('["Si","Si"]', '["Si"]'), "malformed"],
  [(text) => text.replace("0.25", "null"), "malformed"],
  [(text) => text.replace("Lattice", "constructor"), "malformed"],
  [
    (text) => text.replace(/"value":.*/, `"value":${"[".repeat(999)}${"]".repeat(999)}}`),
    "malformed",
  ],
  [() => "null", "malformed"],
  [() => writeJson(diamond.lattice), "incompatible"],
])("JSON that is not what it should be is refused (%#)", (change, code) => {
  expect(failureOf(() => parseJson(change(writeJson(diamond)), { type: Structure }))).toMatchObject(
    { name: "ParseError", code },
  );
});

test("a file saved as Latin-1 keeps its title, and null in a lattice is no zero", () => {
  const text = writeJson(structure);
  expect(parseJson(Buffer.from(text, "latin1")).title).toBe(structure.title);
  expect(() => parseJson(text.replace('"matrix":[[0,', '"matrix":[[null,'))).toThrow(/finite/);
});
