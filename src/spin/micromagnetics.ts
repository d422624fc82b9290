import { matrixFromFlat, transform, type Matrix3 } from "../core/matrix.ts";
import {
  addScaled,
  dot,
  norm,
  normalize,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../core/vector.ts";
import { symmetricEigen } from "../numeric/linear/eigen.ts";
import { primitiveAtoms } from "./clusters.ts";
import { checkModel, type SpinModel } from "./model.ts";
import {
  isBilinear,
  pairWarnings,
  pairsAround,
  type PairInteraction,
  type PairOptions,
} from "./pairs.ts";

/** A flat spiral, in which the spin at r is turned by the angle q·r about an axis, right-handed. */
export interface SpinSpiral {
  /** 2π/|q|, in Å. */
  readonly period: number;
  /** q, in 1/Å. */
  readonly waveVector: Vector3;
  /** A unit vector: along q for a helix, across it for a cycloid. */
  readonly axis: Vector3;
  /** In eV per primitive cell, from that of parallel spins. */
  readonly energy: number;
}

/** The energy per primitive cell of slowly turning spins: −Σ A_ab ∂_a e·∂_b e + Σ S_ab (e × ∂_b e)_a. */
export interface Micromagnetics {
  /** A = ¼ Σ J r r, in eV·Å², with Magesty's sign: it is negative for a ferromagnet. */
  readonly stiffness: Matrix3;
  /** S = ½ Σ D r, in eV·Å. */
  readonly spiralization: Matrix3;
  /** V, in Å³. */
  readonly primitiveVolume: number;
  /** −A/V, the exchange constant of micromagnetic programs: positive for a ferromagnet. */
  readonly stiffnessPicojoulesPerMetre: Matrix3;
  /** S/V */
  readonly spiralizationMillijoulesPerSquareMetre: Matrix3;
  /** 4π |A_aa/S_aa| in Å, of a helix along x, y and z. Infinity if S_aa is 0; NaN if A_aa is not negative. */
  readonly helixPeriods: Vector3;
  /** The lowest of all flat spirals. Absent if S is 0 or the stiffness is not that of a ferromagnet. */
  readonly spiral: SpinSpiral | undefined;
  readonly warnings: readonly string[];
}

/** One eV/Å in pJ/m, and one eV/Å² in mJ/m². */
const PICOJOULES_PER_METRE = 1602.176634;
const MILLIJOULES_PER_SQUARE_METRE = 16021.76634;

/** A sum that is a smaller share of its terms is zero by symmetry, but for the positions' last digits. */
const CANCELLED = 1e-6;

/**
 * Exchange stiffness and spiralization about the parallel state, from J and D alone.
 * @example micromagnetics(model).stiffnessPicojoulesPerMetre[0][0]
 */
export function micromagnetics(
  model: SpinModel,
  options: Pick<PairOptions, "cutoff"> = {},
): Micromagnetics {
  checkModel(model);
  const { structure, translations } = model.basis;
  const pairs = pairsAround(model, primitiveAtoms(translations), options.cutoff);
  const [a, s] = [new Float64Array(9), new Float64Array(9)];
  let [sizeOfA, sizeOfS] = [0, 0];
  for (const { exchange, dzyaloshinskiiMoriya: d, bonds } of pairs) {
    for (const r of bonds) {
      for (let n = 0; n < 9; n++) {
        a[n] += (exchange * r[Math.floor(n / 3)] * r[n % 3]) / 4;
        s[n] += (d[Math.floor(n / 3)] * r[n % 3]) / 2;
      }
      sizeOfA += (Math.abs(exchange) * dot(r, r)) / 4;
      sizeOfS += ((norm(d) + CANCELLED * Math.abs(exchange)) * norm(r)) / 2;
    }
  }
  const [leastA, leastS] = [CANCELLED * sizeOfA, CANCELLED * sizeOfS];
  const [stiffness, spiralization] = [matrixFromFlat(a), matrixFromFlat(s)];
  const volume = structure.lattice.volume / translations.length;
  const principal = symmetricEigen(a, 3);
  const isStable = principal.values[2] <= leastA;
  const spiral =
    isStable && s.some((value) => Math.abs(value) > leastS)
      ? lowestSpiral(principal, spiralization, leastA)
      : undefined;

  const warnings = pairWarnings(
    model,
    pairs,
    (term) => isBilinear(term) || term.atoms.length === 1,
  );
  if (pairs.length === 0) warnings.push("there is no bilinear pair interaction to sum");
  if (!isStable || hasOpposedAtom(pairs)) {
    warnings.push(
      "parallel spins are not stable in this model, so these are not the constants of its ground state",
    );
  }
  if (structure.periodic.includes(false)) {
    warnings.push(
      "the cell has an open axis, so the values per volume depend on its arbitrary length",
    );
  }
  if (
    spiral &&
    pairs.some(({ bonds }) => bonds.some((r) => Math.abs(dot(spiral.waveVector, r)) > 1))
  ) {
    warnings.push("the spiral turns by over a radian within one bond, so its period is only rough");
  }
  return {
    stiffness,
    spiralization,
    primitiveVolume: volume,
    stiffnessPicojoulesPerMetre: matrixFromFlat(
      a.map((value) => (-PICOJOULES_PER_METRE * value) / volume),
    ),
    spiralizationMillijoulesPerSquareMetre: matrixFromFlat(
      s.map((value) => (MILLIJOULES_PER_SQUARE_METRE * value) / volume),
    ),
    helixPeriods: vectorFrom((axis) => {
      if (!(a[4 * axis] < -leastA)) return NaN;
      return Math.abs(s[4 * axis]) > leastS
        ? 4 * Math.PI * Math.abs(a[4 * axis] / s[4 * axis])
        : Infinity;
    }),
    spiral,
    warnings,
  };
}

/** Whether some atom's bonds together would turn it against the others. */
function hasOpposedAtom(pairs: readonly PairInteraction[]): boolean {
  const totals = new Map<number, number>();
  for (const {
    atoms: [atom],
    exchange,
    bonds,
  } of pairs) {
    totals.set(atom, (totals.get(atom) ?? 0) + exchange * bonds.length);
  }
  return [...totals.values()].some((total) => total > 0);
}

/**
 * About an axis u, the energy −q·A·q + u·S·q is least at q = ½ A⁻¹ Sᵀ u, where it is ¼ u·S A⁻¹ Sᵀ·u.
 * Directions with no stiffness, such as across a film, have no bonds and are left out.
 */
function lowestSpiral(
  principal: ReturnType<typeof symmetricEigen>,
  spiralization: Matrix3,
  leastStiffness: number,
): SpinSpiral | undefined {
  const waveVectorOf = (axis: Vector3) =>
    principal.values.reduce<Vector3>(
      (q, value, n) => {
        const direction = vectorAt(principal.vectors, n);
        const pull = dot(transform(axis, spiralization), direction);
        return value < -leastStiffness ? addScaled(q, direction, pull / (2 * value)) : q;
      },
      [0, 0, 0],
    );
  const form = new Float64Array(9).map((_, n) => {
    const unit = vectorFrom((axis) => Number(axis === n % 3));
    return dot(spiralization[Math.floor(n / 3)], waveVectorOf(unit)) / 2;
  });
  const { values, vectors } = symmetricEigen(form, 3);
  if (!(values[0] < 0)) return undefined;
  // Where several axes are equally good, as in a cubic crystal, take that nearest to z, x or y.
  const lowest = [0, 1, 2]
    .filter((n) => values[n] < (1 - CANCELLED) * values[0])
    .map((n) => vectorAt(vectors, n));
  const nearest = [2, 0, 1].map((k) =>
    lowest.reduce<Vector3>((sum, u) => addScaled(sum, u, u[k]), [0, 0, 0]),
  );
  const axis = normalize(nearest.find((u) => norm(u) > 0.5) ?? lowest[0]);
  const waveVector = waveVectorOf(axis);
  return { period: (2 * Math.PI) / norm(waveVector), waveVector, axis, energy: values[0] };
}
