import { readFileSync } from "node:fs";
import { Structure, parseKpoints, parsePoscar, writeKpoints } from "bravais";
import { standardPath } from "bravais/symmetry";
import { expect, test } from "vitest";
import { addBreak, addPoint, removeLast, stretchesOf } from "../../src/viewer/route.ts";
import { namedPoints } from "../../src/viewer/worker/views/zone-points.ts";
import { deskWith, example } from "./support.ts";

const POSCAR = example("data/si-bands/POSCAR");
const silicon = parsePoscar(readFileSync(POSCAR));

test("a route takes no point or break twice in a row, and does not begin with a break", () => {
  expect(addPoint(addPoint("Γ", "X"), "X")).toBe("Γ X");
  expect(addBreak(addBreak("Γ X"))).toBe("Γ X |");
  expect(addBreak("")).toBe("");
  expect(removeLast("Γ X|")).toBe("Γ X");
  expect(stretchesOf("Γ X|L W |")).toEqual([
    ["Γ", "X"],
    ["L", "W"],
  ]);
});

test("the editor starts from the standard path", async () => {
  const { save, showTruly } = await deskWith(POSCAR);
  const standard = writeKpoints(standardPath(silicon).kpoints);
  expect(await save("kpath", "KPOINTS")).toBe(standard);
  expect((await showTruly("kpath")).written["KPOINTS.path"]).toBe(standard);
});

test("KPOINTS has the points, the labels and the break that were given", async () => {
  const { save, showTruly } = await deskWith(POSCAR);
  const values = { route: "G X | 1/4,0,-0.5 L | W", "label-X": "Z", points: "7" };
  const text = await save("kpath", "KPOINTS", values);
  const { points, labels, pointsPerSegment } = parseKpoints(text);
  expect([...points]).toEqual([0, 0, 0, 0.5, 0, 0.5, 0.25, 0, -0.5, 0.5, 0.5, 0.5]);
  expect(labels.map(({ index, label }) => index + label)).toEqual(["0\\Gamma", "1Z", "3L"]);
  expect(pointsPerSegment).toBe(7);
  const { written, warnings } = await showTruly("kpath", values);
  expect(written["KPOINTS.path"]).toBe(text);
  expect(warnings).toEqual([expect.stringMatching(/^W is not part/)]);
});

test("an empty path has no KPOINTS, and an unknown point is refused", async () => {
  const { show, showTruly } = await deskWith(POSCAR);
  expect((await showTruly("kpath", { route: "" })).downloads).not.toContain("KPOINTS");
  expect((await show("kpath", { route: "Γ Q" })).error).toMatch(/no point Q/);
});

const hexagonal = new Structure({
  lattice: [
    [3, 0, 0],
    [-1.5, 1.5 * Math.sqrt(3), 0],
    [0, 0, 5],
  ],
  species: ["Mg"],
  fractional: [0, 0, 0],
});

test.each([
  ["fcc", silicon, { Γ: 1, X: 6, L: 8, W: 24, K: 12, U: 24 }],
  ["hexagonal", hexagonal, { Γ: 1, A: 2, M: 6, K: 6, L: 12, H: 12 }],
])("the points of the %s zone are labelled by their stars", (_, structure, stars) => {
  const counts = {};
  for (const { label } of namedPoints(structure.lattice, standardPath(structure)).values())
    counts[label] = (counts[label] ?? 0) + 1;
  expect(counts).toEqual(stars);
});
