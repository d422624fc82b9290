// ASE and pymatgen read back the KPOINTS and CIF files that we write.
import { describe, expect, test } from "vitest";
import { hybridPath, kpointMesh, writeCif, writeKpoints } from "bravais";
import { standardPath } from "bravais/symmetry";
import { crystalOfGroup, diamond } from "../support/lattices.ts";
import { expectClose, rowsOf } from "../support/helpers.ts";
import { lacksPython, python } from "../support/python.ts";

const KPOINTS_SCRIPT = `
from pymatgen.io.vasp.inputs import Kpoints
result = {n: Kpoints.from_file(n).as_dict() for n in ["line", "hybrid", "mesh", "auto", "basis"]}`;

const CIF_SCRIPT = `
import ase.io
from pymatgen.core import Structure
result = []
for name in ["0.cif", "1.cif"]:
    atoms, crystal = ase.io.read(name), Structure.from_file(name)
    result.append([
        [atoms.cell.cellpar().tolist(), atoms.get_chemical_symbols(), atoms.get_scaled_positions().tolist()],
        [crystal.lattice.parameters, [max(s.species, key=s.species.get).symbol for s in crystal], crystal.frac_coords.tolist()],
        crystal.composition.get_el_amt_dict(),
    ])`;

describe.skipIf(lacksPython("ase", "pymatgen.core"))("peers", () => {
  test("pymatgen reads our KPOINTS in every mode", () => {
    const path = standardPath(diamond, { route: "L-G-X|K-G", pointsPerSegment: 5 }).kpoints;
    const hybrid = hybridPath(kpointMesh(diamond.lattice, [2, 2, 2]), path);
    const basis = [
      [0.25, 0, 0],
      [0, 0.5, 0],
      [0, 0, 0.125],
    ];
    const files = {
      line: writeKpoints(path),
      hybrid: writeKpoints(hybrid),
      mesh: writeKpoints({ mode: "monkhorst-pack", mesh: [2, 4, 6], shift: [0, 0, 0.5] }),
      auto: writeKpoints({ mode: "automatic", length: 30 }),
      basis: writeKpoints({ mode: "basis", coordinates: "fractional", basis, shift: [0, 0, 0] }),
    };
    const read = python(KPOINTS_SCRIPT, files);
    expect(read.line).toMatchObject({
      nkpoints: 5,
      labels: ["L", "\\Gamma", "\\Gamma", "X", "K", "\\Gamma"],
    });
    expectClose(read.line.kpoints, rowsOf(path.select([0, 4, 5, 9, 10, 14]).points), 1e-13);
    expectClose(read.hybrid.kpoints, rowsOf(hybrid.points), 1e-13);
    expect(read.hybrid.kpts_weights).toEqual([...hybrid.weights]);
    expect(read.hybrid.labels.filter(Boolean)).toEqual(read.line.labels);
    expect(read.mesh).toMatchObject({
      generation_style: "Monkhorst",
      kpoints: [[2, 4, 6]],
      usershift: [0, 0, 0.5],
    });
    expect([read.auto.kpoints, read.basis.kpoints]).toEqual([[[30]], basis]);
  });

  test("ASE and pymatgen read our CIF, with disorder too", () => {
    const alloy = diamond.with({
      occupancies: [{ Si: 0.75, Ge: 0.25 }, { Si: 0.5 }],
      title: "it's SiGe",
    });
    const structures = [crystalOfGroup(2), alloy];
    const read = python(CIF_SCRIPT, { "0.cif": writeCif(structures[0]), "1.cif": writeCif(alloy) });
    const atoms = (species, rows) =>
      rows.map((row, n) => `${species[n]} ${row.map((x) => x.toFixed(8))}`).sort();
    structures.forEach(({ lattice, species, fractional }, n) => {
      for (const [cell, symbols, rows] of read[n].slice(0, 2)) {
        expectClose(cell, [...lattice.lengths, ...lattice.anglesDegrees], 1e-8);
        expect(atoms(symbols, rows)).toEqual(atoms(species, rowsOf(fractional)));
      }
    });
    expect(read[1][2]).toEqual({ Si: 1.25, Ge: 0.25 });
  });
});
