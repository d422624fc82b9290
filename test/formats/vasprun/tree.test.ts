import { XMLParser } from "fast-xml-parser";
import { expect, test } from "vitest";
import { parseVasprunTree, readVasprunTree, toNestedArray } from "bravais";
import { example, unpacked } from "../../support/helpers.ts";
import { RELAXATION, vasprun } from "../../support/vasprun.ts";

test("keys are names, tags or tag:name, and a key that recurs has a list", () => {
  const { modeling } = parseVasprunTree(RELAXATION);
  expect(Object.keys(modeling)).toEqual([
    "generator",
    "incar",
    "kpoints",
    "parameters",
    "atominfo",
    "structure:initialpos",
    "calculation",
    "structure:finalpos",
  ]);
  expect(modeling.parameters["separator:all"].NELM).toBe(60);
  expect(modeling.calculation[1].scstep[1].energy.e_fr_energy).toBe(-11);
  expect(toNestedArray(modeling["structure:finalpos"].positions)).toEqual([
    [0, 0, 0],
    [0.5, 0.5, 0.9],
  ]);
  expect(modeling.atominfo["array:atoms"]).toEqual({
    dimensions: ["ion"],
    fields: [
      { name: "element", type: "string" },
      { name: "atomtype", type: "int" },
    ],
    values: [
      ["r", 1],
      ["X", 2],
    ],
  });
});

test("asterisks are the largest 32-bit integer in an integer, and NaN in a real", () => {
  const incar = `<i type="int" name="A">******</i><i name="B">****************</i><v type="int" name="C">     1******     3</v>
    <varray name="D" type="int"><v type="int"> 1 ****</v></varray><varray name="E"><v type="logical"> T F</v></varray>
    <time name="total">38919.7238932.60</time><dos comment="x"/>`;
  const tags = parseVasprunTree(vasprun("", { incar })).modeling.incar;
  expect({ ...tags, D: toNestedArray(tags.D) }).toEqual({
    A: 2147483647,
    B: NaN,
    C: [1, 2147483647, 3],
    D: [[1, 2147483647]],
    E: [[true, false]],
    "time:total": [38919.72, 38932.6],
    dos: { comment: "x" },
  });
});

test("a whitelist keeps the listed elements under the same paths", async () => {
  const { modeling } = await readVasprunTree(RELAXATION, {
    whitelist: ["efermi", "generator", "structure:finalpos"],
  });
  const all = parseVasprunTree(RELAXATION).modeling;
  expect(modeling).toEqual({
    generator: all.generator,
    calculation: [{ dos: { efermi: -1 } }],
    "structure:finalpos": all["structure:finalpos"],
  });
});

test("a cut-off file keeps its complete values", () => {
  const cut = parseVasprunTree(RELAXATION.slice(0, RELAXATION.indexOf("-20.8") + 3));
  expect(cut.truncated).toBe(true);
  expect(cut.modeling.calculation.energy).toEqual({ e_fr_energy: -21 });
  expect(cut.warnings).toHaveLength(1);
});

test("the arrays equal those of a general XML parser", () => {
  const text = unpacked(example("si-bands/vasprun.xml.gz")).toString();
  const theirs = new XMLParser({ parseTagValue: false }).parse(text).modeling.calculation;
  const ours = parseVasprunTree(text).modeling.calculation;
  const numbers = (set) =>
    set.r
      ? set.r.flatMap((row) => row.split(/\s+/).map(Number))
      : [set.set].flat().flatMap(numbers);
  for (const pick of [
    (c) => c.eigenvalues,
    (c) => c.projected,
    (c) => c.dos.total,
    (c) => c.dos.partial,
  ]) {
    expect([...pick(ours).array.values.data]).toEqual(numbers(pick(theirs).array));
  }
  expect(ours.projected.array.values.shape).toEqual([1, 64, 12, 2, 9]);
});
