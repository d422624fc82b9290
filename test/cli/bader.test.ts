import { chmodSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  BOHR,
  baderAnalysis,
  parseChgcar,
  parseCube,
  translate,
  writeChgcar,
  writeCube,
} from "bravais";
import { pair, twoBumps, SITES, SKEWED } from "../support/basins.ts";
import { folderWith, node, root } from "../support/cli.ts";
import { gridOf } from "../support/grids.ts";
import { expectClose } from "../support/helpers.ts";

const CHGCAR = writeChgcar(pair);

/** Runs the command in a new folder with these files. */
function bader(line, files = { CHGCAR }) {
  const cwd = folderWith(files);
  const outcome = node([join(root, "dist/cli.js"), "bader", ...line.split(" ")], { cwd });
  return {
    ...outcome,
    json: () => JSON.parse(outcome.stdout),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
    written: readdirSync(cwd)
      .filter((name) => !(name in files))
      .sort(),
  };
}

const rowsOf = (acf) =>
  acf
    .split("\n")
    .slice(2, -5)
    .map((line) => line.trim().split(/\s+/).map(Number));
const electronsOf = ({ atoms }) => atoms.map(({ electrons }) => electrons);

test("Henkelman's flags work in any order, and the files go to the current folder", () => {
  const reference = gridOf((point) => twoBumps(point) ** 2 + point[0], {
    ...pair,
    lattice: SKEWED,
    fractional: SITES,
  });
  const { read, written, stdout, stderr } = bader(
    "-b NEARGRID -vac 35d-1 -c bader -n voronoi -i chgcar run/CHGCAR -r -1 -m max -ref CHGCAR_sum -v -t 0.1",
    { "run/CHGCAR": CHGCAR, CHGCAR_sum: writeChgcar(reference) },
  );
  const expected = baderAnalysis(pair, { reference, method: "neargrid", vacuum: 3.5 });
  expect(written).toEqual(["ACF.dat", "AVF.dat", "BCF.dat", "run"]);
  expectClose(
    rowsOf(read("ACF.dat")).map((row) => row[4]),
    electronsOf(expected),
    1e-5,
  );
  expect(stdout).toMatch(/near-grid method; reference: CHGCAR_sum[^]*Vacuum[^]*Basins/);
  expect(stderr).toMatch(/-m has no effect[^]*-r has no effect/);
});

test("a stale part of the reference is noticed wherever it comes", () => {
  const stale = pair.with({ structure: translate(pair.structure, [0.3, 0, 0], { atoms: [1] }) });
  for (const line of ["-ref CHGCAR -ref OLD", "-ref OLD -ref CHGCAR"])
    expect(bader(line, { CHGCAR, OLD: writeChgcar(stale) }).stderr).toMatch(/up to 0.30 Å/);
});

test("ZVAL comes from a POTCAR's header", () => {
  const POTCAR =
    "PAW_PBE H 15Jun2001\n 1.0\n TITEL = PAW_PBE H 15Jun2001\n POMASS = 1.0; ZVAL = 1.25\nENMAX = 250\n End of Dataset\n";
  const { atoms, valenceSource, warnings } = bader("--json", { CHGCAR, POTCAR }).json();
  expect([valenceSource, atoms[0].charge]).toEqual(["POTCAR", 1.25 - atoms[0].electrons]);
  expect(warnings).toContainEqual(expect.stringMatching(/valences add up to 2.5/));
});

test("-vac auto is 0.001, and off overrules the folder's settings", () => {
  const files = { CHGCAR, "bravais.json": '{ "vacuum": 1 }' };
  const vacuumOf = (flags) => bader(`--json --no-files${flags}`, files).json().vacuumDensity;
  expect(["", " -vac auto", " -vac OFF"].map(vacuumOf)).toEqual([1, 1e-3, undefined]);
});

test("-p writes shares and indices under the names that scripts expect", () => {
  const { read, written, json } = bader(
    "-p sel_atom 2 -p sum_atom 1 - 2 CHGCAR -p all_bader -p sum_bader 1,2 -p atom_index -p bader_index -vac 1.7 --json",
  );
  const grids = [
    "AtIndex",
    "BvAt0002",
    "BvAt_summed",
    "BvIndex",
    "Bvol0001",
    "Bvol0002",
    "Bvol_summed",
  ];
  expect(written).toEqual(["ACF", "AVF", "BCF", ...grids].map((name) => `${name}.dat`).sort());
  const [first, second] = electronsOf(json());
  expectClose(
    ["BvAt0002", "BvAt_summed", "Bvol0001"].map((name) =>
      parseChgcar(read(`${name}.dat`)).integrate(),
    ),
    [second, first + second, first],
    1e-7,
  );
  const { values, structure } = parseChgcar(read("AtIndex.dat"));
  const indices = Array.from(values, (value) => Math.round(value * structure.lattice.volume));
  expect(new Set(indices)).toEqual(new Set([1, 2, 3]));
  expect(indices.map((index) => index === 3)).toEqual(
    [...pair.values].map((value) => value <= 1.7),
  );
});

