import { isMagnetic, type ComponentName, type GridKind } from "./components.ts";

/** What some values are, for an axis, a colour key or the head of a column. */
export interface Quantity {
  /** Such as `Density` or `Magnetisation, x`. */
  readonly name: string;
  /** Empty if there is none. */
  readonly unit: string;
}

export interface SignedQuantity extends Quantity {
  /** Whether both signs matter, as in a magnetisation, an orbital or a difference of densities. */
  readonly signed: boolean;
}

const QUANTITIES: Record<GridKind, Quantity> = {
  density: { name: "Density", unit: "e/Å³" },
  potential: { name: "Potential energy", unit: "eV" },
  elf: { name: "ELF", unit: "" },
  "energy-density": { name: "Energy density", unit: "eV/Å³" },
  field: { name: "Value", unit: "" },
};

const MAGNETIC: Partial<Record<GridKind, Quantity>> = {
  density: { name: "Magnetisation", unit: "μB/Å³" },
  potential: { name: "Exchange field", unit: "eV" },
};

export function quantityOf(kind: GridKind, component: ComponentName): Quantity {
  const { name, unit } = QUANTITIES[kind];
  if (!isMagnetic(component))
    return { name: component === "total" ? name : `${name}, spin ${component}`, unit };
  const vector = MAGNETIC[kind] ?? { name: `${name}, magnetic part`, unit };
  return component === "m" ? vector : { ...vector, name: `${vector.name}, ${component[1]}` };
}
