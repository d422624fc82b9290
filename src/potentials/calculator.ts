import type { Matrix3 } from "../core/matrix.ts";
import type { Structure } from "../structure/structure.ts";
import type { Evaluation, Potential } from "./potential.ts";

/** Where the atoms are. */
export interface Geometry {
  /** Flat (3N), Cartesian, in Å, and never wrapped. */
  readonly positions: Float64Array;
  readonly cell: Matrix3;
}

/** What to compute beside the energy and the forces. The rest of an evaluation is then undefined. */
export interface Wanted {
  readonly stress?: boolean | undefined;
  readonly atomEnergies?: boolean | undefined;
}

/** A potential bound to one set of atoms, for many calls: it keeps its neighbour list and buffers. */
export interface Calculator {
  /** The result's arrays are overwritten by the next call. */
  compute(geometry: Geometry, wanted?: Wanted): Evaluation;
  /**
   * The geometry at which the neighbours were last listed. Their order decides the rounding, so a
   * new calculator repeats this one bit for bit if its first call is at this geometry.
   */
  readonly anchor: Geometry | undefined;
}

export interface CalculatorOptions {
  /** How much farther than the cutoff neighbours are listed, in Å. */
  readonly skin?: number | undefined;
}

export function calculatorFor(
  potential: Potential,
  structure: Structure,
  options: CalculatorOptions = {},
): Calculator {
  void options;
  return {
    compute: ({ positions, cell }) =>
      potential.evaluate(structure.with({ lattice: cell, cartesian: positions })),
    anchor: undefined,
  };
}
