import { determinant, matrixFrom, type Matrix3 } from "../core/matrix.ts";
import { addScaled, dot, norm, scale, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";

/** By how much, in Å, a made-up lattice vector is longer than the atoms extend along it. */
const VACUUM = 10;

/** Replaces each zero vector with one at right angles to the others, long enough for the atoms and right-handed. */
export function completeCell(vectors: Matrix3, cartesian: Float64Array): Matrix3 {
  const taken: Vector3[] = [];
  const remainder = (vector: Vector3) =>
    taken.reduce((rest, unit) => addScaled(rest, unit, -dot(rest, unit)), vector);
  const take = (vector: Vector3) => taken[taken.push(scale(vector, 1 / norm(vector))) - 1];
  for (const vector of vectors) if (norm(vector) > 0) take(remainder(vector));
  const cell = matrixFrom((axis) => {
    if (norm(vectors[axis]) > 0) return vectors[axis];
    const candidates = [0, 1, 2].map((n) =>
      remainder(vectorFrom((i) => Number(i === (axis + n) % 3))),
    );
    const direction = take(
      candidates.reduce((best, next) => (norm(next) > norm(best) ? next : best)),
    );
    return scale(direction, extent(cartesian, direction) + VACUUM);
  });
  const turned = determinant(cell) < 0 ? vectors.findIndex((vector) => norm(vector) === 0) : -1;
  return matrixFrom((axis) =>
    axis === turned ? addScaled([0, 0, 0], cell[axis], -1) : cell[axis],
  );
}

function extent(cartesian: Float64Array, direction: Vector3): number {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let atom = 0; atom < cartesian.length / 3; atom++) {
    const along = dot(vectorAt(cartesian, atom), direction);
    if (along < lowest) lowest = along;
    if (along > highest) highest = along;
  }
  return Math.max(0, highest - lowest);
}
