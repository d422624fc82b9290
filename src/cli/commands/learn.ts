import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import {
  BravaisError,
  learnOnTheFly,
  type AcePreset,
  type LearningReference,
  type LearningRules,
  type LearningStep,
} from "../../index.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { calculate, type External } from "../learn/external.ts";
import { findingsOf } from "../learn/report.ts";
import { Store, type Settings } from "../learn/store.ts";
import { numberOption, refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable } from "../output.ts";
import { loadPotential, potentialOptions, type PotentialChoice } from "../potentials.ts";
import {
  DEFAULT_STEPS,
  setupOf,
  setupOptions,
  type SetupOptions,
} from "../simulation/md-options.ts";
import { readStart, startOptions, type StartOptions } from "../simulation/start.ts";
import { withProgress } from "../terminal.ts";
import { readSources } from "../training/sources.ts";

interface Options
  extends StartOptions, SetupOptions, PotentialChoice, FindingsOptions, LearningRules, External {
  readonly output?: string;
  readonly data?: string[];
  readonly basis?: AcePreset;
  readonly cutoff?: number;
  readonly interval?: number;
  readonly fixedThreshold?: boolean;
  readonly predict?: boolean;
  readonly resume?: boolean;
}

/** In ms, between checkpoints while the model moves the atoms. */
const SAVE_GAP = 2000;

const HELP = `
The reference is --potential, or --command, which is run in a new folder with a POSCAR and must leave
a vasprun.xml or an OUTCAR there. However a run is stopped, --resume loses no result of the reference.

Examples:
  bravais learn POSCAR --supercell 2 -p stillinger-weber -T 1000 --time-step 3 -o run --plot errors.png
  bravais learn POSCAR --command "mpirun vasp_std" --inputs static --data ML_AB -T 600 -o run
  bravais learn run --resume --steps 5000
  bravais learn POSCAR --predict --data run/training.extxyz -T 600 -o check`;

