import { Command, Option } from "commander";
import {
  energyParity,
  parseEnergyList,
  parseTorqueList,
  torqueParity,
  type SpinParity,
  type TorqueParityOptions,
} from "../../index.ts";
import type { PointDensityOptions } from "../../plot.ts";
import { parseFile } from "../files.ts";
import { checkOutputs, findingsOptions, showFindings, type FindingsOptions } from "../findings.ts";
import { numberOption, refuse } from "../options.ts";
import { fixed } from "../table.ts";
import { shortNames } from "./file-names.ts";
import { indexListOption, withSpellings } from "./spellings.ts";

interface ParityOptions extends FindingsOptions {
  readonly lim?: number;
  readonly limMin?: number;
  readonly limMax?: number;
  readonly markerSize?: number;
  readonly markerAlpha?: number;
  readonly tickInterval?: number;
  readonly legend: boolean;
  readonly colored?: number[];
  readonly density?: boolean;
  readonly densityBins?: number;
  readonly cmap?: PointDensityOptions["colorMap"];
}

interface EnergyOptions extends ParityOptions {
  readonly zeroMin?: boolean;
  readonly zeroAt?: number;
  readonly per?: number;
}

interface TorqueOptions extends ParityOptions {
  readonly type?: TorqueParityOptions["kind"];
  readonly atomIndices?: number[];
  readonly elements?: string[];
}

function parityCommand(quantity: string, limitUnit: string, own: readonly Option[]): Command {
  const name = `${quantity}-parity`;
  const command = new Command(name)
    .description(`predicted against observed ${quantity}, with the errors`)
    .argument("<lists...>", `from "spin predict --${quantity}-list"; one series each`)
    .addHelpText(
      "after",
      `\n-o and --output stand for --plot.\n\nExample:\n  bravais spin ${name} training.txt test.txt --plot ${quantity}.png`,
    );
  const options = [
    ...own,
    numberOption(`-l, --lim <${limitUnit}>`, "axes from minus this to this").conflicts([
      "limMin",
      "limMax",
    ]),
    numberOption(`--lim-min <${limitUnit}>`, "where the axes begin; alone, it is mirrored"),
    numberOption(`--lim-max <${limitUnit}>`, "where they end; alone, it is mirrored"),
    numberOption("-m, --marker-size <area>", "a dot's diameter squared, in points² (default: 5)"),
    numberOption("-A, --marker-alpha <opacity>", "up to 1 (default: 0.8)"),
    numberOption("-T, --tick-interval <meV>", "between the ticks"),
    new Option("-d, --density", "colour the points by how crowded they are").conflicts("colored"),
    numberOption("--density-bins <n>", "for --density, along each axis (default: 64)"),
    new Option("--cmap <name>", "for --density: viridis, plasma, inferno, magma or cividis"),
    new Option("-L, --no-legend", "leave out the legend"),
    ...findingsOptions("the errors", "the figure"),
  ];
  for (const option of options) command.addOption(option);
  return withSpellings(command, { "-o": "--plot", "--output": "--plot" });
}

export function energyParityCommand(): Command {
  return parityCommand("energy", "eV", [
    new Option("-z, --zero-min", "count from the least observed energy of all lists"),
    numberOption("--zero-at <eV>", "count from this energy").conflicts("zeroMin"),
    numberOption("--per <n>", "divide the energies, such as by the number of atoms"),
    indexListOption("-c, --colored <rows>", "rows to highlight"),
  ]).action((files: string[], options: EnergyOptions) => {
    const lists = files.map((file) => parseFile(file, parseEnergyList));
    const zero = options.zeroMin ? "least" : options.zeroAt;
    return show(files, energyParity(lists, { zero, per: options.per }), options);
  });
}

export function torqueParityCommand(): Command {
  const parseNames = (text: string) => text.trim().split(/[\s,]+/);
  return parityCommand("torque", "meV", [
    new Option("-t, --type <type>", "components (the default), sizes or directions").choices([
      "all",
      "norm",
      "dir",
    ]),
    indexListOption("-a, --atom-indices <list>", "only these atoms"),
    new Option("-e, --elements <list>", "only these elements, as Fe,Pt").argParser(parseNames),
  ]).action((files: string[], options: TorqueOptions) => {
    const choice = { kind: options.type, atoms: options.atomIndices, elements: options.elements };
    const parities = files.map((file) => torqueParity(parseFile(file, parseTorqueList), choice));
    return show(files, parities, options);
  });
}

function limitsOf({ lim, limMin, limMax }: ParityOptions, factor: number) {
  const bound = lim ?? limMin ?? limMax;
  if (bound === undefined) return undefined;
  if (limMin !== undefined && limMax !== undefined)
    return [factor * limMin, factor * limMax] as const;
  return [-factor * Math.abs(bound), factor * Math.abs(bound)] as const;
}

/** What the options ask of the figure. */
function styleOf(options: ParityOptions, limitFactor: number) {
  const { markerSize, markerAlpha: opacity, tickInterval, legend, colored: highlight } = options;
  const { densityBins: bins, cmap: colorMap } = options;
  if ((bins ?? colorMap) !== undefined && !options.density)
    refuse("--density-bins and --cmap go with --density");
  if (markerSize !== undefined && markerSize <= 0) refuse("--marker-size must be positive");
  const density = options.density ? { bins, colorMap } : undefined;
  const range = limitsOf(options, limitFactor);
  const isStyled =
    !legend ||
    (range ?? markerSize ?? opacity ?? tickInterval ?? highlight ?? density) !== undefined;
  if (isStyled && !options.plot)
    refuse("limits, markers, colours, ticks and the legend go with --plot");
  const radius = Math.sqrt(markerSize ?? 5) / 2;
  return { range, radius, opacity, tickInterval, legend, highlight, density };
}

async function show(
  files: string[],
  parities: SpinParity[],
  options: ParityOptions,
): Promise<void> {
  checkOutputs(options);
  const [{ quantity }] = parities;
  const style = styleOf(options, quantity === "energy" ? 1000 : 1);
  const labels = files.length > 1 ? shortNames(files) : undefined;
  const [factor, unit] = quantity === "torque direction" ? [1, ""] : [1000, " (meV)"];
  const error = (name: string, pick: (parity: SpinParity) => number) => ({
    heading: name + unit,
    cells: parities.map((parity) => factor * pick(parity)),
  });
  const measures = [
    error("RMSE", ({ rmse }) => rmse),
    { heading: "R²", cells: parities.map(({ r2 }) => r2) },
    error("Largest error", ({ maxError }) => maxError),
    error("Mean absolute error", ({ meanAbsoluteError }) => meanAbsoluteError),
    error("Deviation of the errors", ({ errorDeviation }) => errorDeviation),
  ];
  const counts = parities.map(({ observed }) => observed.length);
  await showFindings(
    {
      json: { series: parities.map((parity, n) => ({ file: files[n], ...parity })) },
      warnings: [],
      columns: [
        { heading: "File", cells: files },
        { heading: "Points", cells: counts },
        ...measures,
      ],
      facts: files.flatMap((file, n) => [
        ["List", `${file}, ${counts[n]} points`] as const,
        ...measures.map(({ heading, cells }) => [heading, fixed(cells[n], 4)] as const),
      ]),
      draw: (plot, frame) => plot.plotSpinParity(parities, { ...frame, ...style, labels }),
    },
    options,
  );
}
