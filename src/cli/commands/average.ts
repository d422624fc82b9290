import { dirname } from "node:path";
import { Command, Option } from "commander";
import {
  macroscopicAverage,
  planarAverage,
  type ComponentName,
  type GridKind,
} from "../../index.ts";
import { Context, type ContextOptions } from "../context.ts";
import { readGrid } from "../files.ts";
import { Folder, fileIn } from "../folder.ts";
import { fermiOption, kindOption, listOf, parseNumber, type JsonOption } from "../options.ts";
import { vacuumFacts, vacuumReport } from "../reports/vacuum.ts";
import { facts, fixed, table } from "../table.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";

interface AverageOptions extends JsonOption, ContextOptions {
  readonly axis: "a" | "b" | "c";
  readonly window?: number[];
  readonly component: ComponentName;
  readonly kind?: GridKind;
}

const HELP = `
Positions run along the normal of the planes. Lines that are not numbers begin with #.
A potential with vacuum along the axis also gives its vacuum level and work function.

Examples:
  bravais average LOCPOT --fermi 1.35
  bravais average LOCPOT --window 2.4,3.1 > profile.dat
  bravais average CHGCAR --axis a --component m`;

export function averageCommand(): Command {
  return new Command("average")
    .description("planar and macroscopic average of a grid, and the work function")
    .argument("[path]", "a grid file, or a folder with a LOCPOT or CHGCAR", ".")
    .addOption(
      new Option("--axis <axis>", "the lattice vector to go along")
        .choices(["a", "b", "c"])
        .default("c"),
    )
    .option(
      "--window <Å>",
      "the window of the macroscopic average, or two with a comma",
      listOf(parseNumber),
    )
    .option("--component <name>", "total, up, down, m, mx, my or mz", "total")
    .addOption(fermiOption())
    .addOption(kindOption())
    .addHelpText("after", HELP)
    .action(average);
}

async function average(path: string, options: AverageOptions): Promise<void> {
  const { axis, window: windows, component, kind } = options;
  const file = fileIn(path, "LOCPOT", "CHGCAR");
  const grid = (await readGrid(file, { kind, components: [component] })).component(component);
  const context = new Context(new Folder(dirname(file)), options);
  const planar = planarAverage(grid, axis);
  const macroscopic = windows && macroscopicAverage(planar, windows).values;
  const hasVacuumLevel = ["total", "up", "down"].includes(component);
  const workFunction = hasVacuumLevel ? await vacuumReport(grid, context, { axis }) : undefined;
  const warnings = [...(workFunction ?? grid).warnings, ...context.warnings];
  if (options.fermi !== undefined && !workFunction) {
    warnings.push(`there is no work function: that needs a potential with vacuum along ${axis}`);
  }
  const unit = grid.kind === "density" && !hasVacuumLevel ? "μB/Å³" : grid.unit;
  const { positions, values, height } = planar;
  if (options.json) {
    printJson({
      file,
      kind: grid.kind,
      component,
      unit,
      axis,
      height,
      windows,
      workFunction,
      warnings,
      positions,
      planar: values,
      macroscopic,
    });
    return;
  }

  const heading = (name: string) => (unit ? `${name} (${unit})` : name);
  const format = (value: number) =>
    grid.kind === "potential" ? fixed(value, 6) : value.toExponential(6);
  const [header, ...rows] = table([
    ["Position (Å)", heading("Planar"), ...(macroscopic ? [heading("Macroscopic")] : [])],
    ...Array.from(positions, (position, k) => [
      fixed(position, 5),
      format(values[k]),
      ...(macroscopic ? [format(macroscopic[k])] : []),
    ]),
  ]);
  const comment = (line: string) => `# ${line.replaceAll("\n", " ")}`;
  printLines([
    comment(`${file}: ${grid.kind} (${component}) along ${axis}, period ${fixed(height, 5)} Å`),
    comment(header),
    ...rows.map((row) => `  ${row}`),
    ...(workFunction ? facts(vacuumFacts(workFunction)).map(comment) : []),
  ]);
  printWarnings(warnings);
}
