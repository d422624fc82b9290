// VASP's normalisation of the training data: the STDAB line of ML_LOGFILE.

import type { TrainingFrame } from "../frame.ts";
import { givenEnergies, type ReferenceEnergies } from "./constants.ts";
import {
  byKind,
  groupBy,
  observeAll,
  type Kind,
  type Observation,
  type TargetOptions,
} from "./observations.ts";

export interface DeviationOptions extends TargetOptions {
  /** In eV; they are taken off the energies first. */
  readonly referenceEnergies?: ReferenceEnergies | undefined;
  /**
   * Take the root mean square over the subsets of frames with equal counts of each element
   * (ML_IWEIGHT = 3), and not all frames as one (ML_IWEIGHT = 2).
   */
  readonly subsets?: boolean | undefined;
}

/** Population standard deviations; `undefined` where no frame has the quantity. */
export interface TrainingDeviations {
  /** In eV/atom. */
  readonly energy: number | undefined;
  /** In eV/Å, with every frame counting alike. */
  readonly force: number | undefined;
  /** In eV/Å³. */
  readonly stress: number | undefined;
}

/**
 * How much the energies, forces and stresses of frames vary, as VASP measures it.
 * @example const { force } = trainingDeviations(frames);
 */
export function trainingDeviations(
  frames: readonly TrainingFrame[],
  options: DeviationOptions = {},
): TrainingDeviations {
  return deviationsOf(observeAll(frames, options), options);
}

export function deviationsOf(
  observations: readonly Observation[],
  { referenceEnergies, subsets = false }: DeviationOptions,
): TrainingDeviations {
  const sets = groupBy(observations, ({ structure }) =>
    subsets ? structure.species.toSorted().join() : "",
  );
  const known = [
    ...new Set(observations.flatMap(({ structure }) => [...new Set(structure.species)])),
  ];
  const given = givenEnergies(known, referenceEnergies);
  const valuesOf = (kind: Kind, observation: Observation) => {
    const values = observation[kind];
    if (values === undefined || kind !== "energy") return values;
    const { species } = observation.structure;
    const own = species.map((symbol) => given[known.indexOf(symbol)] ?? 0);
    return [values[0] / species.length - mean(own)];
  };
  return byKind((kind) => {
    const variances = [...sets.values()]
      .map((set) =>
        set.map((frame) => valuesOf(kind, frame)).filter((values) => values !== undefined),
      )
      .filter((frames) => frames.length > 0)
      .map((frames) => variance(frames, { energy: 1, force: 3, stress: 6 }[kind]));
    return variances.length > 0 ? Math.sqrt(mean(variances)) : undefined;
  });
}

const mean = (values: readonly number[]) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** The mean over components of their variances, each averaged within a frame and then over frames. */
function variance(frames: readonly ArrayLike<number>[], components: number): number {
  const average = (component: number, of: (value: number) => number) =>
    mean(
      frames.map((values) => {
        let sum = 0;
        for (let i = component; i < values.length; i += components) sum += of(values[i]);
        return (sum * components) / values.length;
      }),
    );
  return mean(
    Array.from({ length: components }, (_, component) => {
      const centre = average(component, (value) => value);
      return average(component, (value) => (value - centre) ** 2);
    }),
  );
}
