import type { TaskOptions } from "../../core/progress.ts";
import type { Minimizer } from "../../numeric/minimize/descend.ts";
import type { Evaluation } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import type { CellFreedom } from "./landscape.ts";

export interface RelaxOptions extends TaskOptions {
  /** `bfgs` by default. */
  readonly method?: Minimizer | undefined;
  /** `fixed` by default. */
  readonly cell?: CellFreedom | undefined;
  /** Keep every atom's fractional coordinates, and relax the cell alone. */
  readonly fixAtoms?: boolean | undefined;
  /** Hydrostatic, and 0 by default. At a fixed volume it only adds PV to the enthalpy. */
  readonly pressureGPa?: number | undefined;
  /** The longest force that may be left on an atom, in eV/Å; 1e-4 by default. */
  readonly forceTolerance?: number | undefined;
  /** The largest stress component that may be left in the cell; 1e-4 by default. */
  readonly stressToleranceGPa?: number | undefined;
  /** Also stop once a step changes the cell's enthalpy by less than this, in eV. */
  readonly enthalpyTolerance?: number | undefined;
  /** 1000 by default; with 0 the structure is only evaluated. */
  readonly maxSteps?: number | undefined;
  /** How far one step may move an atom, in Å; 0.2 by default. */
  readonly maxDisplacement?: number | undefined;
  /**
   * Atoms closer than this, in Å, count as collapsed. By default it is half the sum of their
   * covalent radii; 0 turns the test off.
   */
  readonly minimumDistance?: number | undefined;
  /** Called for the start, and after each step. */
  readonly onStep?: ((frame: RelaxationFrame) => void) | undefined;
}

/** The numbers of one step of a relaxation. */
export interface RelaxationStep {
  /** 0 is the start. */
  readonly step: number;
  /** In eV. */
  readonly energy: number;
  /** E + PV, in eV. */
  readonly enthalpy: number;
  /** In Å³. */
  readonly volume: number;
  /** The longest force along the directions in which its atom may move, in eV/Å. */
  readonly maxForce: number;
  /** The largest component of σ + P that the allowed strains feel; 0 for a fixed cell. */
  readonly maxStressGPa: number;
}

/** A step with its structure. The forces are whole, on fixed atoms too. */
export interface RelaxationFrame extends RelaxationStep, Evaluation {
  readonly structure: Structure;
}

/**
 * Why a relaxation ended: it met a tolerance, used up its steps, could find no lower point, or left
 * atoms closer than any bond.
 */
export type RelaxationStatus = "converged" | "step-limit" | "stalled" | "collapsed";

/** The last step of a relaxation, and how it came there. */
export interface Relaxation extends RelaxationFrame {
  /** Whether the status is `converged`. If not, the first warning says why. */
  readonly converged: boolean;
  readonly status: RelaxationStatus;
  /** Every step, from the start. */
  readonly history: readonly RelaxationStep[];
  /** How often the potential was evaluated. */
  readonly evaluationCount: number;
  readonly warnings: readonly string[];
}
