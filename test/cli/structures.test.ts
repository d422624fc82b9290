import { existsSync, linkSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  parseCif,
  parseExtxyz,
  parseKpoints,
  parsePoscar,
  parseVasprun,
  parseXdatcar,
  writeCif,
  writePoscar,
  writeXdatcar,
} from "bravais";
import { bravais, folderWith, json } from "../support/cli.ts";
import { copper, diamond } from "../support/crystals.ts";
import { expectClose } from "../support/helpers.ts";
import { movingAtoms } from "../support/outputs.ts";
import { RELAXATION } from "../support/vasprun.ts";

function project(files) {
  const folder = folderWith(files);
  const at = (name) => join(folder, name);
  return { folder, at, read: (name) => readFileSync(at(name)) };
}

describe("convert", () => {
  test("a structure survives a chain through every format", () => {
    const { at, read } = project({ POSCAR: writePoscar(diamond) });
    const names = ["POSCAR", "a.cif", "b.xyz.gz", "XDATCAR", "c.json", "d.vasp"];
    for (let n = 1; n < names.length; n++)
      expect(bravais("convert", at(names[n - 1]), at(names[n])).stderr).toBe("");
    const last = parsePoscar(read("d.vasp"));
    expectClose(last.fractional, diamond.fractional, 1e-7);
    expectClose(last.lattice.lengths, diamond.lattice.lengths, 1e-5);
  });

  test("a run keeps its energies in extended XYZ, and gives its last structure as a POSCAR", () => {
    const { at, read } = project({ "vasprun.xml": RELAXATION });
    const run = parseVasprun(RELAXATION);
    bravais("convert", at("vasprun.xml"), at("train.xyz"));
    const energies = (frames) => frames.map(({ energy }) => energy);
    expect(energies(parseExtxyz(read("train.xyz")))).toEqual(energies(run.steps));
    expect(bravais("convert", at("."), "-").stdout).toBe(writePoscar(run.structure));
  });

  test.each([
    ["2", [1]],
    ["-1", [5]],
    ["2::2", [1, 3, 5]],
    [":-5", [0, 1]],
  ])("--frames %s counts from 1 with both ends", (range, indices) => {
    const XDATCAR = writeXdatcar(movingAtoms(6));
    const { stdout } = bravais(
      "convert",
      project({ XDATCAR }).at("XDATCAR"),
      "-",
      "--to",
      "xdatcar",
      `--frames=${range}`,
    );
    expect(stdout).toBe(writeXdatcar(indices.map((index) => parseXdatcar(XDATCAR).frame(index))));
  });

  test.each([
    [["out.cif", "--frames", "1:2"], /holds one frame/],
    [["out.xyz", "--frames", "7"], /no frame 7; the file has 6/],
    [["out.xyz", "--frames", "0"], /counting from 1/],
    [["out.txt"], /--to/],
    [["nowhere/out.xyz"], /nowhere\/out.xyz: no such file/],
  ])("%j is refused, and leaves no file", ([output, ...options], message) => {
    const { folder, at } = project({ XDATCAR: writeXdatcar(movingAtoms(6)) });
    const { status, stderr } = bravais("convert", at("XDATCAR"), at(output), ...options);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(readdirSync(folder)).toEqual(["XDATCAR"]);
  });

  test("an input is not written over, under any of its names", () => {
    const text = writePoscar(diamond);
    const { at, read } = project({ POSCAR: text });
    symlinkSync(at("POSCAR"), at("soft.vasp"));
    linkSync(at("POSCAR"), at("hard.vasp"));
    for (const name of ["POSCAR", "soft.vasp", "hard.vasp"])
      expect(bravais("convert", at("POSCAR"), at(name), "--to", "cif").stderr).toMatch(
        /is an input/,
      );
    expect(String(read("POSCAR"))).toBe(text);
  });

  test("shared sites are not dropped unless that is asked for", () => {
    const alloy = diamond.with({ occupancies: [{ Si: 0.25, Ge: 0.75 }, { Si: 1 }] });
    const { at } = project({ "alloy.cif": writeCif(alloy) });
    expect(bravais("convert", at("alloy.cif"), "-").stderr).toMatch(/--ordered/);
    expect(parsePoscar(bravais("structure", at("alloy.cif"), "--ordered").stdout).formula).toBe(
      "GeSi",
    );
  });
});

