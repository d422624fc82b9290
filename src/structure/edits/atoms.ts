// Edits that change which atoms there are, their order or their constraints.

import { element } from "../../core/elements.ts";
import { checkArgument, checkChoice } from "../../core/errors.ts";
import { vectorAt, type Vector3 } from "../../core/vector.ts";
import { findAtoms, type AtomSelection } from "../atom-selection.ts";
import { surroundingSteps } from "../reduce.ts";
import { Structure, type AtomValue, type AxisFlags, type StructureData } from "../structure.ts";
import { wrapAtoms } from "./geometry.ts";

const FREE: AxisFlags = [true, true, true];

/**
 * Appends atoms. Where only one side has some per-atom data, the other's atoms are free, at rest and
 * fully occupied, and their properties are NaN, empty or false.
 * @param added - Positions in this cell, or a structure whose atoms keep their Cartesian positions.
 * @example addAtoms(slab, { species: ["H"], fractional: [[0, 0, 0.8]] })
 */
export function addAtoms(
  structure: Structure,
  added: Structure | Omit<StructureData, "lattice">,
): Structure {
  const { lattice } = structure;
  const extra =
    "lattice" in added
      ? added.with({ lattice, cartesian: added.cartesian })
      : new Structure({ ...added, lattice });
  const both = <T>(
    listOf: (part: Structure) => ArrayLike<T> | undefined,
    standIn: (part: Structure) => ArrayLike<T>,
  ) =>
    (listOf(structure) ?? listOf(extra))
      ? [structure, extra].flatMap((part) => Array.from(listOf(part) ?? standIn(part)))
      : undefined;
  const names = new Set([structure, extra].flatMap(({ properties }) => Object.keys(properties)));
  const properties = [...names].map((name) => {
    const own = (part: Structure) =>
      Object.hasOwn(part.properties, name) ? part.properties[name] : undefined;
    const blank = blankLike(own(structure)?.at(0) ?? own(extra)?.at(0) ?? NaN);
    return [name, both(own, ({ species }) => species.map(() => blank)) ?? []] as const;
  });
  return structure.with({
    species: [...structure.species, ...extra.species],
    fractional: [...structure.fractional, ...extra.fractional],
    types: structure.types && [...structure.types, ...typesFor(extra, structure)],
    selectiveDynamics: both(
      (part) => part.selectiveDynamics,
      ({ species }) => species.map(() => FREE),
    ),
    velocities: both(
      (part) => part.velocities,
      ({ atomCount }) => new Float64Array(3 * atomCount),
    ),
    occupancies: both(
      (part) => part.occupancies,
      ({ species }) => species.map((symbol) => ({ [symbol]: 1 })),
    ),
    properties: Object.fromEntries(properties),
  });
}

function blankLike(value: AtomValue): AtomValue {
  if (typeof value === "object") return value.map(blankLike) as AtomValue;
  return typeof value === "number" ? NaN : typeof value === "string" ? "" : false;
}

/** New atoms take the host's first type of their element, and further types of it get new ones. */
function typesFor(
  added: Pick<Structure, "species" | "types">,
  { species, types = [] }: Structure,
): number[] {
  let unused = types.reduce((highest, type) => Math.max(highest, type), -1) + 1;
  const assigned = new Map<string, number>();
  const seen = new Set<string>();
  return added.species.map((symbol, atom) => {
    const key = `${added.types?.[atom] ?? ""} ${symbol}`;
    const type =
      assigned.get(key) ??
      (species.includes(symbol) && !seen.has(symbol) ? types[species.indexOf(symbol)] : unused++);
    assigned.set(key, type);
    seen.add(symbol);
    return type;
  });
}

/** The structure without the selected atoms. */
export function removeAtoms(structure: Structure, atoms: AtomSelection): Structure {
  const removed = new Set(findAtoms(structure, atoms));
  return structure.select(findAtoms(structure, (atom) => !removed.has(atom)));
}

