import { basename, dirname } from "node:path";
import { Command, Option } from "commander";
import {
  ParseError,
  createSpinSystem,
  parseConstrainedMoments,
  parseOutcarSaxis,
  parsePoscar,
  shuffleSpinConfigurations,
  spinConfigurationOf,
  writeEmbset,
  writeSpinSystem,
  type ConstrainedMoments,
  type SpinConfigurationOptions,
} from "../../index.ts";
import { parseFile, tryFormatOf } from "../files.ts";
import { Folder, fileIn } from "../folder.ts";
import { numberOption, outputOption, parseVector, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput, writeOutput } from "../output.ts";
import { facts } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";
import { withEnding, withSpellings } from "./spellings.ts";

interface OutputOptions extends JsonOption {
  readonly output?: string;
}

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
    .addOption(new Option("-s, --saxis <x,y,z>", "SAXIS (default: 0,0,1)").argParser(parseVector))
    .addOption(numberOption("--field-scale <factor>", "multiply the fields by this"))
    .option("--randomize", "shuffle the configurations")
    .addOption(numberOption("--seed <n>", "for --randomize (default: 1)"))
    .addOption(outputOption())
    .addHelpText("after", EMBSET_HELP)
    .action(collect);
  return withSpellings(command, { "--shuffle": "--randomize" });
}

function destination(options: OutputOptions): string | undefined {
  if (options.json && options.output === STANDARD_OUTPUT)
    refuse("--json and -o - cannot share standard output");
  return options.output ?? defaultOutput(options);
}

function momentsOfOutcar(path: string): ConstrainedMoments {
  try {
    return parseFile(path, parseConstrainedMoments);
  } catch (error) {
    const beside = new Folder(dirname(path)).find(
      basename(path)
        .replace(/OUTCAR|^(?!.*OUTCAR).*$/i, "OSZICAR")
        .replace(/\.gz$/i, ""),
    );
    if (!(error instanceof ParseError && error.code === "missing-data" && beside)) throw error;
    return parseFile(beside, parseConstrainedMoments);
  }
}

function entryOf(input: string, options: EmbsetOptions) {
  const source = fileIn(input, "OUTCAR", "OSZICAR");
  const isOutcar = tryFormatOf(source)?.format === "outcar";
  const run = isOutcar ? momentsOfOutcar(source) : parseFile(source, parseConstrainedMoments);
  const saxis = options.saxis ?? (isOutcar ? parseFile(source, parseOutcarSaxis) : undefined);
  const momentKind = options.mint ? "sphere" : "smoothed";
  return {
    configuration: spinConfigurationOf(run, { ...options, saxis, momentKind, source }),
    penalty: { source, energy: run.penaltyEnergy, lambda: run.lambda },
    warnings: run.warnings.map((warning) => `${source}: ${warning}`),
  };
}

function collect(files: string[], options: EmbsetOptions): void {
  const inputs = [...files, ...(options.targetFiles ?? [])];
  if (inputs.length === 0) refuse("name one OSZICAR or more");
  if (options.seed !== undefined && !options.randomize) refuse("--seed goes with --randomize");
  const output = destination(options);
  const entries = inputs.map((input) => entryOf(input, options));
  const ordered = entries.map(({ configuration }) => configuration);
  const [first] = ordered;
  const odd = ordered.find(({ moments }) => moments.length !== first.moments.length);
  if (odd)
    refuse(
      `${odd.source ?? ""} has ${odd.moments.length / 3} atoms, but ${inputs[0]} has ${first.moments.length / 3}`,
    );
  const configurations = options.randomize ? shuffleSpinConfigurations(ordered, options) : ordered;
  if (output) writeOutput(output, writeEmbset(configurations));

  const penalties = entries.map(({ penalty }) => penalty);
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

export function tomlCommand(): Command {
  return new Command("toml")
    .description("an input.toml for a POSCAR: the Heisenberg model with every pair")
    .argument("<poscar>", "the supercell")
    .option("--regression", "add the section [regression] of older files")
    .addOption(outputOption())
    .addHelpText("after", "\nExample:\n  bravais spin toml POSCAR -o input.toml")
    .action((path: string, options: OutputOptions & { regression?: boolean }) => {
      const name = destination(options);
      const output = name && withEnding(name, ".toml");
      const structure = parseFile(path, parsePoscar);
      const regression = options.regression ? {} : undefined;
      const toml = writeSpinSystem(createSpinSystem(structure, { regression }));
      if (output) writeOutput(output, toml);
      if (options.json) printJson({ output, toml });
    });
}