test("a cube file gives bohr, its own positions and cube files, whatever its origin", () => {
  const lines = new TextDecoder().decode(writeCube(pair)).split("\n");
  const shift = (line, from) =>
    line
      .trim()
      .split(/\s+/)
      .map((word, n) => (n >= from && n < from + 3 ? Number(word) - 7 : word))
      .join(" ");
  const CUBE = [
    "a",
    "b",
    shift(lines[2], 1),
    ...lines.slice(3, 6),
    ...lines.slice(6, 8).map((line) => shift(line, 2)),
    ...lines.slice(8),
  ];
  const { read, stderr } = bader("CUBE -p all_atom -vac auto", { CUBE: CUBE.join("\n") });
  const { atoms } = baderAnalysis(pair);
  // A cube file has six digits.
  expectClose(
    rowsOf(read("ACF.dat")).map((row) => [...row.slice(1, 5), row[6] * BOHR ** 3]),
    atoms.map((atom) => [...atom.cartesian.map((x) => x / BOHR - 7), atom.electrons, atom.volume]),
    2e-3,
  );
  expectClose(parseCube(read("BvAt0001.cube")).integrate(), atoms[0].electrons, 2e-3);
  expect(stderr).toMatch(/e\/bohr³/);
  const selected = bader("CUBE:total -vac auto", { CUBE: CUBE.join("\n") });
  expect(selected.read("ACF.dat")).toBe(read("ACF.dat"));
});

test.skipIf(process.platform === "win32")(
  "in a read-only folder the table is still printed",
  () => {
    // Permissions do not bind root, who is told that they do.
    const asOther = `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    if (process.getuid() === 0) fs.accessSync = () => { throw new Error("EACCES"); };
    syncBuiltinESMExports();`;
    const cwd = folderWith({ CHGCAR, "as-other.mjs": asOther });
    chmodSync(cwd, 0o555);
    const command = ["--import", "./as-other.mjs", join(root, "dist/cli.js"), "bader"];
    const { status, stdout, stderr } = node(command, { cwd });
    chmodSync(cwd, 0o755);
    expect(stdout).toContain(baderAnalysis(pair).atoms[0].electrons.toFixed(4));
    expect(stderr).toMatch(/read-only, so ACF.dat was not written/);
    expect([status, readdirSync(cwd).sort()]).toEqual([0, ["CHGCAR", "as-other.mjs"]]);
  },
);

test("--spin and --field integrate over the same basins", () => {
  const half = pair.scale(0.5);
  const files = {
    CHGCAR: writeChgcar(pair.with({ values: { total: pair.values, m: pair.scale(-0.25).values } })),
    PARCHG: writeChgcar(half),
  };
  const { electrons, integrals } = bader("--spin --field PARCHG --json", files).json().atoms[1];
  expectClose([integrals.m, integrals.PARCHG], [-electrons / 4, electrons / 2], 1e-7);
  expect(bader("--spin --field PARCHG", files).stdout).toMatch(/m \(μB\) +PARCHG \(e\)/);
});

test("one spin of a CHGCAR keeps the reference beside it, and has no net charges", () => {
  const spins = pair.with({ values: { total: pair.values, m: pair.scale(0.5).values } });
  const files = {
    CHGCAR: writeChgcar(spins),
    AECCAR0: CHGCAR,
    AECCAR2: CHGCAR,
    "bravais.json": '{ "formatVersion": 1, "valences": { "H": 1 } }',
  };
  const { atoms, referenceFiles } = bader("CHGCAR:up --json", files).json();
  expect(referenceFiles).toEqual(["AECCAR0", "AECCAR2"]);
  expectClose(atoms[0].electrons, 0.75 * baderAnalysis(pair).atoms[0].electrons, 1e-7);
  expect(atoms[0].charge).toBeUndefined();
  expect(bader("CHGCAR:up --zval H=1", files).stderr).toMatch(/needs the total density/);
  expect(() => baderAnalysis(spins.component("up"), { valences: { H: 1 } })).toThrow(/no net/);
});

test("non-nuclear attractors are listed, and figures are drawn", () => {
  const lone = gridOf(twoBumps, { lattice: SKEWED, shape: pair.shape, fractional: [SITES[0]] });
  const { stdout, written } = bader("--plot a.svg --cut c=0.2 --out-dir out", {
    CHGCAR: writeChgcar(lone),
  });
  expect(stdout).toMatch(/Non-nuclear attractors\n.*\n +2 +0\.(59|60)/);
  expect(written).toEqual(["a.svg", "out"]);
  const { read } = bader("--plot b.json --show 2 --no-files");
  expect(JSON.parse(read("b.json")).data.filter(({ name }) => name === "H basin")).toHaveLength(1);
});

test.each([
  ["-b offgrid", /weight or neargrid or ongrid/],
  ["-vac some", /must be a number/],
  ["-p sel_atom", /numbers or ranges/],
  ["-p sel_atom 0", /counted from 1/],
  ["-p sel_atom 1-3", /no atom 3/],
  ["-p sum_atom 1 -p sum_atom 2", /one at a time/],
  ["-p surfaces_atoms", /must be all_atom/],
  ["-p all_atom --no-files", /cannot be used with/],
  ["-c voronoi", /one calculation/],
  ["-cp", /not supported/],
  ["-i cube", /-i says cube/],
  ["--spin", /no magnetisation/],
  ["--cut c=0", /needs --plot/],
  ["--plot a.svg --show 3", /no atom 3/],
  ["--plot a.svg --margin 1", /--margin needs/],
])("%s fails, and writes nothing", (line, message) => {
  const { status, stderr, written } = bader(line);
  expect(stderr).toMatch(message);
  expect([status, written]).toEqual([1, []]);
});
