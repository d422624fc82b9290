import { Command, Option } from "commander";
import {
  frameAverages,
  lindemannIndex,
  meanStructure,
  type BlockAverage,
  type FrameAverages,
} from "../../index.ts";
import { FrameFile, frameInput, type FrameInputOptions } from "../analysis/frames.ts";
import { checkOutputs, showFindings, type FindingsOptions } from "../findings.ts";
import { csvOption, numberOption, refuse } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import { formatOption, outputFormat, writeFrames, type StructureFormat } from "../structures.ts";
import { fixed, type Fact } from "../table.ts";

interface Options extends FrameInputOptions, FindingsOptions {
  readonly blocks?: number;
  readonly lindemann?: boolean;
  readonly cutoff?: number;
  readonly removeDrift?: boolean;
  readonly unwrap: boolean;
  readonly output?: string;
  readonly to?: StructureFormat;
}

const HELP = `
Each mean has one standard error, from the scatter of its blocks.

Examples:
  bravais trajectory XDATCAR --frames 1000: -o mean.vasp
  bravais trajectory vasprun.xml --blocks 5 --lindemann --cutoff 3.1 --csv atoms.csv`;

export function trajectoryCommand(): Command {
  const command = frameInput(new Command("trajectory")).description(
    "block averages, mean structure and Lindemann index of a run",
  );
  const options = [
    numberOption("--blocks <count>", "for the errors; 10 by default"),
    new Option("--lindemann", "also the Lindemann index"),
    numberOption("--cutoff <Å>", "for it, only the pairs that begin closer than this"),
    new Option("--remove-drift", "hold the centre of mass of the mean structure"),
    new Option("--no-unwrap", "for coordinates that were never wrapped into the cell"),
    new Option("-o, --output <file>", "write the mean structure"),
    formatOption(),
    csvOption("each atom's displacement and Lindemann index"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(run);
}

async function run(path: string, options: Options): Promise<void> {
  checkOutputs(options);
  const { blocks, cutoff, removeDrift, unwrap, output, to } = options;
  if (cutoff !== undefined && !options.lindemann) refuse("--cutoff goes with --lindemann");
  if (to && output === undefined) refuse("--to needs -o");
  if (output === STANDARD_OUTPUT) refuse("the report takes standard output, so name a file");
  if (output !== undefined) outputFormat(output, to);
  const input = new FrameFile(path, options);
  const mean = await input.analyse((frames, range) =>
    meanStructure(frames, { ...range, removeDrift, unwrap }),
  );
  const { structure, rmsDisplacements, frameCount } = mean;
  const averages = await input.analyse((frames, range) =>
    frameAverages(frames, { ...range, blocks: blocks ?? Math.max(2, Math.min(10, frameCount)) }),
  );
  const lindemann = options.lindemann
    ? await input.analyse((frames, range) => lindemannIndex(frames, { ...range, cutoff, unwrap }))
    : undefined;
  if (output !== undefined) writeFrames(output, outputFormat(output, to), [{ structure }]);

  const { lattice, species, fractional } = structure;
  const spreadOf = (symbol: string): Fact => {
    const own = rmsDisplacements.filter((_, atom) => species[atom] === symbol);
    const rms = Math.sqrt(own.reduce((total, u) => total + u * u, 0) / own.length);
    return [`Rms displacement, ${symbol}`, `${fixed(rms, 4)} Å`];
  };
  await showFindings(
    {
      json: {
        file: input.file,
        output,
        ...averages,
        meanStructure: { lattice: lattice.matrix, species, fractional },
        rmsDisplacements,
        lindemann,
      },
      warnings: [...input.warnings],
      columns: [
        { heading: "atom", cells: species.map((_, atom) => atom + 1) },
        { heading: "species", cells: species },
        { heading: "rms displacement (Å)", cells: rmsDisplacements },
        ...(lindemann ? [{ heading: "Lindemann index", cells: lindemann.byAtom }] : []),
      ],
      facts: [
        ["Frames", `${frameCount} of ${structure.formula}`],
        ...averageFacts(averages, structure.periodic.includes(true)),
        ...[...new Set(species)].map(spreadOf),
        lindemann && [
          "Lindemann index",
          `${fixed(lindemann.index, 5)} over ${lindemann.pairCount} pairs`,
        ],
        output === undefined ? undefined : ["Mean structure", output],
      ],
    },
    options,
  );
}

function averageFacts(
  { volume, lengths, anglesDegrees, energy, temperature }: FrameAverages,
  hasCell: boolean,
): Fact[] {
  const factOf = (
    name: string,
    { mean, error }: BlockAverage,
    decimals: number,
    unit: string,
  ): Fact => [
    name,
    `${fixed(mean, decimals)}${error > 0 ? ` ± ${fixed(error, decimals)}` : ""}${unit}`,
  ];
  const ofCell = [
    factOf("Volume", volume, 4, " Å³"),
    ...lengths.map((length, axis) => factOf("abc"[axis], length, 5, " Å")),
    ...anglesDegrees.map((angle, axis) => factOf("αβγ"[axis], angle, 3, "°")),
  ];
  return [
    temperature && factOf("Temperature", temperature, 2, " K"),
    energy && factOf("Potential energy", energy, 5, " eV"),
    ...(hasCell ? ofCell : []),
  ];
}
