// py4vasp's selections of densities and potentials, such as "m(1,2)" or "xc(up) - xc(down)".

import { BravaisError, checkArgument } from "../core/errors.ts";
import { parseSelection, type Term } from "../core/selection-syntax.ts";
import { suggest } from "../core/suggest.ts";
import { COMPONENT_NAMES, componentNamed, componentSpellings } from "./components.ts";
import type { ComponentName } from "./components.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

/** The two densities and the four potentials, by py4vasp's names. */
export type GridQuantity = "charge" | "kinetic_energy" | "total" | "ionic" | "hartree" | "xc";

/** The grids of one calculation. */
export type GridSet = Readonly<Partial<Record<GridQuantity, VolumetricGrid>>>;

export interface SelectedGrid {
  /** As it was asked for, such as `m(1)`. */
  readonly label: string;
  readonly grid: VolumetricGrid;
}

const ALIASES: Record<GridQuantity, readonly string[]> = {
  charge: ["n", "charge_density", "electronic_charge_density"],
  kinetic_energy: ["kinetic_energy_density", "tau"],
  total: [],
  ionic: [],
  hartree: [],
  xc: [],
};

export const GRID_QUANTITIES = /* @__PURE__ */ Object.keys(ALIASES) as readonly GridQuantity[];

const quantityNamed = (name: string) =>
  GRID_QUANTITIES.find((quantity) => quantity === name || ALIASES[quantity].includes(name));

/**
 * The grids that a selection names. Blanks or commas make a list, brackets nest in either order,
 * and `+` and `-` combine. A quantity that is named with no component keeps all its components.
 * @param source - One grid, or those of a calculation. Of these the default is `charge`, or else `total`.
 * @example selectGrids(rho, "m(x, y)").map(({ label, grid }) => [label, grid.integrate()])
 */
export function selectGrids(source: VolumetricGrid | GridSet, selection: string): SelectedGrid[] {
  checkArgument(typeof selection === "string", "a selection is a string");
  const grids = "component" in source ? setOf(source) : source;
  return parseSelection(selection).map(({ label, terms }) => ({
    label,
    grid: terms
      .map((term) => gridOfTerm(grids, term))
      .reduce((sum, grid, n) => (terms[n].sign > 0 ? sum.add(grid) : sum.subtract(grid))),
  }));
}

/** A lone potential counts as the total one. */
function setOf(grid: VolumetricGrid): GridSet {
  if (grid.kind === "density") return { charge: grid };
  return grid.kind === "energy-density" ? { kinetic_energy: grid } : { total: grid };
}

function gridOfTerm(grids: GridSet, term: Term): VolumetricGrid {
  const names = term.names.flatMap(splitName);
  // "total" is the potential if there is one and no other quantity is named, and else a component.
  const others = names.filter((name) => name !== "total").flatMap((n) => quantityNamed(n) ?? []);
  const isPotential = others.length === 0 && names.includes("total") && grids.total !== undefined;
  const quantities = new Set<GridQuantity>(isPotential ? ["total"] : others);
  checkArgument(quantities.size < 2, `${[...quantities].join(" and ")} cannot be nested`);
  const present = GRID_QUANTITIES.filter((quantity) => grids[quantity]);
  const usual = present.length === 1 || grids.charge ? present[0] : "total";
  const quantity = [...quantities].at(0) ?? usual;
  const grid = grids[quantity];
  if (!grid) {
    const message = `there is no grid "${quantity}"; there is: ${present.join(", ") || "none"}`;
    throw new BravaisError("missing-data", message);
  }
  const components = names
    .filter((name) => (name === "total" ? !isPotential : !quantityNamed(name)))
    .map(componentOf);
  return components.length > 0 ? grid.component(oneComponent(grid, components)) : grid;
}

/** py4vasp also writes `total(up)` as `total_up`. */
function splitName(spelling: string): string[] {
  const name = spelling.toLowerCase();
  const parts = /^(total|xc|ionic|hartree)_(up|down|magnetization)$/.exec(name);
  return parts ? parts.slice(1) : [name];
}

function componentOf(name: string): ComponentName {
  const component = componentNamed(name);
  if (component) return component;
  const known = [...GRID_QUANTITIES, ...componentSpellings()];
  throw new BravaisError("invalid-argument", `"${name}" names no grid. ${suggest(name, known)}`);
}

/** In `m(x)` the direction narrows the magnetisation. */
function oneComponent(grid: VolumetricGrid, named: readonly ComponentName[]): ComponentName {
  const hasDirection = named.some((name) => /^m[xyz]$/.test(name));
  const kept = COMPONENT_NAMES.filter(
    (name) => named.includes(name) && !(name === "m" && hasDirection),
  );
  checkArgument(kept.length === 1, `${kept.join(" and ")} cannot be nested`);
  checkArgument(
    kept[0] !== "m" || !grid.components.includes("mx"),
    "a non-collinear magnetisation needs a direction, as in m(x) or m(1, 2, 3)",
  );
  return kept[0];
}
