import type { Structure } from "../../structure/structure.ts";
import type { TagValue } from "../xml/value.ts";

/** The further keys of a frame's header, spelled as in the file. A matrix is one flat list. */
export type FrameInfo = Readonly<Partial<Record<string, TagValue>>>;

/** A structure with any of its results. An `IonicStep` is one, and so is an {@link ExtxyzFrame}. */
export interface ExtxyzFrameData {
  readonly structure: Structure;
  /** In eV. */
  readonly energy?: number | undefined;
  /** In eV, under the key `free_energy`. */
  readonly freeEnergy?: number | undefined;
  /** Flat (3N), in eV/Å. */
  readonly forces?: ArrayLike<number> | undefined;
  /** In eV/Å³, in the order xx yy zz yz xz xy, tension positive. */
  readonly stress?: ArrayLike<number> | undefined;
  readonly info?: FrameInfo | undefined;
}

/** One frame of an extended XYZ file. Its further columns are in `structure.properties`. */
export interface ExtxyzFrame extends ExtxyzFrameData {
  readonly energy: number | undefined;
  readonly freeEnergy: number | undefined;
  readonly forces: Float64Array | undefined;
  /** From `stress`, or else from `virial`: in eV/Å³, as xx yy zz yz xz xy, tension positive. */
  readonly stress: Float64Array | undefined;
  readonly info: FrameInfo;
  /** About this frame. In a list of frames, the last also has those about the end of the file. */
  readonly warnings: readonly string[];
}

/** Programs disagree on the unit of a column named `velocities`, so ours has it in its name. */
export const VELOCITY_COLUMN = "velocities_angstrom_per_fs";

/** ASE's `move_mask` is about x, y and z, whereas these flags are about a, b and c. */
export const SELECTIVE_COLUMN = "selective_dynamics";

/** MW_int, as Magesty spells it now and as its older scripts did. */
export const MOMENT_COLUMN = "magmom_smoothed";
export const OLDER_MOMENT_COLUMN = "MAGMOM_smoothed";

/** How the comment of those scripts begins, with the version. */
export const OLDER_PROGRAM = /^VASP(\d[^,]*)?(?:, |$)/;

/** For each Voigt component, its two places among the nine numbers of a matrix. */
export const VOIGT_PLACES = [
  [0, 0],
  [4, 4],
  [8, 8],
  [5, 7],
  [2, 6],
  [1, 3],
] as const;
