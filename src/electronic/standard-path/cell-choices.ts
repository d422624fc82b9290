// The ways to put a lattice into the standard form of Setyawan and Curtarolo. They follow from the
// crystal's Bravais lattice, so a cell that merely looks more symmetric keeps its true axes.

import { multiply, type Matrix3 } from "../../core/matrix.ts";
import { addScaled, cross, dot, norm, scale, type Vector3 } from "../../core/vector.ts";
import type { CellShape, LatticeVariant } from "./zones.ts";

/** One standard cell of a lattice. */
export interface CellChoice {
  readonly variant: LatticeVariant;
  readonly primitive: Matrix3;
  readonly shape: CellShape;
  /** Of two choices, that with the first smaller entry is taken. Entries have no unit. */
  readonly rank: readonly number[];
}

/** Ratios and cosines nearer than this are equal: a cell printed with six decimals stays on a border. */
export const BORDER = 1e-5;

/** Which of three things holds, as a quantity is below, at or above zero. */
export function bySign<T>(value: number, below: T, at: T, above: T): T {
  if (Math.abs(value) <= BORDER) return at;
  return value < 0 ? below : above;
}

export function shapeOf([a, b, c]: Matrix3): CellShape {
  return { a: norm(a), b: norm(b), c: norm(c), alpha: Math.atan2(norm(cross(b, c)), dot(b, c)) };
}

export const bothWays = (vector: Vector3): Vector3[] => [vector, scale(vector, -1)];

/** The primitive vectors in terms of the conventional ones, by centring. */
// prettier-ignore
const PRIMITIVE: Readonly<Record<string, Matrix3>> = {
  P: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  F: [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]],
  I: [[-0.5, 0.5, 0.5], [0.5, -0.5, 0.5], [0.5, 0.5, -0.5]],
  C: [[0.5, -0.5, 0], [0.5, 0.5, 0], [0, 0, 1]],
};

/** The six orders of three vectors, or the two that leave the third in place. */
function reorderings([a, b, c]: Matrix3, keepsThird: boolean): Matrix3[] {
  const cycles: Matrix3[] = keepsThird
    ? [[a, b, c]]
    : [
        [a, b, c],
        [b, c, a],
        [c, a, b],
      ];
  return cycles.flatMap(([u, v, w]): Matrix3[] => [
    [u, v, w],
    [v, u, w],
  ]);
}

function reversals([a, b, c]: Matrix3): Matrix3[] {
  return bothWays(a).flatMap((u) =>
    bothWays(b).flatMap((v) => bothWays(c).map((w): Matrix3 => [u, v, w])),
  );
}

const FIXED_VARIANTS: Readonly<Record<string, LatticeVariant>> = {
  cP: "CUB",
  cF: "FCC",
  cI: "BCC",
  tP: "TET",
  oP: "ORC",
  oI: "ORCI",
  oC: "ORCC",
};

function rectangularVariant(bravais: string, { a, b, c }: CellShape): LatticeVariant {
  if (bravais === "tI") return bySign(c / a - 1, "BCT1", "BCT2", "BCT2");
  if (bravais === "oF") return bySign((a / b) ** 2 + (a / c) ** 2 - 1, "ORCF1", "ORCF3", "ORCF2");
  return FIXED_VARIANTS[bravais];
}

/** Cubic, tetragonal and orthorhombic: a ≤ b ≤ c, unless c is the axis or faces the centred side. */
export function rectangularChoices(bravais: string, conventional: Matrix3): CellChoice[] {
  const keepsThird = bravais.startsWith("t") || bravais === "oC";
  return reorderings(conventional, keepsThird)
    .flatMap(reversals)
    .map((cell) => {
      const shape = shapeOf(cell);
      return {
        variant: rectangularVariant(bravais, shape),
        primitive: multiply(PRIMITIVE[bravais[1]], cell),
        shape,
        rank: [Math.log(shape.a), Math.log(shape.b)],
      };
    });
}

export function hexagonalChoices([a, b, c]: Matrix3): CellChoice[] {
  const third = scale(addScaled(a, b, 1), -1);
  return reorderings([a, b, third], false)
    .flatMap(([u, v]): Matrix3[] => [
      [u, v, c],
      [scale(u, -1), scale(v, -1), c],
    ])
    .flatMap(([u, v]) => bothWays(c).map((w): Matrix3 => [u, v, w]))
    .map((primitive) => ({ variant: "HEX", primitive, shape: shapeOf(primitive), rank: [] }));
}

/** @param hexagonal - In the obverse setting. */
export function rhombohedralChoices(hexagonal: Matrix3): CellChoice[] {
  // prettier-ignore
  const thirds: Matrix3 = [[2, 1, 1], [-1, 1, 1], [-1, -2, 1]];
  const [a, b, c] = multiply(thirds, hexagonal);
  const shape = shapeOf([scale(a, 1 / 3), scale(b, 1 / 3), scale(c, 1 / 3)]);
  const variant = bySign<LatticeVariant>(Math.cos(shape.alpha), "RHL2", "RHL1", "RHL1");
  return [1 / 3, -1 / 3]
    .flatMap((factor) => reorderings([scale(a, factor), scale(b, factor), scale(c, factor)], false))
    .map((primitive) => ({ variant, primitive, shape, rank: [] }));
}
