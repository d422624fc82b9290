import type { Vector3 } from "../../core/vector.ts";
import type { Bands } from "../../electronic/bands.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import type { Structure } from "../../structure/structure.ts";
import type { AtomType, Convergence, IonicStep } from "../vasprun/vasprun.ts";

/** The content of an OUTCAR, under the names that a vasprun.xml's has. */
export interface Outcar {
  /** Such as `6.4.2`. */
  readonly version: string | undefined;
  readonly atomTypes: readonly AtomType[];
  /** ZVAL for each atom, as Bader analysis takes it. */
  readonly valences: readonly number[];
  /** NELECT. */
  readonly electronCount: number | undefined;
  readonly initialStructure: Structure;
  /** That of the last complete step, whose positions are printed to 10⁻⁵ Å. */
  readonly structure: Structure;
  /** Every complete step in the order of the file, machine-learned ones too. */
  readonly steps: readonly IonicStep[];
  readonly converged: Convergence;
  readonly kpoints: KPointPath | undefined;
  /** The last one printed, in eV. */
  readonly fermiEnergy: number | undefined;
  /** The last eigenvalues that were printed in full. */
  readonly bands: Bands | undefined;
  /**
   * The cell's moment in μB after the last complete step: a number with collinear spin, a vector
   * with non-collinear.
   */
  readonly magnetization: number | Vector3 | undefined;
  /** The moment in each atom's sphere as last printed, in μB: N numbers, or 3N if non-collinear. */
  readonly sphereMoments: Float64Array | undefined;
  /** The valence electrons in each atom's sphere, as last printed. */
  readonly sphereElectrons: Float64Array | undefined;
  /** Whether the file ends before the run did. */
  readonly truncated: boolean;
  readonly warnings: readonly string[];
}
