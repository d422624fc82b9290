import { readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import * as api from "bravais";
import { folderWith, node, root } from "../support/cli.ts";
import { OSZICAR, fieldTable, ionicStep, momentTable, outcar } from "../support/constrained.ts";
import { expectClose } from "../support/helpers.ts";
import { RELAXATION, calculation, step, vasprun } from "../support/vasprun.ts";

/** A folder of files in which to run commands. */
function project(files) {
  const cwd = folderWith(files);
  const run = (line) => node([join(root, "dist/cli.js"), ...line.split(" ")], { cwd });
  const json = (line) => JSON.parse(run(`${line} --json`).stdout);
  return { cwd, run, json, read: (name) => readFileSync(join(cwd, name), "utf8") };
}

describe("extxyz", () => {
  test("converts one run, and completes the output's name", () => {
    const { cwd, run } = project({ "vasprun.xml": RELAXATION, OSZICAR });
    expect(run("extxyz -v vasprun.xml -s OSZICAR -o out.gz").stderr).toBe("");
    const [{ energy, structure }] = api.parseExtxyz(readFileSync(join(cwd, "out.extxyz.gz")));
    expect([energy, structure.properties.constr_field[1]]).toEqual([-21.9, [0, 0, 0.5]]);
  });

  test("converts, warns about or skips each folder of a tree", () => {
    const { cwd, json, read } = project({
      "b/deep/vasprun.xml.gz": gzipSync(RELAXATION),
      "c/vasprun.xml": RELAXATION,
      "c/OSZICAR": OSZICAR,
      "d/OSZICAR": OSZICAR,
      "e/vasprun.xml": "",
    });
    symlinkSync(join(cwd, "c"), join(cwd, "a"), "junction");
    symlinkSync(cwd, join(cwd, "b/up"), "junction");
    expect(json("extxyz . --mode both")).toMatchObject({
      converted: [join("b", "deep"), "c"],
      warned: ["d", "e"],
      skipped: [".", "b"],
      warnings: [/no OSZICAR/, /no vasprun.xml/, /empty/].map((text) =>
        expect.stringMatching(text),
      ),
    });
    expect(read("combined.extxyz")).toBe(read("b/deep/deep.extxyz") + read("c/c.extxyz"));
  });

  test("loses only the one broken folder of a thousand", () => {
    const whole = vasprun(calculation(step(1)));
    const files = Array.from({ length: 1000 }, (_, n) => [
      `${n}/vasprun.xml`,
      n === 500 ? whole.slice(0, -900) : whole,
    ]);
    const { run, read } = project(Object.fromEntries(files));
    const { status, stdout, stderr } = run("extxyz . -m combined -o all");
    expect([status, api.parseExtxyz(read("all.extxyz")).length]).toEqual([0, 999]);
    expect(stdout).toMatch(/^999 converted, 1 warned .* 1 skipped/);
    expect(stderr.match(/\d+(?=: left out)/g)).toEqual(["500"]);
  });
});

describe("spin embset", () => {
  const fieldsOf = (text) => api.parseEmbset(text).map(({ fields }) => fields.slice(3));

  test("takes SAXIS from an OUTCAR, and the tables from it or from beside it", () => {
    const { run } = project({
      "runs/1/OUTCAR": outcar([momentTable(1), fieldTable(0.75)]),
      "runs/2/OUTCAR": outcar(),
      "runs/2/OSZICAR": OSZICAR,
      "runs/3/OUTCAR": outcar(),
    });
    const { stdout, stderr } = run("spin embset runs/1/OUTCAR runs/2");
    expectClose(
      fieldsOf(stdout),
      [
        [0.75, 0, 0],
        [0.5, 0, 0],
      ],
      1e-15,
    );
    expect([stderr, ...api.parseEmbset(stdout).map(({ source }) => source)]).toEqual([
      "",
      join("1", "OUTCAR"),
      join("2", "OSZICAR"),
    ]);
    expect(run("spin embset runs/3").stderr).toMatch(/no OSZICAR beside it/);
    expect(run("spin embset runs/2 -s 0,0,1").stderr).toMatch(/the OUTCAR has 1,0,0/);
  });

  test("takes Magesty's spellings, and the files in their order", () => {
    const { run } = project({ 1: ionicStep(1), 2: OSZICAR });
    const { stdout } = run("spin embset --saxis 0 -1 0 2 --energy_kind=e0 1 --mint");
    expectClose(
      fieldsOf(stdout),
      [
        [0, -0.5, 0],
        [0, -0.25, 0],
      ],
      1e-15,
    );
    const [{ energy, moments }] = api.parseEmbset(stdout);
    expect([energy, moments[1]]).toEqual([-21.9, -2]);
  });

  test("warns if the INCAR beside an OSZICAR has another SAXIS", () => {
    const { json } = project({ OSZICAR, INCAR: "SAXIS = 1 1 0\n" });
    expect(json("spin embset OSZICAR").warnings).toEqual([
      expect.stringMatching(/INCAR has 1,1,0/),
    ]);
    expect(json("spin embset OSZICAR -s 2,2,0").warnings).toEqual([]);
  });
});

test("spin toml takes a volume as the scale, selective dynamics and a repeated species", () => {
  const { run, read } = project({
    POSCAR:
      "mix\n-64\n1 0 0\n0 1 0\n0 0 1\nPt Fe Pt\n1 1 1\nSelective\nCartesian\n0 0 0 T T F\n0.5 0 0 F F F\n0 0.25 0 T T T\n",
  });
  run("spin toml POSCAR -o input --regression");
  const { structure, clusters, regression } = api.parseSpinSystem(read("input.toml"));
  expect([structure.species, Object.keys(clusters[0].cutoffs), regression.dataFile]).toEqual([
    ["Pt", "Fe", "Pt"],
    ["Fe-Fe", "Fe-Pt", "Pt-Pt"],
    "EMBSET",
  ]);
  expectClose(structure.cartesian, [0, 0, 0, 2, 0, 0, 0, 1, 0], 1e-12);
});

test("a sweep writes INCARs in which fixed atoms stay, and warns of earlier ones", () => {
  const { cwd, json, read } = project({ INCAR: "MAGMOM = 30*1\n", "out/sample-1.INCAR": "" });
  const { samples, warnings } = json(
    "spin sample INCAR tau -s 0.1 --stop 1 -w 0.1 --num_samples 2 --fix 2:3 10 --outdir out",
  );
  expect([samples.length, samples[19].tau, readdirSync(join(cwd, "out"))[0]]).toEqual([
    20,
    1,
    "sample-01.INCAR",
  ]);
  const { MAGMOM, M_CONSTR } = api.parseIncar(read("out/sample-20.INCAR"));
  expect([M_CONSTR, MAGMOM.filter((x) => x === 1).length, MAGMOM.at(-1)]).toEqual([MAGMOM, 9, 1]);
  expect(warnings.at(-1)).toMatch(/1 earlier samples/);
});

test("spin histogram takes lists as separate words, and -1 for all", () => {
  const configuration = (z) => `-1\n1 0 0 ${z} 0 0 0\n2 0 0 9 0 0 0\n3 0 0 2 0 0 0\n`;
  const { json, read } = project({ EMBSET: configuration(1) + configuration(3) });
  const { pooled } = json("spin histogram EMBSET -a 1 3 -d -1 --bin_width 1 -v 1 2.5 --plot h.svg");
  expect(pooled).toMatchObject({ mean: 2, counts: [0, 1, 2, 1] });
  expect(read("h.svg").match(/stroke-dasharray/g)).toHaveLength(2);
});

test("parity limits are in eV for energies and in meV for torques", () => {
  const { run, read } = project({ energies: "1 1.002\n2 2.002\n", torques: "1 Fe 3 4 0 0 0 7\n" });
  const rangeIn = (name) => JSON.parse(read(name)).layout.xaxis.range;
  expect(run("spin energy-parity energies --lim-max 0.6 -o e.json").stdout).toMatch(
    /RMSE \(meV\) +2.0000/,
  );
  run("spin torque-parity torques -l 8000 -d --density-bins 8 --cmap magma -o t.json");
  expect([rangeIn("e.json"), rangeIn("t.json")]).toEqual([
    [-600, 600],
    [-8000, 8000],
  ]);
  expect(read("t.json")).toContain("Points in a bin");
});

test.each([
  ["spin energy-parity list --cmap magma -o e.svg", /go with --density/],
  ["spin energy-parity list -d", /go with --plot/],
  ["spin energy-parity list -d -c 1 -o e.svg", /cannot be used with/],
  ["spin sample INCAR tau -s 1 -e 0 -w 0.1", /do not lead from 1 to 0/],
  ["spin embset OSZICAR -o OSZICAR", /is an input/],
  ["spin predict model EMBSET --energy-list a --torque-list ./a", /a file each/],
  ["extxyz . -o all", /goes with --mode/],
])("%s is refused", (line, cause) => {
  const { status, stderr } = project({ list: "1 2\n", OSZICAR }).run(line);
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});
