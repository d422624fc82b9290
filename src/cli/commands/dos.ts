import { Command } from "commander";
import { projectDos, totalDos, writeCsv, type DosCurve } from "../../index.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { levelOptions, loadDos, printChoices, type LevelOptions } from "../levels.ts";
import { numberOption, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput, writeOutput } from "../output.ts";
import { printJson, printWarnings } from "../terminal.ts";

interface DosOptions extends JsonOption, LevelOptions, FigureFileOptions {
  readonly zero?: number;
  readonly total: boolean;
  readonly fill: boolean;
  readonly mirror: boolean;
  readonly vertical?: boolean;
}

const HELP = `
The states come from vasprun.xml, vaspout.h5 or DOSCAR. Without --plot or --json, the table is printed.

Examples:
  bravais dos . --select "Ti(d), O(p)" --range=-7,6 --plot dos.png
  bravais dos DOSCAR --select "1:4(d)" > dos.csv`;

export function dosCommand(): Command {
  const command = new Command("dos")
    .description("density of states, total and projected: a figure or a table")
    .argument("[path]", "a file or a calculation's folder", ".");
  for (const option of [...levelOptions(), ...figureOptions("the states")])
    command.addOption(option);
  return command
    .addOption(numberOption("--zero <eV>", "the figure's zero; the Fermi energy by default"))
    .option("--no-total", "leave out the total")
    .option("--no-fill", "draw lines alone")
    .option("--no-mirror", "draw the sum of the spins")
    .option("--vertical", "put the energy on the upright axis")
    .addHelpText("after", HELP)
    .action(showDos);
}

/** With collinear spin, each channel has a column. */
function columnsOf({ label, values, spins }: DosCurve): [string, Float64Array][] {
  if (!spins) return [[label, values]];
  return [
    [`${label} up`, spins.up],
    [`${label} down`, spins.down],
  ];
}

async function showDos(path: string, options: DosOptions): Promise<void> {
  const { file, value: dos, warnings } = await loadDos(path, options);
  if (options.list) {
    printChoices(dos.partial, options.json);
    return;
  }
  const { select: selection, total, zero, vertical } = options;
  const { energies, fermiEnergy } = dos;
  const columns = [
    ...(total ? [totalDos(dos)] : []),
    ...(selection === undefined ? [] : projectDos(dos, selection)),
  ].flatMap(columnsOf);

  await saveFigure(options, (plot, frame) => {
    const look = { energyRange: options.range, filled: options.fill, mirrorSpin: options.mirror };
    return plot.plotDos(dos, { ...frame, ...look, selection, total, zero, vertical });
  });
  const csv = options.csv ?? defaultOutput(options);
  if (csv !== undefined) {
    const header = ["energy", "energy - fermi", ...columns.map(([label]) => label)];
    const rows = Array.from(energies, (energy, n) => [
      energy,
      Number((energy - (fermiEnergy ?? NaN)).toFixed(8)),
      ...columns.map(([, values]) => Number(values[n].toPrecision(12))),
    ]);
    writeOutput(csv, writeCsv([header, ...rows]));
  }
  printWarnings(warnings);
  if (options.json && csv !== STANDARD_OUTPUT)
    printJson({ file, fermiEnergy, energies, states: Object.fromEntries(columns), warnings });
}
