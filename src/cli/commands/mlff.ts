import { statSync } from "node:fs";
import { Command, Option } from "commander";
import {
  KILOBAR,
  createMlAb,
  formatOfName,
  mergeMlAb,
  readMlLogfile,
  writeExtxyz,
  writeMlAb,
  type FrameInfo,
  type MlAb,
  type TrainingFrame,
} from "../../index.ts";
import { readFile, tryFormatOf } from "../files.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { Folder } from "../folder.ts";
import { refuseAny } from "../training/arguments.ts";
import { rounded } from "../training/fit-report.ts";
import {
  readSources,
  sourceOptions,
  type Source,
  type SourceOptions,
} from "../training/sources.ts";
import { logSummary, trainingSummary } from "../training/summaries.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { facts, type Fact } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";

interface MlffOptions extends SourceOptions, FindingsOptions {
  readonly output?: string;
  readonly to?: "ml-ab" | "extxyz";
}

const HELP = `
An ML_LOGFILE, or a folder with one, gives the history of the errors. Anything else is read as
training data, as by "bravais fit", and with -o is merged into one file.

Examples:
  bravais mlff ML_LOGFILE --plot errors.png
  bravais mlff ML_ABN
  bravais mlff bulk/ML_ABN surface/ML_ABN -o ML_AB
  bravais mlff ML_AB -o training.extxyz
  bravais mlff runs --every 10 -o ML_AB`;

export function mlffCommand(): Command {
  const command = new Command("mlff")
    .description("inspect, merge and convert the files of VASP's machine-learned force fields")
    .argument("<files...>", "an ML_LOGFILE, or ML_AB files and other training data")
    .option("-o, --output <file>", "write all the frames as an ML_AB or extended XYZ")
    .addOption(
      new Option("--to <format>", "the format to write, if the name does not tell").choices([
        "ml-ab",
        "extxyz",
      ]),
    )
    .addHelpText("after", HELP)
    .action(mlff);
  for (const option of [
    ...findingsOptions("a log's errors by step", "a log's errors"),
    ...sourceOptions(),
  ])
    command.addOption(option);
  return command;
}

async function mlff(paths: string[], options: MlffOptions): Promise<void> {
  checkOutputs(options);
  const log = paths.map((path) => logAt(path, options)).find((path) => path !== undefined);
  if (log === undefined) await showTraining(paths, options);
  else if (paths.length > 1) refuse("an ML_LOGFILE is shown on its own");
  else await showLog(log, options);
}

function logAt(path: string, { output }: MlffOptions): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory())
    return output === undefined ? new Folder(path).find("ML_LOGFILE") : undefined;
  return stats && tryFormatOf(path)?.format === "ml-logfile" ? path : undefined;
}

const fact = (label: string, value: number | undefined, unit = "", scale = 1): Fact =>
  value === undefined ? undefined : [label, `${rounded(value / scale, 6)} ${unit}`];

async function showLog(path: string, options: MlffOptions): Promise<void> {
  const idle = ["output", "to", ...sourceOptions().map((option) => option.attributeName())];
  refuseAny(options, idle as (keyof MlffOptions)[], "is for training data, not for an ML_LOGFILE");
  const log = await readFile(path, readMlLogfile);
  const summary = logSummary(log);
  const {
    settings,
    steps,
    errors,
    deviations,
    predictedErrors,
    spillingFactors,
    thresholdUpdates,
  } = log;
  const rows = [
    ...errors.map(({ step, energy, force, stress }) => ({
      step,
      values: [energy, force, stress, "", ""],
    })),
    ...predictedErrors.map(({ step, value, threshold }) => ({
      step,
      values: ["", "", "", value, threshold],
    })),
  ].sort((a, b) => (a.step ?? 0) - (b.step ?? 0));
  const headings = [
    "energy RMSE (eV/atom)",
    "force RMSE (eV/Å)",
    "stress RMSE (eV/Å³)",
    "predicted force error (eV/Å)",
    "threshold (eV/Å)",
  ];
  await showFindings(
    {
      json: {
        summary,
        settings,
        steps,
        errors,
        deviations,
        predictedErrors,
        spillingFactors,
        thresholdUpdates,
      },
      warnings: log.warnings,
      facts: [
        summary.steps === undefined
          ? undefined
          : ["Steps", `${summary.steps}, of which ${summary.calculatedSteps ?? 0} were calculated`],
        fact("Logged fits", summary.loggedFits),
        fact("Last energy RMSE", summary.energyRmse, "meV/atom", 1e-3),
        fact("Last force RMSE", summary.forceRmse, "eV/Å"),
        fact("Last stress RMSE", summary.stressRmse, "kbar", KILOBAR),
        fact("Last predicted force error", summary.predictedForceError, "eV/Å"),
        fact("Last threshold", summary.threshold, "eV/Å"),
        fact("Last spilling factor", summary.spillingFactor),
      ],
      columns: [
        { heading: "step", cells: rows.map(({ step }) => step ?? "") },
        ...headings.map((heading, k) => ({ heading, cells: rows.map(({ values }) => values[k]) })),
      ],
      draw: (plot, frame) => plot.plotErrorHistory(log, frame),
    },
    options,
  );
}

