import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseOszicar, writePoscar } from "bravais";
import { bravais, folderWith, json } from "../support/cli.ts";
import { diamond } from "../support/crystals.ts";
import { gridFile, series } from "../support/fortran.ts";
import { example, fixture } from "../support/helpers.ts";
import {
  dosAt,
  doscar,
  eigenval,
  energyAt,
  inventedPotential,
  outcar,
  procar,
  weightAt,
} from "../support/outputs.ts";
import { RELAXATION } from "../support/vasprun.ts";

const SILICON = "examples/data/si-bands";
const POSCAR = writePoscar(diamond.with({ species: ["Ga", "As"] }));

/** For text with no quoted cells. */
function records(csv) {
  const [header, ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(row.map((cell, n) => [header[n], cell])));
}

describe("bands", () => {
  test("draws a labelled figure in every format", () => {
    const folder = folderWith({});
    const plots = ["png", "svg", "html", "json"].flatMap((type) => [
      "--plot",
      join(folder, `si.${type}`),
    ]);
    const { stdout, stderr } = bravais(
      "bands",
      SILICON,
      "--select",
      "Si(s), Si(p)",
      "--dos",
      ...plots,
    );
    expect(stderr).toBe("");
    expect(stdout).toMatch(/Path +L-Γ-X-W\|K-Γ\n[^]*0\.573 eV \(indirect\)/);
    const read = (type) => readFileSync(join(folder, `si.${type}`), "utf8");
    for (const text of ["Si(s)", "Γ", "W|K", "(eV)", "states/eV"])
      expect(read("svg")).toContain(text);
    expect(read("png").slice(1, 4)).toBe("PNG");
    expect(read("html")).toMatch(/^<!doctype html>/i);
    expect(JSON.parse(read("json")).data.length).toBeGreaterThan(2);
  });

  test("a PROCAR gets its symbols from the POSCAR beside it, and the table has its numbers", () => {
    const folder = folderWith({ POSCAR, PROCAR: procar({ components: 2 }), EIGENVAL: eigenval() });
    const rows = records(bravais("bands", folder, "--select", "As(s)", "--csv", "-").stdout);
    expect(rows).toHaveLength(12);
    expect(rows.at(-2)).toMatchObject({
      spin: "down",
      band: "2",
      kpoint: "2",
      energy: String(energyAt(1, 1, 1)),
      "As(s)": String(weightAt(1, 1, 1, 1, 0)),
    });
    expect(json("bands", folder, "--list").atoms).toEqual(["Ga", "As", "1:2"]);
  });

  test("several runs are joined, and levels without occupations take --fermi", () => {
    const EIGENVAL = eigenval({ occupations: false });
    const folder = folderWith({
      "1/POSCAR": POSCAR,
      "1/EIGENVAL": EIGENVAL,
      "2/POSCAR": POSCAR,
      "2/EIGENVAL": EIGENVAL,
    });
    const { energies, bandGap } = json("bands", join(folder, "1"), join(folder, "2"), "--fermi=-3");
    expect(energies[0].map(([lowest]) => lowest)).toEqual(
      [0, 1, 2, 0, 1, 2].map((k) => energyAt(0, k, 0)),
    );
    expect(bandGap.energy).toBe(2.5);
  });

  test("the KPOINTS of another run gives no labels: a warning if it was found, an error if named", () => {
    const KPOINTS = "other\n16\nLine\nrec\n0 0 0 G\n0.1 0.2 0.3 Q\n";
    const folder = folderWith({ "vasprun.xml.gz": example("si-bands/vasprun.xml.gz"), KPOINTS });
    const found = bravais("bands", folder);
    expect([found.status, found.stderr]).toEqual([
      0,
      expect.stringMatching(/no labels were taken/),
    ]);
    expect(found.stdout).not.toMatch(/^Path/m);
    expect(bravais("bands", folder, "--kpoints", join(folder, "KPOINTS")).status).toBe(1);
  });

  test("what is missing is named", () => {
    expect(bravais("bands", folderWith({ EIGENVAL: eigenval() })).stderr).toMatch(/--structure/);
    expect(bravais("bands", SILICON, "--select", "Sii").stderr).toMatch(/Did you mean "Si"/);
    expect(bravais("bands", "examples/data/nacl").stderr).toMatch(/has no vasprun.xml or/);
  });
});

