export { learnOnTheFly } from "./learning/on-the-fly/run.ts";
export type {
  LearningDecision,
  LearningOptions,
  LearningReference,
  LearningRules,
  LearningState,
  LearningStep,
  ReferenceResult,
} from "./learning/on-the-fly/types.ts";
