// From the command's options to the settings of a run.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import {
  BravaisError,
  learnOnTheFly,
  type AcePreset,
  type LearningOptions,
  type LearningRules,
  type Structure,
} from "../../index.ts";
import type { FindingsOptions } from "../findings.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import { loadPotential, type PotentialChoice } from "../potentials.ts";
import { inFlags, setupOf, type SetupOptions } from "../simulation/md-options.ts";
import { readStart, type StartOptions } from "../simulation/start.ts";
import { readSources } from "../training/sources.ts";
import type { External } from "./external.ts";
import { Store, type Settings } from "./store.ts";

export interface LearnOptions
  extends StartOptions, SetupOptions, PotentialChoice, FindingsOptions, LearningRules, External {
  readonly output?: string;
  readonly data?: string[];
  readonly basis?: AcePreset;
  readonly cutoff?: number;
  readonly interval?: number;
  readonly predict?: boolean;
  readonly resume?: boolean;
}

/** Reads and checks all that a new run needs, and writes nothing. */
export async function planRun(path: string, options: LearnOptions) {
  const { output, data = [], interval = 10, command, inputs, potential, predict } = options;
  if (output === undefined || output === STANDARD_OUTPUT)
    refuse("name a folder for the run with -o");
  if (!(command ?? potential ?? predict))
    refuse("name a reference with --potential or --command, or use --predict");
  if (inputs !== undefined && command === undefined) refuse("--inputs goes with --command");
  if (!Number.isSafeInteger(interval) || interval < 1) refuse("--interval must be 1 or more steps");
  const { structure, warnings: ofStart } = await readStart(path, options);
  const sources = await readSources(data, {});
  const warnings = [...ofStart, ...sources.flatMap((source) => source.warnings)];
  const frames = sources.flatMap((source) => source.frames);
  if (predict && frames.length === 0) refuse("--predict needs --data");
  const known = new Set(frames.flatMap((frame) => (frame.forces ? frame.structure.species : [])));
  const unknown = structure.species.find((symbol) => !known.has(symbol));
  if (predict && unknown) refuse(`--predict needs --data with forces on ${unknown}`);
  if (command !== undefined && !structure.periodic.every(Boolean))
    refuse("a POSCAR is periodic along all axes, so --command needs --periodic abc");
  if (potential) await loadPotential(options, structure);

  const { basis, cutoff, threshold, thresholdRule, thresholdMargin, criticalFactor } = options;
  const { sampleInterval, samplesPerFit, potentialStyle, potentialLabels, potentialCutoff } =
    options;
  const settings: Settings = {
    options: {
      ...setupOf(options, structure),
      ...{ basis, cutoff, threshold, thresholdMargin, criticalFactor, sampleInterval },
      ...{ samplesPerFit, thresholdRule },
    },
    reference: predict
      ? undefined
      : {
          ...{ command, potentialStyle, potentialLabels, potentialCutoff },
          inputs: inputs && resolve(inputs),
          potential: potential?.map((text) => (existsSync(text) ? resolve(text) : text)),
        },
    interval,
  };
  await checkOptions(structure, settings.options);
  return { folder: output, start: structure, frames, settings, warnings };
}

/** Takes a run as far as its first reference call, so that a wrong option leaves no folder behind. */
async function checkOptions(structure: Structure, options: LearningOptions) {
  const passed = new Error("the options are valid");
  try {
    await learnOnTheFly(structure, () => Promise.reject(passed), options).next();
  } catch (error) {
    if (error === passed) return;
    if (!(error instanceof BravaisError)) throw error;
    const message = inFlags(error.message)
      .replace("sampleInterval", "--sample-interval")
      .replace("samplesPerFit", "--samples-per-fit");
    throw new BravaisError(error.code, message);
  }
}

export function reopen(path: string, { steps, command, inputs }: LearnOptions): Store {
  const store = new Store(path);
  const { options, reference, interval } = store.settings;
  if ((command ?? inputs) !== undefined && reference?.command === undefined)
    refuse("this run's reference is not a command");
  const settings = {
    options: { ...options, steps: steps ?? options.steps },
    reference: reference && {
      ...reference,
      command: command ?? reference.command,
      inputs: inputs === undefined ? reference.inputs : resolve(inputs),
    },
    interval,
  };
  if (steps !== undefined && !Number.isSafeInteger(steps)) refuse("--steps must be a whole number");
  const isLadder = (store.resume?.frame.settings.temperatures.length ?? 0) > 1;
  if (isLadder && settings.options.steps !== options.steps)
    refuse("the steps of a ladder of temperatures cannot be changed");
  if (!isLadder && steps !== undefined && steps < (store.resume?.frame.step ?? 0))
    refuse("--steps counts from the start of the run, which is already past that step");
  store.changeSettings(settings);
  return store;
}
