import { existsSync } from "node:fs";
import { Command, InvalidArgumentError, Option } from "commander";
import {
  resampleGrid,
  rotateGrid,
  shiftGrid,
  tileGrid,
  type CellRange,
  type CellSpan,
  type Direction,
  type Vector3,
  type VolumetricGrid,
} from "../../index.ts";
import { readGrid, type GridInputOptions } from "../files.ts";
import { gridInputOptions } from "../grid-options.ts";
import { gridFormatOption, gridOutputFormat, writeGrid, type GridOutputOptions } from "../grids.ts";
import { parseDirection, parseNumber, parseVector, refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";
import { gridFacts, gridReport } from "../reports/grid.ts";
import { facts } from "../table.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";

interface GridCommandOptions extends JsonOption, GridInputOptions, GridOutputOptions {
  readonly output?: string;
  readonly expression?: string;
  readonly difference?: boolean;
  readonly resample?: Vector3;
  readonly shift?: Vector3;
  readonly rotate?: readonly [Direction, number];
  readonly tile?: CellRange;
}

const HELP = `
An input is FILE, NAME=FILE or FILE:SELECTION. Those with no name are a, b, c, … by their places.
The steps run in the order of the options above. With no output, the result is only summarised.

Examples:
  bravais grid CHGCAR -o density.cube
  bravais grid whole/CHGCAR slab/CHGCAR molecule/CHGCAR --difference -o CHGDIFF
  bravais grid rho=CHGCAR v=LOCPOT -e "rho * v" -o product.xsf
  bravais grid CHGCAR --select m --resample 96,96,96 --tile 2,2,1 -o spin.xsf
  bravais grid "vaspout.h5:ionic + hartree" -o LOCPOT
  bravais grid ELFCAR --tile -1:1,-1:1,1 -o points.csv`;

export function gridCommand(): Command {
  const difference = new Option("--difference", "the first grid less all the others");
  const command = new Command("grid")
    .description("convert, combine, resample and tile densities and potentials")
    .argument("<inputs...>", "VASP's grid and HDF5 files, cube, XSF, GULP's output or JSON");
  for (const option of gridInputOptions()) command.addOption(option);
  return command
    .option("--select <selection>", "a component or quantity of each input: m, m(x), xc(up)")
    .option("-e, --expression <formula>", 'a formula of the inputs, such as "a - b - c"')
    .addOption(difference.conflicts("expression"))
    .option("--resample <na,nb,nc>", "to this many points, by Fourier interpolation", parseVector)
    .option("--shift <a,b,c>", "move values and atoms, in fractions of the cell", parseVector)
    .option("--rotate <axis=degrees>", "turn the cell: z=30, a=90 or 1,1,1=120", parseRotation)
    .option("--tile <cells>", "repeat: counts as 2,2,1, or ranges as -1:2,-1:2,1", parseCells)
    .option("-o, --output <file>", "the file to write, or - for standard output")
    .addOption(gridFormatOption())
    .addHelpText("after", HELP)
    .action(grid);
}

function parseRotation(text: string): [Direction, number] {
  const parts = text.split("=");
  if (parts.length !== 2) throw new InvalidArgumentError("Write it as z=30.");
  return [parseDirection(parts[0].trim()), parseNumber(parts[1])];
}

function parseCells(text: string): CellRange {
  const spans = text.trim().split(/\s*,\s*|\s+/);
  if (spans.length !== 3 || !spans.every((span) => /^(-?\d+:-?)?\d+$/.test(span)))
    throw new InvalidArgumentError("Write it as 2,2,1 or -1:2,-1:2,1.");
  const [a, b, c] = spans.map((span): CellSpan => {
    const [first, second] = span.split(":").map(Number);
    return span.includes(":") ? [first, second] : first;
  });
  return [a, b, c];
}

function checkOptions(count: number, options: GridCommandOptions): void {
  const { output, expression, difference } = options;
  if (count > 1 && expression === undefined && !difference)
    refuse("say how to combine the grids, with --expression or --difference");
  if (count === 1 && difference) refuse("--difference needs two grids or more");
  if (options.to && output === undefined) refuse("--to needs a file to write, with -o");
  if (options.json && output === STANDARD_OUTPUT)
    refuse("--json and the grid cannot both go to standard output");
}

/** The files by name. */
function nameInputs(inputs: readonly string[]): Map<string, string> {
  const files = new Map<string, string>();
  inputs.forEach((input, place) => {
    const named = existsSync(input) ? null : /^([a-z]\w*)=(.+)$/i.exec(input);
    const name = named?.[1] ?? (place < 23 ? String.fromCharCode(0x61 + place) : `g${place + 1}`);
    if (files.has(name)) refuse(`two inputs have the name ${name}`);
    files.set(name, named?.[2] ?? input);
  });
  return files;
}

async function combine(
  grids: ReadonlyMap<string, VolumetricGrid>,
  { expression }: GridCommandOptions,
): Promise<VolumetricGrid> {
  if (expression === undefined)
    return [...grids.values()].reduce((rest, part) => rest.subtract(part));
  const { evaluateGridExpression } = await import("../../formula.ts");
  const result = evaluateGridExpression(expression, Object.fromEntries(grids));
  const words: readonly string[] = expression.match(/(?<![\w.])[\d.]*[a-z]\w*/gi) ?? [];
  const unused = [...grids.keys()].find(
    (name) => !words.some((word) => word.replace(/^[\d.]+/, "") === name),
  );
  if (unused !== undefined) refuse(`the expression does not use the input ${unused}`);
  return result;
}

async function grid(inputs: string[], options: GridCommandOptions): Promise<void> {
  const { output, resample, shift, rotate, tile } = options;
  checkOptions(inputs.length, options);
  const to = output === undefined ? undefined : gridOutputFormat(output, options);
  const files = nameInputs(inputs);
  const grids = new Map<string, VolumetricGrid>();
  for (const [name, file] of files) grids.set(name, await readGrid(file, options));

  let result = await combine(grids, options);
  if (resample) {
    result = await withProgress("resampling", (onProgress) =>
      resampleGrid(result, resample, { onProgress }),
    );
  }
  if (shift) result = shiftGrid(result, shift, { coordinates: "fractional" });
  if (rotate) result = rotateGrid(result, ...rotate);
  // A table can begin in any cell, which a file with a lattice cannot.
  const untiled = result;
  if (tile) result = tileGrid(result, tile);

  const written =
    output === undefined
      ? undefined
      : writeGrid(output, to === "csv" ? untiled : result, { to, cells: tile });
  const warnings = [...result.warnings, ...(written?.warnings ?? [])];
  const report = gridReport(output ?? (files.size > 1 ? "Result" : inputs[0]), result);
  if (options.json) {
    const inputs = Object.fromEntries(files);
    printJson({ inputs, output, format: to, ...report, file: undefined, warnings });
    return;
  }
  if (output !== STANDARD_OUTPUT) printLines(facts(gridFacts(report)));
  printWarnings(warnings);
}
