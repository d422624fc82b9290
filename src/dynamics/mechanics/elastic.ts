import { checkArgument } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { indices } from "../../core/strided.ts";
import { GIGAPASCAL } from "../../core/units.ts";
import type { Potential } from "../../potentials/potential.ts";
import { applyStrain } from "../../structure/edits/geometry.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkNoOthers } from "../checks.ts";
import { elasticModuli, symmetrised, type ElasticModuli } from "./moduli.ts";
import { Evaluator, checkCrystal, type State } from "./states.ts";

export interface ElasticOptions extends TaskOptions {
  /** The size of each strain, either way; 0.001 by default. */
  readonly strain?: number | undefined;
  /** Whether the atoms find their places at the start and at each strain; true by default. */
  readonly relaxAtoms?: boolean | undefined;
}

export interface ElasticConstants extends ElasticModuli {
  /** Cᵢⱼ, 6×6, in the order xx yy zz yz xz xy and in the structure's own Cartesian frame. */
  readonly stiffnessGPa: readonly (readonly number[])[];
  /** The same with the atoms held at their fractional coordinates. */
  readonly clampedStiffnessGPa: readonly (readonly number[])[];
  /** Of the unstrained cell, tension positive. */
  readonly stressGPa: readonly number[];
}

/** In eV/Å for a strain of 1, which itself makes forces of some eV/Å. */
const FORCE_TOLERANCE = 1e-3;

/** The share of the largest constant that the stress may have without a warning. */
const STRESSED = 1e-3;

/**
 * Cᵢⱼ = ∂σᵢ/∂εⱼ by central differences, with engineering shear strains, and the moduli that follow.
 * The cell is taken as it is: under a pressure these are the stress-strain coefficients.
 * @example elasticConstants(relax(silicon, potential, { cell: "full" }).structure, potential)
 */
export function elasticConstants(
  structure: Structure,
  potential: Potential,
  options: ElasticOptions = {},
): ElasticConstants {
  checkNoOthers(options, ["strain", "relaxAtoms", "onProgress", "signal"]);
  const { strain = 1e-3, relaxAtoms = true } = options;
  checkCrystal(structure, "the elastic tensor");
  checkArgument(
    strain > 0 && strain <= 0.1,
    `the strain must be above 0 and at most 0.1, not ${strain}`,
  );
  const evaluator = new Evaluator(potential, options);
  const clamp = (cell: Structure) => evaluator.evaluate(cell);
  const settle = (cell: Structure) =>
    evaluator.relax(cell, { forceTolerance: FORCE_TOLERANCE * strain });
  const start = (relaxAtoms ? settle : clamp)(structure);

  const rows = indices(6).map((j) => {
    const slopesBy = (stateOf: (cell: Structure) => State) => {
      const [more, less] = [strain, -strain].map(
        (size) => stateOf(applyStrain(start.structure, [0, 0, 0, 0, 0, 0].with(j, size))).stress,
      );
      return indices(6).map((i) => (more[i] - less[i]) / (2 * strain * GIGAPASCAL));
    };
    const clamped = slopesBy(clamp);
    const relaxed = relaxAtoms ? slopesBy(settle) : clamped;
    checkpoint(options, j + 1, 6);
    return { clamped, relaxed };
  });
  const stiffness = rows.map(({ relaxed }) => relaxed);
  const moduli = elasticModuli(stiffness);
  const stressGPa = Array.from(start.stress, (component) => component / GIGAPASCAL);
  const largest = Math.max(...stressGPa.map(Math.abs));
  if (largest > STRESSED * Math.max(...stiffness.flat().map(Math.abs)))
    evaluator.warn([
      `the cell is under a stress of ${largest.toPrecision(2)} GPa; relax it first, unless that is meant`,
    ]);
  if (relaxAtoms && structure.selectiveDynamics?.flat().includes(false))
    evaluator.warn([
      "selective dynamics keeps some atoms from relaxing, which can stiffen the crystal",
    ]);
  return {
    stiffnessGPa: symmetrised(stiffness),
    clampedStiffnessGPa: symmetrised(rows.map(({ clamped }) => clamped)),
    stressGPa,
    ...moduli,
    warnings: [...evaluator.warnings, ...moduli.warnings],
  };
}
