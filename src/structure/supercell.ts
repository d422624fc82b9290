import { MAX_ATOMS } from "../core/allocate.ts";
import { BravaisError, checkArgument } from "../core/errors.ts";
import { determinant, diagonal, matrixFromFlat, type Matrix3 } from "../core/matrix.ts";
import { addScaled, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import type { AxisFlags } from "./structure.ts";

export interface SupercellPlan {
  /** The new vectors in terms of the old. */
  readonly matrix: Matrix3;
  /** Flat: one translation of the old lattice for each of its cells in the new one. */
  readonly shifts: Float64Array;
  /** Whether those can lead out of the new cell. */
  readonly wraps: boolean;
}

export function supercellPlan(size: Vector3 | Matrix3, atomCount: number): SupercellPlan {
  const rows: readonly (number | Vector3)[] = size;
  const wraps = typeof rows[0] === "object";
  const entries = rows.flat();
  checkArgument(
    rows.length === 3 &&
      entries.length === (wraps ? 9 : 3) &&
      entries.every((n) => Number.isInteger(n) && (wraps || n > 0)),
    `a supercell needs three positive whole numbers or a 3×3 matrix of integers, not ${JSON.stringify(size)}`,
  );
  const matrix = wraps ? matrixFromFlat(entries) : diagonal(vectorAt(entries, 0));
  const copies = Math.abs(determinant(matrix));
  checkArgument(copies > 0, "the rows of the supercell's matrix lie in one plane");
  if (copies * Math.max(atomCount, 1) > MAX_ATOMS) {
    throw new BravaisError(
      "too-large",
      `${copies * atomCount} atoms are more than the limit of ${MAX_ATOMS}`,
    );
  }
  const counts = triangularDiagonal(matrix);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const shifts = new Float64Array(3 * copies).map(
    (_, i) => Math.floor(Math.floor(i / 3) / strides[i % 3]) % counts[i % 3],
  );
  return { matrix, shifts, wraps };
}

/**
 * Flags on the old lattice vectors as flags on the new ones, if some of those span the same line or
 * plane as the old vectors that are true.
 */
export function flagsInSupercell(flags: AxisFlags, matrix: Matrix3): AxisFlags | undefined {
  const [a, b, c] = matrix.map((row) => row.every((n, axis) => n === 0 || flags[axis]));
  return [a, b, c].filter(Boolean).length === flags.filter(Boolean).length ? [a, b, c] : undefined;
}

/**
 * Euclid's algorithm on the rows gives a triangular basis of the same lattice (Hermite's form). A
 * box of the sizes on its diagonal holds each translation exactly once.
 */
function triangularDiagonal(matrix: Matrix3): Vector3 {
  const rows = [...matrix];
  for (let column = 0; column < 2; column++) {
    for (let other = column + 1; other < 3; other++) {
      while (rows[other][column] !== 0) {
        const times = Math.trunc(rows[column][column] / rows[other][column]);
        [rows[column], rows[other]] = [rows[other], addScaled(rows[column], rows[other], -times)];
      }
    }
  }
  return vectorFrom((i) => Math.abs(rows[i][i]));
}
