import { isElementSymbol } from "../core/elements.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import { inverse, multiply, transformAll, type Matrix3 } from "../core/matrix.ts";
import type { Vector3 } from "../core/vector.ts";
import { Lattice, wrapCoordinate } from "./lattice.ts";
import { flagsInSupercell, supercellPlan } from "./supercell.ts";

/** One flag for each lattice vector. */
export type AxisFlags = readonly [boolean, boolean, boolean];

/** One vector for each atom, flat (3N numbers) or as rows. */
export type AtomVectors = ArrayLike<number> | readonly ArrayLike<number>[];

/** The share of a site that each element has, from 0 to 1. */
export type Occupancy = Readonly<Record<string, number>>;

/** One atom's entry in a named property. */
export type AtomValue =
  number | string | boolean | readonly number[] | readonly string[] | readonly boolean[];

/** Further data by name, with one entry for each atom. */
export type AtomProperties = Readonly<Record<string, readonly AtomValue[]>>;

/** What only VASP's own molecular dynamics needs from a CONTCAR, kept so that it can be written back. */
export interface RestartData {
  /** The block `Lattice velocities and vectors`, as printed. */
  readonly lattice?: {
    readonly state: number;
    readonly velocities: Matrix3;
    readonly vectors: Matrix3;
  };
  /** Velocities given as `Direct`, flat, in lattice vectors per time step. */
  readonly directVelocities?: Float64Array;
  /** The predictor-corrector block, as text. */
  readonly predictorCorrector?: string;
}

/** What a {@link Structure} is made from. Give either `fractional` or `cartesian`. */
export interface StructureData {
  readonly lattice: Lattice | readonly ArrayLike<number>[];
  readonly species: readonly string[];
  readonly fractional?: AtomVectors | undefined;
  /** In Å. */
  readonly cartesian?: AtomVectors | undefined;
  /** True by default. */
  readonly periodic?: boolean | AxisFlags | undefined;
  readonly title?: string | undefined;
  readonly types?: readonly number[] | undefined;
  readonly selectiveDynamics?: readonly AxisFlags[] | undefined;
  /** Cartesian, in Å/fs. */
  readonly velocities?: AtomVectors | undefined;
  readonly occupancies?: readonly Occupancy[] | undefined;
  readonly properties?: AtomProperties | undefined;
  readonly restart?: RestartData | undefined;
}

/** Consecutive atoms of one type: a column in a POSCAR's lines of symbols and counts. */
export interface SpeciesGroup {
  readonly symbol: string;
  readonly count: number;
}

/**
 * Atoms in a cell. A structure never changes, so treat its arrays as read-only; an edit returns a
 * new structure.
 * @example
 * const salt = new Structure({
 *   lattice: [[0, 2.82, 2.82], [2.82, 0, 2.82], [2.82, 2.82, 0]],
 *   species: ["Na", "Cl"],
 *   fractional: [[0, 0, 0], [0.5, 0.5, 0.5]],
 * });
 */
export class Structure {
  readonly lattice: Lattice;
  /**
   * One symbol for each atom. A file that names no elements (VASP 4) gives the placeholders `X1`,
   * `X2`, … by type; see {@link Structure.hasElements}.
   */
  readonly species: readonly string[];
  /** Flat (3N), and never wrapped into the cell. */
  readonly fractional: Float64Array;
  /** Whether the structure repeats along a, b and c. */
  readonly periodic: AxisFlags;
  readonly title: string;
  /** For each atom, its POTCAR entry from 0, if known. It tells two kinds of one element apart. */
  readonly types: readonly number[] | undefined;
  /** For each atom, whether it may move along a, b and c. */
  readonly selectiveDynamics: readonly AxisFlags[] | undefined;
  /** Flat (3N), Cartesian, in Å/fs. */
  readonly velocities: Float64Array | undefined;
  /** Only if some site is shared or partly empty. `species` then has each site's main element. */
  readonly occupancies: readonly Occupancy[] | undefined;
  /** Such as labels or moments. They follow their atoms through every edit, but are never turned. */
  readonly properties: AtomProperties;
  readonly restart: RestartData | undefined;
  #cartesian: Float64Array | undefined;