/** Makes the selected atoms another element, in place. {@link sortAtoms} groups them for a POTCAR. */
export function substituteAtoms(
  structure: Structure,
  atoms: AtomSelection,
  symbol: string,
): Structure {
  element(symbol);
  const chosen = new Set(findAtoms(structure, atoms));
  const replace = <T>(list: readonly T[], value: T) =>
    list.map((old, atom) => (chosen.has(atom) ? value : old));
  const { species, types, occupancies } = structure;
  const shares = occupancies && replace(occupancies, { [symbol]: 1 });
  return structure.with({
    species: replace(species, symbol),
    types: types && replace(types, typesFor({ species: [symbol], types: undefined }, structure)[0]),
    occupancies: shares?.some((site) => Object.values(site).some((share) => share !== 1))
      ? shares
      : undefined,
  });
}

/** `species` groups like atoms in order of first appearance; a list of symbols gives that order. */
export type AtomOrder =
  "species" | "symbol" | "atomicNumber" | "a" | "b" | "c" | "x" | "y" | "z" | readonly string[];

/** Reorders the atoms. Those that tie keep their order. */
export function sortAtoms(structure: Structure, by: AtomOrder = "species"): Structure {
  const { species, types } = structure;
  const symbols = [...new Set(species)];
  if (typeof by === "string")
    checkChoice("the order", by, [
      "species",
      "symbol",
      "atomicNumber",
      "a",
      "b",
      "c",
      "x",
      "y",
      "z",
    ]);
  const atoms = [...species.keys()];
  if (typeof by === "string" && by.length === 1) {
    const positions = "abc".includes(by) ? structure.fractional : structure.cartesian;
    const axis = "abcxyz".indexOf(by) % 3;
    const rounded = (atom: number) => Math.round(positions[3 * atom + axis] * 1e9);
    return structure.select(atoms.sort((p, q) => rounded(p) - rounded(q)));
  }
  if (by === "symbol") symbols.sort();
  if (by === "atomicNumber")
    symbols.sort((p, q) => element(p).atomicNumber - element(q).atomicNumber);
  const order = typeof by === "string" ? symbols : by;
  const missing = symbols.filter((symbol) => !order.includes(symbol));
  checkArgument(missing.length === 0, `the order leaves out ${missing.join(", ")}`);
  const ranks = species.map((symbol) => order.indexOf(symbol));
  return structure.select(
    atoms.sort((p, q) => ranks[p] - ranks[q] || (types ? types[p] - types[q] : 0)),
  );
}

/**
 * Sets selective dynamics for some atoms. The others keep their flags, or are free.
 * @param free - Whether they may move along a, b and c; by default not at all.
 * @example constrainAtoms(slab, { c: [0, 0.3] })
 */
export function constrainAtoms(
  structure: Structure,
  atoms: AtomSelection,
  free: boolean | AxisFlags = false,
): Structure {
  const chosen = new Set(findAtoms(structure, atoms));
  const flags: AxisFlags = typeof free === "boolean" ? [free, free, free] : free;
  const selectiveDynamics = structure.species.map((_, atom) =>
    chosen.has(atom) ? flags : (structure.selectiveDynamics?.[atom] ?? FREE),
  );
  return structure.with({ selectiveDynamics });
}

/**
 * Wraps the atoms and repeats those on the cell's faces, edges and corners on the opposite ones, as
 * a drawing needs. The result is marked as not periodic, since it has those atoms more than once.
 * @param options.tolerance - How near to a face counts as on it, in Å; 0.05 by default.
 */
export function addBoundarySites(
  structure: Structure,
  options: { readonly tolerance?: number | undefined } = {},
): Structure {
  const { tolerance = 0.05 } = options;
  const { fractional, periodic, lattice } = wrapAtoms(structure);
  const margins = lattice.heights.map((height) => tolerance / height);
  const steps: Vector3[] = [[0, 0, 0], ...surroundingSteps()];
  const sites = structure.species.flatMap((_, atom) => {
    const position = vectorAt(fractional, atom);
    const touches = (n: number, axis: number) =>
      n === 0 || (periodic[axis] && Math.abs(position[axis] + n - 0.5) <= 0.5 + margins[axis]);
    return steps
      .filter((step) => step.every(touches))
      .map((step) => ({ atom, position: position.map((f, axis) => f + step[axis]) }));
  });
  return structure
    .select(sites.map(({ atom }) => atom))
    .with({ fractional: sites.map(({ position }) => position), periodic: false });
}
