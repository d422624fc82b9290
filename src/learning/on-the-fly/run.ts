import { checkArgument } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { checkCount } from "../../dynamics/checks.ts";
import { beginDynamicsStep, startDynamics } from "../../dynamics/md/step.ts";
import type { DynamicsSetup } from "../../dynamics/md/types.ts";
import type { Structure } from "../../structure/structure.ts";
import { Session } from "./session.ts";
import type { LearningOptions, LearningReference, LearningStep } from "./types.ts";

/** The options that are not those of the dynamics. */
// prettier-ignore
const OWN_OPTIONS = [
  "basis", "cutoff", "channels", "invisible", "threshold", "thresholdRule", "thresholdMargin",
  "criticalFactor", "sampleInterval", "samplesPerFit", "frames", "onSample", "resume",
];

/**
 * Molecular dynamics that fits a linear ACE potential as it goes, and calls the reference only where
 * the predicted force error is too large. It yields every step, from step 0.
 * @param reference - Without one, the model of `frames` moves the atoms and its errors are predicted.
 * @throws What the reference throws, and {@link DynamicsError} if the run blows up.
 * @see R. Jinnouchi, F. Karsai and G. Kresse, Phys. Rev. B 100, 014105 (2019)
 * @example
 * const options = { ensemble: "nvt", temperature: 2000, timeStep: 3, steps: 2000 };
 * for await (const { decision } of learnOnTheFly(silicon, reference, options)) log.push(decision);
 */
export async function* learnOnTheFly(
  structure: Structure,
  reference: LearningReference | undefined,
  options: LearningOptions,
): AsyncGenerator<LearningStep, void> {
  checkArgument(
    reference === undefined || typeof reference === "function" || "evaluate" in Object(reference),
    "the reference must be a potential or a function",
  );
  checkCount("steps", options.steps, 0);
  const entries = Object.entries(options).filter(([name]) => !OWN_OPTIONS.includes(name));
  const setup = Object.fromEntries(entries) as unknown as DynamicsSetup;
  // A mistake in the options must show before a reference calculation is paid for.
  const forces = new Float64Array(3 * structure.atomCount);
  const atRest = { energy: 0, forces, stress: new Float64Array(6) };
  const { settings } = options.resume?.frame ?? startDynamics(structure, atRest, setup);
  const lastStep = options.steps * Math.max(1, settings.temperatures.length);
  options.signal?.throwIfAborted();
  const session = new Session(structure, reference, options);

  let frame = options.resume?.frame;
  for (let step = frame ? frame.step + 1 : 0; step <= lastStep; step++) {
    const pending = frame && beginDynamicsStep(frame);
    const moved = pending?.structure ?? structure.with({ velocities: undefined });
    const { evaluation, ...rest } = await session.evaluate(moved, step, step === lastStep);
    frame = pending?.finish(evaluation) ?? startDynamics(structure, evaluation, setup);
    yield { frame, ...rest };
    checkpoint(options, step, lastStep);
  }
}
