import { allocate } from "../../core/allocate.ts";
import { BravaisError, checkArgument } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { rowMajor, type StridedArray } from "../../core/strided.ts";
import { dot, norm, vectorAt } from "../../core/vector.ts";
import { calculatorFor, type Calculator } from "../../potentials/calculator.ts";
import type { Evaluation, Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkEvaluation, checkNoOthers, withWarnings } from "../checks.ts";
import { massesOf } from "../masses.ts";
import {
  displacedPositions,
  phononDisplacements,
  type AtomDisplacement,
  type DisplacementOptions,
  type DisplacementPlan,
  type FreeDirection,
} from "./displacements.ts";
import { imposeSumRule } from "./sum-rule.ts";

/** The harmonic model of a crystal or a molecule. */
export interface ForceConstants {
  readonly structure: Structure;
  /** The copies of each atom follow each other, the atom itself first. */
  readonly supercell: Structure;
  /** Three for each atom, unless selective dynamics leaves fewer. */
  readonly directions: readonly FreeDirection[];
  /** [direction, atom of the supercell, 3]: Φ = ∂²E/∂u∂u′, in eV/Å². */
  readonly values: StridedArray;
  /** For each atom of the cell, in amu. */
  readonly masses: Float64Array;
  readonly warnings: readonly string[];
}

export interface HarmonicOptions {
  /** In amu, by species or one for each atom of the cell; the elements' by default. */
  readonly masses?: Readonly<Record<string, number>> | ArrayLike<number> | undefined;
  /**
   * Whether to make a shift of all atoms cost exactly nothing (the acoustic sum rule). True by
   * default, if no atom is fixed; turn it off for atoms in an outer field.
   */
  readonly sumRule?: boolean | undefined;
}

export interface ForceConstantsOptions extends DisplacementOptions, HarmonicOptions, TaskOptions {}

/** In eV/Å: what is usually left after a careful first-principles relaxation. */
const RELAXED_FORCE = 0.01;

/**
 * Force constants by central differences of a potential's forces.
 * @example
 * const constants = forceConstants(primitive, potential, { supercell: [4, 4, 4] });
 * phononDispersion(constants, standardPath(primitive).kpoints);
 */
export function forceConstants(
  structure: Structure,
  potential: Potential,
  options: ForceConstantsOptions = {},
): ForceConstants {
  const { plan, conclude } = planForceConstants(structure, options);
  const { supercell, displacements } = plan;
  const calculator = calculatorFor(potential, supercell);
  return conclude((job) => {
    const found = displacedForces(calculator, supercell, displacements[job]);
    checkpoint(options, job + 1, displacements.length);
    return found;
  });
}

export type DisplacedForces = Pick<Evaluation, "forces" | "warnings">;

export function displacedForces(
  calculator: Calculator,
  supercell: Structure,
  displacement: AtomDisplacement,
): DisplacedForces {
  const positions = displacedPositions(supercell, displacement);
  const found = calculator.compute({ positions, cell: supercell.lattice.matrix });
  checkEvaluation(found, supercell.atomCount, false);
  return { forces: found.forces.slice(), warnings: found.warnings };
}

/** All of {@link forceConstants} but the forces, for which `conclude` asks in their order. */
export function planForceConstants(structure: Structure, options: ForceConstantsOptions) {
  const { supercell: size, displacement, sumRule } = options;
  const known = ["supercell", "displacement", "masses", "sumRule", "onProgress", "signal"];
  checkNoOthers(options, known);
  const masses = massesOf(structure, options.masses);
  const plan = phononDisplacements(structure, { supercell: size, displacement });
  const conclude = (forcesOf: (job: number) => DisplacedForces): ForceConstants => {
    let doubts: readonly string[] = [];
    const constants = assemble(plan, { masses, sumRule }, (job) => {
      const { forces, warnings } = forcesOf(job);
      doubts = withWarnings(doubts, warnings);
      return forces;
    });
    return { ...constants, warnings: [...constants.warnings, ...doubts] };
  };
  return { plan, conclude };
}

/**
 * Force constants from forces that were computed elsewhere, as by VASP.
 * @param forces - For each displacement of the plan, in its order: flat (3N), in eV/Å.
 */
export function forceConstantsFromForces(
  plan: DisplacementPlan,
  forces: readonly ArrayLike<number>[],
  options: HarmonicOptions = {},
): ForceConstants {
  checkNoOthers(options, ["masses", "sumRule"]);
  const { length } = plan.displacements;
  checkArgument(
    forces.length === length,
    `${length} displacements need as many sets of forces, not ${forces.length}`,
  );
  return assemble(plan, options, (job) => Float64Array.from(forces[job]));
}

function assemble(
  { structure, supercell, directions, displacements }: DisplacementPlan,
  options: HarmonicOptions,
  forcesOf: (job: number) => Float64Array,
): ForceConstants {
  const size = 3 * supercell.atomCount;
  const values = allocate(directions.length * size, "the force constants");
  const checked = (job: number) => {
    const forces = forcesOf(job);
    checkArgument(
      forces.length === size,
      `displacement ${job + 1} needs ${size} force components in one flat array, not ${forces.length}`,
    );
    if (forces.every(Number.isFinite)) return forces;
    const message = `a force of displacement ${job + 1} is NaN or infinite`;
    throw new BravaisError("missing-data", message);
  };
  // The mean of two opposite displacements gives the forces at rest, plus an anharmonic part that
  // some other pair hardly has.
  const atRest = new Float64Array(directions.length).fill(Infinity);
  directions.forEach((_, row) => {
    const { vector } = displacements[2 * row];
    const [forth, back] = [checked(2 * row), checked(2 * row + 1)];
    const span = 2 * norm(vector);
    for (let i = 0; i < size; i++) values[row * size + i] = (back[i] - forth[i]) / span;
    directions.forEach(({ direction }, n) => {
      const { atom } = displacements[2 * n];
      const twice = dot(vectorAt(forth, atom), direction) + dot(vectorAt(back, atom), direction);
      atRest[n] = Math.min(atRest[n], Math.abs(twice) / 2);
    });
  });
  const largestForce = atRest.reduce((a, b) => Math.max(a, b));
  const unrelaxed = `a force of about ${largestForce.toPrecision(2)} eV/Å acts on an atom at rest; relax the structure first, or use a smaller displacement`;
  const constants = {
    structure,
    supercell,
    directions,
    values: rowMajor(values, [directions.length, supercell.atomCount, 3]),
    masses: massesOf(structure, options.masses),
    warnings: largestForce > RELAXED_FORCE ? [unrelaxed] : [],
  };
  return options.sumRule === false ? constants : imposeSumRule(constants);
}

export function checkForceConstants(constants: ForceConstants): void {
  checkArgument(
    typeof constants === "object" && "directions" in constants && "values" in constants,
    "expected force constants, as from forceConstants(structure, potential)",
  );
}
