import { Command, Option } from "commander";
import {
  parseSpinModel,
  runSpinMonteCarlo,
  type ThermalAverages,
  type Vector3,
} from "../../index.ts";
import { parseFile } from "../files.ts";
import {
  checkOutputs,
  findingsOptions,
  showFindings,
  type Column,
  type FindingsOptions,
} from "../findings.ts";
import { numberOption, parseNumber, parseVector } from "../options.ts";
import { fixed } from "../table.ts";
import { withProgress } from "../terminal.ts";
import { cutoffOption, parseRanges } from "./inputs.ts";

interface MonteCarloOptions extends FindingsOptions {
  readonly temperatures?: number[];
  readonly repeat?: Vector3;
  readonly sweeps?: number;
  readonly equilibration?: number;
  readonly cutoff?: number;
  readonly seed?: number;
}

const HELP = `
The spins are classical. Terms beyond bilinear pairs and quadratic anisotropy are left out.

Examples:
  bravais spin monte-carlo model.xml --plot curie.png
  bravais spin monte-carlo model.xml --temperatures 600:50:1200 --repeat 4,4,4 --sweeps 10000`;

export function monteCarloCommand(): Command {
  const parseRepeat = (text: string) =>
    parseVector(/[\s,]/.test(text) ? text : Array(3).fill(parseNumber(text)).join());
  const command = new Command("monte-carlo")
    .description("magnetisation, heat capacity and ordering temperature by Metropolis sampling")
    .argument("<model>", "the model's XML")
    .addOption(
      new Option("-T, --temperatures <list>", "in K, as a,b,c or first:step:last").argParser(
        parseRanges,
      ),
    )
    .addOption(
      new Option("--repeat <a,b,c>", "copies of the model's supercell; best even").argParser(
        parseRepeat,
      ),
    )
    .addOption(numberOption("--sweeps <count>", "measured at each temperature; 2000 by default"))
    .addOption(numberOption("--equilibration <count>", "sweeps before those; a quarter as many"))
    .addOption(cutoffOption())
    .addOption(numberOption("--seed <number>", "the same seed gives the same run; 0 by default"));
  for (const option of findingsOptions("the table", "magnetisation and heat capacity"))
    command.addOption(option);
  return command.addHelpText("after", HELP).action(monteCarlo);
}

async function monteCarlo(path: string, options: MonteCarloOptions): Promise<void> {
  checkOutputs(options);
  const model = parseFile(path, parseSpinModel);
  const run = await withProgress("Monte Carlo", (onProgress) =>
    runSpinMonteCarlo(model, { ...options, size: options.repeat, onProgress }),
  );
  const { size, spinCount, points, ordering, meanFieldTemperature, warnings } = run;
  const column = (
    heading: string,
    key: keyof ThermalAverages,
    decimals: number,
    factor = 1,
  ): Column => ({
    heading,
    cells: points.map((point) => factor * point[key]),
    format: (value) => fixed(value, decimals),
  });
  const decimals = Math.max(1, 2 - Math.floor(Math.log10(meanFieldTemperature)));
  const method =
    ordering?.method === "binder-crossing" ? "Binder's cumulant" : "the heat capacity's peak";
  await showFindings(
    {
      json: run,
      warnings,
      caption: "Averages per spin",
      columns: [
        column("T (K)", "temperature", decimals),
        column("Energy (meV)", "energy", 3, 1000),
        column("Heat capacity (kB)", "heatCapacity", 3),
        column("Its error", "heatCapacityError", 3),
        column("Magnetisation", "magnetization", 4),
        column("Order", "orderParameter", 4),
        column("Susceptibility (1/eV)", "susceptibility", 2),
        column("Binder", "binderCumulant", 4),
      ],
      facts: [
        ["Lattice", `${size.join("×")} supercells, ${spinCount} spins`],
        ["Mean-field temperature", `${fixed(meanFieldTemperature, decimals)} K`],
        ordering && [
          "Ordering temperature",
          `${fixed(ordering.temperature, decimals)} ± ${fixed(ordering.error, decimals)} K, by ${method}`,
        ],
      ],
      draw: (plot, frame) => plot.plotSpinMonteCarlo(run, frame),
    },
    options,
  );
}
