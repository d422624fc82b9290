// Monoclinic and triclinic lattices have many cells that meet the paper's conditions. Ranking the
// reduced ones makes the choice a property of the lattice, not of the basis that it came in.

import {
  determinant,
  inverse,
  multiply,
  transform,
  transpose,
  type Matrix3,
} from "../../core/matrix.ts";
import { dot, norm, subtract, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { reduceBasis, surroundingSteps } from "../../structure/reduce.ts";
import { BORDER, bothWays, bySign, shapeOf, type CellChoice } from "./cell-choices.ts";
import type { CellShape, LatticeVariant } from "./zones.ts";

const cosine = (u: Vector3, v: Vector3) => dot(u, v) / (norm(u) * norm(v));

/** Whether three vectors of a lattice span its cell and not a larger or a flat one. */
function isBasis(vectors: Matrix3, cell: Matrix3): boolean {
  return Math.round(Math.abs(determinant(vectors) / determinant(cell))) === 1;
}

/** Cells with a along the unique axis, whose b and c span a triangle with no obtuse angle. */
function monoclinicCells([first, unique, third]: Matrix3): Matrix3[] {
  const { basis } = reduceBasis([unique, first, third]);
  const inPlane = surroundingSteps()
    .filter((step) => step[0] === 0)
    .map((step) => transform(step, basis));
  const isAcute = ([, b, c]: Matrix3) =>
    Math.min(cosine(b, c), cosine(b, subtract(b, c)), cosine(c, subtract(c, b))) >= -BORDER;
  return bothWays(unique)
    .flatMap((a) => inPlane.flatMap((b) => inPlane.map((c): Matrix3 => [a, b, c])))
    .filter((cell) => isBasis(cell, basis) && isAcute(cell));
}

/** @param conventional - With the unique axis b. */
export function monoclinicChoices(conventional: Matrix3): CellChoice[] {
  return monoclinicCells(conventional).map((primitive) => {
    const shape = shapeOf(primitive);
    return { variant: "MCL", primitive, shape, rank: [Math.log(shape.b), Math.log(shape.c)] };
  });
}

function centredVariant({ a, b, c, alpha }: CellShape): LatticeVariant {
  // Above 1 if the reciprocal angle kγ is obtuse.
  const slimness = ((b * Math.sin(alpha)) / a) ** 2;
  const wide = bySign((b * Math.cos(alpha)) / c + slimness - 1, "MCLC3", "MCLC4", "MCLC5");
  return bySign(slimness - 1, wide, "MCLC2", "MCLC1");
}

/** @param conventional - C-centred, with the unique axis b. */
export function centredMonoclinicChoices(conventional: Matrix3): CellChoice[] {
  const toSteps = inverse(conventional);
  const isCentred = ([, b]: Matrix3) => {
    const [alongA, , alongC] = transform(b, toSteps).map(Math.round);
    return alongA % 2 !== 0 && alongC % 2 === 0;
  };
  // prettier-ignore
  const centring: Matrix3 = [[0.5, 0.5, 0], [-0.5, 0.5, 0], [0, 0, 1]];
  const choices = monoclinicCells(conventional)
    .filter(isCentred)
    .map((cell) => {
      const shape = shapeOf(cell);
      return { variant: centredVariant(shape), primitive: multiply(centring, cell), shape };
    });
  // The paper asks for b ≤ c, which may take the longer of two c. But where kγ can be obtuse, only
  // the shorter puts the points on the zone's surface.
  const isSlim = choices.some(({ variant }) => variant === "MCLC1" || variant === "MCLC2");
  return choices.map((choice) => {
    const { b, c } = choice.shape;
    return { ...choice, rank: [isSlim ? 0 : bySign(b / c - 1, 0, 0, 1), Math.log(b), Math.log(c)] };
  });
}

/** The shortest reciprocal vectors, with all angles obtuse or all acute and kγ nearest to 90°. */
export function triclinicChoices(cell: Matrix3): CellChoice[] {
  const { basis } = reduceBasis(transpose(inverse(cell)));
  const sum = (vectors: Matrix3) => norm(vectors[0]) + norm(vectors[1]) + norm(vectors[2]);
  const longest = Math.max(...basis.map(norm));
  const short = surroundingSteps()
    .map((step) => transform(step, basis))
    .filter((vector) => norm(vector) <= longest * (1 + BORDER));
  return short
    .flatMap((u) => short.flatMap((v) => short.map((w): Matrix3 => [u, v, w])))
    .filter((vectors) => isBasis(vectors, basis) && sum(vectors) <= sum(basis) * (1 + BORDER))
    .flatMap((reciprocal) => {
      const cosines = vectorFrom((i) => cosine(reciprocal[(i + 1) % 3], reciprocal[(i + 2) % 3]));
      const isObtuse = cosines.every((value) => value <= BORDER);
      const isAcute = cosines.every((value) => value >= -BORDER);
      const [alpha, beta, gamma] = cosines.map(Math.abs);
      if (!(isObtuse || isAcute) || gamma > Math.min(alpha, beta) + BORDER) return [];
      const variant = `TRI${gamma <= BORDER ? 2 : 1}${isObtuse ? "a" : "b"}` as const;
      const primitive = transpose(inverse(reciprocal));
      const lengths = reciprocal.map((vector) => Math.log(norm(vector)));
      const rank = [isObtuse ? 0 : 1, gamma, ...lengths, alpha, beta];
      return [{ variant, primitive, shape: shapeOf(primitive), rank }];
    });
}
