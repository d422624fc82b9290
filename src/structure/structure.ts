import { allocate } from "../core/allocate.ts";
import { isElementSymbol } from "../core/elements.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import { inverse, matrixFrom, transformAll, type Matrix3 } from "../core/matrix.ts";
import { scale, type Vector3 } from "../core/vector.ts";
import { Lattice } from "./lattice.ts";

/** The most atoms in a structure. */
export const MAX_ATOMS = 10_000_000;

/** One flag for each lattice vector. */
export type AxisFlags = readonly [boolean, boolean, boolean];

/** One vector for each atom, flat (3N numbers) or as rows. */
export type AtomVectors = ArrayLike<number> | readonly ArrayLike<number>[];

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
    this.restart = data.restart;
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
   * fractional coordinates. New species drop `types`, and a new geometry or new velocities drop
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
      restart: moved ? undefined : this.restart,
      ...changes,
    });
  }

  /**
   * The cell repeated along a, b and c. The copies of an atom stay together, with the shift along
   * a changing fastest, so the order of the species still matches the POTCAR.
   */
  supercell(repeats: Vector3): Structure {
    checkArgument(
      (repeats.length as number) === 3 && repeats.every((n) => Number.isInteger(n) && n > 0),
      `a supercell needs three positive whole numbers, not ${String(repeats)}`,
    );
    const [na, nb, nc] = repeats;
    const copies = na * nb * nc;
    const count = copies * this.atomCount;
    if (count > MAX_ATOMS) {
      throw new BravaisError("too-large", `${count} atoms are more than the limit of ${MAX_ATOMS}`);
    }
    const original = (atom: number) => Math.floor(atom / copies);
    const repeatList = <T>(list: readonly T[]) =>
      Array.from({ length: count }, (_, atom) => list[original(atom)]);
    const repeatVectors = (flat: Float64Array) =>
      allocate(3 * count, "the supercell").map(
        (_, i) => flat[3 * original(Math.floor(i / 3)) + (i % 3)],
      );

    const strides = [1, na, na * nb];
    const fractional = repeatVectors(this.fractional).map((value, i) => {
      const axis = i % 3;
      const shift = Math.floor(Math.floor(i / 3) / strides[axis]) % repeats[axis];
      return (value + shift) / repeats[axis];
    });
    return this.with({
      lattice: matrixFrom((axis) => scale(this.lattice.matrix[axis], repeats[axis])),
      species: repeatList(this.species),
      fractional,
      types: this.types && repeatList(this.types),
      selectiveDynamics: this.selectiveDynamics && repeatList(this.selectiveDynamics),
      velocities: this.velocities && repeatVectors(this.velocities),
    });
  }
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
