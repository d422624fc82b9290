// The bilinear part of a spin model, bond by bond.

import { checkArgument } from "../core/errors.ts";
import { matrixFrom, matrixFromFlat, type Matrix3 } from "../core/matrix.ts";
import { suggest } from "../core/suggest.ts";
import { norm, vectorFrom, type Vector3 } from "../core/vector.ts";
import { checkAtoms } from "../structure/structure.ts";
import { compareLists, primitiveAtoms } from "./clusters.ts";
import { AXES_OF_DEGREE_ONE } from "./coupling.ts";
import { CUTOFF_SLACK, PairImages, slackOf } from "./images.ts";
import { checkModel, translatesIn, type SpinModel, type SpinTerm } from "./model.ts";
import { speciesOf } from "./system.ts";

/**
 * Each bond between atoms i and j adds, once, e_iᵀ W e_j = J e_i·e_j + D·(e_i × e_j) + e_iᵀ Γ e_j
 * to the energy. For H = −Σ_{i≠j} J′ e_i·e_j, which counts bonds twice, J′ = −J/2.
 */
export interface PairInteraction {
  readonly atoms: readonly [number, number];
  /** In Å. */
  readonly distance: number;
  /** From i to each nearest image of j, in Å. The supercell tells only their mean interaction. */
  readonly bonds: readonly Vector3[];
  /** W, in eV. */
  readonly tensor: Matrix3;
  /** J, in eV. It is negative for a ferromagnet. */
  readonly exchange: number;
  /** D, in eV. */
  readonly dzyaloshinskiiMoriya: Vector3;
  /** Γ, symmetric and traceless, in eV. */
  readonly anisotropy: Matrix3;
  readonly warnings: readonly string[];
}

export interface PairOptions {
  /** Lists every pair of this atom, not one of each kind. */
  readonly atom?: number | undefined;
  /** Leaves out longer bonds, in Å. */
  readonly cutoff?: number | undefined;
  /** Keeps only the pairs of these two species, in either order. */
  readonly species?: readonly [string, string] | undefined;
}

/** In Å. An image that is only this much farther than the nearest interacts about as strongly. */
const NEARLY_AS_NEAR = 0.05;

export const isBilinear = ({ degrees }: SpinTerm) =>
  degrees.length === 2 && degrees[0] === 1 && degrees[1] === 1;

/**
 * The interaction of two atoms of the supercell; zero if the model has no term for them.
 * @example 1000 * pairInteraction(model, 0, 1).exchange // meV
 */
export function pairInteraction(model: SpinModel, first: number, second: number): PairInteraction {
  checkModel(model);
  const { structure } = model.basis;
  checkAtoms(structure, [first, second]);
  checkArgument(first !== second, "a pair needs two different atoms");
  return (
    pairsAround(model, [first]).find(({ atoms }) => atoms[1] === second) ??
    interactionOf(model, new PairImages(structure), emptySum(first, second))
  );
}

/**
 * One pair of each kind that symmetry tells apart, the nearest first.
 * @example pairInteractions(model).map(({ distance, exchange }) => [distance, exchange])
 */
export function pairInteractions(model: SpinModel, options: PairOptions = {}): PairInteraction[] {
  checkModel(model);
  const { atom, cutoff, species } = options;
  const { structure, translations } = model.basis;
  if (atom !== undefined) checkAtoms(structure, [atom]);
  const names = speciesOf(structure);
  for (const name of species ?? []) {
    checkArgument(names.includes(name), `"${name}" is no species here. ${suggest(name, names)}`);
  }
  const sums = sumsAround(model, atom === undefined ? primitiveAtoms(translations) : [atom]).filter(
    ({ atoms }) => {
      const own = atoms.map((end) => structure.species[end]).sort();
      return species === undefined || String(own) === String([...species].sort());
    },
  );
  if (atom !== undefined) return interactionsOf(model, sums, cutoff);
  const listed = new Set<number>();
  const firstOfEachKind = sums.filter(({ functions }) => {
    const isNew = !functions.some((index) => listed.has(index));
    for (const index of functions) listed.add(index);
    return isNew;
  });
  return interactionsOf(model, firstOfEachKind, cutoff);
}

/** Every pair that begins at one of these atoms, the nearest first. */
export function pairsAround(
  model: SpinModel,
  centres: readonly number[],
  cutoff?: number,
): PairInteraction[] {
  return interactionsOf(model, sumsAround(model, centres), cutoff);
}

