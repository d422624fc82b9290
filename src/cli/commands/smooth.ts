import { Command, Option } from "commander";
import {
  applyFilter,
  filterSigma,
  fitFilter,
  gaussianFilter,
  lowPassFilter,
  type FilterFit,
  type VolumetricGrid,
} from "../../index.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { readGrid, type GridInputOptions } from "../files.ts";
import { gridInputOptions } from "../grid-options.ts";
import { fileIn } from "../folder.ts";
import { gridFormatOption, gridOutputFormat, writeGrid, type GridOutputOptions } from "../grids.ts";
import { numberOption, outputOption, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput } from "../output.ts";
import { changeOf, smoothingLines, type FilterReport } from "../reports/smoothing.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";
import { poolOr } from "../threads.ts";

interface SmoothOptions extends JsonOption, FigureFileOptions, GridInputOptions, GridOutputOptions {
  readonly filter?: FilterFit["kind"];
  readonly multiplier?: number;
  readonly tolerance?: number;
  readonly electrons?: number;
  readonly rescale: boolean;
  readonly clip: boolean;
  readonly sigma?: number;
  readonly cutoff?: number;

  readonly output?: string;
}

const FIT_OPTIONS = ["filter", "multiplier", "tolerance", "electrons", "rescale", "clip", "plot"];

const HELP = `
With two densities, a filter is fitted to the first and applied to the second; negative values become
zero and the count of electrons is kept. With one grid of any kind, give --sigma or --cutoff.

Examples:
  bravais smooth bulk/CHGCAR defect/CHGCAR -o CHGCAR_smooth
  bravais smooth bulk defect --filter power-law --plot fit.png -o CHGCAR_smooth
  bravais smooth LOCPOT --sigma 0.3 -o LOCPOT_smooth`;

export function smoothCommand(): Command {
  const command = new Command("smooth")
    .description("smooth a grid with a Fourier filter, given or fitted to a reference density")
    .argument(
      "<reference>",
      "the density to fit, or a folder with a CHGCAR; if alone, the grid to smooth",
    )
    .argument("[target]", "the density to smooth, or a folder with a CHGCAR");
  const options = [
    new Option("--filter <form>", "what to fit; gaussian by default").choices([
      "gaussian",
      "power-law",
    ]),
    numberOption("--multiplier <number>", "a smaller one widens the Gaussian; 0.45 by default"),
    numberOption("--tolerance <gap>", "the gap between shells of equal |G|; 1e-7 by default"),
    numberOption("--electrons <count>", "scale to this count, not the target's").conflicts(
      "rescale",
    ),
    new Option("--no-rescale", "keep the electrons that clipping adds"),
    new Option("--no-clip", "keep negative values"),
    numberOption("--sigma <Å>", "blur with a Gaussian of this standard deviation").conflicts(
      FIT_OPTIONS,
    ),
    numberOption("--cutoff <1/Å>", "remove the waves above this |G|").conflicts([
      ...FIT_OPTIONS,
      "sigma",
    ]),
    ...gridInputOptions(),
    outputOption(),
    gridFormatOption(),
    ...figureOptions("the fit"),
  ];
  for (const option of options) command.addOption(option);
  return command.addHelpText("after", HELP).action(smooth);
}

async function smooth(first: string, second: string | undefined, options: SmoothOptions) {
  const output = options.output ?? defaultOutput(options);
  checkOptions(second !== undefined, output, options);
  const { file, grid, smoothed, filter } =
    second === undefined ? await byWidth(first, options) : await byFit(first, second, options);
  const written = output === undefined ? undefined : writeGrid(output, smoothed, options);
  const warnings = [...new Set([...smoothed.warnings, ...(written?.warnings ?? [])])];
  const report = { file, output, filter, ...changeOf(grid, smoothed), warnings };
  if (options.json) {
    printJson(report);
    return;
  }
  if (output !== STANDARD_OUTPUT) printLines(smoothingLines(report));
  printWarnings(warnings);
}

function checkOptions(hasReference: boolean, output: string | undefined, options: SmoothOptions) {
  const refuseIf = (condition: unknown, message: string) => {
    if (condition) refuse(message);
  };
  const { sigma, cutoff, filter, multiplier, plot, title, size, json, to } = options;
  const hasWidth = (sigma ?? cutoff) !== undefined;
  refuseIf(hasReference && hasWidth, "--sigma and --cutoff take one grid, and no reference");
  refuseIf(!hasReference && !hasWidth, "give a reference and a target, or --sigma or --cutoff");
  refuseIf(filter === "power-law" && multiplier !== undefined, "a power law has no --multiplier");
  refuseIf(!plot && (title ?? size), "--title and --size need --plot");
  refuseIf(json && output === STANDARD_OUTPUT, "with --json, -o must name a file");
  refuseIf(to && output === undefined, "with --json or --plot, --to needs -o");
  if (output !== undefined) gridOutputFormat(output, options);
}

/** For the two transforms and the gain of one component, on one thread. */
const SECONDS_A_POINT = 2.5e-8;

function filterTools(options: SmoothOptions, { pointCount, storedComponents }: VolumetricGrid) {
  const seconds = SECONDS_A_POINT * pointCount * Object.keys(storedComponents).length;
  return poolOr({ applyFilter, fitFilter, gaussianFilter, lowPassFilter }, options, seconds);
}

async function byWidth(path: string, options: SmoothOptions) {
  const { sigma = NaN, cutoff } = options;
  const file = fileIn(path, "CHGCAR", "LOCPOT");
  const grid = await readGrid(file, options);
  const tools = await filterTools(options, grid);
  const smoothed = await withProgress("smoothing", (onProgress) =>
    cutoff === undefined
      ? tools.gaussianFilter(grid, { sigma, onProgress })
      : tools.lowPassFilter(grid, { cutoff, onProgress }),
  );
  const filter: FilterReport =
    cutoff === undefined ? { kind: "gaussian", sigma } : { kind: "low-pass", cutoff };
  return { file, grid, smoothed, filter };
}

/** The reference is not kept, so that it can be freed before the target is read. */
async function fitTo(file: string, options: SmoothOptions): Promise<FilterFit> {
  const reference = await readGrid(file, {
    ...options,
    fallback: "density",
    components: ["total"],
  });
  return (await filterTools(options, reference)).fitFilter(reference, options);
}

async function byFit(referencePath: string, targetPath: string, options: SmoothOptions) {
  const { multiplier, clip } = options;
  const [reference, file] = [referencePath, targetPath].map((path) => fileIn(path, "CHGCAR"));
  const fit = await fitTo(reference, options);
  const grid = await readGrid(file, { ...options, fallback: "density" });
  const electrons = options.rescale && options.electrons;
  const tools = await filterTools(options, grid);
  const smoothed = await withProgress("smoothing", (onProgress) =>
    tools.applyFilter(grid, fit, { multiplier, clip, electrons, onProgress }),
  );
  await saveFigure(options, (plot, frame) => plot.plotFilterFit(fit, frame), fit.warnings);
  const source = { reference, shells: fit.shells.amplitudes.length };
  const filter: FilterReport =
    fit.kind === "gaussian"
      ? { kind: fit.kind, sigma: filterSigma(fit, multiplier), l0: fit.l0, ...source }
      : { kind: fit.kind, prefactor: fit.prefactor, exponent: fit.exponent, ...source };
  return { file, grid, smoothed, filter };
}