describe("dos", () => {
  test("each spin has a column, and energies are given with and without the Fermi energy", () => {
    const folder = folderWith({ POSCAR, DOSCAR: doscar({ components: 2, orbitals: 9 }) });
    expect(records(bravais("dos", folder, "--select", "As(s)").stdout)[1]).toEqual({
      energy: "0",
      "energy - fermi": "-0.5",
      "Total up": "1",
      "Total down": "11",
      "As(s) up": String(dosAt(0, 1, 1, 0)),
      "As(s) down": String(dosAt(1, 1, 1, 0)),
    });
  });

  test("the INCAR tells 16 non-collinear columns from 16 orbitals", () => {
    const files = { POSCAR, DOSCAR: doscar({ components: 4, orbitals: 4 }) };
    const spins = (more) => json("dos", folderWith({ ...files, ...more }), "--list").spins;
    expect(spins({})).toEqual(["total"]);
    expect(spins({ INCAR: "LSORBIT = .TRUE.\n" })).toContain("mz");
  });

  test("silicon has eight states below the gap", () => {
    const { energies, states, fermiEnergy } = json("dos", SILICON);
    const filled = states.Total.filter((_, n) => energies[n] < fermiEnergy);
    expect(filled.reduce((sum, value) => sum + value) * (energies[1] - energies[0])).toBeCloseTo(
      8,
      1,
    );
  });
});

describe("summary", () => {
  const files = {
    "a/vasprun.xml": RELAXATION,
    "b/OUTCAR": outcar(),
    "c/vasprun.xml": "<modeling><oops",
    "d/POSCAR": POSCAR,
    "e/vaspout.h5": fixture("relaxation.h5"),
  };

  test("every calculation has a row, the broken one too", () => {
    const { stdout, status } = bravais("summary", folderWith(files), "--json");
    const { calculations } = JSON.parse(stdout);
    expect(calculations.map(({ source }) => source)).toEqual(
      Object.keys(files).map((path) => path.slice(2)),
    );
    expect(calculations.map(({ error }) => error !== undefined)).toEqual([
      false,
      false,
      true,
      false,
      false,
    ]);
    expect(calculations[0]).toMatchObject({ bandGap: 3.79, ionicSteps: 2, finished: true });
    expect(calculations[3]).toMatchObject({ formula: "GaAs", alpha: 60 });
    expect(status).toBe(1);
  });

  test("the CSV has silicon's numbers, and a name stays text", () => {
    const [row] = records(bravais("summary", SILICON).stdout);
    expect(row).toMatchObject({
      formula: "Si2",
      bandGap: "0.5726",
      directGap: "false",
      encut: "300",
    });
    expect(2 * row.energyPerAtom).toBeCloseTo(Number(row.energy), 9);
    expect(bravais("summary", "=1+1").stdout).toMatch(/\n'=1\+1,/);
  });
});

describe("info", () => {
  test("tells something of every format", () => {
    const files = {
      DOSCAR: doscar(),
      EIGENVAL: eigenval(),
      INCAR: "ENCUT = 400\n",
      KPOINTS: "k\n0\nGamma\n2 3 4\n",
      OSZICAR: fixture("hot-step.OSZICAR"),
      OUTCAR: outcar(),
      POTCAR: inventedPotential("Fe_pv", 14),
      PROCAR: procar(),
      XDATCAR: fixture("touching-columns.XDATCAR"),
    };
    const folder = folderWith(files);
    const { calculations } = json("info", ...Object.keys(files).map((name) => join(folder, name)));
    expect(calculations.flatMap(({ errors }) => errors)).toEqual([]);
    expect(calculations).toMatchObject([
      { content: { fermiEnergy: 0.5 } },
      { content: { kpoints: 3, bands: 2 } },
      { content: { ENCUT: 400 } },
      { content: { mesh: [2, 3, 4] } },
      { content: { ionicSteps: parseOszicar(files.OSZICAR).steps.length } },
      { structure: { formula: "FeO" } },
      { content: { valences: [14] } },
      { content: { atoms: 2 } },
      { format: "xdatcar", structure: {} },
    ]);
  });

  test("ZVAL comes from a POTCAR, if that is for the same atoms", () => {
    const CHGCAR = gridFile([2, 2, 8], [series(32, (i) => 3 + (i % 5))]);
    const report = (...symbols) =>
      json(
        "bader",
        folderWith({
          CHGCAR,
          POTCAR: symbols.map((symbol) => inventedPotential(symbol, 9)).join(""),
        }),
      );
    const [first] = report("Fe_pv", "O").atoms;
    expect(first.charge + first.electrons).toBeCloseTo(9, 12);
    expect(report("O", "Fe").warnings.join()).toMatch(/POTCAR is for other atoms/);
  });
});
