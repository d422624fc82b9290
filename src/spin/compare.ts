import type { TaskOptions } from "../core/progress.ts";
import { checkConfigurations, observedTorques, type SpinConfiguration } from "./configuration.ts";
import type { SpinModel } from "./model.ts";
import type { EnergyList, TorqueList } from "./parity.ts";
import { predictSpins } from "./predict.ts";

/** A model's predictions beside the observed values. */
export interface SpinComparison {
  readonly energies: EnergyList;
  /** Atom by atom, and then configuration by configuration. */
  readonly torques: TorqueList;
}

/**
 * The observed and predicted energies and torques of configurations, in eV, for parities and lists.
 * @example torqueParity(compareSpins(model, parseEmbset(bytes)).torques).rmse
 */
export function compareSpins(
  model: SpinModel,
  configurations: readonly SpinConfiguration[],
  options: TaskOptions = {},
): SpinComparison {
  checkConfigurations(configurations);
  const predictions = predictSpins(model, configurations, options);
  const { species } = model.basis.structure;
  const joined = (parts: readonly Float64Array[]) => {
    const all = new Float64Array(3 * species.length * parts.length);
    parts.forEach((part, n) => {
      all.set(part, n * part.length);
    });
    return all;
  };
  return {
    energies: {
      observed: Float64Array.from(configurations, ({ energy }) => energy),
      predicted: Float64Array.from(predictions, ({ energy }) => energy),
    },
    torques: {
      atoms: configurations.flatMap(() => [...species.keys()]),
      elements: configurations.flatMap(() => species),
      observed: joined(configurations.map(observedTorques)),
      predicted: joined(predictions.map(({ torques }) => torques)),
    },
  };
}
