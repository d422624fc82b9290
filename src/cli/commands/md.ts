import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { Command, Option } from "commander";
import {
  BravaisError,
  publishedPotentials,
  resumeDynamics,
  runDynamics,
  type Progress,
} from "../../index.ts";
import { forceSeconds } from "../simulation/cost.ts";
import { begun, drive, strideFor, type Course } from "../simulation/drive.ts";
import {
  DEFAULT_STEPS,
  inFlags,
  setupOf,
  setupOptions,
  type SetupOptions,
} from "../simulation/md-options.ts";
import { showRun } from "../simulation/report.ts";
import { RunFolder, readSavedRun, type TrajectoryFormat } from "../simulation/run-folder.ts";
import { readStart, startOptions, type StartOptions } from "../simulation/start.ts";
import { checkOutputs, findingsOptions, type FindingsOptions } from "../findings.ts";
import { numberOption, refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable } from "../output.ts";
import { loadPotential, potentialOptions, type PotentialChoice } from "../potentials.ts";
import { withProgress } from "../terminal.ts";
import { poolOr, threadsFor, threadsOption, type ThreadsOption } from "../threads.ts";

interface Options
  extends StartOptions, SetupOptions, PotentialChoice, FindingsOptions, ThreadsOption {
  readonly interval?: number;
  readonly trajectoryInterval?: number;
  readonly output?: string;
  readonly to?: TrajectoryFormat;
  readonly resume?: boolean;
}

type OnProgress = ((progress: Progress) => void) | undefined;
type Prepared = Course & { readonly description: string; readonly warnings: readonly string[] };

const HELP = `
The folder of -o gets the trajectory and log.csv as the run goes, and CONTCAR and checkpoint.json every
few seconds. However a run is stopped, --resume goes on with it bit for bit, on as many threads.

Examples:
  bravais md POSCAR --supercell 4 -T 300 --time-step 2 --steps 5000 -o run --plot run.png
  bravais md POSCAR -p Cu_u3.eam -T 300:900:200 --pressure 0 --steps 20000 -o heating
  bravais md CONTCAR -p Si.sw --ensemble nve --csv -
  bravais md run --resume --steps 5000`;

export function mdCommand(): Command {
  const command = new Command("md")
    .description("molecular dynamics with an interatomic potential")
    .argument("[path]", "a structure file or a folder; with --resume, the folder of a run", ".");
  const ofNewRun = [
    ...setupOptions(),
    ...startOptions(),
    numberOption("--interval <steps>", "between the rows of the log; 10 by default"),
    new Option("-o, --output <folder>", "write the trajectory, the log and checkpoints there"),
    numberOption("--trajectory-interval <steps>", "a multiple of --interval, and equal by default"),
    new Option(
      "--to <format>",
      "the trajectory's; extxyz has forces, velocities and open axes",
    ).choices(["xdatcar", "extxyz"]),
  ];
  const options = [
    numberOption(
      "--steps <count>",
      `at each temperature, ${DEFAULT_STEPS} by default; or how many more to resume for`,
    ),
    ...ofNewRun,
    new Option("--resume", "go on from the folder's checkpoint").conflicts(
      ofNewRun.map((option) => option.attributeName()),
    ),
    threadsOption(),
    ...findingsOptions("the log", "temperature, energy, pressure and drift"),
  ];
  potentialOptions(command);
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(md);
}

async function md(path: string, options: Options): Promise<void> {
  checkOutputs(options);
  const [prepared, outcome] = await withProgress("dynamics", async (onProgress) => {
    const course = await (options.resume ? resume : start)(path, options, onProgress);
    return [course, await drive(course)] as const;
  });
  await showRun({ ...prepared, ...outcome }, options);
  if (outcome.error) throw outcome.error;
}

async function start(path: string, options: Options, onProgress: OnProgress): Promise<Prepared> {
  const { output, to, interval = 10, trajectoryInterval = interval } = options;
  if (output === undefined && (to ?? options.trajectoryInterval) !== undefined)
    refuse("--to and --trajectory-interval need -o");
  if (output === STANDARD_OUTPUT) refuse("-o names a folder");
  if (!Number.isSafeInteger(interval) || interval < 1) refuse("--interval must be 1 or more steps");
  if (trajectoryInterval < 1 || trajectoryInterval % interval !== 0)
    refuse(`--trajectory-interval must be a multiple of --interval, which is ${interval}`);
  const { structure, warnings } = await readStart(path, options);
  const { potential, description, isLearnt } = await loadPotential(options, structure);
  let frames: Course["frames"];
  let threads: number;
  try {
    const setup = { ...setupOf(options, structure), interval: strideFor(interval), onProgress };
    const steps = setup.steps * Math.max(1, [options.temperature].flat().length);
    const seconds = forceSeconds({ isLearnt }, structure.atomCount, steps);
    threads = threadsFor(options, seconds);
    const tools = await poolOr({ runDynamics }, { threads }, seconds);
    frames = await begun(tools.runDynamics(structure, potential, setup));
  } catch (error) {
    throw error instanceof BravaisError
      ? new BravaisError(error.code, inFlags(error.message))
      : error;
  }
  const format = to ?? (structure.periodic.every(Boolean) ? "xdatcar" : "extxyz");
  const notes = { potential: portable(options), format, interval, trajectoryInterval, threads };
  checkWritable([options.csv, ...(options.plot ?? [])], output);
  const folder = output === undefined ? undefined : RunFolder.create(output, notes);
  return { frames, interval, rows: [], folder, resumed: undefined, description, warnings };
}

async function resume(path: string, options: Options, onProgress: OnProgress): Promise<Prepared> {
  const { frame, notes } = readSavedRun(path);
  const given = portable(options);
  const choice = Object.values(given).some(Boolean) ? given : notes.potential;
  const { potential, description } = await loadPotential(choice, frame.structure);
  const { threads = notes.threads ?? 1, steps } = options;
  const tools = await poolOr({ resumeDynamics }, { threads }, 0);
  const frames = await begun(tools.resumeDynamics(frame, potential, { steps, onProgress }));
  checkWritable([options.csv, ...(options.plot ?? [])]);
  const [folder, rows] = RunFolder.reopen(path, { ...notes, potential: choice, threads });
  const { interval } = notes;
  return { frames, interval, rows, folder, resumed: frame, description, warnings: [] };
}

/** The choice of potential, with paths that hold from any working directory. */
function portable(options: PotentialChoice): PotentialChoice {
  const { potential, potentialStyle, potentialLabels, potentialCutoff } = options;
  const isFile = (text: string) =>
    existsSync(text) && !publishedPotentials().some(({ name }) => name === text.toLowerCase());
  const absolute = potential?.map((text) => (isFile(text) ? resolve(text) : text));
  return { potential: absolute, potentialStyle, potentialLabels, potentialCutoff };
}
