import type { TaskOptions } from "../core/progress.ts";
import type { Vector3 } from "../core/vector.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import type { Valences } from "./valences.ts";

export const BADER_METHODS = ["weight", "neargrid", "ongrid"] as const;

/**
 * - `weight` shares the points on a boundary between basins, and converges fastest.
 * - `neargrid` gives each point to the maximum that its gradient path reaches. It is the default of
 *   Henkelman's program.
 * - `ongrid` follows the steepest of 26 neighbours. Its bias stays however fine the grid is.
 */
export type BaderMethod = (typeof BADER_METHODS)[number];

export interface BaderOptions extends TaskOptions {
  /**
   * The density that makes the basins, or several to add up: with VASP, AECCAR0 and AECCAR2. By
   * default the charge itself.
   */
  readonly reference?: VolumetricGrid | readonly VolumetricGrid[] | undefined;
  /** `weight` by default. */
  readonly method?: BaderMethod | undefined;
  /** Points whose reference is at most this, in e/Å³, belong to no atom. Off by default; 1e-3 is usual. */
  readonly vacuum?: number | undefined;
  /** ZVAL, for net charges. It is never guessed. */
  readonly valences?: Valences | undefined;
  /** More grids to integrate over the same basins, by name, such as `{ moment: rho.component("m") }`. */
  readonly fields?: Readonly<Record<string, VolumetricGrid>> | undefined;
  /**
   * Merges basins whose persistence is at most this, in Å, but never those of different nuclei. Off
   * by default; 0.01 is usual.
   */
  readonly persistence?: number | undefined;
  /** A maximum farther than this from every atom, in Å, is a non-nuclear attractor; 1 by default. */
  readonly attractorDistance?: number | undefined;
  /** A basin with fewer electrons counts for its atom but is not listed; 1e-3 by default. */
  readonly minBasinElectrons?: number | undefined;
}

/** A part of the cell. */
export interface BaderRegion {
  /** The charge density integrated over it. */
  readonly electrons: number;
  /** In Å³. */
  readonly volume: number;
  /** Each of the `fields` integrated over it, in that field's unit times Å³, if any were given. */
  readonly integrals?: Readonly<Record<string, number>>;
}

export interface BaderAtom extends BaderRegion {
  readonly symbol: string;
  /** Of the nucleus, in Å. */
  readonly cartesian: Vector3;
  /** ZVAL − electrons, positive for a cation, if `valences` were given. */
  readonly charge: number | undefined;
  /** From the nucleus to the atom's nearest grid point that is beside another atom's, in Å, if it has one. */
  readonly surfaceDistance: number | undefined;
}

/** The region that rises to one maximum of the reference. */
export interface BaderBasin extends BaderRegion {
  /** The maximum, refined between the grid points. */
  readonly fractional: Vector3;
  /** The same in Å. */
  readonly cartesian: Vector3;
  /** The reference at the basin's highest grid point, in e/Å³. */
  readonly peak: number;
  /** The atom that the basin is counted for, from 0. */
  readonly atom: number;
  /** From the maximum to that atom, in Å. */
  readonly distance: number;
}

export interface BaderResult {
  readonly method: BaderMethod;
  /** In the order of the structure. */
  readonly atoms: readonly BaderAtom[];
  /** Those with at least `minBasinElectrons`, atom by atom and the highest peak first. */
  readonly basins: readonly BaderBasin[];
  /** The number of all basins, listed or not. */
  readonly basinCount: number;
  /** The indices in `basins` of the non-nuclear attractors. Their electrons count for the nearest atoms. */
  readonly attractors: readonly number[];
  readonly vacuum: BaderRegion;
  /** Atoms and vacuum together. */
  readonly total: BaderRegion;
  readonly warnings: readonly string[];
}

/** A result with its regions on the grid. Labels are in the order of a grid's values, and −1 is vacuum. */
export interface BaderPartition extends BaderResult {
  /** The charge density that was divided. */
  readonly density: VolumetricGrid;
  /** The density that made the basins. */
  readonly reference: VolumetricGrid;
  /** The option `vacuum`, in e/Å³. */
  readonly vacuumDensity: number | undefined;
  /** For each point, the atom that has the largest share of it. */
  readonly atomLabels: Int32Array;
  /** Likewise the index in `basins`. Basins that are not listed are numbered on from its end. */
  readonly basinLabels: Int32Array;
}
