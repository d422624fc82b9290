import { trainingDeviations, type LearningDecision, type TrainingFrame } from "../../index.ts";
import type { Findings } from "../findings.ts";

/** In eV/Å: an error below this does not matter, however small the forces are. */
const NEGLIGIBLE = 0.01;

/** What the predicted error cannot show, or what no reference was there to mend. */
export function doubtsAbout(
  decisions: readonly LearningDecision[],
  frames: readonly TrainingFrame[],
): string[] {
  const outside = decisions.filter(
    ({ status, extrapolation = 1 }) => status === "predict" && extrapolation > 0.5,
  ).length;
  const { force = 0 } = decisions.findLast((own) => own.trainingErrors)?.trainingErrors ?? {};
  const { force: spread = 0 } = trainingDeviations(frames);
  return [
    outside > 0 && `at ${outside} steps an atom was outside what the training frames cover`,
    force > Math.max(spread / 2, NEGLIGIBLE) &&
      "the training RMSE is over half the size of the forces. Is the cutoff too short, or are the data of another reference?",
  ].filter((warning) => warning !== false);
}

export function findingsOf(
  decisions: readonly LearningDecision[],
  folder: string,
  reference: string,
  warnings: readonly string[],
): Findings {
  const calls = decisions.filter(({ calculated }) => calculated).length;
  const fits = decisions.filter(({ trainingErrors }) => trainingErrors);
  const { step: steps, threshold } = decisions[decisions.length - 1];
  const trainingErrors = fits.at(-1)?.trainingErrors;
  const actualError = decisions.findLast(({ calculated }) => calculated)?.actualError;
  const force = (label: string, value: number | undefined): [string, string] | undefined =>
    value === undefined ? undefined : [label, `${value.toPrecision(3)} eV/Å`];
  const column = (heading: string, of: (own: LearningDecision) => number | string | undefined) => ({
    heading,
    cells: decisions.map((decision) => of(decision) ?? ""),
  });
  return {
    json: { folder, reference, steps, calls, fits: fits.length, threshold, trainingErrors },
    warnings,
    facts: [
      ["Reference", reference],
      ["Steps", `${steps}, with ${calls} reference calls and ${fits.length} fits`],
      force("Threshold", threshold),
      force("Training RMSE", trainingErrors?.force),
      force("RMSE at the last call", actualError),
      ["Folder", folder],
    ],
    columns: [
      column("step", ({ step }) => step),
      column("status", ({ status }) => status),
      column("predicted error (eV/Å)", ({ predictedError }) => predictedError),
      column("threshold (eV/Å)", (decision) => decision.threshold),
      column("extrapolation", ({ extrapolation }) => extrapolation),
      column("actual RMSE (eV/Å)", (decision) => decision.actualError),
      column("training RMSE (eV/Å)", (decision) => decision.trainingErrors?.force),
    ],
    draw: (plot, frame) => plot.plotLearning(decisions, frame),
  };
}
