import { Command, Option } from "commander";
import { scanSpinConvergence, writeSpinConvergence } from "../../index.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { checkOutputs } from "../findings.ts";
import { numberOption, refuse, type JsonOption } from "../options.ts";
import { writeOutput } from "../output.ts";
import { table } from "../table.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";
import {
  lossOf,
  milli,
  oneOf,
  parseRanges,
  readTraining,
  trainingOptions,
  type TrainingOptions,
} from "./inputs.ts";

interface ConvergenceOptions extends JsonOption, TrainingOptions, Omit<FigureFileOptions, "plot"> {
  readonly input?: string;
  readonly embset?: string;
  readonly nRange: number[];
  readonly out: string;
  readonly shuffle?: boolean;
  readonly seed?: number;
  readonly plot?: string[] | false;
}

const HELP = `
Writes PREFIX.tsv, PREFIX_jphi_wide.tsv, PREFIX_jphi_long.tsv and the figure PREFIX.png.

Examples:
  bravais spin convergence input.toml EMBSET --n-range 10:10:100
  bravais spin convergence -i input.toml -e EMBSET -n 5:50 --shuffle --no-plot`;

export function convergenceCommand(): Command {
  const command = new Command("convergence")
    .description("refit with more and more configurations, to see whether there are enough")
    .argument("[input]", "an input.toml, or a basis or model as .xml")
    .argument("[embset]", "the training set; by default the input's regression.datafile")
    .option("-i, --input <file>", "the same as the first argument")
    .option("-e, --embset <file>", "the same as the second argument")
    .addOption(
      new Option("-n, --n-range <range>", "the sizes, as first:last or first:step:last")
        .argParser(parseRanges)
        .makeOptionMandatory(),
    )
    .option("-o, --out <prefix>", "the start of the files' names", "convergence_embset")
    .option("--shuffle", "put the configurations in a random order first")
    .addOption(numberOption("--seed <number>", "of that order; 42 by default"));
  for (const option of [...trainingOptions(), ...figureOptions("the errors")])
    command.addOption(option);
  return command
    .option("--no-plot", "draw no figure")
    .addHelpText("after", HELP)
    .action(convergence);
}

async function convergence(
  first: string | undefined,
  second: string | undefined,
  options: ConvergenceOptions,
) {
  const { nRange, out, shuffle, seed, json } = options;
  const { plot: paths = [`${out}.png`], ...frame } = options;
  const figure = paths ? { ...frame, plot: paths } : frame;
  checkOutputs(figure);
  if (seed !== undefined && !shuffle) refuse("--seed goes with --shuffle");
  const input = oneOf(first, options.input, "--input") ?? refuse("name an input.toml");
  const { terms, configurations } = await readTraining(
    input,
    oneOf(second, options.embset, "--embset"),
    options,
  );
  const scan = await withProgress("fits", (onProgress) =>
    scanSpinConvergence(terms, configurations, nRange, {
      ...lossOf(options),
      shuffle,
      seed,
      onProgress,
    }),
  );
  const { errors, wide, long } = writeSpinConvergence(scan);
  writeOutput(`${out}.tsv`, errors);
  writeOutput(`${out}_jphi_wide.tsv`, wide);
  writeOutput(`${out}_jphi_long.tsv`, long);
  const { model, points, warnings } = scan;
  await saveFigure(figure, (plot, size) => plot.plotSpinConvergence(scan, size), warnings);
  if (json) {
    printJson({
      referenceEnergy: model.referenceEnergy,
      coefficients: model.coefficients,
      points,
      warnings,
    });
    return;
  }
  printLines(
    table([
      ["n", "Rank", "‖Δj‖ (meV)", "Relative (%)", "Energy RMSE (meV)"],
      ...points.map(({ size, rank, coefficientError, relativeError, energyRmse }) => [
        String(size),
        String(rank),
        milli(coefficientError),
        (100 * relativeError).toFixed(3),
        milli(energyRmse),
      ]),
    ]),
  );
  printWarnings(warnings);
}
