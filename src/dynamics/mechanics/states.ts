import { BravaisError } from "../../core/errors.ts";
import type { TaskOptions } from "../../core/progress.ts";
import type { Evaluation, Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkEvaluation, checkMovable, withWarnings } from "../checks.ts";
import { relax } from "../relax/relax.ts";
import type { RelaxOptions } from "../relax/types.ts";

export interface State extends Evaluation {
  readonly structure: Structure;
}

/** Evaluates and relaxes the structures of one property, and gathers their warnings. */
export class Evaluator {
  warnings: readonly string[] = [];
  readonly #potential: Potential;
  readonly #signal: AbortSignal | undefined;

  constructor(potential: Potential, { signal }: TaskOptions) {
    this.#potential = potential;
    this.#signal = signal;
  }

  evaluate(structure: Structure): State {
    const found = this.#potential.evaluate(structure);
    checkEvaluation(found, structure.atomCount, true);
    const { energy, forces, stress } = found;
    if (![energy, ...stress].every(Number.isFinite))
      throw new BravaisError("incompatible", "the potential gives no finite energy and stress");
    this.warn(found.warnings);
    return { structure, energy, forces: forces.slice(), stress: stress.slice() };
  }

  relax(structure: Structure, options: RelaxOptions = {}): State {
    const relaxed = relax(structure, this.#potential, { ...options, signal: this.#signal });
    this.warn(relaxed.warnings);
    return relaxed;
  }

  warn(warnings: readonly string[] | undefined): void {
    this.warnings = withWarnings(this.warnings, warnings);
  }
}

export function checkCrystal(structure: Structure, what: string): void {
  checkMovable(structure);
  if (structure.periodic.every(Boolean)) return;
  throw new BravaisError(
    "incompatible",
    `${what} needs a structure that is periodic along all axes`,
  );
}
