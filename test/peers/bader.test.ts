import { join } from "node:path";
import { expect, test } from "vitest";
import { baderAnalysis, writeAcf, writeChgcar, writePoscar } from "bravais";
import { pair } from "../support/basins.ts";
import { root } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";
import { lacksPython, python } from "../support/python.ts";

test.skipIf(lacksPython("ase"))("ASE attaches the charges of our ACF.dat to its atoms", () => {
  const result = baderAnalysis(pair);
  const script = `
from ase.io import read
from ase.io.bader import attach_charges
atoms = read("POSCAR")
attach_charges(atoms, "ACF.dat")
result = atoms.get_initial_charges()`;
  expectClose(
    python(script, { POSCAR: writePoscar(pair.structure), "ACF.dat": writeAcf(result) }),
    result.atoms.map(({ electrons }) => 1 - electrons),
    1e-6,
  );
});

test.skipIf(lacksPython("pymatgen") || process.platform === "win32")(
  "pymatgen runs our command in place of Henkelman's, and reads what it writes",
  () => {
    const script = `
import os
os.chmod("bader", 0o755)
os.environ["PATH"] = os.getcwd() + os.pathsep + os.environ["PATH"]
from pymatgen.command_line.bader_caller import BaderAnalysis
found = BaderAnalysis("CHGCAR", chgref_filename="SUM", parse_atomic_densities=True)
keys = ["x", "y", "z", "charge", "min_dist", "atomic_vol"]
result = {
    "rows": [[row[key] for key in keys] for row in found.data],
    "footer": [found.vacuum_charge, found.vacuum_volume, found.nelectrons],
    "densities": len(found.atomic_densities),
}`;
    const { rows, footer, densities } = python(script, {
      bader: `#!/bin/sh\nexec "${process.execPath}" "${join(root, "dist/cli.js")}" bader -vac 3.4 "$@"\n`,
      CHGCAR: writeChgcar(pair),
      SUM: writeChgcar(pair.scale(2)),
    });
    const { atoms, vacuum, total } = baderAnalysis(pair, { vacuum: 1.7 });
    expectClose(
      rows,
      atoms.map((atom) => [...atom.cartesian, atom.electrons, atom.surfaceDistance, atom.volume]),
      1e-6,
    );
    expectClose(footer, [vacuum.electrons, vacuum.volume, total.electrons], 1e-4);
    expect(densities).toBe(2);
  },
);
