// What the ELF analysis and BadELF return.

import type { Vector3 } from "../../core/vector.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import type { Structure } from "../../structure/structure.ts";
import type { ElfJoin } from "./depths.ts";
import type { DimensionalityRange } from "./dimensionality.ts";
import type { ElfFeatureSubtype, ElfFeatureType } from "./labels.ts";

/** A part of the cell. */
export interface ElfRegion {
  /** The density integrated over it. */
  readonly electrons: number;
  /** In Å³. */
  readonly volume: number;
}

/** A leaf of the bifurcation tree, with its basin. */
export interface ElfFeature extends ElfRegion {
  readonly type: ElfFeatureType;
  readonly subtype: ElfFeatureSubtype | undefined;
  /** The owner of a shell or a lone pair. */
  readonly atom: number | undefined;
  /** The two atoms of a bond, else the owner, else the coordinating atoms, one entry for each image. */
  readonly atoms: readonly number[];
  /** The centre of its top. */
  readonly fractional: Vector3;
  readonly elfMax: number;
  /** From the peak down to where it touches another feature or an image of itself. */
  readonly depth: number;
  /** From the peak down to where it shares an infinite domain with a feature that is no image of it. */
  readonly depthToInfinite: number;
  /** The least over the atoms of the distance less the ELF radius, in Å. */
  readonly distanceBeyondAtoms: number;
}

/** A connected part of the points with an ELF of at least f, for f from `elfMin` to `elfMax`. */
export interface ElfDomain {
  readonly elfMin: number;
  readonly elfMax: number;
  /** 0 if it is finite, 1 for a chain, 2 for a sheet, 3 for a network. */
  readonly dimensionality: number;
  /** Those that it surrounds. */
  readonly atoms: readonly number[];
  /** Indices into the tree. */
  readonly parent: number | undefined;
  readonly children: readonly number[];
  /** Of a leaf. */
  readonly feature: number | undefined;
}

export interface ElfAnalysis {
  readonly structure: Structure;
  /** The highest peak first. */
  readonly features: readonly ElfFeature[];
  /** The root first, and every parent before its children. */
  readonly tree: readonly ElfDomain[];
  /** The exact levels at which features connect, the highest first. */
  readonly joins: readonly ElfJoin[];
  /** Each atom's ELF radius towards other atoms, in Å. */
  readonly radii: readonly number[];
  /** For each grid point, the feature that holds most of it, or −1 in the vacuum. */
  readonly featureLabels: Int32Array;
  readonly vacuum: ElfRegion;
  /** Features and vacuum together. */
  readonly total: ElfRegion;
  readonly warnings: readonly string[];
}

/**
 * `zero-flux` follows the ELF's basins throughout. `badelf` does so for electride sites, and divides
 * the rest among the atoms by planes at their ELF radii. `voronelf` uses planes for all sites.
 */
export type BadelfMethod = "zero-flux" | "badelf" | "voronelf";

export interface BadelfAtom extends ElfRegion {
  readonly symbol: string;
  /** ZVAL − electrons, positive for a cation, if `valences` were given. */
  readonly charge: number | undefined;
}

export interface ElectrideSite extends ElfRegion {
  readonly fractional: Vector3;
  /** Minus the electrons. */
  readonly charge: number;
  /** Of the network of electride points that it is part of: 0 for a cavity, 1 for a channel, 2 for a sheet. */
  readonly dimensionality: number;
}

/** An electride site of one ELF. */
export interface ElectrideDetails extends ElectrideSite {
  /** Its index in the analysis. */
  readonly feature: number;
  /** Its ELF radius, in Å. */
  readonly radius: number;
  /** How the dimensionality drops as the ELF rises. */
  readonly dimensionalities: readonly DimensionalityRange[];
}

/** A division of the cell. */
export interface BadelfSites {
  readonly method: BadelfMethod;
  /** In the order of the structure. */
  readonly atoms: readonly BadelfAtom[];
  readonly electrides: readonly ElectrideSite[];
  /** The largest of the electride sites', if there are any. */
  readonly dimensionality: number | undefined;
  readonly vacuum: ElfRegion;
  /** Atoms, electrides and vacuum together. */
  readonly total: ElfRegion;
  readonly warnings: readonly string[];
}

export interface BadelfResult extends BadelfSites {
  readonly electrides: readonly ElectrideDetails[];
  /** The density that was divided, with the atoms that were used. */
  readonly density: VolumetricGrid;
  /** The ELF, on the density's grid. */
  readonly elf: VolumetricGrid;
  /** For each grid point, its site, or −1 in the vacuum. The electrides are counted on from the atoms. */
  readonly siteLabels: Int32Array;
  readonly analysis: ElfAnalysis;
}

/** The two spins together: electrons are added, and volumes averaged. */
export interface SpinBadelfResult extends BadelfSites {
  readonly electrides: readonly SpinElectrideSite[];
  readonly up: BadelfResult;
  readonly down: BadelfResult;
}

export interface SpinElectrideSite extends ElectrideSite {
  /** Its index among the electrides of each spin, if it is one there. */
  readonly up: number | undefined;
  readonly down: number | undefined;
}
