import { basename } from "node:path";
import { Command, Option } from "commander";
import {
  pairInteraction,
  pairInteractions,
  parseSpinModel,
  type PairInteraction,
  type SpinModel,
} from "../../index.ts";
import { parseFile } from "../files.ts";
import {
  checkOutputs,
  findingsOptions,
  showFindings,
  type Column,
  type FindingsOptions,
} from "../findings.ts";
import { numberOption, outputOption, parseNumbers, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { fixed, indent, table } from "../table.ts";
import { jsonText, printLines, printWarnings } from "../terminal.ts";
import { atomIndex, cutoffOption, milli } from "./inputs.ts";

interface PairsOptions extends FindingsOptions {
  readonly cutoff?: number;
  readonly atom?: number;
  readonly element1?: string;
  readonly element2?: string;
  readonly label?: string;
  readonly invertSign?: boolean;
  readonly halfJij?: boolean;
  readonly ymin?: number;
  readonly ymax?: number;
  readonly markersize?: number;
  readonly legend: boolean;
}

interface TensorOptions extends JsonOption {
  readonly atoms: string[];
  readonly format?: "matrix" | "vector";
  readonly output?: string;
}

const CONVENTION =
  "Each bond adds J e_i·e_j + D·(e_i × e_j) + e_i·Γ·e_j once; J < 0 is ferromagnetic.";

const PAIRS_HELP = `
${CONVENTION}
The table is in meV, and JSON in eV. -i, -H and the options after them change only the figure.

Examples:
  bravais spin pairs model.xml
  bravais spin pairs small.xml large.xml --label 2x2x2,4x4x4 -i -H --plot exchange.png
  bravais spin pairs model.xml --atom 1 -e Fe -E Pt --csv pairs.csv`;

const TENSOR_HELP = `
${CONVENTION}
Text is in meV, and JSON in eV.

Examples:
  bravais spin tensor model.xml --atoms 1 2
  bravais spin tensor model.xml -a 1 9 --format vector -o tensor.dat`;

export function pairsCommand(): Command {
  const command = new Command("pairs")
    .description("exchange constants and Dzyaloshinskii-Moriya vectors against distance")
    .argument("<models...>", "the XML of one model or more")
    .addOption(cutoffOption())
    .addOption(numberOption("--atom <number>", "every pair of this atom, not one of each kind"))
    .option("-e, --element1 <species>", "only pairs of this species and --element2")
    .option("-E, --element2 <species>", "the other species")
    .option("-l, --label <list>", "a name for each model, with commas between them");
  for (const option of findingsOptions("the table", "J against distance"))
    command.addOption(option);
  return command
    .option("-i, --invert-sign", "draw −J")
    .option("-H, --half-jij", "draw J/2")
    .addOption(numberOption("--ymin <meV>", "the lower end of the axis of J"))
    .addOption(numberOption("--ymax <meV>", "its upper end"))
    .addOption(numberOption("-m, --markersize <points>", "5 by default"))
    .option("--no-legend", "leave the legend out")
    .addHelpText("after", PAIRS_HELP)
    .action(pairs);
}

export function tensorCommand(): Command {
  const description = "only the nine numbers of W, in three rows or in one";
  return new Command("tensor")
    .description("the 3×3 exchange tensor of two atoms, and its parts J, D and Γ")
    .argument("<model>", "the model's XML")
    .requiredOption("-a, --atoms <numbers...>", "the two atoms, counted from 1")
    .addOption(new Option("--format <layout>", description).choices(["matrix", "vector"]))
    .addOption(outputOption())
    .addHelpText("after", TENSOR_HELP)
    .action(tensor);
}

/** With atoms counted from 1. */
function describePair({ basis }: SpinModel, pair: PairInteraction) {
  const species = pair.atoms.map((atom) => basis.structure.species[atom]);
  return { ...pair, atoms: pair.atoms.map((atom) => atom + 1), species };
}

async function pairs(paths: string[], options: PairsOptions): Promise<void> {
  checkOutputs(options);
  const { cutoff, element1, element2, invertSign, halfJij, ymin, ymax, markersize, legend } =
    options;
  if (
    !options.plot &&
    (!legend || [invertSign, halfJij, ymin, ymax, markersize].some((value) => value !== undefined))
  ) {
    refuse("-i, -H, --ymin, --ymax, --markersize and --no-legend go with --plot");
  }
  if ((element1 === undefined) !== (element2 === undefined))
    refuse("--element1 and --element2 go together");
  const names = paths.map((path) => basename(path));
  const unique = new Set(names).size === names.length ? names : paths;
  const labels = options.label?.split(",") ?? (paths.length > 1 ? unique : undefined);
  if (labels && labels.length !== paths.length)
    refuse(`--label needs ${paths.length} names, not ${labels.length}`);
  const models = paths.map((path) => parseFile(path, parseSpinModel));
  const [atom] = models.map((model) =>
    options.atom === undefined ? undefined : atomIndex(model, options.atom),
  );
  const filter = {
    atom,
    cutoff,
    species: element1 && element2 ? ([element1, element2] as const) : undefined,
  };

  const rows = models.flatMap((model, n) =>
    pairInteractions(model, filter).map((pair) => ({
      model: labels?.[n],
      ...describePair(model, pair),
    })),
  );
  const column = (
    heading: string,
    cell: (row: (typeof rows)[number]) => number | string,
    decimals = 0,
  ): Column => ({
    heading,
    cells: rows.map(cell),
    format: (value) => fixed(value, decimals),
  });
  await showFindings(
    {
      json: { pairs: rows },
      warnings: [...new Set(rows.flatMap(({ warnings }) => warnings))],
      caption: CONVENTION,
      columns: [
        ...(labels ? [column("Model", ({ model = "" }) => model)] : []),
        column("i", ({ atoms }) => atoms[0]),
        column("j", ({ atoms }) => atoms[1]),
        column("Species", ({ species }) => species.join("-")),
        column("Distance (Å)", ({ distance }) => distance, 4),
        column("Multiplicity", ({ bonds }) => bonds.length),
        column("J (meV)", ({ exchange }) => 1000 * exchange, 4),
        ...["x", "y", "z"].map((name, axis) =>
          column(`D${name} (meV)`, (row) => 1000 * row.dzyaloshinskiiMoriya[axis], 4),
        ),
      ],
      draw: (plot, frame) =>
        plot.plotExchange(models, {
          ...frame,
          ...filter,
          labels,
          invertSign,
          half: halfJij,
          exchangeRange: [ymin && ymin / 1000, ymax && ymax / 1000],
          markerSize: markersize,
          legend,
        }),
    },
    options,
  );
}

function tensor(
  path: string,
  { atoms, format, json, output = STANDARD_OUTPUT }: TensorOptions,
): void {
  if (json && format) refuse("--json and --format cannot be combined");
  if (!/^\d+[\s,]+\d+$/.test(atoms.join(" ")))
    refuse(`--atoms needs two numbers, not ${atoms.join(" ")}`);
  const model = parseFile(path, parseSpinModel);
  const [first, second] = parseNumbers(atoms.join(" ")).map((atom) => atomIndex(model, atom));
  const pair = describePair(model, pairInteraction(model, first, second));
  const rows = (vectors: readonly (readonly number[])[]) =>
    table(vectors.map((row) => row.map((value) => milli(value, 6).padStart(11))));
  const lines = format
    ? rows(format === "matrix" ? pair.tensor : [pair.tensor.flat()])
    : [
        `${pair.species[0]}${first + 1} and ${pair.species[1]}${second + 1}: ${fixed(pair.distance, 4)} Å, multiplicity ${pair.bonds.length}; meV per bond`,
        ...["W", ...indent(rows(pair.tensor))],
        ...["J", ...indent(rows([[pair.exchange]]))],
        ...["D", ...indent(rows([pair.dzyaloshinskiiMoriya]))],
        ...["Γ", ...indent(rows(pair.anisotropy))],
      ];
  if (json) writeOutput(output, jsonText(pair));
  else {
    if (output === STANDARD_OUTPUT) printLines(lines);
    else writeOutput(output, `${lines.join("\n")}\n`);
    printWarnings(pair.warnings);
  }
}
