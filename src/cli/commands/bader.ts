import { basename, dirname } from "node:path";
import { Option, type Command } from "commander";
import {
  BravaisError,
  readCubeOrigin,
  writeAcf,
  writeAvf,
  writeBcf,
  type BaderFileOptions,
  type BaderMethod,
  type BaderPartition,
  type VolumetricGrid,
} from "../../index.ts";
import { writeAll, type FileOptions, type PendingFile } from "../basins/files.ts";
import { basinFigureOptions, saveBasinFigure, type BasinFigureOptions } from "../basins/figure.ts";
import {
  HenkelmanCommand,
  flagWarnings,
  methodOption,
  scriptFlags,
  vacuumFlag,
  type ScriptFlags,
} from "../basins/flags.ts";
import { printOption, volumeFiles, type VolumeRequest } from "../basins/volumes.ts";
import { Context, type ContextOptions } from "../context.ts";
import { formatOf, readFile, readGrid, splitSelection } from "../files.ts";
import { Folder, fileIn } from "../folder.ts";
import { refuseGiven } from "../grid-figures.ts";
import { numberOption, refuse, valenceOption, type JsonOption } from "../options.ts";
import {
  allElectronFiles,
  attractorLines,
  baderLines,
  baderReport,
  baderTools,
  basinLines,
  readDensity,
  readReference,
} from "../reports/bader.ts";
import { printJson, printLines, printWarnings } from "../terminal.ts";
import { threadsOption } from "../threads.ts";

interface BaderOptions
  extends JsonOption, ContextOptions, ScriptFlags, BasinFigureOptions, FileOptions {
  readonly method?: BaderMethod;
  readonly reference?: string[] | false;
  readonly spin?: boolean;
  readonly field?: string[];
  readonly persistence?: number;
  readonly attractorDistance?: number;
  readonly minElectrons?: number;
  readonly basins?: boolean;
  readonly print?: VolumeRequest[];
}

const HELP = `
AECCAR0 and AECCAR2 beside the CHGCAR become the reference, and a run or POTCAR there gives ZVAL.
ACF.dat, BCF.dat and AVF.dat are written as by the Henkelman group's program, whose flags work too.
Its default method is neargrid.

Examples:
  bravais bader CHGCAR
  bravais bader CHGCAR -ref CHGCAR_sum -b neargrid -vac auto -p sel_atom 1 3-5
  bravais bader molecule --zval O=6,H=1 --spin --json --no-files
  bravais bader CHGCAR --through-atoms 1,2,3 --plot basins.png`;

export function baderCommand(): Command {
  const collect = (file: string, earlier?: string[] | false) => [...(earlier || []), file];
  const [plot, ...look] = basinFigureOptions();
  const command = new HenkelmanCommand("bader")
    .description("Bader charges and volumes")
    .argument("[path]", "a CHGCAR or cube file, or a folder with a CHGCAR", ".");
  const options = [
    methodOption(),
    new Option(
      "--reference <file>",
      "also -ref: the density that makes the basins; repeat it to add several",
    ).argParser(collect),
    new Option("--no-reference", "make the basins from the charge itself"),
    vacuumFlag(),
    valenceOption(),
    new Option("--spin", "also integrate the magnetisation"),
    new Option("--field <file>", "also integrate this grid; may be repeated").argParser(collect),
    numberOption("--persistence <Å>", "merge basins that are this shallow; 0.01 is usual"),
    numberOption("--attractor-distance <Å>", "maxima farther from every atom are non-nuclear; 1"),
    numberOption("-t, --min-electrons <count>", "list only basins with this many; 0.001"),
    new Option("-v, --basins", "list the basins"),
    printOption(),
    new Option("--out-dir <folder>", "where the files go; the current folder by default"),
    new Option("--no-files", "write no .dat files").conflicts(["print", "outDir"]),
    threadsOption(),
  ];
  for (const option of [...options, plot, ...look, ...scriptFlags()]) command.addOption(option);
  return command.addHelpText("after", HELP).action((path: string, given: BaderOptions) => {
    if (!given.plot) refuseGiven(command, look, "--plot");
    return bader(fileIn(path, "CHGCAR"), given);
  });
}

