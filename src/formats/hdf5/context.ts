import type { VasprunSection } from "../vasprun/options.ts";
import type { Tags } from "../vasprun/vasprun.ts";
import type { Hdf5File } from "./file.ts";

/** What the readers of the parts of one vaspout.h5 share. */
export interface Context {
  readonly file: Hdf5File;
  readonly incar: Tags;
  readonly sections: ReadonlySet<VasprunSection>;
  readonly warnings: Set<string>;
}
