import { checkArgument } from "../../core/errors.ts";
import { indices } from "../../core/strided.ts";
import { norm, normalize, type Vector3 } from "../../core/vector.ts";
import { symmetricEigen } from "../../numeric/linear/eigen.ts";

/** A modulus of a polycrystal: its upper bound, its lower bound and their mean. */
export interface VoigtReussHill {
  readonly voigt: number;
  readonly reuss: number;
  readonly hill: number;
}

/** If the crystal is unstable, all but the Voigt averages are NaN. */
export interface ElasticModuli {
  readonly bulkModulusGPa: VoigtReussHill;
  readonly shearModulusGPa: VoigtReussHill;
  /** From the Hill averages. */
  readonly youngsModulusGPa: number;
  readonly poissonRatio: number;
  /** The universal index, 5 G_V/G_R + K_V/K_R − 6, which is 0 for an isotropic solid. */
  readonly anisotropy: number;
  /** The inverse of the stiffness, 6×6. */
  readonly compliancePerGPa: readonly (readonly number[])[];
  /** Of the stiffness matrix, rising. */
  readonly eigenvaluesGPa: readonly number[];
  /** Whether all of them are positive (Born's criterion). */
  readonly stable: boolean;
  readonly warnings: readonly string[];
}

/** The share of the largest constant by which Cᵢⱼ and Cⱼᵢ may differ without a warning. */
const ASYMMETRY = 0.01;

/** An eigenvalue below this share of the largest is zero within the error of any calculation. */
const SOFT = 1e-6;

/**
 * The moduli of a polycrystal from the stiffness of its grains.
 * @param stiffnessGPa - 6×6, in the order xx yy zz yz xz xy. OUTCAR has another order, and kbar.
 * @see R. Hill, Proc. Phys. Soc. A 65, 349 (1952)
 * @see S. I. Ranganathan and M. Ostoja-Starzewski, Phys. Rev. Lett. 101, 055504 (2008)
 */
export function elasticModuli(stiffnessGPa: readonly ArrayLike<number>[]): ElasticModuli {
  const given = Array.from(stiffnessGPa, (row) => Array.from(row));
  checkArgument(
    given.length === 6 && given.every((row) => row.length === 6 && row.every(Number.isFinite)),
    "the stiffness must be six rows of six finite numbers",
  );
  const stiffness = symmetrised(given);
  const { values, vectors } = symmetricEigen(Float64Array.from(stiffness.flat()), 6);
  const stable = values[0] > SOFT * Math.abs(values[5]);
  const six = indices(6);
  const inverseAt = (i: number, j: number) =>
    six.reduce((total, n) => total + (vectors[6 * n + i] * vectors[6 * n + j]) / values[n], 0);
  const compliance = six.map((i) => six.map((j) => (stable ? inverseAt(i, j) : NaN)));

  const [c, s] = [sumsOf(stiffness), sumsOf(compliance)];
  const bulk = averageOf((c.normal + 2 * c.cross) / 9, 1 / (s.normal + 2 * s.cross));
  const shear = averageOf(
    (c.normal - c.cross + 3 * c.shear) / 15,
    15 / (4 * s.normal - 4 * s.cross + 3 * s.shear),
  );
  const skew = Math.max(...six.flatMap((i) => six.map((j) => given[i][j] - given[j][i])));
  const warnings = [];
  if (!stable)
    warnings.push(
      `the crystal is unstable: its stiffness has the eigenvalue ${values[0].toPrecision(3)} GPa`,
    );
  if (skew > ASYMMETRY * Math.max(...given.flat().map(Math.abs)))
    warnings.push(
      `the stiffness differs from its transpose by ${skew.toPrecision(2)} GPa; their mean is used`,
    );
  return {
    bulkModulusGPa: bulk,
    shearModulusGPa: shear,
    youngsModulusGPa: (9 * bulk.hill * shear.hill) / (3 * bulk.hill + shear.hill),
    poissonRatio: (3 * bulk.hill - 2 * shear.hill) / (6 * bulk.hill + 2 * shear.hill),
    anisotropy: (5 * shear.voigt) / shear.reuss + bulk.voigt / bulk.reuss - 6,
    compliancePerGPa: compliance,
    eigenvaluesGPa: [...values],
    stable,
    warnings,
  };
}

/** Young's modulus of the single crystal along a Cartesian direction; NaN if it is unstable. */
export function youngsModulusGPaAlong(
  { compliancePerGPa }: ElasticModuli,
  direction: Vector3,
): number {
  checkArgument(norm(direction) > 0, `${String(direction)} is no direction`);
  const [x, y, z] = normalize(direction);
  const load = [x * x, y * y, z * z, y * z, x * z, x * y];
  const strains = compliancePerGPa.map((row) => row.reduce((all, s, j) => all + s * load[j], 0));
  return 1 / strains.reduce((all, strain, i) => all + strain * load[i], 0);
}

export function symmetrised(matrix: readonly (readonly number[])[]): number[][] {
  return matrix.map((row, i) => row.map((value, j) => (value + matrix[j][i]) / 2));
}

function sumsOf(m: readonly (readonly number[])[]) {
  return {
    normal: m[0][0] + m[1][1] + m[2][2],
    cross: m[0][1] + m[0][2] + m[1][2],
    shear: m[3][3] + m[4][4] + m[5][5],
  };
}

const averageOf = (voigt: number, reuss: number) => ({ voigt, reuss, hill: (voigt + reuss) / 2 });
