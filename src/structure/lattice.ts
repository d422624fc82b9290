import { checkArgument } from "../core/errors.ts";
import {
  determinant,
  inverse,
  matrixFrom,
  transform,
  transpose,
  type Matrix3,
} from "../core/matrix.ts";
import { cross, dot, norm, scale, vectorFrom, type Vector3 } from "../core/vector.ts";

/** A lattice vector, by name or by index. */
export type Axis = "a" | "b" | "c" | 0 | 1 | 2;

export function axisIndex(axis: Axis): 0 | 1 | 2 {
  const index = typeof axis === "string" ? ["a", "b", "c"].indexOf(axis) : axis;
  checkArgument(index === 0 || index === 1 || index === 2, `the axis is ${axis}; use a, b or c`);
  return index;
}

/** A fractional coordinate in [0, 1). One that is short of 1 by rounding alone becomes 0. */
export function wrapCoordinate(value: number): number {
  const wrapped = value - Math.floor(value);
  return wrapped > 1 - 1e-12 ? 0 : wrapped;
}

/** Vectors whose volume is below this share of a box with their lengths lie in one plane. */
const FLATNESS = 1e-10;

const isFiniteVector = (vector: Vector3) =>
  Number.isFinite(vector[0]) && Number.isFinite(vector[1]) && Number.isFinite(vector[2]);

/** Whether three vectors are finite and span a volume. */
export function spansVolume(matrix: Matrix3): boolean {
  const box = norm(matrix[0]) * norm(matrix[1]) * norm(matrix[2]);
  return Math.abs(determinant(matrix)) > FLATNESS * box;
}

/**
 * Three lattice vectors in Å, the rows of {@link Lattice.matrix}: Cartesian = fractional · matrix.
 * Left-handed cells are kept as they are.
 * @example new Lattice([[0, 2.7, 2.7], [2.7, 0, 2.7], [2.7, 2.7, 0]]).volume // 39.366
 */
export class Lattice {
  readonly matrix: Matrix3;
  /** In Å³, always positive. */
  readonly volume: number;

  constructor(vectors: readonly ArrayLike<number>[]) {
    checkArgument(
      vectors.length === 3 && vectors.every((row) => row.length === 3),
      "a lattice needs three vectors of three numbers",
    );
    this.matrix = matrixFrom((i) => vectorFrom((j) => vectors[i][j]));
    checkArgument(
      this.matrix.every(isFiniteVector) && spansVolume(this.matrix),
      "the lattice vectors must be finite and span a volume",
    );
    this.volume = Math.abs(determinant(this.matrix));
  }

  /** |a|, |b| and |c| in Å. */
  get lengths(): Vector3 {
    return vectorFrom((i) => norm(this.matrix[i]));
  }

  /** α (between b and c), β and γ. */
  get anglesDegrees(): Vector3 {
    return vectorFrom((i) => {
      const [u, v] = this.#others(i);
      return (Math.atan2(norm(cross(u, v)), dot(u, v)) * 180) / Math.PI;
    });
  }

  /** Along each axis, the distance in Å between the two faces of the cell: Ω/|b × c| and so on. */
  get heights(): Vector3 {
    return vectorFrom((i) => this.volume / norm(cross(...this.#others(i))));
  }

  /** The reciprocal vectors as rows, in 1/Å and with the factor 2π: aᵢ · bⱼ = 2π δᵢⱼ. */
  get reciprocalMatrix(): Matrix3 {
    const rows = transpose(inverse(this.matrix));
    return matrixFrom((i) => scale(rows[i], 2 * Math.PI));
  }

  /** A position in Å from its fractional coordinates. */
  toCartesian(fractional: Vector3): Vector3 {
    return transform(fractional, this.matrix);
  }

  /** The fractional coordinates of a position in Å, not wrapped into the cell. */
  toFractional(cartesian: Vector3): Vector3 {
    return transform(cartesian, inverse(this.matrix));
  }

  /**
   * Whether the vectors are the same, component by component.
   * @param tolerance - In Å. The default allows for the six decimals of a CHGCAR header.
   */
  equals(other: Lattice, tolerance = 1e-4): boolean {
    return this.matrix.every((row, i) =>
      row.every((value, j) => Math.abs(value - other.matrix[i][j]) <= tolerance),
    );
  }

  #others(axis: number): [Vector3, Vector3] {
    return [this.matrix[(axis + 1) % 3], this.matrix[(axis + 2) % 3]];
  }
}
