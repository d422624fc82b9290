import { BravaisError, checkArgument } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import type { Evaluation } from "../potentials/potential.ts";
import type { Structure } from "../structure/structure.ts";

/** Refuses options that would be ignored: a run without its misspelt pressure looks plausible. */
export function checkNoOthers(others: object, known: readonly string[]): void {
  for (const [name, value] of Object.entries(others)) {
    if (value === undefined || known.includes(name)) continue;
    const message = `there is no option ${name}. ${suggest(name, known)}`;
    throw new BravaisError("invalid-argument", message);
  }
}

export function checkPositive(name: string, value: number): void {
  checkArgument(Number.isFinite(value) && value > 0, `${name} must be above 0, not ${value}`);
}

export function checkNotNegative(name: string, value: number): void {
  checkArgument(Number.isFinite(value) && value >= 0, `${name} must be 0 or more, not ${value}`);
}

export function checkCount(name: string, value: number, least: number): void {
  checkArgument(
    Number.isSafeInteger(value) && value >= least,
    `${name} must be a whole number from ${least}, not ${value}`,
  );
}

export function checkMovable({ atomCount, cartesian, occupancies }: Structure): void {
  checkArgument(atomCount > 0, "the structure has no atoms");
  checkArgument(cartesian.every(Number.isFinite), "the structure's positions must be finite");
  checkArgument(!occupancies, "the structure has shared or partly empty sites; order them first");
}

/** A potential may be anyone's, so what it returns is checked. */
export function checkEvaluation(found: Evaluation, atomCount: number, needsStress: boolean): void {
  const { energy, forces, stress } = found as Partial<Evaluation>;
  checkArgument(
    typeof energy === "number" &&
      forces?.length === 3 * atomCount &&
      (!needsStress || stress?.length === 6),
    `the potential must return an energy, ${3 * atomCount} force components in one flat array, and 6 stress components`,
  );
}

/** Keeps the first of the warnings that differ only in their numbers, as those of a run's steps do. */
export function withWarnings(
  known: readonly string[],
  added: readonly string[] | undefined,
): readonly string[] {
  if (!added?.length) return known;
  const gist = (warning: string) => warning.replace(/[-\u2212+]?\d[\d.]*(e[-+]?\d+)?/g, "#");
  return added.reduce(
    (all, warning) => (all.some((old) => gist(old) === gist(warning)) ? all : [...all, warning]),
    known,
  );
}

export function notFinite(): BravaisError {
  const message = "the potential gives no finite energy and forces for the first structure";
  return new BravaisError("incompatible", `${message}. Do two atoms overlap?`);
}
