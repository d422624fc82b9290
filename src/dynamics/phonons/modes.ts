import { indices } from "../../core/strided.ts";
import { TERAHERTZ, WAVENUMBER } from "../../core/units.ts";
import { symmetricEigen } from "../../numeric/linear/eigen.ts";
import { sum } from "../../numeric/sum.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkNoOthers } from "../checks.ts";
import { overlap } from "../rigid.ts";
import { checkForceConstants, type ForceConstants } from "./force-constants.ts";
import { ZERO_FREQUENCY, frequencyTHzOf, instabilityWarnings } from "./frequency.ts";
import { rigidModes, type RigidMode } from "./rigid.ts";
import { foldToGamma } from "./sum-rule.ts";

export interface GammaModesOptions {
  /**
   * Whether to keep translations and rotations from mixing with the vibrations; true by default.
   * Without it the modes are those of the plain matrix, as VASP and MAISE print them.
   */
  readonly project?: boolean | undefined;
}

/** An imaginary frequency is given as a negative one, in every unit. */
export interface GammaMode {
  readonly kind: "vibration" | "translation" | "rotation";
  /** Whether it is a vibration along which the energy falls, beyond 0.01i THz. */
  readonly imaginary: boolean;
  /** That of a translation or a rotation should be zero, and shows the error. */
  readonly frequencyTHz: number;
  readonly wavenumberPerCm: number;
  /** hν, in eV. */
  readonly energy: number;
  /** Flat (3N), Cartesian and of length 1: the eigenvector, so weighted by √m. */
  readonly eigenvector: Float64Array;
  /** Flat (3N), Cartesian and of length 1: how the atoms move. */
  readonly displacements: Float64Array;
}

export interface GammaModes {
  readonly structure: Structure;
  /** One for each free direction, by rising frequency. */
  readonly modes: readonly GammaMode[];
  /** Σ hν/2 over the real vibrations, in eV. */
  readonly zeroPointEnergy: number;
  readonly warnings: readonly string[];
}

/** In THz; 50 cm⁻¹. */
const LARGE_RIGID_FREQUENCY = 1.5;

/**
 * The normal modes of a molecule, or of a crystal at Γ, without the splitting of polar crystals'
 * longitudinal modes.
 * @example gammaModes(forceConstants(cluster, potential)).modes.filter((mode) => mode.imaginary)
 */
export function gammaModes(constants: ForceConstants, options: GammaModesOptions = {}): GammaModes {
  checkForceConstants(constants);
  checkNoOthers(options, ["project"]);
  const { structure, directions, masses } = constants;
  const size = directions.length;
  const roots = directions.map(({ atom }) => Math.sqrt(masses[atom]));
  const matrix = foldToGamma(constants).map(
    (value, n) => value / (roots[Math.floor(n / size)] * roots[n % size]),
  );
  const solve = options.project === false ? markRigid : separateRigid;
  const modes = solve(matrix, size, rigidModes(constants))
    .sort((a, b) => a.eigenvalue - b.eigenvalue)
    .map((solution) => modeOf(solution, constants));

  const vibrations = modes.filter(({ kind }) => kind === "vibration");
  const warnings = [
    ...constants.warnings,
    ...instabilityWarnings(Float64Array.from(vibrations, (mode) => mode.frequencyTHz)),
  ];
  const stiff = modes.find(
    ({ kind, frequencyTHz }) =>
      kind !== "vibration" && Math.abs(frequencyTHz) > LARGE_RIGID_FREQUENCY,
  );
  if (stiff) {
    warnings.push(
      `a ${stiff.kind} has ${stiff.frequencyTHz.toPrecision(2)} THz in place of zero, so distrust low frequencies`,
    );
  }
  const zeroPointEnergy = sum(
    Float64Array.from(vibrations, ({ energy }) => Math.max(0, energy) / 2),
  );
  return { structure, modes, zeroPointEnergy, warnings };
}

interface Solution {
  readonly kind: GammaMode["kind"];
  readonly eigenvalue: number;
  readonly vector: Float64Array;
}

function solutionsOf(matrix: Float64Array, size: number): Solution[] {
  const { values, vectors } = symmetricEigen(matrix, size);
  return indices(size).map((n) => ({
    kind: "vibration",
    eigenvalue: values[n],
    vector: vectors.subarray(n * size, (n + 1) * size),
  }));
}

/** Cuts each rigid motion's coupling to the rest, and lifts it above the spectrum to leave it out. */
function separateRigid(matrix: Float64Array, size: number, rigid: RigidMode[]): Solution[] {
  const lifted = 2 * Math.sqrt(overlap(matrix, matrix)) || 1;
  const solutions = rigid.map(({ kind, vector }) => {
    const image = vector.map((_, i) => overlap(matrix.subarray(i * size, (i + 1) * size), vector));
    const eigenvalue = overlap(image, vector);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        matrix[i * size + j] +=
          (eigenvalue + lifted) * vector[i] * vector[j] -
          vector[i] * image[j] -
          image[i] * vector[j];
      }
    }
    return { kind, eigenvalue, vector };
  });
  return [...solutions, ...solutionsOf(matrix, size).slice(0, size - rigid.length)];
}

/** Each rigid motion claims the mode that lies most in the space of its kind. */
function markRigid(matrix: Float64Array, size: number, rigid: RigidMode[]): Solution[] {
  const solutions = solutionsOf(matrix, size);
  for (const { kind } of rigid) {
    const space = rigid.filter((motion) => motion.kind === kind);
    const shares = solutions.map((mode) =>
      mode.kind === "vibration"
        ? Math.hypot(...space.map(({ vector }) => overlap(vector, mode.vector)))
        : -1,
    );
    const best = shares.indexOf(Math.max(...shares));
    solutions[best] = { ...solutions[best], kind };
  }
  return solutions;
}

function modeOf({ kind, eigenvalue, vector }: Solution, constants: ForceConstants): GammaMode {
  const { directions, masses } = constants;
  const eigenvector = new Float64Array(3 * masses.length);
  directions.forEach(({ atom, direction }, n) => {
    for (let axis = 0; axis < 3; axis++)
      eigenvector[3 * atom + axis] += vector[n] * direction[axis];
  });
  const moves = eigenvector.map((x, i) => x / Math.sqrt(masses[Math.floor(i / 3)]));
  const length = Math.sqrt(overlap(moves, moves));
  const frequencyTHz = frequencyTHzOf(eigenvalue);
  return {
    kind,
    imaginary: kind === "vibration" && frequencyTHz < -ZERO_FREQUENCY,
    frequencyTHz,
    wavenumberPerCm: (frequencyTHz * TERAHERTZ) / WAVENUMBER,
    energy: frequencyTHz * TERAHERTZ,
    eigenvector,
    displacements: moves.map((x) => x / length),
  };
}
