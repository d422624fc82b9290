import type { Structure } from "../structure/structure.ts";

/** A structure with what a reference calculation gave for it. An `IonicStep` and an `ExtxyzFrame` fit. */
export interface TrainingFrame {
  readonly structure: Structure;
  /** Of the whole cell, in eV. */
  readonly energy?: number | undefined;
  /** The energy whose derivatives the forces are, in eV, where smearing makes it differ. */
  readonly freeEnergy?: number | undefined;
  /** Flat (3N), in eV/Å. */
  readonly forces?: ArrayLike<number> | undefined;
  /** In eV/Å³, in the order xx yy zz yz xz xy, tension positive. */
  readonly stress?: ArrayLike<number> | undefined;
  /** The class that it is weighted and reported with; by default `info.config_type`. */
  readonly group?: string | undefined;
  readonly info?: Readonly<Partial<Record<string, unknown>>> | undefined;
}
