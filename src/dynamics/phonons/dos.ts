import { allocate } from "../../core/allocate.ts";
import { linearCombination } from "../../numeric/sum.ts";
import { checkNoOthers, checkPositive } from "../checks.ts";
import { meshWeights, type PhononBands } from "./dispersion.ts";

export interface PhononDosOptions {
  /** The standard deviation of each mode's Gaussian; by default 1 % of the highest frequency. */
  readonly sigmaTHz?: number | undefined;
}

export interface PhononDos {
  /** In even steps of a quarter of the width, past both ends of the spectrum. */
  readonly frequenciesTHz: Float64Array;
  /** States per THz and cell. The integral is the number of branches. */
  readonly total: Float64Array;
  /** They add up to the total. */
  readonly bySpecies: readonly { readonly species: string; readonly values: Float64Array }[];
  readonly sigmaTHz: number;
  readonly warnings: readonly string[];
}

const STEPS_PER_SIGMA = 4;

/** In standard deviations; a share of 2e-9 lies beyond. */
const REACH = 6;

/**
 * The density of phonon states, in all and by species.
 * @example phononDos(phononMesh(constants), { sigmaTHz: 0.1 })
 */
export function phononDos(mesh: PhononBands, options: PhononDosOptions = {}): PhononDos {
  checkNoOthers(options, ["sigmaTHz"]);
  const weights = meshWeights(mesh);
  const { data: modes, shape } = mesh.frequenciesTHz;
  const lowest = modes.reduce((a, b) => Math.min(a, b), 0);
  const highest = modes.reduce((a, b) => Math.max(a, b), 0);
  const { sigmaTHz = Math.max(highest, -lowest, 0.1) / 100 } = options;
  checkPositive("sigmaTHz", sigmaTHz);

  const [step, reach] = [sigmaTHz / STEPS_PER_SIGMA, REACH * STEPS_PER_SIGMA];
  const first = Math.round(lowest / step) - reach;
  const count = Math.round(highest / step) + reach - first + 1;
  const frequenciesTHz = allocate(count, "the density of states").map((_, n) => (first + n) * step);
  const bySpecies = mesh.species.map((species) => ({ species, values: new Float64Array(count) }));
  const shares = mesh.projections.data;
  modes.forEach((frequency, mode) => {
    const height = weights[Math.floor(mode / shape[1])] / (sigmaTHz * Math.sqrt(2 * Math.PI));
    const nearest = Math.round(frequency / step) - first;
    for (let n = nearest - reach; n <= nearest + reach; n++) {
      const value = height * Math.exp(-(((frequenciesTHz[n] - frequency) / sigmaTHz) ** 2) / 2);
      for (let kind = 0; kind < bySpecies.length; kind++)
        bySpecies[kind].values[n] += value * shares[mode * bySpecies.length + kind];
    }
  });
  const total = bySpecies.reduce<Float64Array>(
    (all, { values }) => linearCombination(1, all, 1, values),
    new Float64Array(count),
  );
  return { frequenciesTHz, total, bySpecies, sigmaTHz, warnings: mesh.warnings };
}