async function bader(file: string, options: BaderOptions): Promise<void> {
  const { method, persistence, attractorDistance, minElectrons, print = [] } = options;
  const { path } = splitSelection(file);
  const context = new Context(new Folder(dirname(path)), options);
  // First, so that the memory of its parts is given back while the charge is read.
  const reference = await readReference(
    options.reference === false ? [] : (options.reference ?? allElectronFiles(path, context)),
    options,
  );
  const whole = await readGrid(file, {
    fallback: "density",
    components: options.spin ? undefined : ["total"],
    threads: options.threads,
  });
  const charge = whole.component("total");
  const isCube = isCubeFile(path, options);
  if (options.zval && charge.componentName !== "total")
    refuse(`${file}: --zval needs the total density; one spin component has no net charges`);
  const fields = await furtherFields(file, whole, options);

  let partition: BaderPartition | undefined;
  const tools = await baderTools(options, charge);
  const report = await baderReport(charge, reference, context, async (found) => {
    const settings = { ...found, method, persistence, attractorDistance };
    const all = {
      ...settings,
      fields: Object.fromEntries(fields),
      minBasinElectrons: minElectrons,
    };
    if (print.length === 0 && !options.plot) return tools.baderAnalysis(charge, all);
    return (partition = await tools.baderPartition(charge, all));
  });
  const frame: BaderFileOptions = isCube
    ? { lengthUnit: "bohr", origin: await readFile(path, readCubeOrigin) }
    : {};
  const pending: PendingFile[] = [
    ["ACF.dat", () => writeAcf(report, frame)],
    ["BCF.dat", () => writeBcf(report, frame)],
    ["AVF.dat", () => writeAvf(report)],
    ...(partition ? volumeFiles(partition, print, isCube) : []),
  ];
  if (partition) await saveBasinFigure(partition, options);
  const files = writeAll(pending, options, context.warnings);

  const warnings = [...flagWarnings(options), ...context.warnings, ...report.warnings];
  if (isCube && report.vacuumDensity !== undefined) warnings.push(CUBE_VACUUM);
  if (options.json) {
    printJson({ file, ...report, files, warnings });
    return;
  }
  const units = new Map([...fields].map(([name, grid]) => [name, integralUnit(grid)]));
  const more = options.basins ? basinLines(report) : attractorLines(report);
  printLines([...baderLines(report, units), ...more]);
  printWarnings(warnings);
}

const CUBE_VACUUM =
  "the vacuum's density was taken in e/Å³; for a cube file Henkelman's program takes it in e/bohr³, which is 6.748 times as much";

function isCubeFile(file: string, { i: claimed }: ScriptFlags): boolean {
  const { format } = formatOf(file);
  if (claimed && format !== (claimed === "cube" ? "cube" : "vasp-grid"))
    refuse(`${file}: -i says ${claimed}, but the file is not one`);
  return format === "cube";
}

async function furtherFields(file: string, whole: VolumetricGrid, options: BaderOptions) {
  const fields = new Map<string, VolumetricGrid>();
  if (options.spin) {
    const names = whole.components.includes("m") ? (["m"] as const) : (["mx", "my", "mz"] as const);
    if (!whole.components.includes(names[0]))
      throw new BravaisError("missing-data", `${file} holds no magnetisation for --spin`);
    for (const name of names) fields.set(name, whole.component(name));
  }
  for (const path of options.field ?? []) {
    const name = fields.has(basename(path)) ? path : basename(path);
    fields.set(name, await readDensity(path, options));
  }
  return fields;
}

function integralUnit({ kind, unit }: VolumetricGrid): string {
  return kind === "density" ? unit.replace("/Å³", "") : `${unit} Å³`.trim();
}
