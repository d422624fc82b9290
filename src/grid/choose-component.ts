import { isMagnetic, type ComponentAlias, type ComponentName } from "./components.ts";
import type { SignedQuantity } from "./quantity.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

export interface ComponentOptions {
  /** `total` by default. Unlike `grid.component(name)`, it leaves the others at hand, as for arrows. */
  readonly component?: ComponentName | ComponentAlias | undefined;
}

/** The rarer sign must have this share of ∫|f|. A pseudo-density's dips below zero have far less. */
const SIGNED_SHARE = 0.1;

/** One component of a grid, and what it is. */
export function chooseComponent(
  grid: VolumetricGrid,
  { component = "total" }: ComponentOptions,
): { field: VolumetricGrid; quantity: SignedQuantity } {
  checkGrid(grid);
  const field = grid.component(component);
  const signed =
    isMagnetic(field.componentName) || (field.kind !== "potential" && hasBothSigns(field.values));
  return { field, quantity: { ...field.quantity, signed } };
}

function hasBothSigns(values: Float64Array): boolean {
  let [positive, negative] = [0, 0];
  for (let p = 0; p < values.length; p++) {
    if (values[p] > 0) positive += values[p];
    else if (values[p] < 0) negative -= values[p];
  }
  return negative > SIGNED_SHARE * (positive + negative);
}
