import { basename, dirname } from "node:path";
import { Command, Option } from "commander";
import {
  ParseError,
  parseConstrainedMoments,
  parseIncar,
  parseOutcarSaxis,
  shuffleSpinConfigurations,
  spinConfigurationOf,
  writeEmbset,
  type SpinConfigurationOptions,
  type Vector3,
} from "../../index.ts";
import { parseFile, tryFormatOf } from "../files.ts";
import { Folder, fileIn } from "../folder.ts";
import { numberOption, outputOption, parseVector, refuse } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { facts } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";
import { destination, shortNames, type OutputOptions } from "./file-names.ts";
import { NumbersOption, withSpellings } from "./spellings.ts";

interface EmbsetOptions
  extends OutputOptions, Pick<SpinConfigurationOptions, "energyKind" | "saxis" | "fieldScale"> {
  readonly targetFiles?: string[];
  readonly mint?: boolean;
  readonly randomize?: boolean;
  readonly seed?: number;
}

const EMBSET_HELP = `
An OUTCAR gives SAXIS, and if it lacks the tables, they are taken from the OSZICAR beside it.

Examples:
  bravais spin embset runs/*/OSZICAR -o EMBSET
  bravais spin embset runs/*/OUTCAR --energy-kind e0 --mint --randomize -o EMBSET`;

export function embsetCommand(): Command {
  const command = new Command("embset")
    .description("collect energies, moments and fields of constrained runs in an EMBSET")
    .argument("[files...]", "OSZICARs, OUTCARs or their folders")
    .option("-f, --target-files <files...>", "the same, as an option")
    .addOption(new Option("-e, --energy-kind <kind>", "F (the default) or E0").choices(["f", "e0"]))
    .option("--mint", "take M_int in place of MW_int")
    .addOption(
      new NumbersOption(
        "-s, --saxis <x,y,z>",
        "SAXIS (default: the OUTCAR's, or 0,0,1)",
        3,
      ).argParser(parseVector),
    )
    .addOption(numberOption("--field-scale <factor>", "multiply the fields by this"))
    .option("--randomize", "shuffle the configurations")
    .addOption(numberOption("--seed <n>", "for --randomize (default: 1)"))
    .addOption(outputOption())
    .addHelpText("after", EMBSET_HELP)
    .action(collect);
  return withSpellings(command, { "--shuffle": "--randomize" });
}

/** The tables of an OUTCAR, or if it has none, those of the OSZICAR beside it. */
function momentsOfOutcar(path: string) {
  try {
    return { source: path, run: parseFile(path, parseConstrainedMoments) };
  } catch (error) {
    if (!(error instanceof ParseError && error.code === "missing-data")) throw error;
    const own = basename(path).replace(/\.gz$/i, "");
    const name = /OUTCAR/i.test(own) ? own.replace(/OUTCAR/i, "OSZICAR") : "OSZICAR";
    const source = new Folder(dirname(path)).find(name);
    if (source) return { source, run: parseFile(source, parseConstrainedMoments) };
    const cause = `this OUTCAR has no finished table of moments (MW_int), and there is no ${name} beside it`;
    throw new ParseError(cause, { code: "missing-data", source: path });
  }
}

/** An OSZICAR does not state SAXIS, but the INCAR beside it may. */
function saxisBeside(path: string): Vector3 | undefined {
  const incar = new Folder(dirname(path)).find("INCAR");
  try {
    const [x, y, z] = [incar && parseFile(incar, parseIncar).SAXIS].flat().map(Number);
    return Number.isFinite(x + y + z) ? [x, y, z] : undefined;
  } catch {
    return undefined; // it is read only for a warning
  }
}

function areParallel(a: Vector3, b: Vector3): boolean {
  return a.every((_, k) => Math.abs(a[k] / Math.hypot(...a) - b[k] / Math.hypot(...b)) < 1e-3);
}

function entryOf(input: string, options: EmbsetOptions) {
  const path = fileIn(input, "OUTCAR", "OSZICAR");
  const isOutcar = tryFormatOf(path)?.format === "outcar";
  const { source, run } = isOutcar
    ? momentsOfOutcar(path)
    : { source: path, run: parseFile(path, parseConstrainedMoments) };
  const printed = isOutcar ? parseFile(path, parseOutcarSaxis) : undefined;
  const saxis = options.saxis ?? printed ?? [0, 0, 1];
  const stated = printed ?? saxisBeside(path);
  const warnings = [...run.warnings];
  if (stated && !areParallel(stated, saxis)) {
    warnings.push(
      `SAXIS was taken as ${saxis.join()}, but the ${printed ? "OUTCAR" : "INCAR"} has ${stated.join()}; check --saxis`,
    );
  }
  const momentKind = options.mint ? "sphere" : "smoothed";
  return {
    configuration: spinConfigurationOf(run, { ...options, saxis, momentKind }),
    penalty: { source, energy: run.penaltyEnergy, lambda: run.lambda },
    warnings: warnings.map((warning) => `${source}: ${warning}`),
  };
}

function collect(files: string[], options: EmbsetOptions): void {
  const inputs = [...files, ...(options.targetFiles ?? [])];
  if (inputs.length === 0) refuse("name one OSZICAR or more");
  if (options.seed !== undefined && !options.randomize) refuse("--seed goes with --randomize");
  const output = destination(options);
  const entries = inputs.map((input) => entryOf(input, options));
  const penalties = entries.map(({ penalty }) => penalty);
  const names = shortNames(penalties.map(({ source }) => source));
  const ordered = entries.map(({ configuration }, n) => ({ ...configuration, source: names[n] }));
  const [first] = ordered;
  const odd = ordered.find(({ moments }) => moments.length !== first.moments.length);
  if (odd)
    refuse(
      `${odd.source} has ${odd.moments.length / 3} atoms, but ${first.source} has ${first.moments.length / 3}`,
    );
  const configurations = options.randomize ? shuffleSpinConfigurations(ordered, options) : ordered;
  if (output) writeOutput(output, writeEmbset(configurations));

  const warnings = entries.flatMap((entry) => entry.warnings);
  if (options.json) {
    printJson({ output, configurations, penalties, warnings });
    return;
  }
  printWarnings(warnings);
  if (output === STANDARD_OUTPUT) return;
  const worst = penalties.reduce((a, b) => ((b.energy ?? -1) > (a.energy ?? -1) ? b : a));
  printLines(
    facts([
      ["Configurations", `${configurations.length} of ${first.moments.length / 3} atoms`],
      worst.energy === undefined
        ? undefined
        : ["Largest E_p", `${worst.energy} eV, in ${worst.source}`],
    ]),
  );
}
