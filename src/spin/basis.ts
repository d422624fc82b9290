import { BravaisError } from "../core/errors.ts";
import { determinant, matrixFrom } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { scale } from "../core/vector.ts";
import { searchSymmetry } from "../structure/symmetry/search.ts";
import { ClusterFinder, type ClusterMove, type ClusterOrbit } from "./clusters.ts";
import {
  accumulate,
  couplingsOf,
  harmonicRotations,
  innerProduct,
  moveTensor,
  tensorSize,
} from "./coupling.ts";
import type { SpinBasis, SpinBasisFunction } from "./model.ts";
import { checkSystem, siteDegreeOf, type SpinSystem } from "./system.ts";

/** For each operation, the matrix that turns the harmonics of each degree. */
type Rotations = readonly (readonly Float64Array[])[];

/** The highest sum of degrees in a term, and the most entries of its tensor. */
export const MAX_DEGREE_SUM = 16;
export const MAX_TENSOR_SIZE = 2500;

const MAX_FUNCTIONS = 20_000;

/** Smaller entries of a unit tensor are rounding, and would only slow its evaluation. */
const NEGLIGIBLE = 1e-14;

/**
 * All the functions of a system's clusters that its space group and time reversal leave unchanged.
 * They are ordered by count of sites, extent, degrees and angular momentum.
 * @example buildSpinBasis(parseSpinSystem(bytes)).functions.length
 */
export function buildSpinBasis(system: SpinSystem, options: TaskOptions = {}): SpinBasis {
  checkSystem(system);
  const { structure, tolerance, isotropic, siteDegrees, clusters } = system;
  const maxDegree = Math.max(
    ...Object.values(siteDegrees),
    ...clusters.map((rule) => rule.maxDegreeSum),
    1,
  );
  if (maxDegree > MAX_DEGREE_SUM) {
    throw new BravaisError("too-large", `lmax and lsum may be at most ${MAX_DEGREE_SUM}`);
  }
  const symmetry = searchSymmetry(structure, tolerance);
  // Spins are axial vectors: an inversion leaves them alone.
  const rotations = symmetry.operations.map(({ rotation }) =>
    harmonicRotations(
      matrixFrom((row) => scale(rotation[row], Math.sign(determinant(rotation)))),
      maxDegree,
    ),
  );
  const finder = new ClusterFinder(system, symmetry);
  const orbits = [
    ...finder.orbits(1).map((orbit) => ({
      orbit,
      maxSum: siteDegreeOf(system, structure.species[orbit.classes[0].atoms[0]]),
    })),
    ...clusters.flatMap((rule, n) =>
      rule.maxDegreeSum < n + 2
        ? []
        : finder.orbits(n + 2, rule).map((orbit) => ({ orbit, maxSum: rule.maxDegreeSum })),
    ),
  ];

  const functions: SpinBasisFunction[] = [];
  orbits.forEach(({ orbit, maxSum }, done) => {
    for (const degrees of decorationsOf(orbit, maxSum)) {
      functions.push(...functionsOf(orbit, degrees, rotations, isotropic));
      if (functions.length <= MAX_FUNCTIONS) continue;
      const message = `the basis has over ${MAX_FUNCTIONS} functions; lower the cutoffs or lsum, or check that the tolerance finds the symmetry`;
      throw new BravaisError("too-large", message);
    }
    checkpoint(options, done + 1, orbits.length);
  });
  return { structure, tolerance, isotropic, translations: symmetry.translations, functions };
}

function placed(degrees: readonly number[], { places }: ClusterMove): number[] {
  return degrees.map((_, place) => degrees[places.indexOf(place)]);
}

/** The degrees of the sites, each at least 1, with an even sum; one list of those that are alike. */
function decorationsOf({ classes: [first] }: ClusterOrbit, maxSum: number): number[][] {
  const split = (sum: number, parts: number): number[][] =>
    parts === 1
      ? [[sum]]
      : Array.from({ length: sum - parts + 1 }, (_, n) =>
          split(sum - n - 1, parts - 1).map((rest) => [n + 1, ...rest]),
        ).flat();
  const decorations: number[][] = [];
  const seen = new Set<string>();
  for (let sum = 2; sum <= maxSum; sum += 2) {
    for (const degrees of split(sum, first.atoms.length)) {
      if (seen.has(degrees.join())) continue;
      for (const move of first.moves) seen.add(placed(degrees, move).join());
      decorations.push(degrees);
    }
  }
  return decorations;
}

function functionsOf(
  { classes, multiplicity }: ClusterOrbit,
  degrees: readonly number[],
  rotations: Rotations,
  isotropic: boolean,
): SpinBasisFunction[] {
  if (tensorSize(degrees) > MAX_TENSOR_SIZE) {
    const message = `a term with l = ${degrees.join(", ")} has over ${MAX_TENSOR_SIZE} entries; lower lsum`;
    throw new BravaisError("too-large", message);
  }
  const carry = (tensor: Float64Array, { operation, places }: ClusterMove) =>
    moveTensor(tensor, degrees, rotations[operation], places);
  const own = classes[0].moves.filter((move) => placed(degrees, move).join() === degrees.join());
  const project = (tensor: Float64Array) => {
    const mean = new Float64Array(tensor.length);
    for (const move of own) accumulate(mean, carry(tensor, move), 1 / own.length);
    return mean;
  };
  // A translation that keeps a set of atoms can still exchange their degrees, and a term's
  // translates are told apart by their atoms alone. So each order of the degrees is a term.
  const members = classes.flatMap(({ atoms, moves }) => {
    const distinct = new Map(moves.map((move) => [placed(degrees, move).join(), move]));
    return Array.from(distinct.values(), (move) => ({ atoms, move }));
  });
  // One over the root of the number of classes into which translations divide the orbit.
  const weight = Math.sqrt(new Set(own.map(({ operation }) => operation)).size / rotations.length);

  const highest = isotropic ? 0 : degrees.reduce((sum, degree) => sum + degree);
  return Array.from({ length: highest + 1 }, (_, angularMomentum) => {
    const candidates = couplingsOf(degrees).flatMap(({ total, tensors }) =>
      total === angularMomentum ? tensors : [],
    );
    return orthonormalRange(candidates.map(project)).map((tensor) => ({
      siteCount: degrees.length,
      angularMomentum,
      terms: members.map(({ atoms, move }) => ({
        atoms,
        degrees: placed(degrees, move),
        multiplicity,
        tensor: carry(tensor, move).map((value) =>
          Math.abs(value) < NEGLIGIBLE ? 0 : weight * value,
        ),
      })),
    }));
  }).flat();
}

/**
 * Gram-Schmidt on the columns of a projector, in order. The squares of what is left of them sum to
 * the dimensions still missing, so passing over columns that sum to under 0.1 loses none.
 */
function orthonormalRange(columns: readonly Float64Array[]): Float64Array[] {
  const range: Float64Array[] = [];
  for (const column of columns) {
    for (const unit of range) accumulate(column, unit, -innerProduct(unit, column));
    const square = innerProduct(column, column);
    if (square > 0.1 / columns.length) range.push(column.map((value) => value / Math.sqrt(square)));
  }
  return range;
}
