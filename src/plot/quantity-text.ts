import type { GridKind } from "../grid/components.ts";

const LABELS: Partial<Record<GridKind, string>> = {
  density: "Density (e/Å³)",
  potential: "Potential energy (eV)",
  elf: "ELF",
  "energy-density": "Energy density (eV/Å³)",
};

/** The label of an axis of a grid's values. */
export function quantityLabel(kind: GridKind = "field"): string {
  return LABELS[kind] ?? "Value";
}

/** To 0.01 eV, with a true minus sign. */
export function energyText(energy: number): string {
  return energy.toFixed(2).replace("-", Math.abs(energy) < 0.005 ? "" : "−");
}
