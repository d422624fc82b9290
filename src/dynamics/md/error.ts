import { BravaisError } from "../../core/errors.ts";
import type { DynamicsFrame } from "./types.ts";

/** A run that blew up. Its code is `unstable`. */
export class DynamicsError extends BravaisError {
  override readonly name: string = "DynamicsError";
  /** The step that failed. */
  readonly step: number;
  /** The last frame that passed every check, at most 100 steps earlier. */
  declare readonly lastFrame: DynamicsFrame;

  constructor(cause: string, step: number, lastFrame: DynamicsFrame) {
    super(
      "unstable",
      `the run blew up at step ${step}: ${cause}. The last good frame is step ${lastFrame.step}. ` +
        "Try a shorter time step or looser baths, or relax the structure first",
    );
    this.step = step;
    // Not enumerable, or printing the error would print every atom.
    Object.defineProperty(this, "lastFrame", { value: lastFrame });
  }
}
