// A cell's operations as permutations of its atoms. It names no group, and so needs neither moyo's
// tables nor its asynchronous start.

import { BravaisError } from "../../core/errors.ts";
import { inverse, multiply, transform, transpose, type Matrix3 } from "../../core/matrix.ts";
import {
  addScaled,
  norm,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../../core/vector.ts";
import { Lattice } from "../lattice.ts";
import { reduceBasis } from "../reduce.ts";
import type { Structure } from "../structure.ts";
import { exactRotations, latticeRotations } from "./lattice-rotations.ts";
import { periodicStep } from "./operations.ts";
import { PositionIndex } from "./position-index.ts";

/** For each atom, the one to whose place it goes. */
export type Permutation = Int32Array;

export interface CellOperation {
  /** Cartesian and orthogonal; it acts on columns. */
  readonly rotation: Matrix3;
  readonly permutation: Permutation;
}

/** Each operation of the space group is one of `operations` and then one of `translations`. */
export interface CellSymmetry {
  /** One for each rotation. */
  readonly operations: readonly CellOperation[];
  /** The identity first. */
  readonly translations: readonly Permutation[];
}

/** The translations take the square of this many integers. */
const MAX_ATOMS = 10_000;

/**
 * The operations that keep the cell's own lattice. Nothing wraps around an open axis.
 * @param tolerance - In Å.
 */
export function searchSymmetry(structure: Structure, tolerance: number): CellSymmetry {
  // Operations that barely fit one by one need not form a group. Those that fit better do.
  for (let limit = tolerance; limit > 1e-12; limit *= 0.7) {
    const symmetry = searchWithin(structure, limit);
    if (symmetry) return symmetry;
  }
  const message = `no symmetry group fits within ${tolerance} Å`;
  throw new BravaisError("invalid-argument", message);
}

/**
 * The translations that take the first of some atoms to each of them, in their order, as if every
 * axis were periodic. Nothing, unless they are a group.
 */
export function translationsAmong(
  structure: Structure,
  atoms: readonly number[],
  tolerance: number,
): Permutation[] | undefined {
  const { basis } = reduceBasis(structure.lattice.matrix);
  const match = matcher(structure.with({ periodic: true }), basis, tolerance);
  const group = translationGroup(structure.atomCount, atoms, (to) =>
    match(undefined, atoms[0], to),
  );
  const listed = atoms.flatMap((atom) => group?.find((moved) => moved[atoms[0]] === atom) ?? []);
  return new Set(listed).size === atoms.length && group?.length === atoms.length
    ? listed
    : undefined;
}

function searchWithin(structure: Structure, tolerance: number): CellSymmetry | undefined {
  const { basis } = reduceBasis(structure.lattice.matrix);
  const match = matcher(structure, basis, tolerance);
  const anchors = rarestAtoms(structure);
  const translations = translationGroup(structure.atomCount, anchors, (to) =>
    match(undefined, anchors[0], to),
  );
  if (translations === undefined) return undefined;

  const targets = anchors.filter((atom) => translations.every((moved) => moved[atom] >= atom));
  const found: { turn: Matrix3; permutation: Permutation }[] = [];
  for (const turn of latticeRotations(basis, tolerance)) {
    for (const target of targets) {
      const permutation = match(turn, anchors[0], target);
      if (permutation === undefined) continue;
      found.push({ turn, permutation });
      break;
    }
  }
  const turns = found.map(({ turn }) => turn);
  const keys = new Set(turns.map(String));
  if (!turns.every((a) => turns.every((b) => keys.has(String(multiply(a, b)))))) return undefined;
  const operations = exactRotations(basis, turns).map((rows, n) => ({
    rotation: transpose(rows),
    permutation: found[n].permutation,
  }));
  return { operations, translations };
}

function rarestAtoms({ species }: Structure): number[] {
  const groups = [...new Set(species)].map((name) =>
    [...species.keys()].filter((atom) => species[atom] === name),
  );
  return groups.reduce((rarest, group) => (group.length < rarest.length ? group : rarest));
}

/** Only generators are matched against the positions; the rest are their products. */
function translationGroup(
  atomCount: number,
  anchors: readonly number[],
  translationTo: (atom: number) => Permutation | undefined,
): Permutation[] | undefined {
  const [anchor] = anchors;
  const group = new Map<number, Permutation>([
    [anchor, new Int32Array(atomCount).map((_, n) => n)],
  ]);
  for (const target of anchors) {
    const generator = group.has(target) ? undefined : translationTo(target);
    if (generator === undefined) continue;
    // A map's iterator also visits what is added on the way.
    for (const member of group.values()) {
      const product = member.map((atom) => generator[atom]);
      const known = group.get(product[anchor]);
      if (known === undefined) group.set(product[anchor], product);
      else if (known.some((atom, n) => atom !== product[n])) return undefined;
    }
  }
  return [...group].sort(([a], [b]) => a - b).map(([, permutation]) => permutation);
}

/** Makes a function that tries the operation with a rotation that takes one atom to another. */
function matcher(structure: Structure, basis: Matrix3, tolerance: number) {
  const { species, cartesian, atomCount, lattice, periodic } = structure;
  if (atomCount > MAX_ATOMS) {
    const message = `the symmetry of at most ${MAX_ATOMS} atoms can be searched, not ${atomCount}`;
    throw new BravaisError("too-large", message);
  }
  const toReduced = inverse(basis);
  const toGiven = multiply(basis, inverse(lattice.matrix));
  const positions = species.map((_, atom) => transform(vectorAt(cartesian, atom), toReduced));
  const { heights } = new Lattice(basis);
  const index = new PositionIndex<number>(vectorFrom((axis) => tolerance / heights[axis]));
  const atomAt = (place: Vector3) =>
    index.find(
      place,
      (atom) => norm(transform(periodicStep(place, positions[atom]), basis)) < tolerance,
    );
  positions.forEach((position, atom) => {
    const twin = atomAt(position);
    if (twin !== undefined) {
      const message = `atoms ${twin + 1} and ${atom + 1} are within the tolerance of one place`;
      throw new BravaisError("invalid-argument", message);
    }
    index.add(position, atom);
  });
  const isOpen = periodic.includes(false);
  const crossesOpenAxis = (step: Vector3) =>
    isOpen &&
    transform(step, toGiven).some((cells, axis) => !periodic[axis] && Math.abs(cells) > 0.5);
  const repeats = lattice.matrix.filter((_, axis) => periodic[axis]);

  return (turn: Matrix3 | undefined, from: number, to: number): Permutation | undefined => {
    const turned = (position: Vector3) => (turn ? transform(position, turn) : position);
    if (repeats.some((row) => crossesOpenAxis(turned(transform(row, toReduced))))) return undefined;
    const shift = subtract(positions[to], turned(positions[from]));
    const permutation = new Int32Array(atomCount);
    const isTaken = new Uint8Array(atomCount);
    for (let atom = 0; atom < atomCount; atom++) {
      const place = addScaled(turned(positions[atom]), shift, 1);
      const image = atomAt(place);
      if (image === undefined || species[image] !== species[atom] || isTaken[image])
        return undefined;
      if (crossesOpenAxis(subtract(place, positions[image]))) return undefined;
      permutation[atom] = image;
      isTaken[image] = 1;
    }
    return permutation;
  };
}
