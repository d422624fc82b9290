// The spin-cluster expansion, E = j₀ + Σ j_ν Φ_ν: R. Drautz and M. Fähnle, Phys. Rev. B 69, 104404 (2004).

import { checkArgument } from "../core/errors.ts";
import type { Structure } from "../structure/structure.ts";

/**
 * multiplicity · Σ_m tensor[m₁ … mₙ] Π_k Y(l_k, m_k) at the spin of atom k, for real harmonics with
 * a mean square of 1. It stands for itself and for each other set of atoms that a translation makes.
 */
export interface SpinTerm {
  readonly atoms: readonly number[];
  /** The l of each atom. */
  readonly degrees: readonly number[];
  /** How many bonds, or clusters, of the crystal these atoms stand for in the supercell. */
  readonly multiplicity: number;
  /** Each index runs through m = −l … l, the first fastest. For l = 1 that is y, z, x. */
  readonly tensor: Float64Array;
}

/** One Φ_ν: a sum of terms that has the symmetry of the crystal. */
export interface SpinBasisFunction {
  /** The atoms in each term. */
  readonly siteCount: number;
  /** 0 for an isotropic function. Of two vectors, 1 is the Dzyaloshinskii-Moriya kind. */
  readonly angularMomentum: number;
  readonly terms: readonly SpinTerm[];
}

/** The functions in which the energy of one supercell is expanded. */
export interface SpinBasis {
  readonly structure: Structure;
  /** Of the symmetry search, in Å. */
  readonly tolerance: number;
  readonly isotropic: boolean;
  /** For each pure translation of the supercell, the atom to which it takes each atom. */
  readonly translations: readonly Int32Array[];
  readonly functions: readonly SpinBasisFunction[];
}

/** The energy of a supercell as a function of the directions of its spins. */
export interface SpinModel {
  readonly basis: SpinBasis;
  /** j₀ in eV: the mean over all directions. */
  readonly referenceEnergy: number;
  /** j_ν in eV, one for each basis function. */
  readonly coefficients: Float64Array;
}

export function checkModel(model: SpinModel): void {
  const { basis, coefficients } = Object(model) as Partial<SpinModel>;
  checkArgument(
    basis !== undefined && coefficients !== undefined,
    "expected a spin model: that of parseSpinModel, or the field `model` of a fit",
  );
  checkArgument(
    coefficients.length === basis.functions.length,
    `${basis.functions.length} basis functions need as many coefficients, not ${coefficients.length}`,
  );
  checkArgument(
    Number.isFinite(model.referenceEnergy) && coefficients.every(Number.isFinite),
    "the model's coefficients must be finite",
  );
}

/** Makes a function that lists a cluster's translates, flat: the first of each set of atoms. */
export function translatesIn({
  translations,
}: SpinBasis): (atoms: readonly number[]) => Int32Array {
  const known = new Map<string, Int32Array>();
  const list = (atoms: readonly number[]) => {
    // Two translations give one set if they differ by one that keeps the cluster.
    const alike = translations.filter((t) => atoms.every((atom) => atoms.includes(t[atom])));
    const anchors = alike.map((t) => t[atoms[0]]);
    const isListed = new Uint8Array(translations[0].length);
    const flat = new Int32Array((atoms.length * translations.length) / alike.length);
    let at = 0;
    for (const translation of translations) {
      if (isListed[translation[atoms[0]]]) continue;
      for (const anchor of anchors) isListed[translation[anchor]] = 1;
      for (const atom of atoms) flat[at++] = translation[atom];
    }
    return flat;
  };
  return (atoms) => {
    const key = atoms.join();
    const flat = known.get(key) ?? list(atoms);
    known.set(key, flat);
    return flat;
  };
}
