import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { indices } from "../../core/strided.ts";
import type { Potential } from "../../potentials/potential.ts";
import { applyStrain } from "../../structure/edits/geometry.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkCount, checkNoOthers } from "../checks.ts";
import { fitEquationOfState, type EosFitOptions, type EquationOfState } from "./eos-fit.ts";
import { checkEosForm } from "./eos-forms.ts";
import { Evaluator, checkCrystal } from "./states.ts";

export interface EquationOfStateOptions extends EosFitOptions, TaskOptions {
  /** The least and the greatest volume, as multiples of the structure's; 0.94 and 1.06 by default. */
  readonly volumeRange?: readonly [number, number] | undefined;
  /** 9 by default. */
  readonly points?: number | undefined;
  /** What is relaxed at each volume: by default the atoms and the cell's `shape`, as with ISIF = 4. */
  readonly relax?: "none" | "atoms" | "shape" | undefined;
}

/**
 * The energy of a crystal against its volume, and the curve through it.
 * @returns The fit, with the structure at its volume.
 * @example const { bulkModulusGPa, structure } = equationOfState(copper, potential);
 */
export function equationOfState(
  structure: Structure,
  potential: Potential,
  options: EquationOfStateOptions = {},
): EquationOfState & { readonly structure: Structure } {
  checkNoOthers(options, ["form", "volumeRange", "points", "relax", "onProgress", "signal"]);
  const { form = "birch-murnaghan", points = 9, relax = "shape" } = options;
  const [least, most] = options.volumeRange ?? [0.94, 1.06];
  checkCrystal(structure, "an equation of state");
  checkEosForm(form);
  checkCount("points", points, 4);
  checkChoice("the option relax", relax, ["none", "atoms", "shape"]);
  checkArgument(
    least > 0 && most > least && most < Infinity,
    "the range of volumes must be two rising multiples, such as 0.94 and 1.06",
  );
  const evaluator = new Evaluator(potential, options);
  const stateAt = (volume: number) => {
    const scaled = applyStrain(structure, Math.cbrt(volume / structure.lattice.volume) - 1);
    if (relax === "none") return evaluator.evaluate(scaled);
    return evaluator.relax(scaled, { cell: relax === "shape" ? "shape" : "fixed" });
  };
  const volumes = indices(points).map(
    (n) => structure.lattice.volume * (least + ((most - least) * n) / (points - 1)),
  );
  const energies = volumes.map((volume, n) => {
    const { energy } = stateAt(volume);
    checkpoint(options, n + 1, points);
    return energy;
  });
  const fit = fitEquationOfState(volumes, energies, { form });
  const lowest = stateAt(fit.volume).structure;
  return { ...fit, structure: lowest, warnings: [...fit.warnings, ...evaluator.warnings] };
}
