// Cube and XSF files have no field for what they hold, so ours say it in a comment.

import { BOHR, HARTREE } from "../../core/units.ts";
import { GRID_KINDS, type GridKind } from "../../grid/components.ts";

/** `atomic` is bohr and hartree; `angstrom-ev` is the library's own. */
export type GridUnits = "atomic" | "angstrom-ev";

const UNIT_NAMES: Record<GridUnits, Partial<Record<GridKind, string>>> = {
  atomic: { density: "e/bohr^3", potential: "hartree", "energy-density": "hartree/bohr^3" },
  "angstrom-ev": { density: "e/Angstrom^3", potential: "eV", "energy-density": "eV/Angstrom^3" },
};

/** The atomic unit of a kind of grid, in ours. */
export function atomicUnit(kind: GridKind): number {
  const perVolume = BOHR ** -3;
  const units = { density: perVolume, potential: HARTREE, "energy-density": HARTREE * perVolume };
  return { ...units, elf: 1, field: 1 }[kind];
}

export function kindComment(kind: GridKind, units: GridUnits): string {
  const unit = UNIT_NAMES[units][kind];
  return `bravais: ${kind}${unit ? ` in ${unit}` : ""}`;
}

export function kindInComment(text: string, units: GridUnits): GridKind | undefined {
  const comment = text.replace(/^#/, "").trim().replace(/\s+/g, " ").toLowerCase();
  return GRID_KINDS.find(
    (kind) => kind !== "field" && kindComment(kind, units).toLowerCase() === comment,
  );
}