describe("structure", () => {
  const edited = (structure, words) => {
    const { at } = project({ POSCAR: writePoscar(structure) });
    const options = words.split(" ").map((word) => (word === "POSCAR" ? at(word) : word));
    const { stdout, stderr } = bravais("structure", at("POSCAR"), ...options);
    return stderr || parsePoscar(stdout);
  };

  test("edits are made in the order typed, also when repeated", () => {
    expect(edited(copper, "--supercell 2x1x1 --substitute 1=Au --supercell 1,2,1").formula).toBe(
      "Au2Cu2",
    );
    expect(edited(copper, "--substitute 1=Au --supercell 2,1,1").formula).toBe("Au2");
    expect(
      edited(diamond, "--conventional --remove 1:2 --add H=1/2,1/2,1/2 --sort H,Si").formula,
    ).toBe("HSi6");
    expect(edited(copper, "--basis 3.6,0,0,0,3.6,0,0,0,3.6 --primitive").atomCount).toBe(1);
  });

  test("a slab takes the vacuum that follows it, and a region fixes its lower half", () => {
    const slab = edited(copper, "--slab 111 --vacuum 10 --layers 4 --fix c=:0.5 --fix 4=TTF");
    expect(slab.lattice.heights[2]).toBeCloseTo(10 + (3 * 3.6) / Math.sqrt(3), 9);
    expect(slab.selectiveDynamics.map((flags) => flags.filter(Boolean).length)).toEqual([
      0, 0, 3, 2,
    ]);
    const wider = edited(copper, "--slab 111 --layers 4 --vacuum 10 --vacuum 2 --side both");
    expect(wider.lattice.heights[2]).toBeCloseTo(slab.lattice.heights[2] + 2, 9);
  });

  test("the geometric edits do what they are named for", () => {
    const { volume } = diamond.lattice;
    expect(edited(diamond, "--strain 0.1").lattice.volume).toBeCloseTo(1.331 * volume, 9);
    expect(edited(diamond, "--join POSCAR").lattice.volume).toBeCloseTo(2 * volume, 9);
    expectClose(edited(copper, "--rotate z=90").lattice.matrix[0], [-1.8, 0, 1.8], 1e-12);
    expectClose(
      edited(copper, "--translate 0,0.9,0.9 --shift 0,1.25,0 --wrap").fractional,
      [0.5, 0.25, 0],
      1e-12,
    );
    expectClose(
      edited(copper, "--shift 0.1,0.2,0.3 --permute bca --mirror c").fractional,
      [0.2, 0.3, 0.9],
      1e-12,
    );
    expect(edited(copper, "--boundary").atomCount).toBe(8);
    const rattled = (seed) => edited(copper, `--rattle 0.1 --seed ${seed}`).fractional;
    expect(rattled(1)).toEqual(rattled(1));
    expect(rattled(1)).not.toEqual(rattled(2));
  });

  test.each([
    ["--layers 3", /--layers needs --slab/],
    ["--slab 111 --vacuum 9 --side top", /--side needs --vacuum/],
    ["--supercell 2,2", /3 numbers/],
    ["--rotate 30", /z=30/],
    ["--remove Co", /--remove Co: .*Cu/],
    ["--plot cell.jpg", /must end in \.png/],
  ])("%s is refused", (words, message) => {
    expect(edited(copper, words)).toMatch(message);
  });

  test("the result can be drawn as well as written", () => {
    const { at, read } = project({ POSCAR: writePoscar(diamond) });
    const { structure } = json(
      "structure",
      at("POSCAR"),
      "--conventional",
      "-o",
      at("cell.cif"),
      "--plot",
      at("cell.svg"),
      "--title",
      "<Si>",
    );
    expect([structure.formula, parseCif(read("cell.cif")).formula]).toEqual(["Si8", "Si8"]);
    expect(String(read("cell.svg"))).toContain("&#60;Si&#62;");
  });
});

describe("kpath", () => {
  test("writes line mode, or the path after the mesh of a hybrid run", () => {
    const IBZKPT = "mesh\n2\nReciprocal\n0 0 0 1\n0.5 0 0 7\n";
    const { at, read } = project({ POSCAR: writePoscar(copper), IBZKPT });
    const route = ["--route", "L-G,X-W", "--points", "3"];
    const lines = parseKpoints(bravais("kpath", at("."), ...route).stdout);
    expect([lines.mode, lines.pointsPerSegment]).toEqual(["line", 3]);
    expectClose(lines.points.subarray(0, 6), [0.5, 0.5, 0.5, 0, 0, 0], 1e-12);

    const report = json(
      "kpath",
      at("POSCAR"),
      ...route,
      "--hybrid",
      at("IBZKPT"),
      "-o",
      at("KPOINTS"),
      "--plot",
      at("zone.svg"),
    );
    expect(report).toMatchObject({ variant: "FCC", spaceGroup: { number: 225 }, count: 8 });
    expect([...parseKpoints(read("KPOINTS")).weights]).toEqual([1, 7, 0, 0, 0, 0, 0, 0]);
    expect(existsSync(at("zone.svg"))).toBe(true);
  });
});
