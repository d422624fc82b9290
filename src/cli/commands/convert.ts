import { Command } from "commander";
import type { ExtxyzFrameData, GridKind } from "../../index.ts";
import { readGrid } from "../files.ts";
import { GRID_OUTPUTS, gridFormatOfName, writeGrid, type GridOutputFormat } from "../grids.ts";
import { framesOption, kindOption, refuse, type FrameRange, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import {
  formatOption,
  holdsOneFrame,
  outputFormat,
  readFrames,
  speciesOption,
  writeFrames,
  type StructureFormat,
  type StructureInputOptions,
} from "../structures.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";
import { threadsOption, type ThreadsOption } from "../threads.ts";

interface ConvertOptions extends JsonOption, StructureInputOptions, ThreadsOption {
  readonly to?: StructureFormat | GridOutputFormat;
  readonly kind?: GridKind;
  readonly frames?: FrameRange;
}

const HELP = `
The input is any file with structures in it. POSCAR and CIF hold one, by default the last.
Extended XYZ keeps a run's energies, forces and stresses.
A grid goes to any format for grids; "bravais grid" can do more with it.

Examples:
  bravais convert quartz.cif POSCAR
  bravais convert vasprun.xml train.xyz --frames 100::10
  bravais convert XDATCAR - --frames 1
  bravais convert CHGCAR density.cube`;

/** JSON holds either, and gets the structure. */
const GRID_FORMATS = GRID_OUTPUTS.filter((format) => format !== "json");

export function convertCommand(): Command {
  return new Command("convert")
    .description("convert structures, trajectories and grids between formats")
    .argument("<input>", "a file, or a calculation's folder")
    .argument("<output>", "the file to write, or - for standard output")
    .addOption(formatOption(GRID_FORMATS))
    .addOption(framesOption())
    .addOption(speciesOption())
    .addOption(kindOption())
    .addOption(threadsOption())
    .addHelpText("after", HELP)
    .action(convert);
}

function framesIn<T>(frames: readonly T[], [first, last, stride]: FrameRange): T[] {
  const [from, to] = [first, last].map((number) => {
    if (Math.abs(number) <= frames.length) return number > 0 ? number - 1 : frames.length + number;
    const message = `there is no frame ${number}; the file has ${frames.length}`;
    refuse(message);
  });
  if (to < from) refuse("--frames ends before it begins");
  return frames.slice(from, to + 1).filter((_, index) => index % stride === 0);
}

async function convertGrid(
  file: string,
  output: string,
  format: GridOutputFormat,
  options: ConvertOptions,
): Promise<void> {
  if (options.frames) refuse("a grid has no frames");
  const grid = await readGrid(file, options);
  const warnings = [...grid.warnings, ...writeGrid(output, grid, { to: format }).warnings];
  printWarnings(warnings);
  if (output === STANDARD_OUTPUT) return;
  const { kind, shape, structure } = grid;
  const { formula } = structure;
  if (options.json) printJson({ file, output, format, formula, kind, shape, warnings });
  else printLines([`${output} (${format}): ${formula}, ${kind}, ${shape.join("×")} points`]);
}

async function convert(input: string, output: string, options: ConvertOptions): Promise<void> {
  const asked = options.to ?? gridFormatOfName(output);
  const gridFormat = GRID_FORMATS.find((format) => format === asked);
  if (gridFormat) return convertGrid(input, output, gridFormat, options);
  if (options.kind) refuse("--kind is for writing a grid");
  if (options.threads) refuse("--threads is for writing a grid");
  const format = outputFormat(output, options.to as StructureFormat | undefined);
  const { file, frames: all, final, warnings } = await readFrames(input, options);
  let frames: readonly ExtxyzFrameData[] = holdsOneFrame(format) ? [{ structure: final }] : all;
  if (options.frames) frames = framesIn(all, options.frames);
  if (frames.length > 1 && holdsOneFrame(format)) {
    const message = `the format ${format} holds one frame, and --frames gives ${frames.length}`;
    refuse(message);
  }
  writeFrames(output, format, frames);
  printWarnings(warnings);
  if (output === STANDARD_OUTPUT) return;
  const { formula } = frames[0].structure;
  const share = all.length > 1 ? `, ${frames.length} of ${all.length} frames` : "";
  if (options.json) printJson({ file, output, format, formula, frames: frames.length, warnings });
  else printLines([`${output} (${format}): ${formula}${share}`]);
}
