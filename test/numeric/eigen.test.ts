import { EigenvalueDecomposition, Matrix, pseudoInverse, solve, SVD } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/core/random.ts";
import {
  hermitianEigen,
  hermitianEigenvalues,
  symmetricEigen,
  symmetricEigenvalues,
} from "../../src/numeric/linear/eigen.ts";
import { leastSquares } from "../../src/numeric/linear/least-squares.ts";

const random = new Random(1);
const normal = (rows, columns) =>
  Matrix.from1DArray(rows, columns, random.fillNormal(new Float64Array(rows * columns)));
const flat = (matrix) => Float64Array.from(matrix.to1DArray());
const square = (values, size) => Matrix.from1DArray(size, size, values);
const distance = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
const plusTranspose = (a, sign = 1) => Matrix.add(a, a.transpose().mul(sign));
const gram = (a) => a.mmul(a.transpose());

describe("the symmetric eigenproblem", () => {
  test.each([
    ["1×1", new Matrix([[-3]])],
    ["2×2", plusTranspose(normal(2, 2))],
    ["random", plusTranspose(normal(41, 41))],
    ["zero", Matrix.zeros(4, 4)],
    ["diagonal", Matrix.diag([3, 1, 1, -2, 0])],
    ["all ones", Matrix.ones(30, 30)],
    ["low-rank", gram(normal(40, 3))],
    [
      "graded",
      gram(Matrix.diag(Array.from({ length: 20 }, (_, i) => 9 ** -i)).mmul(normal(20, 20))),
    ],
  ])("a %s matrix has ml-matrix's values and orthonormal vectors that rebuild it", (_, a) => {
    const size = a.rows;
    const { values, vectors } = symmetricEigen(flat(a), size);
    const oracle = new EigenvalueDecomposition(a, { assumeSymmetric: true }).realEigenvalues;
    expect(distance(values, oracle)).toBeLessThan(1e-12);
    expect(symmetricEigenvalues(flat(a), size)).toEqual(values);
    const v = square(vectors, size);
    expect(distance(flat(gram(v)), flat(Matrix.eye(size)))).toBeLessThan(1e-13);
    const rebuilt = v.transpose().mmul(Matrix.diag(Array.from(values)).mmul(v));
    expect(distance(flat(rebuilt), flat(a))).toBeLessThan(1e-12);
  });

  test.each([1e-200, 1e200])("entries of %d neither overflow nor vanish", (scale) => {
    const matrix = Float64Array.of(2, 1, 1, 2).map((value) => value * scale);
    const values = symmetricEigenvalues(matrix, 2).map((value) => value / scale);
    expect(distance(values, [1, 3])).toBeLessThan(1e-14);
  });

  test("NaN and a wrong size are errors", () => {
    expect(() => symmetricEigen(Float64Array.of(1, NaN, NaN, 1), 2)).toThrow("not finite");
    expect(() => symmetricEigen(new Float64Array(3), 2)).toThrow("not 2×2");
  });
});

describe("the Hermitian eigenproblem", () => {
  test.each([
    ["random", plusTranspose(normal(23, 23)), plusTranspose(normal(23, 23), -1)],
    ["real and degenerate", Matrix.ones(6, 6), Matrix.zeros(6, 6)],
    ["imaginary", Matrix.zeros(5, 5), plusTranspose(normal(5, 5), -1)],
    ["diagonal", Matrix.diag([2, 1, 2]), Matrix.zeros(3, 3)],
  ])("a %s matrix is rebuilt from its unitary vectors", (_, re, im) => {
    const size = re.rows;
    const { values, real, imaginary } = hermitianEigen(flat(re), flat(im), size);
    expect(hermitianEigenvalues(flat(re), flat(im), size)).toEqual(values);
    const [x, y] = [square(real, size), square(imaginary, size)];
    const expectSum = (weights, wantedRe, wantedIm) => {
      const form = (p, q) => p.transpose().mmul(weights).mmul(q);
      expect(distance(flat(form(x, x).add(form(y, y))), flat(wantedRe))).toBeLessThan(1e-12);
      expect(distance(flat(form(y, x).sub(form(x, y))), flat(wantedIm))).toBeLessThan(1e-12);
    };
    expectSum(Matrix.diag(Array.from(values)), re, im);
    expectSum(Matrix.eye(size), Matrix.eye(size), Matrix.zeros(size, size));
  });
});

describe("least squares", () => {
  test.each([
    ["tall", normal(300, 17), 17],
    ["wide", normal(5, 12), 5],
    ["dependent", normal(200, 6).mmul(normal(6, 15)), 6],
  ])("%s equations get the pseudoinverse's solution", (_, a, rank) => {
    const b = normal(a.rows, 1);
    const found = leastSquares(flat(a), a.columns, flat(b));
    expect(found.rank).toBe(rank);
    const { diagonal } = new SVD(a, { autoTranspose: true });
    expect(distance(found.singularValues.slice(0, rank), diagonal)).toBeLessThan(1e-11);
    expect(distance(found.solution, flat(pseudoInverse(a, 1e-9).mmul(b)))).toBeLessThan(1e-12);
    const images = a.mmul(square(found.vectors, a.columns).transpose());
    const lengths = Array.from(found.solution, (_, k) => Math.hypot(...images.getColumn(k)));
    expect(distance(lengths, found.singularValues)).toBeLessThan(1e-11);
  });

  test("a ridge gives the solution of (AᵀA + λ) x = Aᵀb", () => {
    const [a, b] = [normal(30, 8), normal(30, 1)];
    const wanted = solve(gram(a.transpose()).add(Matrix.eye(8).mul(2.5)), a.transpose().mmul(b));
    const { solution } = leastSquares(flat(a), 8, flat(b), { ridge: 2.5 });
    expect(distance(solution, flat(wanted))).toBeLessThan(1e-13);
  });

  test("Läuchli's matrix, whose normal equations are singular in doubles, is solved", () => {
    const rows = Float64Array.of(1, 1, 1e-9, 0, 0, 1e-9);
    const { solution, rank } = leastSquares(rows, 2, Float64Array.of(3, 1e-9, 2e-9));
    expect(rank).toBe(2);
    expect(distance(solution, [1, 2])).toBeLessThan(1e-6);
  });

  test("zeros have rank 0, and NaN is an error", () => {
    const zero = leastSquares(new Float64Array(4), 2, Float64Array.of(1, 1));
    expect([zero.rank, ...zero.solution]).toEqual([0, 0, 0]);
    expect(() => leastSquares(Float64Array.of(NaN), 1, Float64Array.of(1))).toThrow("not finite");
    expect(() => leastSquares(Float64Array.of(1), 1, Float64Array.of(NaN))).toThrow("not finite");
  });
});
