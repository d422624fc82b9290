// The spin components of a grid: their names, and how one follows from the others.

import { checkChoice } from "../core/errors.ts";
import { linearCombination } from "../numeric/sum.ts";

/**
 * What a grid's values are: a `density` in e/Å³ (μB/Å³ for its magnetisation), the `potential`
 * energy of an electron in eV, the `elf` from 0 to 1, an `energy-density` such as the kinetic one
 * in eV/Å³, or a `field` of unknown unit.
 */
export type GridKind = "density" | "potential" | "elf" | "energy-density" | "field";

export const GRID_KINDS: readonly GridKind[] = [
  "density",
  "potential",
  "elf",
  "energy-density",
  "field",
];

/** Whether the two spins add up to the total, and VASP stores the values times the cell's volume. */
export const isPerVolume = (kind: GridKind) => kind === "density" || kind === "energy-density";

/** `up`, `down` and `m` belong to collinear spin; `mx`, `my` and `mz` to non-collinear. */
export type ComponentName = "total" | "up" | "down" | "m" | "mx" | "my" | "mz";

/** The other names of the components, as py4vasp has them. */
// prettier-ignore
export type ComponentAlias =
  | "0" | "unity" | "sigma_0" | "scalar"
  | "mag" | "magnetization"
  | "1" | "x" | "sigma_x" | "sigma_1"
  | "2" | "y" | "sigma_y" | "sigma_2"
  | "3" | "z" | "sigma_z" | "sigma_3";

export type Components = Readonly<Partial<Record<ComponentName, Float64Array>>>;

const ALIASES: Record<ComponentName, readonly ComponentAlias[]> = {
  total: ["0", "unity", "sigma_0", "scalar"],
  up: [],
  down: [],
  m: ["mag", "magnetization"],
  mx: ["1", "x", "sigma_x", "sigma_1"],
  my: ["2", "y", "sigma_y", "sigma_2"],
  mz: ["3", "z", "sigma_z", "sigma_3"],
};

export const COMPONENT_NAMES: readonly ComponentName[] = [
  "total",
  "up",
  "down",
  "m",
  "mx",
  "my",
  "mz",
];

export const componentSpellings = (): string[] =>
  COMPONENT_NAMES.flatMap((name) => [name, ...ALIASES[name]]);

export function componentNamed(name: string): ComponentName | undefined {
  return COMPONENT_NAMES.find(
    (known) => known === name || ALIASES[known].some((alias) => alias === name),
  );
}

export const isMagnetic = (name: ComponentName) => name.startsWith("m");

export function canonicalName(name: ComponentName | ComponentAlias): ComponentName {
  const found = componentNamed(name);
  checkChoice("the component", found ?? name, COMPONENT_NAMES);
  return found ?? (name as ComponentName);
}

/**
 * A function that gives a component's values, or `undefined` if the stored ones do not fix it.
 *
 * Densities of the two spins add up to the total. Potentials and the ELF are averaged, so that a
 * potential has up = total + m, and m is the exchange field along z.
 */
export function recipeFor(
  name: ComponentName,
  stored: Components,
  kind: GridKind,
): (() => Float64Array) | undefined {
  const values = stored[name];
  if (values) return () => values;
  const { total, m, up, down } = stored;
  const share = isPerVolume(kind) ? 1 : 1 / 2;
  const sign = name === "m" || name === "down" ? -1 : 1;
  if (up && down && (name === "total" || (name === "m" && kind !== "elf"))) {
    return () => linearCombination(share, up, sign * share, down);
  }
  if (total && m && (name === "up" || name === "down")) {
    return () => linearCombination(1 / (2 * share), total, sign / (2 * share), m);
  }
  return undefined;
}

/** What a combination of components is: their common one, some magnetisation, or else a total. */
export function commonComponent(names: readonly ComponentName[]): ComponentName {
  if (new Set(names).size === 1) return names[0];
  return names.length > 0 && names.every(isMagnetic) ? "m" : "total";
}
