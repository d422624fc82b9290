import type { Matrix3 } from "../core/matrix.ts";
import { addScaled, dot, normalize, type Vector3 } from "../core/vector.ts";
import type { AxisFlags } from "../structure/structure.ts";

/** Unit vectors at right angles that span what these do (Gram and Schmidt). */
export function orthonormal(vectors: readonly Vector3[]): Vector3[] {
  const units: Vector3[] = [];
  for (const vector of vectors)
    units.push(normalize(units.reduce((rest, u) => addScaled(rest, u, -dot(rest, u)), vector)));
  return units;
}

/** Removes, in place, what is not allowed from one vector for each atom. */
export type Constraint = (vectors: Float64Array) => void;

/**
 * Selective dynamics. An atom moves in the line or plane of its free lattice vectors, so its other
 * fractional coordinates stay. The projection is the orthogonal one, which does no work; zeroing a
 * force's fractional components instead would be wrong in an oblique cell.
 */
export function constraintOf(flags: readonly AxisFlags[] | undefined, cell: Matrix3): Constraint {
  const groups = new Map<number, number[]>();
  flags?.forEach(([a, b, c], atom) => {
    if (a && b && c) return;
    const key = Number(a) + 2 * Number(b) + 4 * Number(c);
    if (!groups.get(key)?.push(atom)) groups.set(key, [atom]);
  });
  const spaces = [...groups].map(([key, atoms]) => ({
    atoms,
    units: orthonormal(cell.filter((_, axis) => key & (1 << axis))),
  }));
  return (vectors) => {
    for (const { atoms, units } of spaces) {
      for (const atom of atoms) {
        const i = 3 * atom;
        const [x, y, z] = [vectors[i], vectors[i + 1], vectors[i + 2]];
        vectors[i] = vectors[i + 1] = vectors[i + 2] = 0;
        for (const unit of units) {
          const along = x * unit[0] + y * unit[1] + z * unit[2];
          vectors[i] += along * unit[0];
          vectors[i + 1] += along * unit[1];
          vectors[i + 2] += along * unit[2];
        }
      }
    }
  };
}

/** The length of the longest vector of a flat list; NaN if any is. */
export function longest(vectors: Float64Array): number {
  let most = 0;
  for (let i = 0; i < vectors.length; i += 3)
    most = Math.max(most, vectors[i] ** 2 + vectors[i + 1] ** 2 + vectors[i + 2] ** 2);
  return Math.sqrt(most);
}
