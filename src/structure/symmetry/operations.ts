import { matrixFrom, multiply, transpose, type Matrix3 } from "../../core/matrix.ts";
import { addScaled, dot, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { wrapCoordinate, type Lattice } from "../lattice.ts";

/** Acts on fractional coordinates: x′ᵢ = Σⱼ rotation[i][j] xⱼ + translation[i]. */
export interface SymmetryOperation {
  readonly rotation: Matrix3;
  readonly translation: Vector3;
}

export function diagonal(value: number): Matrix3 {
  return matrixFrom((i) => vectorFrom((j) => (i === j ? value : 0)));
}

export function applyOperation({ rotation, translation }: SymmetryOperation, x: Vector3): Vector3 {
  return vectorFrom((i) => dot(rotation[i], x) + translation[i]);
}

/** The second and then the first. */
export function compose(first: SymmetryOperation, second: SymmetryOperation): SymmetryOperation {
  return {
    rotation: multiply(first.rotation, second.rotation),
    translation: applyOperation(first, second.translation),
  };
}

/** The same for operations that differ by a lattice vector. */
export function operationKey({ rotation, translation }: SymmetryOperation): string {
  const millionths = translation.map((t) => Math.round(wrapCoordinate(t) * 1e6) % 1e6);
  return `${rotation.join()};${millionths.join()}`;
}

/** All products of the operations, the identity first; undefined if there are over `limit`. */
export function generateGroup(
  operations: readonly SymmetryOperation[],
  limit: number,
): SymmetryOperation[] | undefined {
  const identity: SymmetryOperation = { rotation: diagonal(1), translation: [0, 0, 0] };
  const group = new Map([[operationKey(identity), identity]]);
  const generators: SymmetryOperation[] = [];
  for (const operation of operations) {
    if (group.has(operationKey(operation))) continue;
    generators.push(operation);
    // A map's iterator also visits what is added on the way.
    for (const member of group.values()) {
      for (const generator of generators) {
        const product = compose(generator, member);
        const key = operationKey(product);
        if (!group.has(key)) group.set(key, product);
      }
      if (group.size > limit) return undefined;
    }
  }
  return [...group.values()];
}

/** The largest relative change that the operations make to the cell's dot products. */
export function metricMisfit(operations: readonly SymmetryOperation[], lattice: Lattice): number {
  const { matrix, lengths } = lattice;
  let misfit = 0;
  for (const { rotation } of operations) {
    const turned = multiply(transpose(rotation), matrix);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        const change = dot(turned[i], turned[j]) - dot(matrix[i], matrix[j]);
        misfit = Math.max(misfit, Math.abs(change) / (lengths[i] * lengths[j]));
      }
    }
  }
  return misfit;
}

/** Reads a triplet such as `x-y+1/2, 1/2+Z, -x`; undefined if it is none. */
export function parseOperation(text: string): SymmetryOperation | undefined {
  const parts = text.toLowerCase().replace(/[\s*]/g, "").split(",").map(parseSum);
  if (parts.length !== 3 || !parts.flat().every(Number.isFinite)) return undefined;
  return {
    rotation: matrixFrom((i) => vectorFrom((j) => parts[i][j])),
    translation: vectorFrom((i) => snapFraction(parts[i][3])),
  };
}

/** The coefficients of x, y and z, and the constant. */
function parseSum(text: string): number[] {
  const sum = [0, 0, 0, 0];
  for (const term of text.split(/(?=[+-])/)) {
    const match = /^([+-]?)(?=[\d.xyz])([\d.]*)(?:\/(\d+))?([xyz]?)(?:\/(\d+))?$/.exec(term);
    if (match === null) return [NaN];
    const [, sign, digits, below = "1", letter, belowLetter = "1"] = match;
    const value = Number(sign + (digits || "1")) / Number(below) / Number(belowLetter);
    sum[letter ? "xyz".indexOf(letter) : 3] += value;
  }
  return sum;
}

/** Thirds and sixths are often printed as 0.333 and 0.1667. */
function snapFraction(value: number): number {
  const nearest = Math.round(24 * value) / 24;
  return Math.abs(value - nearest) < 7e-4 ? nearest : value;
}

/** The step between two fractional positions, less its whole cells. */
export function periodicStep(from: Vector3, to: Vector3): Vector3 {
  const step = addScaled(to, from, -1);
  return vectorFrom((axis) => step[axis] - Math.round(step[axis]));
}
