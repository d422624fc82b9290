// Training frames from whatever the user names: files of any format, or folders of runs.

import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Option } from "commander";
import {
  BravaisError,
  ParseError,
  framesOfRun,
  miladyTrainingSet,
  parseMiladyDatabase,
  parseMiladyPoscar,
  readMlAb,
  type MiladySet,
  type MiladySetOptions,
  type MlAb,
  type RunStep,
  type TrainingFrame,
} from "../../index.ts";
import { formatOf, parseFile, readFile } from "../files.ts";
import { Folder, findCalculations } from "../folder.ts";
import { numberOption, refuse } from "../options.ts";
import { RUN_FILES } from "../runs.ts";
import { readFrames } from "../structures.ts";
import { describeError } from "../terminal.ts";
import { elementNumbers, flagOf } from "./arguments.ts";

export interface SourceOptions extends Omit<MiladySetOptions, "onProgress" | "signal"> {
  readonly skip?: number;
  readonly every?: number;
  readonly database?: string;
}

/** What one argument gave. */
export interface Source {
  readonly frames: readonly TrainingFrame[];
  readonly warnings: readonly string[];
  /** If the frames are all those of an ML_AB. */
  readonly mlAb?: MlAb | undefined;
  /** If they are the training frames of a db_model.in. */
  readonly milady?: MiladySet | undefined;
  readonly isMiladyFile?: boolean;
}

const MILADY_OPTIONS = ["energyColumn", "energyOffsets", "stressSign", "shearOrder"] as const;

export function sourceOptions(): Option[] {
  return [
    numberOption("--skip <n>", "pass over the first frames of each file"),
    numberOption("--every <n>", "take one frame in so many of each file"),
    new Option(
      "--database <folder>",
      "Milady: where the .poscar files are (default: DB beside db_model.in)",
    ),
    numberOption(
      "--energy-column <n>",
      "Milady: which of a file's three energies counts (default: 2)",
    ),
    new Option(
      "--energy-offsets <list>",
      "Milady: eV to take off for each atom, as Fe=-8.2",
    ).argParser(elementNumbers),
    new Option(
      "--stress-sign <sign>",
      "Milady: what is positive in the files (default: tension)",
    ).choices(["tension", "compression"]),
    new Option("--shear-order <order>", "Milady: the files' shear stresses (default: yz,xz,xy)"),
  ];
}

/** @param texts - Paths, each of which may be `CLASS=PATH`. */
export async function readSources(
  texts: readonly string[],
  options: SourceOptions,
): Promise<Source[]> {
  const sources: Source[] = [];
  for (const text of texts) {
    const [, group, path] = (existsSync(text) ? undefined : /^([^=]+)=(.+)$/.exec(text)) ?? [
      text,
      undefined,
      text,
    ];
    const folder = statSync(path).isDirectory() ? new Folder(path) : undefined;
    const file = folder ? folder.find("db_model.in") : path;
    if (file !== undefined) sources.push(await fromFile(file, group, options));
    else if (folder) sources.push(await fromRuns(folder, group, options));
  }
  const hasDatabase = sources.some(({ milady }) => milady);
  const hasMilady = hasDatabase || sources.some(({ isMiladyFile }) => isMiladyFile);
  const idle = MILADY_OPTIONS.find((name) => !hasMilady && options[name] !== undefined);
  if (idle) refuse(`${flagOf(idle)} is for Milady's files`);
  if (!hasDatabase && options.database !== undefined) refuse("--database goes with a db_model.in");
  return sources;
}

async function fromFile(
  path: string,
  group: string | undefined,
  options: SourceOptions,
): Promise<Source> {
  const { format } = formatOf(path);
  const isThinned = options.skip !== undefined || options.every !== undefined;
  if (format === "milady-database") {
    if (group !== undefined || isThinned)
      refuse(`${path} names its own classes and selects its own frames`);
    return fromDatabase(path, options);
  }
  const source = (
    steps: readonly RunStep[],
    ownWarnings: readonly string[],
    fallback: string,
  ): Source => {
    const { frames, warnings } = framesOfRun({ steps }, { ...options, group });
    const hasResults = (step: RunStep) =>
      (step.energy ?? step.freeEnergy ?? step.forces ?? step.stress) !== undefined;
    if (!steps.some(hasResults))
      throw new ParseError("there is no energy, force or stress to learn from", {
        code: "missing-data",
        source: path,
      });
    return {
      frames: frames.map((frame) => ({
        ...frame,
        group: frame.group ?? classOf(frame) ?? fallback,
      })),
      warnings: [...ownWarnings, ...warnings].map((warning) => `${path}: ${warning}`),
    };
  };
  const stem = basename(path)
    .replace(/\.gz$/i, "")
    .replace(/\.(ext)?xyz$/i, "");
  if (format === "ml-ab") {
    const mlAb = await readFile(path, readMlAb);
    return { ...source(mlAb.frames, mlAb.warnings, stem), mlAb: isThinned ? undefined : mlAb };
  }
  if (format === "milady-poscar") {
    const frame = parseFile(path, (bytes, common) =>
      parseMiladyPoscar(bytes, { ...options, ...common }),
    );
    return {
      ...source([frame], frame.warnings, stem.replace(/(_\d{6})?\.poscar$/i, "")),
      isMiladyFile: true,
    };
  }
  const { frames, warnings } = await readFrames(path);
  const isPlainRun = RUN_FILES.some((name) => name.toLowerCase() === stem.toLowerCase());
  return source(frames, warnings, isPlainRun ? basename(dirname(resolve(path))) : stem);
}

function classOf({ info }: TrainingFrame): string | undefined {
  const name = info?.config_type;
  return typeof name === "string" || typeof name === "number" ? String(name) : undefined;
}

function fromDatabase(path: string, options: SourceOptions): Source {
  const beside = [join(dirname(path), "DB"), dirname(path)];
  const folder = options.database ?? beside.find((place) => existsSync(place)) ?? ".";
  const contentOf = (name: string) => {
    const file = join(folder, name);
    return parseFile(
      !existsSync(file) && existsSync(`${file}.gz`) ? `${file}.gz` : file,
      (bytes) => bytes,
    );
  };
  const milady = miladyTrainingSet(parseFile(path, parseMiladyDatabase), contentOf, options);
  return { frames: milady.training, warnings: milady.warnings, milady };
}

/** A run's class is the folder that holds its own. One failed job does not spoil the others. */
async function fromRuns(
  folder: Folder,
  group: string | undefined,
  options: SourceOptions,
): Promise<Source> {
  const sources: Source[] = [];
  for (const run of findCalculations(folder)) {
    const file = run.find(...RUN_FILES);
    if (file === undefined) continue;
    const holder = run === folder ? resolve(run.path) : dirname(resolve(run.path));
    try {
      sources.push(await fromFile(file, group ?? basename(holder), options));
    } catch (error) {
      if (run === folder || !(error instanceof ParseError)) throw error;
      sources.push({ frames: [], warnings: [`left out: ${describeError(error)}`] });
    }
  }
  if (sources.length === 0)
    throw new BravaisError(
      "missing-data",
      `${folder.path}: no ${RUN_FILES.join(", ")} or db_model.in is in or below this folder`,
    );
  return {
    frames: sources.flatMap(({ frames }) => frames),
    warnings: sources.flatMap(({ warnings }) => warnings),
  };
}
