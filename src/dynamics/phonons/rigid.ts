// The modes that cost no energy.

import { dot, vectorAt } from "../../core/vector.ts";
import { findFragments } from "../../structure/fragments.ts";
import { neighbourList } from "../../structure/neighbours.ts";
import type { Structure } from "../../structure/structure.ts";
import { combinations, newMotions, rigidFields } from "../rigid.ts";
import type { ForceConstants } from "./force-constants.ts";

export interface RigidMode {
  readonly kind: "translation" | "rotation";
  /** Along the free directions, weighted by √m, and of length 1. */
  readonly vector: Float64Array;
}

/** A molecule this far from its periodic images, in Å, is taken to be alone. */
const ISOLATED = 4;

/** The translations and rotations that selective dynamics allows, at right angles to each other. */
export function rigidModes(constants: ForceConstants): RigidMode[] {
  const { structure, directions } = constants;
  const { shifts, turns } = rigidFields(loneMolecule(structure) ?? structure);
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
  const isFree = directions.length === 3 * structure.atomCount;
  const allowed = (fields: Float64Array[]) =>
    isFree ? fields : combinations(fields, fields.map(forbidden), (square) => square < 1e-10);

  const masses = Float64Array.from(directions, ({ atom }) => constants.masses[atom]);
  const translations = newMotions(allowed(shifts).map(along), masses);
  const rotations = newMotions(allowed([...shifts, ...turns]).map(along), masses, translations);
  return [...translations, ...rotations].map((motion, n) => ({
    kind: n < translations.length ? "translation" : "rotation",
    vector: motion.map((x, i) => x * Math.sqrt(masses[i])),
  }));
}

/** VASP has no open cells, so a molecule comes in a periodic box. This gives it in one piece. */
export function loneMolecule(structure: Structure): Structure | undefined {
  if (!structure.hasElements || !structure.periodic.includes(true)) return undefined;
  const fragments = findFragments(structure);
  if (fragments.length !== 1 || fragments[0].dimensionality > 0) return undefined;
  const whole = fragments[0].structure;
  const isAlone = neighbourList(whole, ISOLATED).shifts.every((n) => n === 0);
  return isAlone ? whole.with({ periodic: false }) : undefined;
}
