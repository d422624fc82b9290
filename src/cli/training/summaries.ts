// The main values of the files of force-field learning, in the library's units.

import {
  parseMiladyDatabase,
  readMlAb,
  readMlLogfile,
  trainingDeviations,
  type FileFormat,
  type MlAb,
  type MlLogfile,
  type TrainingFrame,
} from "../../index.ts";
import { parseFile, readFile } from "../files.ts";

export function trainingSummary(frames: readonly TrainingFrame[], mlAb?: MlAb) {
  const count = (has: (frame: TrainingFrame) => unknown) =>
    frames.filter((frame) => has(frame) !== undefined).length;
  const types = mlAb?.atomTypes;
  const referenceEnergies =
    types && Object.fromEntries(types.map((type) => [type.symbol, type.referenceEnergy]));
  const deviations = trainingDeviations(frames, { referenceEnergies });
  return {
    frames: frames.length,
    atoms: frames.reduce((sum, { structure }) => sum + structure.atomCount, 0),
    species: types?.map(({ symbol }) => symbol) ?? [
      ...new Set(frames.flatMap(({ structure }) => structure.species)),
    ],
    referenceEnergies: types?.map(({ referenceEnergy }) => referenceEnergy),
    localReferences: types?.map(({ basis }) => basis.length),
    withEnergy: count(({ energy, freeEnergy }) => energy ?? freeEnergy),
    withForces: count(({ forces }) => forces),
    withStress: count(({ stress }) => stress),
    energyDeviation: deviations.energy,
    forceDeviation: deviations.force,
    stressDeviation: deviations.stress,
  };
}

export function logSummary({ steps, errors, predictedErrors, spillingFactors }: MlLogfile) {
  const hasStatus = steps.length > 0;
  return {
    steps: hasStatus ? steps.length : undefined,
    calculatedSteps: hasStatus ? steps.filter(({ calculated }) => calculated).length : undefined,
    loggedFits: errors.length,
    energyRmse: errors.at(-1)?.energy,
    forceRmse: errors.at(-1)?.force,
    stressRmse: errors.at(-1)?.stress,
    predictedForceError: predictedErrors.at(-1)?.value,
    threshold: predictedErrors.at(-1)?.threshold,
    spillingFactor: spillingFactors.at(-1)?.value,
  };
}

/** For `bravais info`; `undefined` for other formats. */
export async function learningSummary(path: string, format: FileFormat, warnings: string[]) {
  if (format === "milady-database") {
    const entries = parseFile(path, parseMiladyDatabase);
    return {
      classes: entries.map((entry) => `${entry.class}_${entry.klm}`),
      files: entries.map(({ total }) => total),
      selected: entries.map(({ selected }) => selected),
    };
  }
  if (format !== "ml-ab" && format !== "ml-logfile") return undefined;
  const file = await readFile<MlAb | MlLogfile>(
    path,
    format === "ml-ab" ? readMlAb : readMlLogfile,
  );
  warnings.push(...file.warnings);
  return "frames" in file ? trainingSummary(file.frames, file) : logSummary(file);
}
