import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bravais, folderWith, json, node, root } from "../support/cli.ts";
import { gridFile, series } from "../support/fortran.ts";
import { example, expectClose, fixture } from "../support/helpers.ts";
import { RELAXATION } from "../support/vasprun.ts";

const nacl = (name) => example(`nacl/${name}.gz`);

/** A flat potential of 3 eV, or a density, in the cell and with the atoms of RELAXATION. */
const gridOfRun = (c = 4) =>
  gridFile([2, 2, 8], [series(32, () => 3)]).replace(
    " 2 0 0\n 0 3 0\n 0 0 4\n Fe O",
    ` 4 0 0\n 0 4 0\n 0 0 ${c}\n Zr Xe`,
  );

test("npm start prints the gap, the work function and the charge of the examples", () => {
  const { stdout, status } = node(["examples/start.js"], {
    env: { ...process.env, INIT_CWD: root },
  });
  expect(stdout).toMatch(/Band gap +0\.573 eV \(indirect\)/);
  expect(stdout).toMatch(/Work function +4\.126 eV/);
  expect(stdout).toMatch(/Na +6\.1439 +\+0\.856/);
  expect(status).toBe(0);
});

test("npm start takes a folder relative to where it was typed", () => {
  const INIT_CWD = folderWith({ "mine/vasprun.xml": RELAXATION });
  expect(node(["examples/start.js", "mine"], { env: { ...process.env, INIT_CWD } }).stdout).toMatch(
    /^mine\n[^]*Band gap +3\.790 eV/,
  );
});

describe("info", () => {
  test("finds each format by content, whatever the name", () => {
    const folder = folderWith({
      a: example("si-bands/vasprun.xml.gz"),
      b: example("si-bands/POSCAR"),
      c: fixture("LOCPOT_spin"),
      d: fixture("angstrom.cube"),
      e: "notes\n",
    });
    expect(json("info", folder).calculations.map(({ format }) => format)).toEqual([
      "vasprun",
      "poscar",
      "vasp-grid",
      "cube",
    ]);
    expect(
      json("info", join(folder, "c"), "--kind", "potential").calculations[0].grids[0].mean,
    ).toBe(-3.21875);
  });

  test("takes the Fermi energy and ZVAL from the run beside the grids, if it is of the same cell", () => {
    const slab = RELAXATION.replaceAll(
      "0.00000000       4.00000000 </v>",
      "0.00000000      40.00000000 </v>",
    );
    const files = {
      "vasprun.xml": slab,
      locpot: gridOfRun(40),
      CHGCAR: gridOfRun(40),
      CONTCAR: "",
    };
    const [report] = json("info", folderWith(files)).calculations;
    expectClose(report.workFunction.energy, 4, 1e-12);
    expect(report.bader.valenceSource).toBe("vasprun.xml");

    const [other] = json("info", folderWith({ ...files, "vasprun.xml": RELAXATION })).calculations;
    expect(other.workFunction).not.toHaveProperty("energy");
    expect(other.warnings).toContainEqual(expect.stringMatching(/another structure/));
  });

  test("reports a broken file, goes on with the rest and fails at the end", () => {
    const folder = folderWith({
      "a/CHGCAR": gridOfRun().slice(0, -40),
      "a/vasprun.xml": RELAXATION,
      "b/c/POSCAR": example("si-bands/POSCAR"),
    });
    const { stdout, stderr, status } = bravais("info", folder);
    expect(stdout).toMatch(/Band gap[^]*Si2/);
    expect(stderr).toMatch(/^error: .*CHGCAR, line \d+: .* cut off/);
    expect(status).toBe(1);
  });

  test("prints a title without its control characters", () => {
    const folder = folderWith({ POSCAR: `a\x1b[2Jb${example("si-bands/POSCAR")}` });
    expect(bravais("info", folder).stdout).not.toContain("\x1b");
  });
});

describe("average", () => {
  test("prints columns with units, and the work function as a comment", () => {
    const lines = bravais("average", "examples/data/al-slab", "--window", "2.33", "--fermi", "-1")
      .stdout.trimEnd()
      .split("\n");
    expect(lines[1]).toBe("# Position (Å)  Planar (eV)  Macroscopic (eV)");
    expect(lines.filter((line) => !line.startsWith("#"))).toHaveLength(196);
    expect(lines.at(-1)).toMatch(/Work function +6\.479 eV/);
  });

  test("gives a component's profile as JSON", () => {
    expect(json("average", "test/fixtures/LOCPOT_spin", "--component", "up")).toMatchObject({
      unit: "eV",
      positions: [0, 2, 4, 6],
      planar: [-9.375, -5.375, -1.375, 2.625],
    });
  });
});

describe("bader", () => {
  test("picks up the all-electron files that are named like the CHGCAR", () => {
    const folder = folderWith({
      "CHGCAR_1.gz": nacl("CHGCAR"),
      AECCAR0_1: nacl("AECCAR0"),
      "aeccar2_1.gz": nacl("AECCAR2"),
    });
    const sodium = (...args) =>
      json("bader", join(folder, "CHGCAR_1.gz"), "--no-files", ...args).atoms[0];
    expectClose(sodium("--zval", "Na=7,Cl=7").charge, 0.856149, 1e-4);
    expect(sodium("--no-reference")).not.toHaveProperty("charge");
    expect(sodium("--no-reference")).toMatchObject({
      symbol: "Na",
      electrons: expect.closeTo(6.124916, 4),
      volume: expect.closeTo(8.921217, 3),
    });
  });

  test("warns if only one of the two is there", () => {
    const { stdout, stderr } = bravais(
      "bader",
      folderWith({ CHGCAR: nacl("CHGCAR"), AECCAR0: nacl("AECCAR0") }),
      "--no-files",
    );
    expect(stdout).toMatch(/reference: none[^]*--zval/);
    expect(stderr).toMatch(/needs both AECCAR0 and AECCAR2/);
  });
});

test.each([
  [["info", "no/such/file"], /no\/such\/file: no such file/],
  [["info", "package.json"], /format is not known/],
  [["info", "docs"], /no VASP files/],
  [["bader", "examples/data/al-slab/LOCPOT.gz"], /must be a density/],
  [["bader", "examples/data/si-bands"], /has no CHGCAR/],
  [["bader", "examples/data/nacl", "--zval", "Na=7"], /ZVAL.* Cl/],
  [["average", "examples/data/si-bands/POSCAR"], /not a grid/],
  [["average", "examples/data/al-slab", "--window", "wide"], /must be a number/],
  [["avarage"], /Did you mean average/],
])("%j fails with a message and no stack trace", (args, message) => {
  const { stdout, stderr, status } = bravais(...args);
  expect({ stdout, status }).toEqual({ stdout: "", status: 1 });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test.each([
  ['{ "formatVersion": 2 }', /"formatVersion" must be 1/],
  ['{ "fermi": 1 }', /"fermi" is not one of/],
  ["{", /not JSON/],
])("the settings %s are refused", (settings, message) => {
  expect(
    bravais("bader", folderWith({ CHGCAR: gridOfRun(), "bravais.json": settings })).stderr,
  ).toMatch(message);
});

test.each([[[]], [["info"]], [["average"]], [["bader"]]])(
  "the help of %j has examples",
  (command) => {
    expect(bravais(...command, "--help").stdout).toMatch(/Examples:\n {2}bravais /);
  },
);
