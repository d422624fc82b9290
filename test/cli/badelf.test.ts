import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseChgcar, parseElfcar, writeChgcar, writeElfcar, writePoscar } from "bravais";
import { bravais, folderWith, json } from "../support/cli.ts";
import { cavity, withSpin } from "../support/elf.ts";
import { expectClose } from "../support/helpers.ts";

const runWith = ([rho, elf]) =>
  folderWith({
    CHGCAR: writeChgcar(rho),
    ELFCAR: writeElfcar(elf),
    POSCAR: writePoscar(rho.structure.with({ fractional: [0.01, 0, 0] })),
  });

test("the table has the sites, the radii, the electride's shape and the features", () => {
  const data = "examples/data/ca2n";
  const { stdout, stderr } = bravais(
    "badelf",
    `${data}/CHGCAR.gz`,
    `${data}/ELFCAR.gz`,
    "--features",
  );
  expect(stdout).toMatch(/1 Ca +8\.33\d+ +\+1\.668 +10\.38\d +1\.145/);
  expect(stdout).toMatch(/e1 at 0.5000 0.5000 0.5000: 2-D up to an ELF of 0.559/);
  expect(stdout).toMatch(/bare electron .* 1\.0152/);
  expect(stderr).toBe("");
});

test("the grids of sites integrate to the figures in the JSON", () => {
  const folder = runWith(cavity());
  const into = ["--volumes-in", join(folder, "sites")];
  const result = json("badelf", folder, "--method", "voronelf", "--volumes", "each", ...into);
  expect(result.features.map(({ type }) => type)).toEqual(["bare electron", "shell"]);
  expect(result.volumeFiles.map((path) => path.split("_").at(-1))).toEqual(["Na1", "e1"]);
  expectClose(
    result.volumeFiles.map((path) => parseChgcar(readFileSync(path)).integrate()),
    [result.atoms[0].electrons, result.electrides[0].electrons],
    1e-8,
  );
});

test("--spin shows each spin and both, draws both trees, and writes both ELFs", () => {
  const folder = runWith(withSpin(cavity(0.9), cavity(0.4)));
  const at = (name) => join(folder, name);
  const { stdout, stderr } = bravais(
    ...["badelf", "--spin", at("CHGCAR"), at("ELFCAR"), "--plot", at("tree.svg")],
    ...["--volumes", "electrides", "--volumes-of", "elf", "--volumes-in", folder],
  );
  expect(stdout).toMatch(/Spin up[^]*Electride e1[^]*Spin down[^]*No electride[^]*Both spins/);
  expect(stderr).toMatch(/electrons of spin down/);
  expect(readFileSync(at("tree.svg"), "utf8")).toMatch(/spin up[^]*spin down/);
  expect(parseElfcar(readFileSync(at("ELFCAR_electrides"))).components).toContain("down");

  const both = json("badelf", folder, "--spin", "--threshold", "electrideElf=0.3");
  expect(both.electrides).toMatchObject([{ up: 0, down: 0 }]);
  const up = json("badelf", `${at("CHGCAR")}:up`, `${at("ELFCAR")}:up`);
  expectClose(up.atoms[0].electrons, both.up.atoms[0].electrons, 1e-12);
});

test("--poscar gives the positions", () => {
  const folder = runWith(cavity());
  const { warnings } = json("badelf", folder, "--poscar", join(folder, "POSCAR"));
  expect(warnings.join()).toMatch(/given atoms are up to 0.060 Å/);
});

test.each([
  [["--spin"], /no spin up and down/],
  [["--volumes", "e2"], /no electride e2/],
  [["--volumes", "Na"], /List sites/],
  [["--volumes-of", "elf"], /go with --volumes/],
  [["--threshold", "depth=1"], /threshold is "depth"/],
  [["--method", "badelf", "--sharing", "equal"], /zero-flux/],
])("%j is refused", (options, message) => {
  const { status, stderr } = bravais("badelf", runWith(cavity()), ...options);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test("a missing ELFCAR is named", () => {
  const folder = folderWith({ CHGCAR: writeChgcar(cavity()[0]) });
  expect(bravais("badelf", folder).stderr).toMatch(/no ELFCAR is beside it/);
});
