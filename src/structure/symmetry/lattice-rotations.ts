import {
  inverse,
  matrixFrom,
  multiply,
  transform,
  transpose,
  type Matrix3,
} from "../../core/matrix.ts";
import { addScaled, dot, norm, scale, type Vector3 } from "../../core/vector.ts";
import { surroundingSteps } from "../reduce.ts";
import { diagonal } from "./operations.ts";

/**
 * The point group of a lattice, as whole-number matrices W that take a reduced basis to W · basis.
 * @param tolerance - How far, in Å, the end of a vector may move.
 */
export function latticeRotations(reduced: Matrix3, tolerance: number): Matrix3[] {
  const lengths = reduced.map(norm);
  const keeps = (i: number, u: Vector3, j: number, v: Vector3) =>
    Math.abs(dot(transform(u, reduced), transform(v, reduced)) - dot(reduced[i], reduced[j])) <
    tolerance * (lengths[i] + lengths[j]);
  const [as, bs, cs] = [0, 1, 2].map((i) => surroundingSteps().filter((u) => keeps(i, u, i, u)));
  return as.flatMap((a) =>
    bs
      .filter((b) => keeps(0, a, 1, b))
      .flatMap((b) =>
        cs.filter((c) => keeps(0, a, 2, c) && keeps(1, b, 2, c)).map((c): Matrix3 => [a, b, c]),
      ),
  );
}

/**
 * A group of such matrices in Cartesian axes, acting on rows. They are orthogonal and a group to
 * rounding, even if the basis has only a few digits: it is first strained to the group's mean metric.
 */
export function exactRotations(basis: Matrix3, group: readonly Matrix3[]): Matrix3[] {
  const cartesian = (cell: Matrix3) => group.map((w) => multiply(inverse(cell), multiply(w, cell)));
  const square = mean(cartesian(basis).map((r) => multiply(r, transpose(r))));
  // Newton's square root doubles its digits with each step, from a start that has at least one.
  let strain = diagonal(1);
  for (let step = 0; step < 5; step++) strain = mean([strain, multiply(square, inverse(strain))]);
  return cartesian(multiply(basis, strain));
}

function mean(matrices: readonly Matrix3[]): Matrix3 {
  const total = matrices.reduce((a, b) => matrixFrom((row) => addScaled(a[row], b[row], 1)));
  return matrixFrom((row) => scale(total[row], 1 / matrices.length));
}
