import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  parseChgcar,
  parseLocpot,
  parsePoscar,
  writeChgcar,
  writeCube,
  writeLocpot,
  writePoscar,
  writeXsf,
} from "bravais";
import { folderWith, node, root } from "../support/cli.ts";
import { RELAXATION, hdf5File, tabulate, under } from "../support/hdf5.ts";
import { expectClose } from "../support/helpers.ts";
import { PAIR, restartable, spinGrid } from "../support/spin-grids.ts";

const rho = restartable();
const uniform = (value) => tabulate([1, 2, 2, 2], () => value);

function project() {
  const cwd = folderWith({
    CHGCAR: writeChgcar(rho),
    "part/CHGCAR": writeChgcar(rho.scale(0.25)),
    LOCPOT: writeLocpot(spinGrid("potential", "total")),
    "plain.cube": writeCube(spinGrid("field", "total")),
    "rho.xsf": writeXsf(rho),
    "vaspout.h5": hdf5File({
      ...RELAXATION,
      ...under("results/potential", { total: uniform(1), ionic: uniform(2), hartree: uniform(4) }),
    }),
    "vaspwave.h5": hdf5File({ "charge/charge": uniform(8) }),
    "part/vaspwave.h5": hdf5File({ "charge/charge": uniform(3) }),
    "part/CONTCAR": writePoscar(PAIR),
  });
  const run = (...args) => node([join(root, "dist/cli.js"), ...args], { cwd });
  return {
    cwd,
    run,
    json: (...args) => JSON.parse(run(...args, "--json").stdout),
    read: (name) => readFileSync(join(cwd, name)),
  };
}

test("an unchanged CHGCAR keeps its records, and a changed one says that it has none", () => {
  const { json, read, run } = project();
  expect(json("grid", "CHGCAR", "-o", "CHGCAR.copy.gz").warnings).toEqual([]);
  expect(parseChgcar(read("CHGCAR.copy.gz")).restart).toEqual(rho.restart);
  expect(run("grid", "CHGCAR", "-o", "-").stdout).toBe(read("CHGCAR").toString());
  const { stderr } = run("grid", "CHGCAR", "part/CHGCAR", "--difference", "-o", "CHGDIFF");
  expect(stderr).toMatch(/no augmentation records/);
  const expected = rho.component("m").scale(0.75).values;
  expectClose(parseChgcar(read("CHGDIFF")).component("m").values, expected, 1e-10);
});

test("inputs are named, selected and combined, and then resampled and tiled", () => {
  const { json } = project();
  const steps = "--resample 4,6,8 --shift 0.5,0,0 --rotate z=30 --tile 2,1,-1:2".split(" ");
  const report = json("grid", "s=CHGCAR:m", "part/CHGCAR", "-e", "s - 2b", ...steps);
  expect(report.shape).toEqual([8, 6, 24]);
  const electrons = rho.component("m").integrate() - rho.integrate() / 2;
  expectClose(report.electrons, 6 * electrons, 1e-8);
});

test("a table has a row for each point of the range of cells", () => {
  const { run, read } = project();
  run("grid", "CHGCAR", "--select", "m", "--tile", "1,1,-1:1", "-o", "m.csv");
  const [header, first, ...rest] = read("m.csv").toString().trim().split("\n");
  expect([header, rest.length]).toEqual(["x (Å),y (Å),z (Å),Magnetisation (μB/Å³)", 2 * 84 - 1]);
  const expected = [-0.6, -0.7, -4.3, rho.component("m").values[0]];
  expectClose(first.split(",").map(Number), expected, 1e-10);
});

test("HDF5 files give their grids, with the structure beside them", () => {
  const { json, run, read } = project();
  run("grid", "vaspout.h5:ionic + hartree", "-o", "LOCPOT_electrostatic");
  expect(parseLocpot(read("LOCPOT_electrostatic")).mean()).toBe(6);
  expect(json("grid", "vaspout.h5").mean).toBe(1);
  expectClose(json("grid", "part/vaspwave.h5").electrons, 3, 1e-12);
  const [out, wave] = json("info", "vaspout.h5", "vaspwave.h5").calculations;
  expect(out.grids.map(({ file }) => file)).toEqual(["total", "ionic", "hartree"]);
  expectClose([wave.grids[0].electrons, wave.grids[0].mean], [8, 8 / 125], 1e-12);
});

test("info and convert know the formats", () => {
  const { json, run, read } = project();
  const [report] = json("info", "rho.xsf").calculations;
  expect([report.format, report.grids[0].kind]).toEqual(["xsf", "density"]);
  run("convert", "rho.xsf", "POSCAR");
  expectClose(parsePoscar(read("POSCAR")).fractional, PAIR.fractional, 1e-11);
  expect(json("convert", "CHGCAR", "rho.cube").warnings.join()).toMatch(/only: total/);
  run("convert", "rho.cube", "back", "--to", "chgcar");
  expectClose(parseChgcar(read("back")).values, rho.values, 1e-9);
});

test.each([
  ["CHGCAR part/CHGCAR -o out.cube", /how to combine/],
  ["CHGCAR part/CHGCAR -e 2*a -o out.cube", /does not use the input b/],
  ["CHGCAR LOCPOT --difference -o out.cube", /kinds differ/],
  ["CHGCAR --select up,down -o out.cube", /gives 2 grids/],
  ["CHGCAR --dataset 2 -o out.cube", /not for a vasp-grid/],
  ["vaspout.h5 --kind density -o out.cube", /kind is potential/],
  ["plain.cube --to chgcar -o out.cube", /--kind/],
  ["LOCPOT --to chgcar -o out.cube", /kind density, not potential/],
  ["CHGCAR -o out.txt", /--to/],
  ["CHGCAR -o CHGCAR", /is an input/],
])("grid %s fails and writes nothing", (line, message) => {
  const { run, cwd } = project();
  const { status, stderr } = run("grid", ...line.split(" "));
  expect([status, existsSync(join(cwd, "out.cube"))]).toEqual([1, false]);
  expect(stderr).toMatch(message);
});