async function showTraining(paths: readonly string[], options: MlffOptions): Promise<void> {
  const { output, json } = options;
  refuseAny(options, ["plot", "csv"], "is for an ML_LOGFILE");
  if (output === undefined) refuseAny(options, ["to"], "goes with -o");
  if (json && output === STANDARD_OUTPUT) refuse("--json and -o - cannot share standard output");
  const format = output === undefined ? undefined : outputFormat(output, options);
  const sources = await readSources(paths, options);
  const frames = sources.flatMap(allFrames);
  const warnings = sources.flatMap((source) => source.warnings);
  if (frames.length === 0) refuse(["no frame is left", ...warnings].join("; "));

  let mlAb = sources.length === 1 ? sources[0].mlAb : undefined;
  if (output !== undefined && format === "ml-ab") {
    mlAb = merged(sources);
    warnings.push(...mlAb.warnings);
    writeOutput(output, writeMlAb(mlAb));
  } else if (output !== undefined) writeOutput(output, writeExtxyz(frames.map(withClass)));

  const summary = trainingSummary(frames, mlAb);
  const classes = new Map<string, number>();
  for (const { group = "" } of frames) classes.set(group, (classes.get(group) ?? 0) + 1);
  if (json) {
    printJson({ ...summary, classes: Object.fromEntries(classes), output, warnings });
    return;
  }
  if (output !== STANDARD_OUTPUT) {
    const { species, referenceEnergies, localReferences } = summary;
    const bySpecies = (values: readonly number[]) =>
      values.map((value, n) => `${species[n]} ${value}`).join(", ");
    printLines(
      facts([
        [
          "Frames",
          `${summary.frames}: ${summary.withEnergy} with energy, ${summary.withForces} with forces, ${summary.withStress} with stress`,
        ],
        ["Atoms", `${summary.atoms}, of ${species.join(", ")}`],
        ["Classes", [...classes].map(([name, count]) => `${name} ${count}`).join(", ")],
        referenceEnergies && ["Reference energies (eV)", bySpecies(referenceEnergies)],
        localReferences && ["Local references", bySpecies(localReferences)],
        fact("Deviation of energy", summary.energyDeviation, "meV/atom", 1e-3),
        fact("Deviation of force", summary.forceDeviation, "eV/Å"),
        fact("Deviation of stress", summary.stressDeviation, "kbar", KILOBAR),
        output === undefined ? undefined : ["Written to", output],
      ]),
    );
  }
  printWarnings(warnings);
}

const allFrames = ({ frames, milady }: Source) => [...frames, ...(milady?.test ?? [])];

function outputFormat(output: string, { to }: MlffOptions): "ml-ab" | "extxyz" {
  const format = to ?? formatOfName(output);
  if (format === "ml-ab") return format;
  if (format === "extxyz" || format === "xyz") return "extxyz";
  return refuse(`${output}: the name does not tell the format; use --to ml-ab or --to extxyz`);
}

/** Frames of other formats take the reference energies of the ML_AB files. */
function merged(sources: readonly Source[]): MlAb {
  const types = sources.flatMap(({ mlAb }) => mlAb?.atomTypes ?? []);
  const referenceEnergies = Object.fromEntries(
    types.map((type) => [type.symbol, type.referenceEnergy]),
  );
  const filled = sources.filter((source) => allFrames(source).length > 0);
  return mergeMlAb(
    filled.map((source) => source.mlAb ?? createMlAb(allFrames(source), { referenceEnergies })),
  );
}

function withClass(frame: TrainingFrame) {
  return { ...frame, info: { ...frame.info, config_type: frame.group } as FrameInfo };
}
