// The two files in which Milady reports a search for weights.

import type { ChemicalWeightSearch } from "../../learning/search/channel-weights.ts";
import type { WeightSearch } from "../../learning/search/search.ts";
import { printExponential } from "../text/write.ts";

/**
 * The text of optimization_error.dat: for each call its number, J, and the MAE of the energy
 * (eV/atom), the force (eV/Å) and the stress (eV/Å³). A quantity that is not scored has NaN.
 */
export function writeOptimizationErrors({ trials }: Pick<WeightSearch, "trials">): string {
  const field = (value = NaN) => printExponential(value, 10).padStart(20);
  return trials
    .map(({ objective, energy, force, stress }, n) => {
      const fields = [objective, energy, force, stress].map(field);
      return `${String(n + 1).padStart(8)}${fields.join("")}\n`;
    })
    .join("");
}

/** The text of optimization_chemical.info: the best weights, as lines for Milady's input. */
export function writeOptimizationChemical({
  channels,
}: Pick<ChemicalWeightSearch, "channels">): string {
  const { second, third } = channels;
  const symbols = Object.keys(second);
  const line = (key: string, values: readonly string[]) => `${key} = " ${values.join(" ")} "\n`;
  const weights = (key: string, own: typeof second) =>
    line(
      key,
      symbols.map((symbol) => own[symbol].toFixed(8)),
    );
  return (
    line("chemical_elements", symbols) +
    weights("weight_per_element", second) +
    (third ? weights("weight_per_element_3ch", third) : "")
  );
}
