import type { TaskOptions } from "../../core/progress.ts";
import type { DynamicsFrame, DynamicsSetup } from "../../dynamics/md/types.ts";
import type { Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import type { BasisOptions } from "../ace/basis.ts";
import type { AcePotential } from "../ace/potential.ts";
import type { TrainingFrame } from "../frame.ts";

/** An energy and forces, and if possible a stress. An `Evaluation` and an `IonicStep` fit. */
export type ReferenceResult = Pick<TrainingFrame, "energy" | "freeEnergy" | "forces" | "stress">;

/** What is learnt from: a potential, or a function that may run another program. */
export type LearningReference =
  | Potential
  | ((
      structure: Structure,
      context: { readonly step: number; readonly signal: AbortSignal | undefined },
    ) => ReferenceResult | Promise<ReferenceResult>);

/** When the reference is called. The defaults are VASP's. */
export interface LearningRules {
  /** On the predicted force error, in eV/Å, at the start (ML_CTIFOR); 0.002 by default. */
  readonly threshold?: number | undefined;
  /**
   * What the threshold follows (ML_ICRITERIA = 0, 1, 2): nothing, the errors left after refits once
   * they have `settled` (the default), or the `sliding` mean of the errors at the last 400 steps.
   */
  readonly thresholdRule?: "fixed" | "settled" | "sliding" | undefined;
  /** The share by which it is set above their mean (ML_CX); 0 by default. */
  readonly thresholdMargin?: number | undefined;
  /** So many times the threshold calls for a refit at once (ML_CDOUB); 2 by default. */
  readonly criticalFactor?: number | undefined;
  /** The least steps between samples that are not critical (ML_NMDINT); 10 by default. */
  readonly sampleInterval?: number | undefined;
  /** How many such samples make a refit (ML_MCONF_NEW); 5 by default. */
  readonly samplesPerFit?: number | undefined;
}

/** The basis is by default `small` for one element, `binary` for two, and smaller for more. */
export interface LearningOptions extends DynamicsSetup, BasisOptions, LearningRules, TaskOptions {
  /** At each temperature, counted from the start of the run even if it is resumed. */
  readonly steps: number;
  /** Stored data to start from. To resume: those, and then all that `onSample` was given, in order. */
  readonly frames?: readonly TrainingFrame[] | undefined;
  /** Gets each result of the reference, and is awaited before anything else is done with it. */
  readonly onSample?: ((frame: TrainingFrame) => unknown) | undefined;
  /** A step of a run with the same options, to go on after. */
  readonly resume?: Pick<LearningStep, "frame" | "state"> | undefined;
}

/** What was done at one step, and why. */
export interface LearningDecision {
  readonly step: number;
  /**
   * As in ML_LOGFILE. The model moved the atoms if `accurate` or `predict`. Otherwise the reference
   * did, and its result waits (`threshold`), completes a batch (`learning`) or is fitted at once
   * (`critical`).
   */
  readonly status: "accurate" | "threshold" | "learning" | "critical" | "predict";
  /** Whether the forces are the reference's. */
  readonly calculated: boolean;
  /** The largest of a force component in eV/Å, before any refit; none if the model cannot tell. */
  readonly predictedError: number | undefined;
  /** What that was compared with, in eV/Å. */
  readonly threshold: number;
  /** The largest of an atom, from 0 to 1. No atom that was fitted has more than 0.5. */
  readonly extrapolation: number | undefined;
  /** Where the reference was called: the model's force RMSE against it in eV/Å, before any refit. */
  readonly actualError: number | undefined;
  /** After a refit: the RMSE on the training frames, in eV/atom, eV/Å and eV/Å³, of what they have. */
  readonly trainingErrors:
    Readonly<Record<"energy" | "force" | "stress", number | undefined>> | undefined;
}

/** What a run must remember besides its frames. It survives `JSON.stringify`. */
export interface LearningState {
  readonly formatVersion: 1;
  /** For the next step, in eV/Å. */
  readonly threshold: number;
  /** The latest predicted errors that the threshold follows, in eV/Å. */
  readonly history: readonly number[];
  /** How many training frames there are, and how many of them the model was fitted to. */
  readonly frameCount: number;
  readonly fittedCount: number;
  /** The step of the latest sample. */
  readonly lastSample: number;
}

/** One step of {@link learnOnTheFly}. */
export interface LearningStep {
  readonly frame: DynamicsFrame;
  readonly decision: LearningDecision;
  /** The model as it is after this step. At the last step it is fitted to all frames. */
  readonly potential: AcePotential;
  readonly state: LearningState;
}
