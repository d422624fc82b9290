import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import {
  parseExtxyz,
  parseLocpot,
  parsePoscar,
  writeCif,
  writeCube,
  writeLocpot,
  writeXdatcar,
  writeXsf,
  writeXyz,
  Trajectory,
  VolumetricGrid,
} from "bravais";
import { expect, test } from "vitest";
import { folderWith } from "../support/cli.ts";
import { vasprun } from "../support/vasprun.ts";
import { deskWith, example, fixture, rowsOf } from "./support.ts";

const bytes = (path) => readFileSync(example(path));
const controlOf = ({ controls }, name) => controls.find((control) => control.name === name);

test.each([
  ["data/si-bands", "summary structure bands kpath"],
  ["data/al-slab", "summary structure slice isosurface average kpath"],
  ["viewer/si-relaxation", "summary structure kpath"],
  ["viewer/spin-model", "summary structure bands kpath"],
])("%s offers %s, and the lines of each give what it shows", async (folder, views) => {
  const { calculations, showTruly, save } = await deskWith(example(folder));
  expect(calculations.map((each) => each.views.join(" "))).toEqual([views]);
  for (const view of calculations[0].views) {
    const { downloads } = await showTruly(view);
    for (const name of downloads.filter((each) => !/\.(png|svg)$/.test(each)))
      expect(await save(view, name), name).toMatch(/\d/);
  }
});

test("silicon's gap is GPAW's, and its table of bands has every state", async () => {
  const { showTruly, save, show } = await deskWith(example("data/si-bands"));
  const values = { selection: "Si(s), Si(p)", rgb: "true", lowest: "-13" };
  const { facts, plot } = await showTruly("bands", values);
  expect(facts["Band gap (indirect)"]).toBeCloseTo(0.5726, 3);
  expect(plot.layout.yaxis.range).toEqual([-13, 6]);
  const [header, ...rows] = rowsOf(await save("bands", "bands.csv", values));
  expect(header.slice(-3)).toEqual(["energy (eV)", "Si(s)", "Si(p)"]);
  expect(rows).toHaveLength(12 * 64);
  await showTruly("bands", { panel: "DOS", selection: "p" });
  await showTruly("bands", { panel: "Bands" });

  const wrong = await show("bands", { selection: "Fe(d)" });
  expect(wrong.error).toMatch(/vasprun\.xml\.gz.*Fe/);
  expect(controlOf(wrong, "selection").value).toBe("Fe(d)");
});

test.each([
  ["up", -4, 2],
  ["down", -2, 4],
])("the model's spin %s runs from %d to %d eV", async (spin, low, high) => {
  const { showTruly } = await deskWith(example("viewer/spin-model"));
  const { plot } = await showTruly("bands", { spin, panel: "Bands" });
  const energies = plot.data
    .filter(({ name }) => name.startsWith("Spin"))
    .flatMap(({ y }) => y.filter((e) => e !== null));
  expect([Math.min(...energies), Math.max(...energies)]).toEqual([low, high]);
  const dos = (await showTruly("bands", { spin, file: "DOSCAR.gz" })).plot.data.at(-1);
  const total = dos.y.reduce((sum, y) => sum + y);
  expect(0.05 * total).toBeCloseTo(1, 2);
  expect(dos.y.reduce((sum, y, n) => sum + y * dos.x[n], 0) / total).toBeCloseTo(
    (low + high) / 2,
    2,
  );
});

test("the work function is GPAW's, follows the Fermi energy, and is not shown without one", async () => {
  const { showTruly } = await deskWith(example("data/al-slab"));
  expect((await showTruly("average")).facts["Work function"]).toBeCloseTo(4.1258, 2);
  expect((await showTruly("average", { fermi: "2.35271" })).facts["Work function"]).toBeCloseTo(
    3.1258,
    2,
  );
  const { facts } = await showTruly("average", { fermi: "" });
  expect(facts).not.toHaveProperty("Work function");
  expect(facts["Vacuum level"]).toBeCloseTo(5.4786, 2);
  await showTruly("average", { reading: "Nothing" });
});

