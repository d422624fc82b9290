import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkCount } from "../../dynamics/checks.ts";
import type { LearningDecision, LearningRules, LearningState } from "./types.ts";

export type Rules = { readonly [Key in keyof LearningRules]-?: NonNullable<LearningRules[Key]> };

export function rulesOf(options: LearningRules): Rules {
  const { threshold = 0.002, thresholdRule = "settled", thresholdMargin = 0 } = options;
  const { criticalFactor = 2, sampleInterval = 10, samplesPerFit = 5 } = options;
  checkArgument(
    Number.isFinite(threshold) && threshold > 0,
    `the threshold must be a positive force in eV/Å, not ${threshold}`,
  );
  checkArgument(
    Number.isFinite(thresholdMargin) && thresholdMargin > -1,
    `the threshold's margin must be above -1, not ${thresholdMargin}`,
  );
  checkChoice("the threshold's rule", thresholdRule, ["fixed", "settled", "sliding"]);
  checkArgument(
    thresholdRule !== "fixed" || thresholdMargin === 0,
    "a fixed threshold has no margin",
  );
  checkArgument(
    criticalFactor >= 1,
    `the critical factor must be 1 or more, not ${criticalFactor}`,
  );
  checkCount("sampleInterval", sampleInterval, 1);
  checkCount("samplesPerFit", samplesPerFit, 1);
  return {
    threshold,
    thresholdRule,
    thresholdMargin,
    criticalFactor,
    sampleInterval,
    samplesPerFit,
  };
}

/**
 * The prior takes its size from the data. A run from a relaxed structure begins with forces of zero,
 * and a model of those alone is sure that all forces are zero.
 */
const LEAST_FRAMES = 5;

/** An error that is unknown or not a number is critical. */
export function decide(
  error: number | undefined,
  step: number,
  { threshold, lastSample, frameCount, fittedCount }: LearningState,
  rules: Rules,
): LearningDecision["status"] {
  if (fittedCount < LEAST_FRAMES) return "critical";
  if (error === undefined || !(error <= rules.criticalFactor * threshold)) return "critical";
  if (error <= threshold || step - lastSample < rules.sampleInterval) return "accurate";
  return frameCount + 1 - fittedCount >= rules.samplesPerFit ? "learning" : "threshold";
}
