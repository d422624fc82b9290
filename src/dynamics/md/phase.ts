import type { Matrix3 } from "../../core/matrix.ts";
import type { Random } from "../../core/random.ts";
import type { Evaluation } from "../../potentials/potential.ts";
import type { Constraint } from "../constraints.ts";
import type { Baths, DynamicsSettings } from "./types.ts";

/** An integrator's own working copy of a frame, which the parts of a step change in place. */
export interface Phase {
  readonly settings: DynamicsSettings;
  /** Those that the barostat may apply. */
  readonly strains: readonly Matrix3[];
  readonly constrain: Constraint;
  readonly random: Random;
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  noise?: Float64Array;
  cell: Matrix3;
  evaluation: Evaluation;
  /** In eV; it matches the velocities between steps. */
  kinetic: number;
  baths: Baths;
}

/** Books energy that a bath has taken from the atoms. */
export function take(phase: Phase, energy: number): void {
  phase.baths = { ...phase.baths, taken: phase.baths.taken + energy };
}
