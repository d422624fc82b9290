import { Command } from "commander";
import {
  hybridPath,
  kpointsToPath,
  parseKpoints,
  writeKpoints,
  type Direction,
} from "../../index.ts";
import { alongOption, figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { parseFile } from "../files.ts";
import { numberOption, outputOption, toleranceOption, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput, writeOutput } from "../output.ts";
import { readFrames, speciesOption, type StructureInputOptions } from "../structures.ts";
import { facts, fixed, indent, table } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";

interface KpathOptions extends JsonOption, StructureInputOptions, FigureFileOptions {
  readonly output?: string;
  readonly points?: number;
  readonly spacing?: number;
  readonly route?: string;
  readonly hybrid?: string;
  readonly tolerance?: number;
  readonly along?: Direction;
}

const HELP = `
The path is that of Setyawan and Curtarolo, in the cell as it is given.

Examples:
  bravais kpath POSCAR -o KPOINTS
  bravais kpath slab.vasp --route G-M-K-G --spacing 0.02 --plot zone.png
  bravais kpath POSCAR --points 10 --hybrid IBZKPT -o KPOINTS`;

export function kpathCommand(): Command {
  const command = new Command("kpath")
    .description("write the standard band path of a structure as a KPOINTS file")
    .argument("[input]", "any file with a structure, or a calculation's folder", ".")
    .addOption(outputOption())
    .addOption(numberOption("--points <count>", "points in each segment; 20 by default"))
    .addOption(numberOption("--spacing <1/Å>", "the longest step instead").conflicts("points"))
    .option("--route <names>", "another route through the special points, as L-G-X,K-G")
    .option("--hybrid <IBZKPT>", "list this mesh first, and the path at weight zero")
    .addOption(toleranceOption())
    .addOption(speciesOption());
  for (const option of [...figureOptions("the zone"), alongOption()]) command.addOption(option);
  return command.addHelpText("after", HELP).action(kpath);
}

async function kpath(input: string, options: KpathOptions): Promise<void> {
  const { points: pointsPerSegment, spacing, tolerance, hybrid, along } = options;
  const output = options.output ?? defaultOutput(options);
  const { file, final: structure, warnings: doubts } = await readFrames(input, options);
  const { lattice } = structure;
  const { standardPath } = await import("../../symmetry.ts");
  // A comma spares quoting the bar in a shell.
  const asked = options.route?.replaceAll(",", "|");
  const path = standardPath(structure, { route: asked, pointsPerSegment, spacing, tolerance });
  const { variant, spaceGroup, points, route } = path;
  const mesh =
    hybrid === undefined ? undefined : kpointsToPath(parseFile(hybrid, parseKpoints), lattice);
  const kpoints = mesh ? hybridPath(mesh, path.kpoints) : path.kpoints;
  const warnings = [...doubts, ...path.warnings];

  if (output !== undefined) writeOutput(output, writeKpoints(kpoints));
  await saveFigure(options, (plot, frame) =>
    plot.plotBrillouinZone(lattice, { ...frame, kpoints: path.kpoints, along }),
  );
  printWarnings(warnings);
  if (output === STANDARD_OUTPUT) return;
  const { number, symbol } = spaceGroup;
  const { count } = kpoints;
  if (options.json) {
    const group = { number, symbol };
    printJson({ file, output, spaceGroup: group, variant, points, route, count, warnings });
    return;
  }
  const coordinates = [...new Set(route.flat())].map((name) => [
    name,
    ...points[name].map((k) => fixed(k, 6)),
  ]);
  printLines([
    ...facts([
      ["Space group", `${symbol} (${number})`],
      ["Lattice", variant],
      ["Path", route.map((names) => names.join("-")).join(" | ")],
      ["K-points", mesh ? `${count}, ${mesh.count} of them weighted` : `${count}`],
    ]),
    ...indent(table(coordinates, 1)),
  ]);
}