interface PairSum {
  readonly atoms: readonly [number, number];
  /** W times the multiplicity, row after row: the energy of all the pair's bonds. */
  readonly total: Float64Array;
  readonly functions: number[];
  multiplicity?: number;
}

function emptySum(first: number, second: number): PairSum {
  return { atoms: [first, second], total: new Float64Array(9), functions: [] };
}

function sumsAround({ basis, coefficients }: SpinModel, centres: readonly number[]): PairSum[] {
  const translates = translatesIn(basis);
  const isCentre = new Set(centres);
  const sums = new Map<number, PairSum>();
  basis.functions.forEach(({ terms }, index) => {
    for (const { atoms, tensor, multiplicity } of terms.filter(isBilinear)) {
      translates(atoms).forEach((atom, at, ends) => {
        if (!isCentre.has(atom)) return;
        const [other, isReversed] = [ends[at ^ 1], at % 2 === 1];
        const key = atom * basis.structure.atomCount + other;
        const sum = sums.get(key) ?? emptySum(atom, other);
        tensor.forEach((value, n) => {
          const [a, b] = [AXES_OF_DEGREE_ONE[n % 3], AXES_OF_DEGREE_ONE[Math.floor(n / 3)]];
          // Each harmonic is √3 times a component.
          sum.total[isReversed ? 3 * b + a : 3 * a + b] +=
            3 * multiplicity * coefficients[index] * value;
        });
        sum.functions.push(index);
        sum.multiplicity = multiplicity;
        sums.set(key, sum);
      });
    }
  });
  return [...sums.values()].sort((a, b) => compareLists(a.atoms, b.atoms));
}

function interactionsOf(model: SpinModel, sums: readonly PairSum[], cutoff = Infinity) {
  checkArgument(cutoff > 0, `the cutoff must be positive, not ${cutoff}`);
  const images = new PairImages(model.basis.structure);
  return sums
    .filter(({ atoms }) => images.distance(...atoms) <= cutoff + CUTOFF_SLACK)
    .map((sum) => interactionOf(model, images, sum))
    .sort((a, b) => Math.round(a.distance * 1e6) - Math.round(b.distance * 1e6));
}

function interactionOf({ basis }: SpinModel, images: PairImages, sum: PairSum): PairInteraction {
  const { atoms, total } = sum;
  const slack = slackOf(basis.tolerance);
  const near = images.within(...atoms, Math.max(slack, NEARLY_AS_NEAR));
  const { multiplicity = images.within(...atoms, slack).length } = sum;
  const bonds = near.slice(0, Math.max(1, multiplicity));
  const warnings = [];
  if (near.length > multiplicity) {
    warnings.push(
      `some pairs have further images within ${NEARLY_AS_NEAR} Å of the nearest, and the nearest bond holds the interaction of them all; symmetrise the structure or raise the tolerance`,
    );
  } else if (near.length < multiplicity) {
    warnings.push(
      "some pairs have fewer nearest images than their multiplicity, and these share the interaction",
    );
  }
  const w = matrixFromFlat(total.map((value) => value / bonds.length));
  const exchange = (w[0][0] + w[1][1] + w[2][2]) / 3;
  return {
    atoms,
    distance: norm(bonds[0]),
    bonds,
    tensor: w,
    exchange,
    dzyaloshinskiiMoriya: vectorFrom(
      (a) => (w[(a + 1) % 3][(a + 2) % 3] - w[(a + 2) % 3][(a + 1) % 3]) / 2,
    ),
    anisotropy: matrixFrom((a) =>
      vectorFrom((b) => (w[a][b] + w[b][a]) / 2 - (a === b ? exchange : 0)),
    ),
    warnings,
  };
}

/** What is doubtful about some pairs, and whether the model has terms that `isUsed` leaves out. */
export function pairWarnings(
  { basis, coefficients }: SpinModel,
  pairs: readonly PairInteraction[],
  isUsed: (term: SpinTerm) => boolean,
): string[] {
  const ignored = basis.functions.filter(
    ({ terms }, n) => coefficients[n] !== 0 && !terms.every(isUsed),
  );
  return [
    ...new Set(pairs.flatMap(({ warnings }) => warnings)),
    ...(ignored.length > 0
      ? [
          `${ignored.length} of the model's ${coefficients.length} functions are of higher order, and were left out`,
        ]
      : []),
  ];
}
