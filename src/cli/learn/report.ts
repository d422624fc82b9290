import type { LearningDecision } from "../../index.ts";
import type { Findings } from "../findings.ts";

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
