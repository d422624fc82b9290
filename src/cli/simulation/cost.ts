import type { Potential } from "../../index.ts";

/** For an atom in one evaluation, roughly. */
const SECONDS = { classical: 5e-7, learnt: 1.5e-5 };

/** What one thread takes for so many evaluations, to choose a count of threads by. */
export function forceSeconds(potential: Potential, atomCount: number, evaluations: number): number {
  return SECONDS["model" in potential ? "learnt" : "classical"] * atomCount * evaluations;
}
