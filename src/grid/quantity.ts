import { canonicalName, type ComponentAlias, type ComponentName } from "./components.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

export interface ComponentOptions {
  /** `total` by default. Unlike `grid.component(name)`, it lets the result be named and its unit told. */
  readonly component?: ComponentName | ComponentAlias | undefined;
}

/** What some values are, for a colour key or the head of a column. */
export interface Quantity {
  /** Such as `Density` or `Magnetisation, x`. */
  readonly name: string;
  /** Empty if there is none. */
  readonly unit: string;
  /** Whether both signs matter, as in a magnetisation, an orbital or a difference of densities. */
  readonly signed: boolean;
}

const NAMES = {
  density: "Density",
  potential: "Potential energy",
  elf: "ELF",
  "energy-density": "Energy density",
  field: "Value",
};

/** The rarer sign must have this share of ∫|f|. A pseudo-density's dips below zero have far less. */
const SIGNED_SHARE = 0.1;

/** One component of a grid, and what it is. */
export function chooseComponent(
  grid: VolumetricGrid,
  { component = "total" }: ComponentOptions,
): { field: VolumetricGrid; quantity: Quantity } {
  checkGrid(grid);
  const field = grid.component(component);
  const name = canonicalName(component);
  if (name.startsWith("m")) {
    const suffix = name === "m" ? "" : `, ${name[1]}`;
    const vector = magneticQuantity(grid);
    return { field, quantity: { ...vector, name: vector.name + suffix } };
  }
  const suffix = name === "total" ? "" : `, spin ${name}`;
  const signed = grid.kind !== "potential" && hasBothSigns(field.values);
  return { field, quantity: { name: NAMES[grid.kind] + suffix, unit: grid.unit, signed } };
}

/** What the components m, mx, my and mz of a grid are. */
export function magneticQuantity({ kind, unit }: VolumetricGrid): Quantity {
  if (kind === "density") return { name: "Magnetisation", unit: "μB/Å³", signed: true };
  return {
    name: kind === "potential" ? "Exchange field" : `${NAMES[kind]}, magnetic part`,
    unit,
    signed: true,
  };
}

function hasBothSigns(values: Float64Array): boolean {
  let [positive, negative] = [0, 0];
  for (let p = 0; p < values.length; p++) {
    if (values[p] > 0) positive += values[p];
    else if (values[p] < 0) negative -= values[p];
  }
  return negative > SIGNED_SHARE * (positive + negative);
}
