import { Command, Option } from "commander";
import {
  pairCorrelation,
  type PairCorrelation,
  type PairCorrelationOptions,
  type PairCurve,
} from "../../index.ts";
import { FrameFile, frameInput, type FrameInputOptions } from "../analysis/frames.ts";
import {
  checkOutputs,
  findingsOptions,
  showFindings,
  type Column,
  type FindingsOptions,
} from "../findings.ts";
import { numberOption } from "../options.ts";
import { fixed, type Fact } from "../table.ts";

interface Options
  extends
    FrameInputOptions,
    FindingsOptions,
    Pick<PairCorrelationOptions, "cutoff" | "bins" | "convention"> {
  readonly coordination?: boolean;
}

const HELP = `
The cell may have any shape, and may vary. The file is streamed, so it may be of any length.

Examples:
  bravais rdf XDATCAR --frames 1000::10 --plot rdf.png
  bravais rdf vasprun.xml --cutoff 6 --bins 120 --csv rdf.csv
  bravais rdf POSCAR --cutoff 4 --coordination`;

export function rdfCommand(): Command {
  const command = frameInput(new Command("rdf")).description(
    "total and partial pair correlation functions g(r)",
  );
  const options = [
    numberOption("--cutoff <Å>", "by default half the cell, but from 5 to 10"),
    numberOption("--bins <count>", "200 by default"),
    new Option("--coordination", "give the running numbers of neighbours in place of g(r)"),
    new Option(
      "--convention <name>",
      "vasp-wiki bins and divides as the tutorials' script does",
    ).choices(["standard", "vasp-wiki"]),
    ...findingsOptions("the curves", "the curves"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(rdf);
}

async function rdf(path: string, options: Options): Promise<void> {
  checkOutputs(options);
  const { cutoff, bins, convention, coordination } = options;
  const input = new FrameFile(path, options);
  const result = await input.analyse((frames, range) =>
    pairCorrelation(frames, { ...range, cutoff, bins, convention }),
  );
  const { distances, frameCount, partials } = result;
  const peakOf = (name: string, { values }: PairCurve): Fact => {
    const top = values.indexOf(values.reduce((a, b) => Math.max(a, b)));
    return [
      `Highest peak, ${name}`,
      values[top] > 0
        ? `${fixed(values[top], 3)} at ${fixed(distances[top], 3)} Å`
        : "none within the cutoff",
    ];
  };
  await showFindings(
    {
      json: { file: input.file, ...result },
      warnings: [...input.warnings],
      caption: `${coordination ? "Neighbours within r" : "Pair correlation"} in ${input.file}`,
      columns: coordination ? coordinationColumns(result) : correlationColumns(result),
      facts: [
        ["Frames", String(frameCount)],
        ...partials.map((pair) => peakOf(pair.species.join("-"), pair)),
      ],
      draw: (plot, frame) => plot.plotPairCorrelation(result, { ...frame, coordination }),
    },
    options,
  );
}

const column = (heading: string, cells: Float64Array): Column => ({
  heading,
  cells,
  format: (value) => fixed(value, 5),
});

function correlationColumns({ distances, total, partials }: PairCorrelation): Column[] {
  return [
    column("r (Å)", distances),
    column("total", total.values),
    ...(partials.length > 1 ? partials : []).map((pair) =>
      column(pair.species.join("-"), pair.values),
    ),
  ];
}

function coordinationColumns({ distances, binWidth, total, partials }: PairCorrelation): Column[] {
  return [
    column(
      "r (Å)",
      distances.map((r) => r + binWidth / 2),
    ),
    column("total", total.coordination),
    ...(partials.length > 1 ? partials : []).flatMap(
      ({ species: [a, b], coordination, reverseCoordination }) => [
        column(`${b} around ${a}`, coordination),
        ...(a === b ? [] : [column(`${a} around ${b}`, reverseCoordination)]),
      ],
    ),
  ];
}
