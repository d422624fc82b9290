import { Command, InvalidArgumentError, Option } from "commander";
import {
  isosurface,
  isosurfaceLevels,
  shiftGrid,
  tileGrid,
  writeCsv,
  writeObj,
  type Direction,
  type Isosurface,
  type Vector3,
} from "../../index.ts";
import { alongOption, figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { fileIn } from "../folder.ts";
import {
  chosenComponent,
  gridChoiceOptions,
  readChosen,
  refuseGiven,
  type GridChoice,
} from "../grid-figures.ts";
import {
  listOf,
  numberOption,
  numbersOf,
  parseNumber,
  parseVector,
  type JsonOption,
} from "../options.ts";
import { STANDARD_OUTPUT, writeOutput } from "../output.ts";
import { fixed, table, withUnit } from "../table.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";

interface IsosurfaceOptions extends JsonOption, GridChoice, FigureFileOptions {
  readonly level?: number[];
  readonly inside?: "above" | "below";
  readonly supercell?: Vector3;
  readonly shift?: Vector3;
  readonly output?: string;
  readonly csv?: string;
  readonly along?: Direction;
  readonly view?: [number, number];
  readonly opacity?: number;
  readonly caps: boolean;
  readonly cell: boolean;
  readonly bonds: boolean;
}

const HELP = `
The table gives each surface's area and the volume inside it. Signed data, such as a magnetisation or a
difference, get one level with both signs, unless --inside is given. The default level is 0.2 for a
density, 0 for a potential and 0.75 for the ELF.

Examples:
  bravais isosurface ELFCAR --level 0.8 --plot elf.png --plot elf.html
  bravais isosurface CHGCAR --component m --level 0.05 --supercell 2,2,1 -o spin.obj
  bravais isosurface CHGCAR --level 0.007,0.014,0.07 --csv volumes.csv`;

export function isosurfaceCommand(): Command {
  const [plot, ...frame] = figureOptions("the surfaces in the structure");
  const look = [
    ...frame,
    alongOption(),
    new Option("--view <azimuth,elevation>", "the view, in degrees")
      .argParser(numbersOf(2))
      .conflicts("along"),
    numberOption("--opacity <share>", "of the surfaces; 0.6 by default, 1 with both signs"),
    new Option("--no-cell", "leave out the cell's edges"),
    new Option("--no-bonds", "leave out the bonds"),
  ];
  const noCaps = new Option("--no-caps", "leave the surfaces open on the cell's faces");
  const command = new Command("isosurface")
    .description("surfaces of constant value: their area and volume, a mesh or a figure")
    .argument("[path]", "a grid file, or a folder with a CHGCAR, PARCHG, LOCPOT or ELFCAR", ".")
    .option(
      "--level <list>",
      "the value on the surface, or several with commas",
      listOf(parseNumber),
    )
    .addOption(
      new Option(
        "--inside <side>",
        "the values enclosed; by default below for a potential or a negative level",
      ).choices(["above", "below"]),
    )
    .option("--shift <a,b,c>", "first move the grid by this fractional vector", parseVector)
    .option("--supercell <a,b,c>", "repeat the cell", parseVector)
    .option("-o, --output <file>", "write the mesh as .obj", parseMeshName);
  for (const option of [noCaps, ...gridChoiceOptions(), plot, ...look]) command.addOption(option);
  return command.addHelpText("after", HELP).action((path: string, options: IsosurfaceOptions) => {
    if (!options.plot) refuseGiven(command, look, "--plot");
    if (!options.plot && !options.output) refuseGiven(command, [noCaps], "--plot or --output");
    return showIsosurface(path, options);
  });
}

function parseMeshName(path: string): string {
  if (/\.obj(\.gz)?$/i.test(path)) return path;
  throw new InvalidArgumentError("Its name must end in .obj or .obj.gz.");
}

async function showIsosurface(path: string, options: IsosurfaceOptions): Promise<void> {
  const { component, inside, shift, supercell, caps, csv, along, view, opacity } = options;
  const file = fileIn(path, "CHGCAR", "PARCHG", "LOCPOT", "ELFCAR");
  let grid = await readChosen(file, options);
  if (shift) grid = shiftGrid(grid, shift, { coordinates: "fractional" });
  if (supercell) grid = tileGrid(grid, supercell);
  const given = options.level ?? [];
  const isExact = given.length > (inside ? 0 : 1);
  const levels = isExact ? given : isosurfaceLevels(grid, { component, level: given.at(0) });
  const surfaces = await withProgress("isosurface", (onProgress) =>
    levels.map((level) => isosurface(grid, level, { component, inside, onProgress })),
  );
  const warnings = [...new Set(surfaces.flatMap((surface) => surface.warnings))];

  await saveFigure(
    options,
    (plot, frame) =>
      plot.plotIsosurface(grid, {
        ...frame,
        component,
        inside,
        caps,
        along,
        opacity,
        level: levels,
        view: view && { azimuthDegrees: view[0], elevationDegrees: view[1] },
        cell: options.cell,
        bonds: options.bonds ? undefined : false,
      }),
    warnings,
  );
  if (options.output) writeOutput(options.output, writeObj(surfaces, { caps }));
  const { quantity } = surfaces[0];
  const summaries = surfaces.map(summaryOf);
  const header = [
    withUnit("Level", quantity.unit),
    "Inside",
    "Area (Å²)",
    "Volume (Å³)",
    "Share of cell",
    "Triangles",
  ];
  if (csv !== undefined)
    writeOutput(csv, writeCsv([header, ...summaries.map((row) => Object.values(row))]));
  printWarnings(warnings);
  if (csv === STANDARD_OUTPUT) return;
  if (options.json) {
    printJson({
      file,
      component: chosenComponent(grid, options),
      quantity,
      surfaces: summaries,
      warnings,
    });
    return;
  }
  const rows = summaries.map((row) => [
    String(row.level),
    row.inside,
    ...[row.area, row.volume, row.share].map((value) => fixed(value, 4)),
    String(row.triangleCount),
  ]);
  printLines(table([header, ...rows]));
}

function summaryOf({ level, inside, area, volume, triangles, structure }: Isosurface) {
  const share = volume / structure.lattice.volume;
  return { level, inside, area, volume, share, triangleCount: triangles.length / 3 };
}
