// The motions of the whole that cost no energy.

import { indices } from "../../core/strided.ts";
import { cross, dot, normalize, subtract, vectorAt, vectorFrom } from "../../core/vector.ts";
import type { Vector3 } from "../../core/vector.ts";
import { symmetricEigen } from "../../numeric/linear/eigen.ts";
import { linearCombination } from "../../numeric/sum.ts";
import { findFragments } from "../../structure/fragments.ts";
import { neighbourList } from "../../structure/neighbours.ts";
import type { Structure } from "../../structure/structure.ts";
import { IDENTITY } from "../strains.ts";
import type { ForceConstants } from "./force-constants.ts";

export interface RigidMotion {
  readonly kind: "translation" | "rotation";
  /** Along the free directions, weighted by √m, and of length 1. */
  readonly vector: Float64Array;
}

/** A molecule whose atoms are within about this of a line, in Å, cannot turn about it. */
const STRAIGHT = 0.01;

/** A molecule this far from its periodic images, in Å, is taken to be alone. */
const ISOLATED = 4;

export const overlap = (u: Float64Array, v: Float64Array) =>
  u.reduce((total, x, i) => total + x * v[i], 0);

/** The translations and rotations that selective dynamics allows, at right angles to each other. */
export function rigidMotions(constants: ForceConstants): RigidMotion[] {
  const { structure, directions, masses } = constants;
  const field = (at: (atom: number) => Vector3) =>
    Float64Array.from(indices(structure.atomCount).flatMap(at));
  const { axes, cartesian } = turningAxes(structure);
  const centre = vectorFrom(
    (axis) => cartesian.reduce((s, x, i) => (i % 3 === axis ? s + x : s), 0) / structure.atomCount,
  );
  const shifts = IDENTITY.map((axis) => field(() => axis));
  const turns = axes.map((axis) =>
    field((atom) => cross(axis, subtract(vectorAt(cartesian, atom), centre))),
  );
  const properTurns = combinations(turns, turns, (square) => square > STRAIGHT ** 2);

  const along = (moves: Float64Array) =>
    Float64Array.from(directions, ({ atom, direction }) => dot(vectorAt(moves, atom), direction));
  const forbidden = (moves: Float64Array) => {
    const rest = moves.slice();
    along(moves).forEach((length, n) => {
      const { atom, direction } = directions[n];
      direction.forEach((x, axis) => (rest[3 * atom + axis] -= length * x));
    });
    return rest;
  };
  const motions: RigidMotion[] = [];
  for (const [kind, fields] of [
    ["translation", shifts],
    ["rotation", [...shifts, ...properTurns]],
  ] as const) {
    const isFree = directions.length === 3 * structure.atomCount;
    const allowed = isFree
      ? fields
      : combinations(fields, fields.map(forbidden), (square) => square < 1e-10);
    for (const moves of allowed) {
      const weighted = along(moves).map((x, n) => x * Math.sqrt(masses[directions[n].atom]));
      const rest = motions.reduce<Float64Array>(
        (left, { vector }) => linearCombination(1, left, -overlap(left, vector), vector),
        weighted,
      );
      const square = overlap(rest, rest);
      if (square > 1e-10 * overlap(weighted, weighted))
        motions.push({ kind, vector: rest.map((x) => x / Math.sqrt(square)) });
    }
  }
  return motions;
}

/** The principal combinations of `probes` whose squared length passes a test, made of `fields`. */
function combinations(
  fields: readonly Float64Array[],
  probes: readonly Float64Array[],
  passes: (square: number) => boolean,
): Float64Array[] {
  const count = fields.length;
  if (count === 0) return [];
  const gram = Float64Array.from(probes.flatMap((u) => probes.map((v) => overlap(u, v))));
  const { values, vectors } = symmetricEigen(gram, count);
  return indices(count)
    .filter((n) => passes(values[n]))
    .map((n) =>
      fields.reduce(
        (all, moves, k) => linearCombination(1, all, vectors[n * count + k], moves),
        new Float64Array(fields[0].length),
      ),
    );
}

/** With the positions of a molecule in one piece. */
function turningAxes(structure: Structure): { axes: readonly Vector3[]; cartesian: Float64Array } {
  const { lattice, periodic, cartesian } = structure;
  const repeats = lattice.matrix.filter((_, axis) => periodic[axis]);
  if (repeats.length === 0) return { axes: IDENTITY, cartesian };
  const molecule = loneMolecule(structure);
  if (molecule) return { axes: IDENTITY, cartesian: molecule.cartesian };
  return { axes: repeats.length === 1 ? repeats.map(normalize) : [], cartesian };
}

/** VASP has no open cells, so a molecule comes in a periodic box. */
function loneMolecule(structure: Structure): Structure | undefined {
  const fragments = structure.hasElements ? findFragments(structure) : [];
  if (fragments.length !== 1 || fragments[0].dimensionality > 0) return undefined;
  const whole = fragments[0].structure;
  return neighbourList(whole, ISOLATED).shifts.every((n) => n === 0) ? whole : undefined;
}
