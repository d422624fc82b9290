import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { GIGAPASCAL } from "../../core/units.ts";
import { MINIMIZERS, descend } from "../../numeric/minimize/descend.ts";
import type { Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import {
  checkCount,
  checkMovable,
  checkNoOthers,
  checkNotNegative,
  checkPositive,
  notFinite,
  withWarnings,
} from "../checks.ts";
import { vacuumWarnings } from "../strains.ts";
import { closePair } from "./collapse.ts";
import { enthalpyLandscape, type Site } from "./landscape.ts";
import type {
  RelaxOptions,
  Relaxation,
  RelaxationFrame,
  RelaxationStatus,
  RelaxationStep,
} from "./types.ts";

/** A pair at this share of the least distance, and still closing, will not come back. */
const HOPELESS = 0.5;

/** In eV/Å. A stop on the enthalpy with a larger force left was premature. */
const LARGE_FORCE = 0.05;

/**
 * Moves the atoms, the cell or both to the nearest minimum of the enthalpy E + PV, honouring
 * selective dynamics. Check `converged`: a relaxation that fails returns its last step.
 * @example
 * const { structure, converged } = relax(crystal, potential, { cell: "full", pressureGPa: 10 });
 */
export function relax(
  structure: Structure,
  potential: Potential,
  options: RelaxOptions = {},
): Relaxation {
  const steps = stepsOfRelaxation(structure, potential, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Yields before every step. */
export function* stepsOfRelaxation(
  structure: Structure,
  potential: Potential,
  options: RelaxOptions,
): Generator<void, Relaxation> {
  checkMovable(structure);
  const settings = settingsOf(structure, options);
  const { method, maxSteps, minimumDistance, onStep } = settings;
  const pressure = settings.pressureGPa * GIGAPASCAL;
  const landscape = enthalpyLandscape(structure, potential, { ...settings, pressure });
  let [evaluationCount, highestJump] = [0, 0];
  const problem = {
    ...landscape,
    sample: (point: Float64Array) => (evaluationCount++, landscape.sample(point)),
    onJump: (height: number) => (highestJump = Math.max(highestJump, height)),
  };
  let site = problem.sample(landscape.start);
  if (!Number.isFinite(site.value)) throw notFinite();

  const structureAt = ({ geometry: { cell, positions } }: Site) =>
    structure.with({ lattice: cell, cartesian: positions, velocities: undefined });
  const closestAt = (at: Site) => closePair(structureAt(at), minimumDistance);
  const history: RelaxationStep[] = [];
  const frame = (): RelaxationFrame => ({
    ...history[history.length - 1],
    ...site.evaluation,
    structure: structureAt(site),
  });
  const first = site;
  const steps = descend(problem, first, method);
  let status: RelaxationStatus | undefined;
  while (!status) {
    const step = history.push(recordOf(site, history.length)) - 1;
    onStep?.(frame());
    checkpoint(options, step, maxSteps);
    if (meetsTolerances(history, settings)) status = "converged";
    else if (step === maxSteps) status = "step-limit";
    else if (isFalling(history) && isHopeless(closestAt(site)?.ratio, closestAt(first)?.ratio))
      status = "collapsed";
    else {
      yield;
      const next = steps.next();
      if (next.done) status = "stalled";
      else site = next.value;
    }
  }

  const last = frame();
  const tooClose = closestAt(site)?.description;
  if (tooClose) status = "collapsed";
  const warnings = [
    ...verdict(status, last, tooClose),
    ...(highestJump > 0 ? [jumpWarning(highestJump)] : []),
    ...vacuumWarnings(structure, pressure),
  ];
  return {
    ...last,
    converged: status === "converged",
    status,
    history,
    evaluationCount,
    warnings: withWarnings(warnings, last.warnings),
  };
}

function settingsOf({ periodic }: Structure, options: RelaxOptions) {
  const settings = {
    method: options.method ?? "bfgs",
    cell: options.cell ?? "fixed",
    fixAtoms: options.fixAtoms ?? false,
    pressureGPa: options.pressureGPa ?? 0,
    forceTolerance: options.forceTolerance ?? 1e-4,
    stressToleranceGPa: options.stressToleranceGPa ?? 1e-4,
    enthalpyTolerance: options.enthalpyTolerance ?? 0,
    maxSteps: options.maxSteps ?? 1000,
    maxDisplacement: options.maxDisplacement ?? 0.2,
    minimumDistance: options.minimumDistance,
    onStep: options.onStep,
  };
  checkNoOthers(options, [...Object.keys(settings), "onProgress", "signal"]);
  const { cell, pressureGPa } = settings;
  checkChoice("the method", settings.method, MINIMIZERS);
  checkChoice("the option cell", cell, ["fixed", "volume", "shape", "full"]);
  checkArgument(!settings.fixAtoms || cell !== "fixed", "with fixAtoms, the cell must be free");
  checkArgument(Number.isFinite(pressureGPa), `the pressure must be finite, not ${pressureGPa}`);
  checkArgument(pressureGPa === 0 || periodic.includes(true), "a cluster can take no pressure");
  for (const name of ["forceTolerance", "stressToleranceGPa", "enthalpyTolerance"] as const)
    checkNotNegative(name, settings[name]);
  checkNotNegative("minimumDistance", settings.minimumDistance ?? 0);
  checkCount("maxSteps", settings.maxSteps, 0);
  checkPositive("maxDisplacement", settings.maxDisplacement);
  return settings;
}

function recordOf(site: Site, step: number): RelaxationStep {
  const { evaluation, value: enthalpy, volume, maxForce, maxStressGPa } = site;
  return { step, energy: evaluation.energy, enthalpy, volume, maxForce, maxStressGPa };
}

function meetsTolerances(
  history: readonly RelaxationStep[],
  { forceTolerance, stressToleranceGPa, enthalpyTolerance }: ReturnType<typeof settingsOf>,
): boolean {
  const { maxForce, maxStressGPa, enthalpy } = history[history.length - 1];
  if (maxForce <= forceTolerance && maxStressGPa <= stressToleranceGPa) return true;
  return Math.abs(enthalpy - (history.at(-2)?.enthalpy ?? NaN)) < enthalpyTolerance;
}

/** Whether the last step made the forces or the stress larger than they have ever been. */
function isFalling(history: readonly RelaxationStep[]): boolean {
  const last = history[history.length - 1];
  const isRecord = (key: "maxForce" | "maxStressGPa") =>
    history.every((earlier) => earlier === last || earlier[key] < last[key]);
  return history.length > 1 && (isRecord("maxForce") || isRecord("maxStressGPa"));
}

function isHopeless(ratio = 1, firstRatio = 1): boolean {
  return ratio < HOPELESS && ratio < firstRatio;
}

function verdict(status: RelaxationStatus, last: RelaxationStep, tooClose = ""): string[] {
  const stress = last.maxStressGPa
    ? ` and a stress of ${last.maxStressGPa.toPrecision(2)} GPa`
    : "";
  const left = `a force of ${last.maxForce.toPrecision(2)} eV/Å${stress} left`;
  switch (status) {
    case "converged":
      return last.maxForce > LARGE_FORCE ? [`the relaxation stopped with ${left}`] : [];
    case "step-limit":
      return [`the relaxation did not converge in ${last.step} steps, with ${left}`];
    case "stalled":
      return [
        `the relaxation did not converge: after ${last.step} steps no lower enthalpy can be found, with ${left}. The tolerance may be below the potential's precision, or its forces may not be its energy's gradient`,
      ];
    case "collapsed":
      return [`the structure collapsed: ${tooClose}. The potential is unlikely to hold there`];
  }
}

function jumpWarning(height: number): string {
  return `the energy jumps by ${height.toPrecision(2)} eV on the way, as at a cutoff where it is not shifted to zero, so the forces alone decided`;
}