test("the step is read in the middle of each material, wherever the interfaces are", async () => {
  // Ripples of period 2 Å, on levels of 0 eV and, from c = 0.2 to 0.7, of 1.5 eV.
  const structure = parsePoscar(
    "t\n1\n3 0 0\n0 3 0\n0 0 40\nH\n20\nDirect\n" +
      Array.from({ length: 20 }, (_, n) => `0 0 ${n / 20}\n`).join(""),
  );
  const values = Float64Array.from({ length: 4 * 400 }, (_, n) => {
    const z = Math.floor(n / 4) / 10;
    return Math.cos(Math.PI * z) + 0.75 * (Math.tanh(z - 8) - Math.tanh(z - 28));
  });
  const grid = new VolumetricGrid({ structure, shape: [2, 2, 400], kind: "potential", values });
  const { showTruly } = await deskWith(folderWith({ LOCPOT: writeLocpot(grid) }));
  const stepWith = async (first, second) =>
    (
      await showTruly("average", {
        "interface-1": first,
        "interface-2": second,
        "window-1": "2",
        "window-2": "0",
      })
    ).facts["Potential step"];
  expect(await stepWith("0.2", "0.7")).toBeCloseTo(-1.5, 4);
  expect(await stepWith("0.7", "0.2")).toBeCloseTo(1.5, 4);
});

test("a Fermi energy is not taken from the run of another structure", async () => {
  const { showTruly } = await deskWith(
    example("data/al-slab/LOCPOT.gz"),
    example("data/si-bands/vasprun.xml.gz"),
  );
  const { facts, warnings } = await showTruly("average");
  expect(facts).not.toHaveProperty("Work function");
  expect(warnings.join()).toMatch(/vasprun.xml.gz was not used: it is of another structure/);
});

test("Bader's table is what the lines print, and a chosen row is the one region drawn", async () => {
  const { showTruly, reports, calculations } = await deskWith(example("data/nacl"));
  expect(calculations[0].views).toEqual(expect.arrayContaining(["bader", "badelf"]));
  const { table, tables, plot, facts } = await showTruly("bader", { chosen: "1" });
  expect(facts["Charge of Cl 2"]).toBeCloseTo(-0.856, 3);
  expect(table.rows.map((row) => row.slice(1))).toEqual(
    tables[0].map(({ charge, electrons, volume }) => [charge, electrons, volume]),
  );
  expect(plot.data.map(({ name }) => name).filter((name) => /basin/.test(name))).toEqual([
    "Cl basin",
  ]);
  expect(
    reports.filter(({ task, share }) => task === "Finding Bader basins" && share === undefined),
  ).toHaveLength(1);
  expect(
    (await showTruly("bader", { "zval-Na": "", chosen: "0" })).table.rows[0][1],
  ).toBeUndefined();
});

test("BadELF finds Ca₂N's one electron, in a sheet", async () => {
  const { showTruly } = await deskWith(example("data/ca2n"));
  const { facts, table } = await showTruly("badelf", { chosen: "3" });
  expect(facts["Electride electrons"]).toBeCloseTo(1, 1);
  expect(facts.Dimensionality).toBe(2);
  expect(table.rows.reduce((sum, row) => sum + row[1], 0)).toBeCloseTo(0, 3);
});

test("a frame and a supercell are the ones that are exported", async () => {
  const { showTruly, save, show } = await deskWith(example("viewer/si-relaxation"));
  const values = { frame: "2", "cells-b": "2", cutoff: "2.6" };
  const frame = parseExtxyz(bytes("viewer/si-relaxation/relaxation.extxyz.gz"))[1];
  expect((await showTruly("structure", values)).facts.Energy).toBe(frame.energy);
  const saved = parsePoscar(await save("structure", "POSCAR", values));
  expect(saved.atomCount).toBe(128);
  expect(saved.cartesian[0]).toBeCloseTo(frame.structure.cartesian[0], 8);
  expect((await show("structure", { frame: "999" })).error).toMatch(/whole number from 1 to/);
});

