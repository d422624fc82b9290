import type { Structure } from "../structure/structure.ts";

/** What a {@link Potential} gives for one structure. */
export interface Evaluation {
  /** Of the whole cell, in eV. */
  readonly energy: number;
  /** Flat (3N), in eV/Å. */
  readonly forces: Float64Array;
  /** (1/V) ∂E/∂ε in eV/Å³, as xx yy zz yz xz xy, tension positive. V is the cell's, vacuum included. */
  readonly stress: Float64Array;
  /** In eV; they add up to `energy`. Every built-in potential gives them. */
  readonly atomEnergies?: Float64Array | undefined;
  /** Such as that a table or a fit is used outside its range. */
  readonly warnings?: readonly string[] | undefined;
}

/**
 * A model of the energy. Any object with this method can be relaxed, run and learnt from.
 * @example
 * const spring = {
 *   evaluate: ({ cartesian }) => ({
 *     energy: cartesian.reduce((sum, x) => sum + (x * x) / 2, 0),
 *     forces: cartesian.map((x) => -x),
 *     stress: new Float64Array(6),
 *   }),
 * };
 */
export interface Potential {
  evaluate(structure: Structure): Evaluation;
}
