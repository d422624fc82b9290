import { checkArgument } from "../core/errors.ts";
import { buildSpinBasis } from "./basis.ts";
import type { SpinModel } from "./model.ts";
import { pairInteractions, type PairInteraction } from "./pairs.ts";
import { checkSystem, type SpinSystem } from "./system.ts";

/**
 * The model Σ J e_i·e_j over bonds, from known exchange constants. The cell must be large enough
 * that every bond ends at a nearest image of another atom.
 * @param exchangeOf - J in eV, negative for a ferromagnet. It is asked once for each kind of pair
 * within the system's cutoffs.
 * @example heisenbergModel(createSpinSystem(cell), ({ distance }) => (distance < 2.6 ? -0.02 : 0))
 */
export function heisenbergModel(
  system: SpinSystem,
  exchangeOf: (pair: Pick<PairInteraction, "atoms" | "distance">) => number,
): SpinModel {
  checkSystem(system);
  const clusters = system.clusters.slice(0, 1).map((rule) => ({ ...rule, maxDegreeSum: 2 }));
  const basis = buildSpinBasis({ ...system, isotropic: true, siteDegrees: {}, clusters });
  const coefficients = Float64Array.from(basis.functions, (only) => {
    const unit = {
      basis: { ...basis, functions: [only] },
      referenceEnergy: 0,
      coefficients: Float64Array.of(1),
    };
    const [{ atoms, distance, exchange }] = pairInteractions(unit);
    const wanted = exchangeOf({ atoms, distance });
    checkArgument(Number.isFinite(wanted), `J at ${distance} Å must be a number, not ${wanted}`);
    return wanted / exchange;
  });
  return { basis, referenceEnergy: 0, coefficients };
}
