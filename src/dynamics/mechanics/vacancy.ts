import { BravaisError, checkArgument } from "../../core/errors.ts";
import type { Matrix3 } from "../../core/matrix.ts";
import type { TaskOptions } from "../../core/progress.ts";
import { GIGAPASCAL } from "../../core/units.ts";
import { norm, type Vector3 } from "../../core/vector.ts";
import type { Potential } from "../../potentials/potential.ts";
import { removeAtoms } from "../../structure/edits/atoms.ts";
import { imageBasis } from "../../structure/images.ts";
import { checkAtoms, type Structure } from "../../structure/structure.ts";
import { checkNoOthers } from "../checks.ts";
import { Evaluator } from "./states.ts";

export interface VacancyOptions extends TaskOptions {
  /** Three counts or an integer matrix; by default the cell itself. */
  readonly supercell?: Vector3 | Matrix3 | undefined;
  /** The atom of the given cell to take out; 0 by default. */
  readonly atom?: number | undefined;
  /** The energy of that atom where it goes, in eV. For an element, by default the mean of its atoms. */
  readonly chemicalPotential?: number | undefined;
}

export interface VacancyEnergy {
  /** E(N − 1) − E(N) + μ, in eV, with the atoms relaxed in a fixed cell. */
  readonly energy: number;
  /** The same with the other atoms left in place. */
  readonly unrelaxedEnergy: number;
  /** μ, in eV. */
  readonly chemicalPotential: number;
  /** The relaxed supercell with the vacancy. */
  readonly structure: Structure;
  readonly warnings: readonly string[];
}

/** In Å. Vacancies closer than this feel each other in any material. */
const CLOSE = 8;

/** In GPa. It changes the energy by PΩ, some 10 meV. */
const STRESSED = 0.1;

/**
 * The formation energy of a vacancy. The relaxation keeps the site's symmetry, so it misses a
 * distortion that breaks it.
 * @example vacancyEnergy(copper, potential, { supercell: [4, 4, 4] }).energy
 */
export function vacancyEnergy(
  structure: Structure,
  potential: Potential,
  options: VacancyOptions = {},
): VacancyEnergy {
  checkNoOthers(options, ["supercell", "atom", "chemicalPotential", "onProgress", "signal"]);
  const { supercell = [1, 1, 1], atom = 0, onProgress } = options;
  checkAtoms(structure, [atom]);
  checkArgument(
    Number.isFinite(options.chemicalPotential ?? 0),
    "the chemical potential must be finite",
  );
  if (options.chemicalPotential === undefined && new Set(structure.species).size > 1) {
    const message = `a vacancy in a compound needs the chemical potential of ${structure.species[atom]}`;
    throw new BravaisError("missing-data", message);
  }
  const evaluator = new Evaluator(potential, options);
  const perfect = evaluator.evaluate(evaluator.relax(structure).structure.supercell(supercell));
  const { atomCount, periodic } = perfect.structure;
  checkArgument(atomCount > 1, "a cell of one atom needs a supercell");
  const { chemicalPotential = perfect.energy / atomCount } = options;
  const defective = removeAtoms(perfect.structure, [(atom * atomCount) / structure.atomCount]);
  const unrelaxed = evaluator.evaluate(defective);
  const relaxed = evaluator.relax(defective, { onProgress });

  const repeats = imageBasis(defective).basis.filter((_, axis) => periodic[axis]);
  const spacing = Math.min(...repeats.map(norm));
  if (spacing < CLOSE)
    evaluator.warn([
      `the vacancies are only ${spacing.toFixed(1)} Å apart; use a larger supercell`,
    ]);
  const stress = Math.max(...perfect.stress.map(Math.abs)) / GIGAPASCAL;
  if (periodic.every(Boolean) && stress > STRESSED)
    evaluator.warn([`the cell is under a stress of ${stress.toPrecision(2)} GPa; relax it first`]);
  return {
    energy: relaxed.energy - perfect.energy + chemicalPotential,
    unrelaxedEnergy: unrelaxed.energy - perfect.energy + chemicalPotential,
    chemicalPotential,
    structure: relaxed.structure,
    warnings: evaluator.warnings,
  };
}
