import { bfgs } from "./bfgs.ts";
import { conjugateGradients, fletcherReeves, polakRibiere, steepestDescent } from "./conjugate.ts";
import { fire } from "./fire.ts";
import type { Problem, Sample } from "./problem.ts";

/** A way to a minimum. `bfgs` keeps only its last steps when there are many variables. */
export type Minimizer = "bfgs" | "fletcher-reeves" | "polak-ribiere" | "steepest-descent" | "fire";

export const MINIMIZERS: readonly Minimizer[] = [
  "bfgs",
  "fletcher-reeves",
  "polak-ribiere",
  "steepest-descent",
  "fire",
];

/**
 * The steps towards a local minimum, without the start. The caller decides when they are near
 * enough; they end by themselves only when no lower point can be found.
 */
export function descend<S extends Sample>(
  problem: Problem<S>,
  start: S,
  method: Minimizer,
): Generator<S, void> {
  switch (method) {
    case "bfgs":
      return bfgs(problem, start);
    case "fletcher-reeves":
      return conjugateGradients(problem, start, fletcherReeves);
    case "polak-ribiere":
      return conjugateGradients(problem, start, polakRibiere);
    case "steepest-descent":
      return conjugateGradients(problem, start, steepestDescent);
    case "fire":
      return fire(problem, start);
  }
}
