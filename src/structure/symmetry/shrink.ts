// moyo's time grows as about the fourth power of the primitive cells in a supercell: 90 s for 512.
// So it is given the cell that repeats, and its operations are carried back.

import {
  determinant,
  inverse,
  matrixFrom,
  multiply,
  transform,
  transpose,
  type Matrix3,
} from "../../core/matrix.ts";
import {
  addScaled,
  norm,
  scale,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../../core/vector.ts";
import type { Lattice } from "../lattice.ts";
import { roundMatrix } from "../reduce.ts";
import { supercellPlan } from "../supercell.ts";
import { diagonal, periodicStep, type SymmetryOperation } from "./operations.ts";
import { PositionIndex } from "./position-index.ts";

export interface Cell {
  readonly lattice: Lattice;
  readonly positions: readonly Vector3[];
  /** The same number for like atoms. */
  readonly kinds: readonly number[];
}

/** How a cell is made of copies of a smaller one. */
export interface Tiling {
  /** Integers: the given vectors in terms of the small ones. Its determinant is positive. */
  readonly multiples: Matrix3;
  /** For each given atom, the first of its copies. */
  readonly originals: readonly number[];
  /** Of those first atoms in the small cell, averaged over their copies. */
  readonly positions: ReadonlyMap<number, Vector3>;
}

export function findTiling(cell: Cell, tolerance: number): Tiling {
  const { translations, originals } = innerTranslations(cell, tolerance);
  const copies = originals.filter((original) => original === 0).length;
  const steps = translations.map((t) => vectorFrom((axis) => Math.round(copies * t[axis])));
  const multiples = roundMatrix(multiply(diagonal(copies), inverse(spanningBasis(steps, copies))));
  const isTiled =
    determinant(multiples) === copies && new Set(originals).size * copies === originals.length;
  if (!isTiled) {
    // The translations fit one by one but form no lattice. moyo adjusts its tolerance to that.
    const { positions } = cell;
    return {
      multiples: diagonal(1),
      originals: [...positions.keys()],
      positions: new Map(positions.entries()),
    };
  }
  const small = cell.positions.map((position) => transform(position, multiples));
  const positions = new Map<number, Vector3>();
  originals.forEach((original, atom) => {
    const step = periodicStep(small[original], small[atom]);
    positions.set(
      original,
      addScaled(positions.get(original) ?? small[original], step, 1 / copies),
    );
  });
  return { multiples, originals, positions };
}

/** Enough translations to generate all that take the crystal onto itself. */
function innerTranslations({ lattice, positions, kinds }: Cell, tolerance: number) {
  const { heights } = lattice;
  const index = new PositionIndex<number>(vectorFrom((axis) => tolerance / heights[axis]));
  positions.forEach((position, atom) => {
    index.add(position, atom);
  });
  const imageOf = (atom: number, translation: Vector3) => {
    const target = addScaled(positions[atom], translation, 1);
    const isNear = (other: number) =>
      norm(lattice.toCartesian(periodicStep(target, positions[other]))) < tolerance;
    return index.find(target, (other) => kinds[other] === kinds[atom] && isNear(other));
  };

  const parents = [...positions.keys()];
  const rootOf = (atom: number): number => {
    while (parents[atom] !== atom) atom = parents[atom] = parents[parents[atom]];
    return atom;
  };
  const translations: Vector3[] = [];
  for (let atom = 1; atom < positions.length; atom++) {
    if (kinds[atom] !== kinds[0] || rootOf(atom) === 0) continue;
    const translation = subtract(positions[atom], positions[0]);
    if (kinds.some((_, other) => imageOf(other, translation) === undefined)) continue;
    translations.push(translation);
    for (const other of positions.keys()) {
      const roots = [rootOf(other), rootOf(imageOf(other, translation) ?? other)];
      parents[Math.max(...roots)] = Math.min(...roots);
    }
  }
  return { translations, originals: positions.map((_, atom) => rootOf(atom)) };
}

/** A right-handed basis of the lattice that whole vectors span with a cube, by Euclid's algorithm. */
function spanningBasis(vectors: readonly Vector3[], edge: number): Matrix3 {
  const rows = [...diagonal(edge)];
  for (let rest of vectors) {
    for (let axis = 0; axis < 3; axis++) {
      while (rest[axis] !== 0) {
        [rows[axis], rest] = [
          rest,
          addScaled(rows[axis], rest, -Math.trunc(rows[axis][axis] / rest[axis])),
        ];
      }
      // Whole edges change nothing, and keep the numbers small.
      const shortened = (row: Vector3) => vectorFrom((i) => (i > axis ? row[i] % edge : row[i]));
      [rows[axis], rest] = [shortened(rows[axis]), shortened(rest)];
    }
  }
  return matrixFrom((axis) => scale(rows[axis], Math.sign(rows[axis][axis])));
}

/** The operations of the small cell that the large one has too, with each inner translation. */
export function tiledOperations(
  operations: readonly SymmetryOperation[],
  { multiples }: Tiling,
): SymmetryOperation[] {
  const toLarge = inverse(multiples);
  const { shifts } = supercellPlan(multiples, 1);
  return operations.flatMap(({ rotation: small, translation }) => {
    const exact = multiply(transpose(toLarge), multiply(small, transpose(multiples)));
    if (exact.flat().some((value) => Math.abs(value - Math.round(value)) > 1e-8)) return [];
    const rotation = roundMatrix(exact);
    return Array.from({ length: shifts.length / 3 }, (_, n) => ({
      rotation,
      translation: transform(addScaled(translation, vectorAt(shifts, n), 1), toLarge),
    }));
  });
}
