import { describe, expect, test } from "vitest";
import { BOHR, writeChgcar, writeCube, writeElfcar, writeLocpot, writeXsf } from "bravais";
import { expectClose } from "../support/helpers.ts";
import { lacksPython, python } from "../support/python.ts";
import { PAIR, restartable, spinGrid } from "../support/spin-grids.ts";

const rho = restartable();
const tiny = rho.scale(1e-150);
const vector = spinGrid("density", "total", "mx", "my", "mz");
const potential = spinGrid("potential", "total", "m");
const elf = spinGrid("elf", "up", "down");
const files = {
  CHGCAR: writeChgcar(rho),
  CHGDIFF: writeChgcar(tiny),
  CHGCAR_vector: writeChgcar(vector),
  LOCPOT: writeLocpot(potential),
  ELFCAR: writeElfcar(elf),
  "rho.cube": writeCube(rho),
  "rho.xsf": writeXsf(rho),
};

/** To the eleven digits of the files. */
const expectValues = (actual, grid, name = "total") =>
  expectClose(actual, grid.component(name).values, 2e-10);

describe.skipIf(lacksPython("pymatgen", "ase"))("our grid files in other programs", () => {
  test("pymatgen reads them", () => {
    const read = python(
      `
from pymatgen.io.vasp import Chgcar, Elfcar, Locpot
flat = lambda file, key, by=1: file.data[key].ravel(order="F") / by
rho, tiny, vector = (Chgcar.from_file(name) for name in ["CHGCAR", "CHGDIFF", "CHGCAR_vector"])
volume = rho.structure.volume
result = dict(
    total=flat(rho, "total", volume), m=flat(rho, "diff", volume),
    tiny=flat(tiny, "diff", volume * 1e-150), my=flat(vector, "diff_y", volume),
    down=flat(Locpot.from_file("LOCPOT"), "diff"), up=flat(Elfcar.from_file("ELFCAR"), "total"),
    records="".join(rho.data_aug["diff"]).count("augmentation"),
    positions=rho.structure.cart_coords.ravel())`,
      files,
    );
    expectValues(read.total, rho);
    expectValues(read.m, rho, "m");
    expectClose(read.tiny, rho.component("m").values, 2e-9);
    expectValues(read.my, vector, "my");
    expectValues(read.down, potential, "down");
    expectValues(read.up, elf, "up");
    expect(read.records).toBe(2);
    expectClose(read.positions, PAIR.cartesian, 1e-12);
  });

  test("ASE reads them", () => {
    const read = python(
      `
from ase.calculators.vasp import VaspChargeDensity
from ase.io.cube import read_cube_data
from ase.io.xsf import read_xsf
rho, tiny = VaspChargeDensity("CHGCAR"), VaspChargeDensity("CHGDIFF")
cube, in_cube = read_cube_data("rho.cube")
parts = read_xsf(open("rho.xsf"), read_data=True)
flat = lambda data: data.ravel(order="F")
result = dict(
    total=flat(rho.chg[0]), m=flat(rho.chgdiff[0]), tiny=flat(tiny.chgdiff[0]) * 1e150,
    cube=flat(cube), xsf=flat(parts[0][:-1, :-1, :-1]),
    atoms=[[a.get_chemical_symbols(), a.positions.ravel(), a.cell[:].ravel()]
           for a in [rho.atoms[0], in_cube, parts[-1]]])`,
      files,
    );
    expectValues(read.total, rho);
    expectValues(read.m, rho, "m");
    expectClose(read.tiny, rho.component("m").values, 2e-9);
    expectValues(read.cube, rho.scale(BOHR ** 3));
    expectValues(read.xsf, rho);
    for (const [species, positions, cell] of read.atoms) {
      expect(species).toEqual(PAIR.species);
      // ASE's bohr differs from ours by one part in 10⁹.
      expectClose(positions, PAIR.cartesian, 1e-8);
      expectClose(cell, PAIR.lattice.matrix.flat(), 1e-8);
    }
  });
});
