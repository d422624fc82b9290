import { Command, InvalidArgumentError, Option } from "commander";
import { BravaisError, sliceTable, writeCsv, type GridSlice } from "../../index.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { fileIn } from "../folder.ts";
import {
  chosenComponent,
  gridChoiceOptions,
  readChosen,
  refuseGiven,
  type GridChoice,
} from "../grid-figures.ts";
import { numberOption, numbersOf, parseNumbers, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput, writeOutput } from "../output.ts";
import { onlyFor, planeOptions, slicerFor, type PlaneOptions } from "../slice-planes.ts";
import { withUnit } from "../table.ts";
import { printJson, printWarnings } from "../terminal.ts";

interface SliceOptions extends JsonOption, GridChoice, PlaneOptions, FigureFileOptions {
  readonly csv?: string;
  readonly arrows?: boolean;
  readonly supercell?: [number, number];
  readonly levels?: number[];
  readonly range?: [number, number];
  readonly log?: boolean;
  readonly depth?: number;
  readonly lines: boolean;
  readonly atoms: boolean;
  readonly bonds: boolean;
}

const HELP = `
Name one plane. Without --plot or --json, the table is printed: x, y and z in space, x' and y' in
the drawing, and the value. In a folder, an STM image is made from PARCHG.

Examples:
  bravais slice CHGCAR --cut c=0.5 --supercell 2 --log --plot cut.png
  bravais slice CHGCAR --cut a=0 --component m --arrows --plot spin.svg
  bravais slice ELFCAR --through-atoms 1,2,3 > plane.csv
  bravais slice PARCHG --stm-current 1e-4 --plot stm.png`;

export function sliceCommand(): Command {
  const [plot, ...frame] = figureOptions("the contours");
  const look = [
    ...frame,
    new Option("--supercell <n[,m]>", "repeat the figure along its two vectors")
      .argParser(parseRepeats)
      .conflicts(["through", "throughAtoms"]),
    new Option("--levels <n|list>", "about how many bands, or their edges").argParser(parseNumbers),
    new Option("--range <low,high>", "the values that the colours span").argParser(numbersOf(2)),
    new Option("--log", "space the bands by factors"),
    numberOption(
      "--depth <Å>",
      "draw the atoms this near to the plane; 0.5, or 1 for STM",
    ).conflicts("atoms"),
    new Option("--no-atoms", "leave out the atoms"),
    new Option("--no-bonds", "leave out the bonds").conflicts(["stmHeight", "stmCurrent"]),
    new Option("--no-lines", "leave out the contour lines").conflicts(["stmHeight", "stmCurrent"]),
  ];
  const arrows = onlyFor(
    ["cut", "through", "throughAtoms"],
    new Option("--arrows", "add the magnetisation in the plane"),
  );
  const command = new Command("slice")
    .description("a plane of a grid, or an STM image: a figure or a table")
    .argument("[path]", "a grid file, or a folder with a CHGCAR, PARCHG, LOCPOT or ELFCAR", ".");
  for (const option of [...planeOptions(), ...gridChoiceOptions(), arrows, plot, ...look])
    command.addOption(option);
  return command.addHelpText("after", HELP).action((path: string, options: SliceOptions) => {
    if (!options.plot) refuseGiven(command, look, "--plot");
    return showSlice(path, options);
  });
}

function parseRepeats(text: string): number[] {
  const counts = parseNumbers(text);
  if (counts.length > 2) throw new InvalidArgumentError("It must be one or two counts.");
  return [counts[0], counts[counts.length - 1]];
}

async function showSlice(path: string, options: SliceOptions): Promise<void> {
  const { arrows, supercell, levels, range } = options;
  const slicer = slicerFor(options);
  const isStm = (options.stmHeight ?? options.stmCurrent) !== undefined;
  const file = isStm
    ? fileIn(path, "PARCHG")
    : fileIn(path, "CHGCAR", "PARCHG", "LOCPOT", "ELFCAR");
  const grid = await readChosen(file, options, arrows);
  const component = chosenComponent(grid, options);
  const whole = slicer(grid);
  if (arrows && !whole.arrows) {
    const message =
      grid.componentName === "total"
        ? `${file} is not magnetic, so there are no arrows`
        : `arrows need the whole magnetisation; choose the contours with --component ${grid.componentName}, not by a selection`;
    throw new BravaisError("missing-data", message);
  }
  const slice = { ...whole, arrows: arrows ? whole.arrows : undefined };

  await saveFigure(
    options,
    (plot, frame) => {
      const look = {
        ...frame,
        arrows,
        supercell,
        range,
        levels: levels?.length === 1 ? levels[0] : levels,
        scale: options.log ? ("log" as const) : undefined,
        atoms: options.atoms && options.depth,
        bonds: options.bonds ? undefined : (false as const),
        lines: options.lines ? undefined : false,
      };
      return "mode" in slice ? plot.plotStm(slice, look) : plot.plotSlice(slice, look);
    },
    slice.warnings,
  );
  const csv = options.csv ?? defaultOutput(options);
  if (csv !== undefined) writeOutput(csv, csvOf(slice));
  printWarnings(slice.warnings);
  if (options.json && csv !== STANDARD_OUTPUT)
    printJson({ file, component, ...slice, structure: undefined });
}

function csvOf(slice: GridSlice): string {
  const { x, y, z, drawingX, drawingY, values, unit } = sliceTable(slice);
  const { arrows, quantity } = slice;
  const header = [
    ...["x", "y", "z", "x'", "y'"].map((name) => withUnit(name, "Å")),
    withUnit(quantity.name, unit),
    ...(arrows ? ["Arrow x'", "Arrow y'"].map((name) => withUnit(name, arrows.quantity.unit)) : []),
  ];
  const rows = Array.from(values, (value, p) => [
    ...[x, y, z, drawingX, drawingY].map((column) => Number(column[p].toFixed(8))),
    ...[value, ...(arrows?.vectors.subarray(2 * p, 2 * p + 2) ?? [])].map((own) =>
      Number(own.toPrecision(12)),
    ),
  ]);
  return writeCsv([header, ...rows]);
}
