import type { StridedArray } from "../../core/strided.ts";
import type { Structure } from "../../structure/structure.ts";
import { resolveBasis, speciesIn, type AceBasis, type BasisOptions } from "./basis.ts";
import { Design } from "./design.ts";
import type { AceFunction } from "./functions.ts";

export interface DescriptorOptions extends BasisOptions {
  /** All the elements to allow for, so that structures can be compared; by default the structure's. */
  readonly species?: readonly string[] | undefined;
}

export interface AceDescriptors {
  readonly basis: AceBasis;
  readonly functions: readonly AceFunction[];
  /** [atom, function]. */
  readonly values: StridedArray;
}

/**
 * Each atom's surroundings as the values of the ACE basis functions, which do not change under
 * rotation, reflection or the exchange of like atoms.
 * @example const { values } = aceDescriptors(structure, { basis: "small" });
 */
export function aceDescriptors(
  structure: Structure,
  options: DescriptorOptions = {},
): AceDescriptors {
  const design = new Design(resolveBasis(options.species ?? speciesIn([structure]), options));
  const { basis, functions } = design;
  const data = design.rows(structure, false).descriptors.slice();
  const values = {
    data,
    shape: [structure.atomCount, functions.length],
    stride: [functions.length, 1],
  };
  return { basis, functions: structuredClone(functions), values };
}
