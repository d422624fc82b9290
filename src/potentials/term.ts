// How a force kernel plugs into the Verlet list.

import type { SiteList } from "../structure/sites.ts";

/** Four numbers for each site of a list. They may be views of a WebAssembly memory. */
export interface SiteArrays {
  /** The caller writes x, y and z in Å before each run, and leaves the fourth number alone. */
  readonly positions: Float64Array;
  /** The caller clears them; the kernel adds a force in eV/Å and an energy in eV. */
  readonly forces: Float64Array;
}

/**
 * Computes forces on sites. It sees no cell: a bond is the difference of two sites' positions, and
 * the caller adds up each atom's images and takes the stress from Σ x ⊗ F over the sites.
 */
export interface ForceKernel {
  /**
   * Takes a new list, whose pairs may be beyond the cutoff. On threads, its centres are only some
   * of the atoms.
   * @param types - By atom (not by site), the index into the term's `species`.
   */
  load(list: SiteList, types: Int32Array): SiteArrays;
  /** A first pass, if forces depend on densities: adds what the list's pairs give to each atom's. */
  readonly addDensities?: (byAtom: Float64Array) => void;
  /**
   * Adds the forces and energies of all centres, the first `atomCount` sites. Returns warnings.
   * @param densities - By atom, from the first pass over the lists of all threads.
   */
  run(densities: Float64Array): readonly string[];
}

/** A part of the energy that depends on the atoms within a cutoff. */
export interface Term {
  /** All that defines the term, as data that `structuredClone` copies. */
  readonly model: { readonly kind: string };
  /** In the order of the kernel's types. Without it every atom is of type 0. */
  readonly species: readonly string[] | undefined;
  /** Sets of species that must not all be in one structure, since parameters for them are lacking. */
  readonly gaps?: readonly (readonly string[])[] | undefined;
  /** In Å. */
  readonly cutoff: number;
  /** Whether a pair is listed under one of its atoms or under both. */
  readonly list: "half" | "full";
  /** Whether the first call looks for two atoms in one place, and fails if there are. */
  readonly refusesOverlap?: boolean | undefined;
  readonly createKernel: () => ForceKernel;
}