  constructor(data: StructureData) {
    const { lattice, species, fractional, cartesian, periodic = true } = data;
    const count = species.length;
    this.lattice = "matrix" in lattice ? lattice : new Lattice(lattice);
    this.species = frozenList(species, count, "species");
    const positions = fractional ?? cartesian;
    checkArgument(
      positions !== undefined && (fractional === undefined || cartesian === undefined),
      "a structure needs either fractional or cartesian positions",
    );
    const flat = flatten(positions, count, "positions");
    this.fractional = fractional ? flat : transformAll(flat, inverse(this.lattice.matrix));
    this.periodic = typeof periodic === "boolean" ? [periodic, periodic, periodic] : [...periodic];
    this.title = data.title ?? "";
    this.types = data.types && frozenList(data.types, count, "types");
    this.selectiveDynamics =
      data.selectiveDynamics && frozenList(data.selectiveDynamics, count, "selectiveDynamics");
    this.velocities = data.velocities && flatten(data.velocities, count, "velocities");
    this.occupancies = data.occupancies && frozenList(data.occupancies, count, "occupancies");
    this.properties = mapProperties(data.properties ?? {}, (list, name) =>
      frozenList(list, count, name),
    );
    this.restart = data.restart;
    if (cartesian) this.#cartesian = flat;
  }

  get atomCount(): number {
    return this.species.length;
  }

