// Products of real harmonics, sorted by their total angular momentum.
// A tensor has one index m = −l … l for each site, the first fastest.

import type { Matrix3 } from "../core/matrix.ts";
import { addRun, dotRuns } from "../numeric/linear/rows.ts";

/** The 2L + 1 orthonormal tensors of one way to couple some degrees to a total L. */
export interface Coupling {
  /** The totals of the first two sites, the first three, and so on, short of all. */
  readonly path: readonly number[];
  readonly total: number;
  readonly tensors: readonly Float64Array[];
}

/** The Cartesian axis of each harmonic with l = 1. */
export const AXES_OF_DEGREE_ONE = [1, 2, 0] as const;

export const widthOf = (degree: number) => 2 * degree + 1;

export function tensorSize(degrees: readonly number[]): number {
  return degrees.reduce((size, degree) => size * widthOf(degree), 1);
}

export const innerProduct = (a: Float64Array, b: Float64Array) => dotRuns(a, 0, b, 0, a.length);

/** target += factor · source */
export function accumulate(target: Float64Array, source: Float64Array, factor: number): void {
  addRun(factor, source, 0, target, 0, source.length);
}

let known: Map<string, Coupling[]> | undefined;

/** Couples from left to right. Together the tensors are an orthonormal basis of all tensors. */
export function couplingsOf(degrees: readonly number[]): readonly Coupling[] {
  const key = degrees.join();
  const couplings = (known ??= new Map<string, Coupling[]>()).get(key) ?? couple(degrees);
  known.set(key, couplings);
  return couplings;
}

function couple(degrees: readonly number[]): Coupling[] {
  const last = degrees[degrees.length - 1];
  const width = widthOf(last);
  if (degrees.length === 1) {
    const unit = (m: number) => new Float64Array(width).fill(1, m, m + 1);
    return [{ path: [], total: last, tensors: Array.from({ length: width }, (_, m) => unit(m)) }];
  }
  const size = tensorSize(degrees.slice(0, -1));
  return couplingsOf(degrees.slice(0, -1)).flatMap((left) =>
    Array.from({ length: widthOf(Math.min(left.total, last)) }, (_, n) => {
      const total = Math.abs(left.total - last) + n;
      const tensors = realClebschGordan(left.total, last, total).map((pair) => {
        const tensor = new Float64Array(size * width);
        pair.forEach((value, at) => {
          const [a, b] = [at % left.tensors.length, Math.floor(at / left.tensors.length)];
          if (value !== 0) accumulate(tensor.subarray(b * size), left.tensors[a], value);
        });
        return tensor;
      });
      return { path: degrees.length > 2 ? [...left.path, left.total] : [], total, tensors };
    }),
  );
}

/** A real harmonic as a sum of complex ones with the Condon-Shortley sign: weight · i^power · Y_m. */
function complexParts(real: number): { m: number; weight: number; power: number }[] {
  if (real === 0) return [{ m: 0, weight: 1, power: 0 }];
  const [a, power] = [Math.abs(real), real < 0 ? -1 : 0];
  return [
    { m: a, weight: (-1) ** a * Math.SQRT1_2, power },
    { m: -a, weight: Math.sign(real) * Math.SQRT1_2, power },
  ];
}

/** For each M, a tensor. Their phase makes them real, with +e₁·e₂ and +e₁×e₂ for two vectors. */
function realClebschGordan(l1: number, l2: number, total: number): Float64Array[] {
  return Array.from({ length: widthOf(total) }, (_, index) =>
    new Float64Array(widthOf(l1) * widthOf(l2)).map((_, at) => {
      let value = 0;
      for (const first of complexParts((at % widthOf(l1)) - l1)) {
        for (const second of complexParts(Math.floor(at / widthOf(l1)) - l2)) {
          for (const { m, weight, power } of complexParts(index - total)) {
            const turns = power - first.power - second.power + total - l1 - l2;
            if (m !== first.m + second.m || turns % 2 !== 0) continue;
            const coefficient = clebschGordan(l1, first.m, l2, second.m, total);
            value += (-1) ** (turns / 2) * weight * first.weight * second.weight * coefficient;
          }
        }
      }
      return Math.abs(value) < 1e-14 ? 0 : value;
    }),
  );
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const factorials = (...numbers: number[]) => numbers.reduce((all, n) => all * factorial(n), 1);

/** ⟨l₁ m₁ l₂ m₂ | L, m₁ + m₂⟩ by Racah's sum: G. Racah, Phys. Rev. 62, 438 (1942). */
function clebschGordan(l1: number, m1: number, l2: number, m2: number, total: number): number {
  const excess = l1 + l2 - total;
  let sum = 0;
  for (let k = 0; k <= excess; k++) {
    const below = [
      k,
      excess - k,
      l1 - m1 - k,
      l2 + m2 - k,
      total - l2 + m1 + k,
      total - l1 - m2 + k,
    ];
    if (below.every((n) => n >= 0)) sum += (-1) ** k / factorials(...below);
  }
  const triangle =
    factorials(excess, total + l1 - l2, total - l1 + l2) / factorial(l1 + l2 + total + 1);
  const projections = factorials(
    total + m1 + m2,
    total - m1 - m2,
    l1 + m1,
    l1 - m1,
    l2 + m2,
    l2 - m2,
  );
  return sum * Math.sqrt(widthOf(total) * triangle * projections);
}

/**
 * For l = 0 … `maxDegree`, the matrix D with Y_l(Q e) = D Y_l(e), row after row. Each follows from
 * the one before, since degree l is the highest part of degrees l − 1 and 1.
 */
export function harmonicRotations(rotation: Matrix3, maxDegree: number): Float64Array[] {
  const first = AXES_OF_DEGREE_ONE.flatMap((a) => AXES_OF_DEGREE_ONE.map((b) => rotation[a][b]));
  const matrices: Float64Array[] = [Float64Array.of(1), Float64Array.from(first)];
  for (let l = 2; l <= maxDegree; l++) {
    const { tensors } = couplingsOf([l - 1, 1])[2];
    const turned = tensors.map((tensor) => moveTensor(tensor, [l - 1, 1], matrices, [0, 1]));
    matrices.push(Float64Array.from(tensors.flatMap((a) => turned.map((b) => innerProduct(a, b)))));
  }
  return matrices;
}

/**
 * Turns each index by the matrix of its degree, and makes index k the index `places[k]`.
 */
export function moveTensor(
  tensor: Float64Array,
  degrees: readonly number[],
  matrices: readonly Float64Array[],
  places: readonly number[],
): Float64Array {
  let current = tensor;
  let stride = 1;
  for (const degree of degrees) {
    const [width, matrix] = [widthOf(degree), matrices[degree]];
    const next = new Float64Array(tensor.length);
    for (let at = 0; at < tensor.length; at++) {
      if (current[at] === 0) continue;
      const m = Math.floor(at / stride) % width;
      for (let n = 0; n < width; n++)
        next[at + (n - m) * stride] += matrix[n * width + m] * current[at];
    }
    current = next;
    stride *= width;
  }
  const strides = places.map((place) => tensorSize(degrees.filter((_, k) => places[k] < place)));
  const moved = new Float64Array(tensor.length);
  for (let at = 0; at < tensor.length; at++) {
    let to = 0;
    for (
      let k = 0, rest = at;
      k < degrees.length;
      rest = Math.floor(rest / widthOf(degrees[k++]))
    ) {
      to += (rest % widthOf(degrees[k])) * strides[k];
    }
    moved[to] = current[at];
  }
  return moved;
}