export function learnCommand(): Command {
  const command = new Command("learn")
    .description("molecular dynamics that fits a potential on the fly")
    .argument("[path]", "a structure file or a folder; with --resume, the folder of a run", ".");
  potentialOptions(command);
  const ofPotential = command.options.map((option) => option.attributeName());
  const namesOf = (options: Option[]) => options.map((option) => option.attributeName());
  const rules = [
    numberOption("--threshold <eV/Å>", "on the predicted force error; 0.002 at first by default"),
    new Option("--fixed-threshold", "do not adapt it"),
    numberOption(
      "--threshold-margin <share>",
      "adapt it to so much above the errors; 0 by default",
    ),
    numberOption("--critical-factor <x>", "refit at once at so many thresholds; 2 by default"),
    numberOption("--sample-interval <steps>", "the least between other samples; 10 by default"),
    numberOption("--samples-per-fit <count>", "5 by default"),
  ];
  const ofNewRun = [
    new Option("-o, --output <folder>", "for the training set, the potential and the logs"),
    new Option("--data <path>", "frames to start from, as for fit; may be repeated").argParser(
      (path, earlier?: string[]) => [...(earlier ?? []), path],
    ),
    new Option("--predict", "call no reference, and only predict the errors").conflicts([
      ...["command", "inputs", ...ofPotential],
      ...namesOf(rules),
    ]),
    new Option("--basis <name>", "small by default, or binary for two elements").choices(
      "small medium large binary".split(" "),
    ),
    numberOption("--cutoff <Å>", "the reach of the learnt potential; 5.2 by default"),
    ...rules,
    ...setupOptions(),
    ...startOptions(),
    numberOption("--interval <steps>", "between the frames of the trajectory; 10 by default"),
  ];
  const options = [
    new Option("--command <line>", "the reference: a shell command").conflicts(ofPotential),
    new Option("--inputs <folder>", "files for each of its runs: INCAR, KPOINTS, POTCAR"),
    numberOption("--steps <count>", `at each temperature, in all; ${DEFAULT_STEPS} by default`),
    ...ofNewRun,
    new Option("--resume", "go on with the folder's run").conflicts([
      ...namesOf(ofNewRun),
      ...ofPotential,
    ]),
    ...findingsOptions("the decision of each step", "the errors against the step"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(learn);
}

async function learn(path: string, options: Options): Promise<void> {
  checkOutputs(options);
  const { inputs } = options;
  if (inputs !== undefined && !statSync(inputs).isDirectory()) refuse("--inputs names a folder");
  checkWritable([options.csv, ...(options.plot ?? [])], options.output);
  const warnings: string[] = [];
  const store = options.resume ? reopen(path, options) : await create(path, options, warnings);
  const { folder, start, frames, resume, settings } = store;
  const choice = settings.reference;
  const loaded = choice?.potential && (await loadPotential(choice, start));

  let last: LearningStep | undefined;
  const reference: LearningReference | undefined =
    choice &&
    (async (structure, { step }) => {
      // A resumed run then comes to this very structure, whatever its machine's rounding.
      if (last) store.save(last);
      if (loaded) return loaded.potential.evaluate(structure);
      const own = join(folder, "reference", String(step).padStart(6, "0"));
      return calculate(own, structure, choice).catch((error: unknown) => {
        if (!(error instanceof BravaisError)) throw error;
        const advice = `The earlier results are kept: mend the cause, and run bravais learn ${folder} --resume`;
        throw new BravaisError(error.code, `${error.message}. ${advice}`);
      });
    });
  const decisions = store.rewind();
  await withProgress("learning", async (onProgress) => {
    const onSample = store.addSample.bind(store);
    const all = { ...settings.options, frames, resume, onSample, onProgress };
    let nextSave = 0;
    for await (last of learnOnTheFly(start, reference, all)) {
      decisions.push(last.decision);
      store.addStep(last);
      if (performance.now() < nextSave) continue;
      store.save(last);
      nextSave = performance.now() + SAVE_GAP;
    }
    if (last) store.save(last);
  });
  warnings.push(...((last ?? resume)?.frame.warnings ?? []));
  const outside = decisions.filter(({ extrapolation = 1 }) => extrapolation > 0.5).length;
  if (!choice && outside > 0)
    warnings.push(`at ${outside} steps an atom was outside what the training frames cover`);
  const name = loaded?.description ?? choice?.command ?? "none";
  await showFindings(findingsOf(decisions, folder, name, warnings), options);
}

async function create(path: string, options: Options, warnings: string[]): Promise<Store> {
  const { output, data = [], interval = 10, command, inputs, potential, predict } = options;
  if (output === undefined || output === STANDARD_OUTPUT)
    refuse("name a folder for the run with -o");
  if (!(command ?? potential ?? predict))
    refuse("name a reference with --potential or --command, or use --predict");
  if (inputs !== undefined && command === undefined) refuse("--inputs goes with --command");
  if (!Number.isSafeInteger(interval) || interval < 1) refuse("--interval must be 1 or more steps");
  const { structure, warnings: ofStart } = await readStart(path, options);
  const sources = await readSources(data, {});
  warnings.push(...ofStart, ...sources.flatMap((source) => source.warnings));
  const frames = sources.flatMap((source) => source.frames);
  if (predict && frames.length === 0) refuse("--predict needs --data");
  if (potential) await loadPotential(options, structure);

  const { basis, cutoff, threshold, thresholdMargin, criticalFactor } = options;
  const { sampleInterval, samplesPerFit, potentialStyle, potentialLabels, potentialCutoff } =
    options;
  const settings: Settings = {
    options: {
      ...setupOf(options, structure),
      ...{ basis, cutoff, threshold, thresholdMargin, criticalFactor, sampleInterval },
      ...{ samplesPerFit, adaptive: !options.fixedThreshold },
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
  await checkSettings(structure, settings);
  return Store.create(output, structure, frames, settings);
}

/** Takes a run as far as its first reference call, so that a wrong option leaves no folder behind. */
async function checkSettings(structure: LearningStep["frame"]["structure"], { options }: Settings) {
  const passed = new Error("the options are valid");
  try {
    await learnOnTheFly(structure, () => Promise.reject(passed), options).next();
  } catch (error) {
    if (error !== passed) throw error;
  }
}

function reopen(path: string, { steps, command, inputs }: Options): Store {
  const store = new Store(path);
  const { options, reference, interval } = store.settings;
  if ((command ?? inputs) !== undefined && reference?.command === undefined)
    refuse("this run's reference is not a command");
  store.settings = {
    options: { ...options, steps: steps ?? options.steps },
    reference: reference && {
      ...reference,
      command: command ?? reference.command,
      inputs: inputs === undefined ? reference.inputs : resolve(inputs),
    },
    interval,
  };
  const isLadder = (store.resume?.frame.settings.temperatures.length ?? 0) > 1;
  if (isLadder && store.settings.options.steps !== options.steps)
    refuse("the steps of a ladder of temperatures cannot be changed");
  if (!isLadder && steps !== undefined && steps < (store.resume?.frame.step ?? 0))
    refuse("--steps counts from the start of the run, which is already past that step");
  return store;
}
