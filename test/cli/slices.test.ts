import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  VolumetricGrid,
  constantCurrentStm,
  isosurface,
  parseChgcar,
  writeChgcar,
  writeCube,
} from "bravais";
import { bravais, folderWith, json } from "../support/cli.ts";
import { box, gridOf } from "../support/grids.ts";
import { expectClose } from "../support/helpers.ts";

const slab = gridOf(
  ([u, , w]) => (2 + Math.cos(2 * Math.PI * u)) * Math.exp(-24 * Math.abs(w - 0.25)),
  {
    lattice: box(4, 4, 12),
    shape: [8, 8, 48],
    fractional: [
      [0, 0, 0.25],
      [0.75, 0, 0.25],
      [0, 0.25, 0.25],
    ],
  },
);
const m = slab.values.map((value, p) => (p % 8 < 4 ? value : -value));
const PARCHG = writeChgcar(slab);
const CHGCAR = writeChgcar(new VolumetricGrid({ ...slab, values: { total: slab.values, m } }));
const files = () => folderWith({ PARCHG, CHGCAR });

test("a cut is printed as CSV, with the arrows if they are asked for", () => {
  const lines = bravais(
    "slice",
    files(),
    "--cut",
    "c=1/4",
    "--component",
    "m",
    "--arrows",
  ).stdout.split("\n");
  expect(lines[0]).toBe(
    "x (Å),y (Å),z (Å),x' (Å),y' (Å),Magnetisation (μB/Å³),Arrow x' (μB/Å³),Arrow y' (μB/Å³)",
  );
  expect([lines.length, lines[5]]).toEqual([66, "2,0,3,2,0,-1,0,-1"]);
});

test("the plane of three atoms goes through their nearest images", () => {
  const { vectors, values, origin } = json(
    "slice",
    files(),
    "--through-atoms",
    "1,2,3",
    "--margin",
    "0",
  );
  expectClose(
    [origin, vectors, values[0]],
    [
      [0, 0, 3],
      [
        [1, 0],
        [0, 1],
      ],
      3,
    ],
    1e-9,
  );
});

test("an STM image comes from PARCHG, as numbers and as a figure", () => {
  const folder = files();
  const { file, values } = json(
    "slice",
    folder,
    "--stm-current",
    "0.01",
    "--plot",
    join(folder, "stm.svg"),
  );
  expect(file).toBe(join(folder, "PARCHG"));
  expectClose(values, constantCurrentStm(parseChgcar(PARCHG), 0.01).values, 0);
  expect(readFileSync(join(folder, "stm.svg"), "utf8")).toContain("Tip height (Å)");
});

test("isosurface gives both signs of a magnetisation as a table, a mesh and a figure", () => {
  const folder = files();
  const [mesh, figure, csv] = ["m.obj", "m.svg", "m.csv"].map((name) => join(folder, name));
  const { surfaces } = json(
    "isosurface",
    folder,
    "--component",
    "m",
    "--supercell",
    "2,1,1",
    "-o",
    mesh,
    "--plot",
    figure,
    "--csv",
    csv,
  );
  const volumes = [0.2, -0.2].map(
    (level) => 2 * isosurface(parseChgcar(CHGCAR), level, { component: "m" }).volume,
  );
  expectClose(
    surfaces.map(({ volume }) => volume),
    volumes,
    1e-9,
  );
  expect(readFileSync(mesh, "utf8").match(/^o .*/gm)).toEqual(["o level_0.2", "o level_-0.2"]);
  expect(readFileSync(figure, "utf8")).toContain("<image");
  expect(readFileSync(csv, "utf8").split("\n")[2]).toMatch(/^-0.2,below,/);
});

test.each([
  ["slice", "name a plane"],
  ["slice --cut 0.5", "Write it as c=0.5"],
  ["slice --cut c=0 --stm-height 2", "cannot be used with"],
  ["slice --cut c=0 --margin 2", "cannot be used with"],
  ["slice --cut c=0 --no-lines", "--no-lines needs --plot"],
  ["slice --through-atoms 1,2,4", "there is no atom 4"],
  ["isosurface -o mesh.stl", "must end in .obj"],
  ["isosurface --no-caps", "needs --plot or --output"],
])("%s is refused", (line, message) => {
  const { status, stderr } = bravais(...line.split(" "), files());
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("FILE:m is the magnetisation in every command", () => {
  const file = join(files(), "CHGCAR");
  const cut = ["--cut", "c=1/4", "--arrows"];
  expect(bravais("slice", `${file}:m`, ...cut).stdout).toBe(
    bravais("slice", file, "--component", "m", ...cut).stdout,
  );
  expect(json("isosurface", `${file}:m`)).toMatchObject({
    component: "m",
    quantity: { unit: "μB/Å³" },
  });
  const report = json("grid", `${file}:m`);
  expect(report.electrons).toBeUndefined();
  expectClose(report.magneticMoment, [parseChgcar(CHGCAR).component("m").integrate()], 1e-9);
  expect(bravais("grid", `${file}:m`, "--to", "csv", "-o", "-").stdout).toMatch(
    /^.*,Magnetisation \(μB\/Å³\)\n/,
  );
});

test("the units and the dataset of a cube file can be given", () => {
  const file = join(folderWith({ "v.cube": writeCube(slab.with({ kind: "field" })) }), "v.cube");
  const told = ["--kind", "potential", "--units", "rydberg"];
  expectClose(json("slice", file, ...told, "--cut", "c=1/4").values[0], 3 * 13.605693123, 1e-8);
  expect(bravais("isosurface", file, "--dataset", "2").stderr).toMatch(/the file has 1/);
});
