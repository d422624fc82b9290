import type { Matrix3 } from "../../core/matrix.ts";
import type { Vector3 } from "../../core/vector.ts";
import type { KPointLabel } from "../../electronic/path-labels.ts";

/** Divisions of the three reciprocal vectors. */
export interface KpointsMesh {
  readonly mode: "gamma" | "monkhorst-pack";
  readonly mesh: Vector3;
  /** In steps of the mesh. */
  readonly shift: Vector3;
}

/** A Γ-centred mesh with about `length` · |bᵢ| / 2π divisions. */
export interface KpointsLength {
  readonly mode: "automatic";
  /** In Å. */
  readonly length: number;
}

/** A mesh from three generating vectors. */
export interface KpointsBasis {
  readonly mode: "basis";
  /** Cartesian coordinates are as printed, in units of 2π over the scale of the POSCAR. */
  readonly coordinates: "fractional" | "cartesian";
  readonly basis: Matrix3;
  /** In steps of the mesh. */
  readonly shift: Vector3;
}

/** Straight segments. */
export interface KpointsLines {
  readonly mode: "line";
  /** Cartesian coordinates are as printed, in units of 2π over the scale of the POSCAR. */
  readonly coordinates: "fractional" | "cartesian";
  readonly pointsPerSegment: number;
  /** Flat: the start and the end of each segment. */
  readonly points: Float64Array;
  /** As spelled in the file. The indices count those ends. */
  readonly labels: readonly KPointLabel[];
}

/** A list of points, as in IBZKPT. */
export interface KpointsList {
  readonly mode: "explicit";
  /** Cartesian coordinates are as printed, in units of 2π over the scale of the POSCAR. */
  readonly coordinates: "fractional" | "cartesian";
  /** Flat (3N). */
  readonly points: Float64Array;
  /** As printed, not normalised. */
  readonly weights: Float64Array;
  /** As spelled in the file. */
  readonly labels: readonly KPointLabel[];
  readonly tetrahedra?: Tetrahedra | undefined;
}

/** How the points of a list connect, for the tetrahedron method. */
export interface Tetrahedra {
  /** Of one tetrahedron, as a share of the zone. */
  readonly volume: number;
  readonly weights: Float64Array;
  /** Flat: four indices of k-points for each, from 0. */
  readonly corners: Int32Array;
}

/** What a KPOINTS file asks for. `mode` tells the five kinds apart. */
export type Kpoints = KpointsMesh | KpointsLength | KpointsBasis | KpointsLines | KpointsList;

/** A KPOINTS file as read. */
export type KpointsFile = Kpoints & {
  readonly title: string;
  readonly warnings: readonly string[];
};
