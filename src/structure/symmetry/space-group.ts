import type { Structure } from "../structure.ts";
import { analyze } from "./moyo.ts";
import type { SymmetryOperation } from "./operations.ts";

export interface SymmetryOptions {
  /** How far an atom may be from its image, in Å; 0.001 by default. */
  readonly tolerance?: number | undefined;
  /** Names of `properties` whose values tell atoms apart, such as a magnetic moment. */
  readonly distinguish?: readonly string[] | undefined;
}

export type CrystalSystem =
  "triclinic" | "monoclinic" | "orthorhombic" | "tetragonal" | "trigonal" | "hexagonal" | "cubic";

/** The symmetry of a crystal. */
export interface SpaceGroup {
  /** From 1 to 230. */
  readonly number: number;
  /** The short Hermann-Mauguin symbol of the standard setting, such as `P6_3/mmc`. */
  readonly symbol: string;
  /** Such as `6/mmm`. */
  readonly pointGroup: string;
  readonly crystalSystem: CrystalSystem;
  /** One of the 14, as the letters of its Pearson symbol: `cF`, `hR`, `mC`. */
  readonly bravaisLattice: string;
  /**
   * In the given cell. A supercell has its inner translations among them, and lacks the rotations
   * that its shape does not have.
   */
  readonly operations: readonly SymmetryOperation[];
  /** For each atom, the index of the first atom that is equivalent to it. */
  readonly equivalentAtoms: readonly number[];
  /** For each atom, in the setting of the conventional cell. */
  readonly wyckoffLetters: readonly string[];
  /** For each atom, such as `-43m`. */
  readonly siteSymmetries: readonly string[];
  readonly warnings: readonly string[];
}

/**
 * Finds the space group. Atoms differ if their species, `types` or occupancies do.
 * @example spaceGroup(silicon).symbol // "Fd-3m"
 */
export function spaceGroup(structure: Structure, options: SymmetryOptions = {}): SpaceGroup {
  return analyze(structure, options).group;
}
