// Cube and XSF files have no field for what they hold, so ours say it in a comment.

import { checkChoice } from "../../core/errors.ts";
import { BOHR, HARTREE } from "../../core/units.ts";
import { COMPONENT_NAMES, GRID_KINDS, isPerVolume, type GridKind } from "../../grid/components.ts";
import { quantityOf } from "../../grid/quantity.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";

/** `atomic` is bohr and hartree, `rydberg` is bohr and Ry, and `angstrom-ev` is the library's own. */
export type GridUnits = "atomic" | "rydberg" | "angstrom-ev";

export type GridContent = Pick<VolumetricGrid, "kind" | "componentName">;

const SYSTEMS = {
  atomic: { length: BOHR, energy: HARTREE, lengthName: "bohr", energyName: "hartree" },
  rydberg: { length: BOHR, energy: HARTREE / 2, lengthName: "bohr", energyName: "Ry" },
  "angstrom-ev": { length: 1, energy: 1, lengthName: "Angstrom", energyName: "eV" },
};

/** A file's unit for a kind of grid, in ours. */
export function unitOf(kind: GridKind, units: GridUnits): number {
  checkChoice("the option units", units, Object.keys(SYSTEMS));
  const { length, energy } = SYSTEMS[units];
  const isEnergy = kind === "potential" || kind === "energy-density";
  return (isEnergy ? energy : 1) * (isPerVolume(kind) ? length ** -3 : 1);
}

/** In ASCII, which is all that some readers take. */
function unitName({ kind, componentName }: GridContent, units: GridUnits): string {
  const { lengthName, energyName } = SYSTEMS[units];
  const { unit } = quantityOf(kind, componentName);
  return unit.replace("μ", "mu").replace("eV", energyName).replace("Å³", `${lengthName}^3`);
}

export function contentComment(content: GridContent, units: GridUnits): string {
  const { kind, componentName } = content;
  const unit = unitName(content, units);
  const part = componentName === "total" ? "" : ` (${componentName})`;
  return `bravais: ${kind}${part}${unit ? ` in ${unit}` : ""}`;
}

export function contentInComment(text: string, units: GridUnits): GridContent | undefined {
  const comment = text.replace(/^#/, "").trim().replace(/\s+/g, " ").toLowerCase();
  if (!comment.startsWith("bravais:")) return undefined;
  return GRID_KINDS.filter((kind) => kind !== "field")
    .flatMap((kind) => COMPONENT_NAMES.map((componentName) => ({ kind, componentName })))
    .find((content) => contentComment(content, units).toLowerCase() === comment);
}

/** A program whose values are not, or not always, in the format's usual units. */
interface Habit {
  /** In a cube file's title, or in the name of an XSF block. */
  readonly mark: RegExp;
  readonly units: Partial<Record<GridKind, GridUnits>>;
  readonly reason: string;
}

const HABITS: readonly Habit[] = [
  {
    mark: /written\s+by\s+FHI-aims/i,
    units: { density: "angstrom-ev" },
    reason:
      'as FHI-aims writes it by default; if control.in has "cube_content_unit bohr", say that the units are atomic',
  },
  {
    mark: /from\s+PWscf|^3D_PWSCF$/i,
    units: { density: "rydberg", potential: "rydberg", "energy-density": "rydberg" },
    reason: "as Quantum ESPRESSO writes it; if another program wrote the file, say its units",
  },
  {
    mark: /from\s+ASE\b|by\s+pymatgen/i,
    units: { density: "atomic", potential: "atomic", "energy-density": "atomic" },
    reason: "but ASE and pymatgen write what they are given without converting it; check its units",
  },
];

/** The units in which the program that left this mark writes, with a warning that they were assumed. */
export function habitualUnits(
  mark: string,
  kind: GridKind,
  warnings: string[],
): GridUnits | undefined {
  const habit = HABITS.find((own) => own.mark.test(mark));
  const units = habit?.units[kind];
  if (!habit || !units) return undefined;
  const unit = unitName({ kind, componentName: "total" }, units);
  const name = unit.replace("Angstrom", "Å").replace("^3", "³");
  warnings.push(`the ${kind} was taken to be in ${name}, ${habit.reason}`);
  return units;
}
