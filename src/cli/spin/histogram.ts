import { Command } from "commander";
import { momentHistogram, parseEmbset, type MomentDistribution } from "../../index.ts";
import { parseFile } from "../files.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { numberOption, parseNumbers, refuse } from "../options.ts";
import { shortNames } from "./file-names.ts";
import { NumbersOption, indexListOption, parseIndexList, withSpellings } from "./spellings.ts";

interface HistogramOptions extends FindingsOptions {
  readonly atoms?: number[] | "all";
  readonly data?: number[] | "all";
  readonly minBound?: number;
  readonly maxBound?: number;
  readonly binWidth?: number;
  readonly verticalLines?: number[];
}

const HELP = `
Examples:
  bravais spin histogram EMBSET --plot moments.png
  bravais spin histogram cold/EMBSET hot/EMBSET --atoms 1-8 --bin-width 0.02 --csv bins.csv`;

/** For Magesty, −1 chooses all. */
function choiceOption(flags: string, description: string) {
  return indexListOption(flags, description).argParser((text, earlier?: number[] | "all") =>
    text === "-1" || earlier === "all" ? "all" : parseIndexList(text, earlier),
  );
}

export function histogramCommand(): Command {
  const command = new Command("histogram")
    .description("the sizes of the moments in EMBSETs, with their statistics")
    .argument("<embsets...>", "one series each")
    .addOption(choiceOption("-a, --atoms <list>", "the atoms to count"))
    .addOption(choiceOption("-d, --data <list>", "the configurations to count"))
    .addOption(numberOption("-l, --min-bound <μB>", "where the bins begin (default: 0)"))
    .addOption(numberOption("-u, --max-bound <μB>", "where they end (default: the largest + 1)"))
    .addOption(numberOption("-w, --bin-width <μB>", "by default from the spread of the values"))
    .addOption(
      new NumbersOption("-v, --vertical-lines <list>", "moments to mark").argParser(parseNumbers),
    )
    .addHelpText("after", HELP)
    .action(histogram);
  for (const option of findingsOptions("the bins", "the histogram")) command.addOption(option);
  return withSpellings(command);
}

const short = (value: number) => Number(value.toPrecision(5));

function summaryOf({ count, mean, variance, deviation, min, max, mode }: MomentDistribution) {
  return [
    `${count} moments from ${short(min)} to ${short(max)} μB`,
    ...Object.entries({ mean, deviation, variance, mode }).map(
      ([name, value]) => `${name} ${short(value)}`,
    ),
  ].join(", ");
}

async function histogram(files: string[], options: HistogramOptions): Promise<void> {
  checkOutputs(options);
  const [atoms, data] = [options.atoms, options.data].map((list) =>
    list === "all" ? undefined : list,
  );
  const { minBound: lower, maxBound: upper, binWidth, verticalLines: lines } = options;
  if (lines && !options.plot) refuse("--vertical-lines goes with --plot");
  const result = momentHistogram(
    files.map((file) => parseFile(file, parseEmbset)),
    { atoms, configurations: data, lower, upper, binWidth },
  );
  const { edges, sets, pooled, warnings } = result;
  const isBounded = (lower ?? upper) !== undefined;
  const range = isBounded ? ([edges[0], edges[edges.length - 1]] as const) : undefined;
  const labels = files.length > 1 ? shortNames(files) : undefined;
  await showFindings(
    {
      json: { files, ...result },
      warnings,
      facts: [
        ...sets.map((set, n) => [files[n], summaryOf(set)] as const),
        labels && ["All", summaryOf(pooled)],
        ["Bin width", `${short(result.binWidth)} μB`],
      ],
      columns: [
        { heading: "From (μB)", cells: edges.subarray(0, -1) },
        { heading: "To (μB)", cells: edges.subarray(1) },
        ...sets.map(({ counts }, n) => ({ heading: files[n], cells: counts })),
      ],
      draw: (plot, frame) => plot.plotMomentHistogram(result, { ...frame, labels, lines, range }),
    },
    options,
  );
}