test("every other format that is offered a view can show it", async () => {
  const silicon = parsePoscar(bytes("data/si-bands/POSCAR"));
  const grid = parseLocpot(readFileSync(fixture("LOCPOT_spin")));
  const folder = folderWith({
    "a.cif": writeCif(silicon),
    "a.xyz": writeXyz(silicon),
    XDATCAR: writeXdatcar(Trajectory.fromStructures([silicon, silicon])),
    "a.cube": writeCube(grid),
    "a.xsf": writeXsf(grid),
    "no name": writeLocpot(grid),
    "run.txt": vasprun(),
  });
  const own = ["a.cif", "a.xyz", "XDATCAR", "a.cube", "a.xsf", "no name", "run.txt"].map((name) =>
    join(folder, name),
  );
  for (const path of [...own, ...["relaxation.h5", "hot-step.OSZICAR"].map(fixture)]) {
    const { showTruly } = await deskWith(path);
    await showTruly("summary");
  }
  const { showTruly } = await deskWith(fixture("LOCPOT_spin"));
  for (const view of ["slice", "isosurface", "average"])
    await showTruly(view, { component: "down", reading: "Nothing" });
});

test("a broken calculation has a row and a warning, and the others their numbers", async () => {
  const run = gunzipSync(bytes("data/si-bands/vasprun.xml.gz"));
  const { showTruly } = await deskWith(
    folderWith({ "a/vasprun.xml": run, "b/POSCAR": "broken\n1\n", "c/INCAR": "ENCUT = 1" }),
  );
  const { table, printed, warnings } = await showTruly("folder");
  const [a, b] = table.rows;
  expect(table.rows).toHaveLength(2);
  expect([a[1], a[2], a[3], a[4], a[7]]).toEqual(printed);
  expect(b.slice(1, -1).every((cell) => cell === undefined)).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(/b\/POSCAR/)]);
  const plain = await (await deskWith(example("viewer"))).showTruly("folder");
  expect(plain.printed).toEqual(plain.table.rows[0].slice(1, 4));
});

test("errors name the file and the cause", async () => {
  const cut = gunzipSync(bytes("data/nacl/CHGCAR.gz")).subarray(0, 50_000);
  const folder = folderWith({
    CHGCAR: cut,
    "notes.txt": "hello\n",
    OUTCAR: "",
    INCAR: "ENCUT = 400\n",
  });
  const { problems, show } = await deskWith(
    ...["CHGCAR", "notes.txt", "OUTCAR"].map((name) => join(folder, name)),
  );
  expect(problems).toEqual([
    expect.stringMatching(/^notes.txt: this is no format/),
    expect.stringMatching(/^OUTCAR.*empty/),
  ]);
  expect((await show("slice")).error).toMatch(/^CHGCAR.*needs 110592/);
  expect((await deskWith(join(folder, "INCAR"))).problems).toEqual([
    expect.stringMatching(/^INCAR: there is no run/),
  ]);
});

test("a file's name and title stay text in the lines", async () => {
  const name = 'a"); fail("x.vasp';
  const text = String(bytes("data/si-bands/POSCAR")).replace(/.*/, "title\u2028fail()");
  const { showTruly } = await deskWith(join(folderWith({ [name]: text }), name));
  expect((await showTruly("summary")).facts.Formula).toBe("Si2");
});

test("a single step has a summary, though it shows no convergence", async () => {
  const OSZICAR = "   1 F= -.10000000E+02 E0= -.10100000E+02  d E =-.100000E+02\n";
  const { facts, plot } = await (await deskWith(folderWith({ OSZICAR }))).showTruly("summary");
  expect(facts["Energy (σ→0)"]).toBe(-10.1);
  expect(plot).toBeUndefined();
});
