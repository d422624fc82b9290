import { describe, expect, test } from "vitest";
import { parseExtxyz, writeExtxyz, writeIncar, writeXdatcar, writeXyz } from "bravais";
import { series } from "../support/fortran.ts";
import { expectClose, rowsOf } from "../support/helpers.ts";
import { movingAtoms } from "../support/outputs.ts";
import { lacksPython, python } from "../support/python.ts";

const [fixed, varying] = [movingAtoms(3), movingAtoms(3, 0.25)];
const TAGS = {
  SYSTEM: "Rust",
  ENCUT: 520,
  EDIFF: 1e-7,
  LWAVE: false,
  PREC: "Accurate",
  MAGMOM: [4, 4, -0.5],
  DIPOL: [0.5, 0.5, 0.5],
};
const frames = varying.map((structure, n) => ({
  structure: structure.with({
    periodic: [true, true, false],
    properties: { site: ["a", "b", "c"], q: [0.5, 1, 1e-9] },
  }),
  energy: -1.5 - n,
  forces: series(9, (i) => i / 4 - n),
  stress: [1, 2, 3, 4, 5, 6],
  info: { name: 'a "b" c', step: n },
}));
const FILES = {
  fixed: writeXdatcar(fixed),
  varying: writeXdatcar(varying),
  "a.extxyz": writeExtxyz(frames),
  "a.xyz": writeXyz(fixed),
  INCAR: writeIncar(TAGS),
};

function expectStructures(read, written) {
  expect(read.map(([species]) => species)).toEqual(written.map(({ species }) => species));
  read.forEach(([, positions, cell], n) => {
    expectClose(positions, rowsOf(written[n].cartesian), 1e-7); // eight decimals of a 6 Å cell
    if (cell) expectClose(cell, written[n].lattice.matrix, 1e-10);
  });
}

describe.skipIf(lacksPython("ase"))("ASE", () => {
  test("reads the XDATCAR, XYZ and INCAR that we write, and we read its extended XYZ", () => {
    const read = python(
      `
from ase.io import read, write
from ase.calculators.vasp.create_input import GenerateVaspInput
def frames(name, format):
    return [[a.get_chemical_symbols(), a.positions, a.cell.array if a.cell else None] for a in read(name, ":", format)]
result = {name: frames(name, "vasp-xdatcar") for name in ["fixed", "varying"]}
result.update(plain=frames("a.xyz", "xyz"), extended=frames("a.extxyz", "extxyz"))
a = read("a.extxyz")
result["last"] = [a.get_potential_energy(), a.get_forces().ravel(), a.get_stress(), a.pbc, a.info["name"], a.arrays["site"], a.arrays["q"]]
write("b.extxyz", a)
result["again"] = open("b.extxyz").read()
incar = GenerateVaspInput()
incar.atoms = None
incar.read_incar("INCAR")
result["tags"] = [incar.float_params["encut"], incar.exp_params["ediff"], incar.bool_params["lwave"], incar.list_float_params["magmom"], incar.list_float_params["dipol"]]
`,
      FILES,
    );
    expectStructures(read.fixed, fixed);
    expectStructures(read.varying, varying);
    expectStructures(read.plain, fixed);
    expectStructures(read.extended, varying);
    const { energy, forces, stress, info } = frames[2];
    expect(read.last).toEqual([
      energy,
      forces,
      stress,
      [true, true, false],
      info.name,
      ["a", "b", "c"],
      [0.5, 1, 1e-9],
    ]);
    expect(read.tags).toEqual([520, 1e-7, false, TAGS.MAGMOM, TAGS.DIPOL]);
    const [again] = parseExtxyz(read.again);
    expect([again.energy, [...again.forces], [...again.stress], again.info]).toEqual([
      energy,
      forces,
      stress,
      info,
    ]);
  });
});

describe.skipIf(lacksPython("pymatgen.io.vasp"))("pymatgen", () => {
  test("reads the XDATCAR, XYZ and INCAR that we write", () => {
    const read = python(
      `
from pymatgen.io.vasp import Incar, Xdatcar
from pymatgen.io.xyz import XYZ
def atoms(s):
    return [[site.specie.symbol for site in s], s.cart_coords]
result = {name: [atoms(s) + [s.lattice.matrix] for s in Xdatcar(name).structures] for name in ["fixed", "varying"]}
result.update({name: [atoms(m) for m in XYZ.from_file(name).all_molecules] for name in ["a.xyz", "a.extxyz"]})
result["tags"] = dict(Incar.from_file("INCAR"))
`,
      FILES,
    );
    expectStructures(read.fixed, fixed);
    expectStructures(read.varying, varying);
    expectStructures(read["a.xyz"], fixed);
    expectStructures(read["a.extxyz"], varying);
    expect(read.tags).toEqual(TAGS);
  });
});