  /** Flat (3N), in Å. */
  get cartesian(): Float64Array {
    return (this.#cartesian ??= transformAll(this.fractional, this.lattice.matrix));
  }

  /** Whether every atom's symbol is that of a chemical element. */
  get hasElements(): boolean {
    return this.speciesGroups.every(({ symbol }) => isElementSymbol(symbol));
  }

  /** The runs of like atoms, in order. A symbol can recur. */
  get speciesGroups(): SpeciesGroup[] {
    const groups: { symbol: string; count: number }[] = [];
    this.species.forEach((symbol, atom) => {
      const continues =
        symbol === this.species[atom - 1] && this.types?.[atom] === this.types?.[atom - 1];
      if (continues) groups[groups.length - 1].count++;
      else groups.push({ symbol, count: 1 });
    });
    return groups;
  }

  /** The cell's content in order of first appearance, not reduced: `Fe4P4O16`. */
  get formula(): string {
    const counts = new Map<string, number>();
    for (const symbol of this.species) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    const name = (symbol: string) => (isElementSymbol(symbol) ? symbol : `(${symbol})`);
    return [...counts]
      .map(([symbol, count]) => `${name(symbol)}${count > 1 ? count : ""}`)
      .join("");
  }

  /**
   * A copy with some fields replaced; `undefined` removes an optional one. A new lattice keeps the
   * fractional coordinates. New species drop `types` and `occupancies`, and a new geometry or new velocities drop
   * `restart`, which would no longer belong.
   */
  with(changes: Partial<StructureData>): Structure {
    const changed = (...keys: (keyof StructureData)[]) => keys.some((key) => key in changes);
    const moved = changed("lattice", "species", "fractional", "cartesian", "velocities");
    return new Structure({
      lattice: this.lattice,
      species: this.species,
      fractional: changes.cartesian ? undefined : this.fractional,
      periodic: this.periodic,
      title: this.title,
      types: changed("species") ? undefined : this.types,
      selectiveDynamics: this.selectiveDynamics,
      velocities: this.velocities,
      occupancies: changed("species") ? undefined : this.occupancies,
      properties: this.properties,
      restart: moved ? undefined : this.restart,
      ...changes,
    });
  }

  /**
   * The atoms at these indices, in this order, with all their data. An index may recur.
   * @example structure.select([2, 0, 1])
   */
  select(atoms: readonly number[]): Structure {
    checkAtoms(this, atoms);
    const pick = <T>(list: readonly T[]) => atoms.map((atom) => list[atom]);
    const pickVectors = (flat: Float64Array) =>
      new Float64Array(3 * atoms.length).map(
        (_, i) => flat[3 * atoms[Math.floor(i / 3)] + (i % 3)],
      );
    return this.with({
      species: pick(this.species),
      fractional: pickVectors(this.fractional),
      types: this.types && pick(this.types),
      selectiveDynamics: this.selectiveDynamics && pick(this.selectiveDynamics),
      velocities: this.velocities && pickVectors(this.velocities),
      occupancies: this.occupancies && pick(this.occupancies),
      properties: mapProperties(this.properties, pick),
    });
  }

  /**
   * The cell repeated three counts of times along a, b and c, or the cell whose vectors are the
   * rows of an integer matrix times the old ones. The copies of an atom stay together, so the order
   * of the species still matches the POTCAR. With a matrix, the atoms are wrapped into the new cell
   * along its periodic axes. Selective dynamics keeps its line or plane of motion where the new
   * vectors can express it; otherwise the flags are copied, and then mean the new vectors.
   * @example structure.supercell([[-1, 1, 1], [1, -1, 1], [1, 1, -1]]) // fcc: primitive to cubic
   */
  supercell(size: Vector3 | Matrix3): Structure {
    const { matrix, shifts, wraps } = supercellPlan(size, this.atomCount);
    const periodic = flagsInSupercell(this.periodic, matrix);
    if (periodic === undefined) {
      throw new BravaisError(
        "incompatible",
        "the matrix mixes an open axis into the periodic ones",
      );
    }
    const copies = shifts.length / 3;
    const atoms = Array.from({ length: copies * this.atomCount }, (_, n) => Math.floor(n / copies));
    const selectiveDynamics = this.selectiveDynamics?.map(
      (flags) => flagsInSupercell(flags, matrix) ?? flags,
    );
    const repeated = this.with({ periodic, selectiveDynamics }).select(atoms);
    const shifted = repeated.fractional.map((value, i) => value + shifts[i % shifts.length]);
    const fractional = transformAll(shifted, inverse(matrix));
    return repeated.with({
      lattice: multiply(matrix, this.lattice.matrix),
      fractional: wraps
        ? fractional.map((f, i) => (periodic[i % 3] ? wrapCoordinate(f) : f))
        : fractional,
    });
  }
}

/** Refuses indices that name no atom. */
export function checkAtoms({ atomCount }: Structure, atoms: readonly number[]): void {
  const wrong = atoms.findIndex(
    (atom) => !(Number.isInteger(atom) && atom >= 0 && atom < atomCount),
  );
  if (wrong < 0) return;
  const message = `there is no atom ${atoms[wrong]}; indices run from 0 to ${atomCount - 1}`;
  throw new BravaisError("invalid-argument", message);
}

function mapProperties(
  properties: AtomProperties,
  change: (list: readonly AtomValue[], name: string) => readonly AtomValue[],
): AtomProperties {
  return Object.fromEntries(
    Object.entries(properties).map(([name, list]) => [name, change(list, name)]),
  );
}

/** A list that is already frozen is shared, so the steps of a long run hold one copy. */
function frozenList<T>(list: readonly T[], count: number, what: string): readonly T[] {
  checkArgument(typeof list === "object", `${what} must be an array with one entry for each atom`);
  checkArgument(list.length === count, `${count} atoms need ${count} ${what}, not ${list.length}`);
  return Object.isFrozen(list) ? list : Object.freeze([...list]);
}

function flatten(vectors: AtomVectors, count: number, what: string): Float64Array {
  let flat = vectors as ArrayLike<number>;
  if (typeof vectors[0] === "object") {
    const rows = vectors as readonly ArrayLike<number>[];
    checkArgument(
      rows.every((row) => row.length === 3),
      `each row of ${what} needs three numbers`,
    );
    flat = rows.flatMap((row) => Array.from(row));
  }
  checkArgument(
    flat.length === 3 * count,
    `${count} atoms need ${3 * count} numbers for their ${what}, not ${flat.length}`,
  );
  return new Float64Array(flat);
}
