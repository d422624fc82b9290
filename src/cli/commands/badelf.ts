import { basename, dirname } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import {
  BravaisError,
  ELF_THRESHOLDS,
  badelf,
  badelfBySpin,
  type BadelfOptions,
} from "../../index.ts";
import { Context, type ContextOptions } from "../context.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "../figures.ts";
import { readGrid } from "../files.ts";
import { checkOutputs } from "../findings.ts";
import { Folder, fileIn } from "../folder.ts";
import { listOf, parseNumber, refuse, vacuumOption, valenceOption } from "../options.ts";
import type { JsonOption } from "../options.ts";
import { readFrames } from "../structures.ts";
import { printJson, printLines, printWarnings, withProgress } from "../terminal.ts";
import { badelfJson, badelfLines, channelsOf } from "../badelf/report.ts";
import {
  checkVolumeOptions,
  volumeOptions,
  writeVolumes,
  type VolumeOptions,
} from "../badelf/volumes.ts";
import { threadsOption } from "../threads.ts";

interface CommandOptions
  extends
    JsonOption,
    ContextOptions,
    FigureFileOptions,
    VolumeOptions,
    Pick<BadelfOptions, "method" | "sharing"> {
  readonly spin?: boolean;
  readonly poscar?: string;
  readonly threshold?: [string, number][];
  readonly features?: boolean;
}

const help = () => `
A run or POTCAR beside the CHGCAR gives ZVAL. An ELFCAR on a coarser grid is resampled.

Thresholds, with their defaults:
${Object.entries(ELF_THRESHOLDS)
  .map(([name, value]) => `  ${name}=${value}`)
  .join("\n")}

Examples:
  bravais badelf CHGCAR ELFCAR --vacuum 0.001
  bravais badelf CHGCAR ELFCAR --spin --threshold electrideElectrons=0.25
  bravais badelf run --method badelf --poscar run/CONTCAR --json
  bravais badelf run --features --plot tree.png --volumes electrides`;

export function badelfCommand(): Command {
  const command = new Command("badelf")
    .description("charges of atoms and electride sites, bonds and lone pairs, from the ELF")
    .argument("[chgcar]", "the valence density, or a folder with a CHGCAR and an ELFCAR", ".")
    .argument("[elfcar]", "the ELF; by default the ELFCAR beside the density")
    .addOption(
      new Option("--method <name>", "how to divide the cell; zero-flux by default").choices([
        "zero-flux",
        "badelf",
        "voronelf",
      ]),
    )
    .addOption(
      new Option(
        "--sharing <rule>",
        "how zero-flux divides bonds and metallic features; radius by default",
      ).choices(["radius", "equal", "distance", "electronegativity", "nearest"]),
    )
    .option("--spin", "analyse spin up and spin down, and add them")
    .option("--poscar <file>", "take the atoms' positions from this structure")
    .addOption(vacuumOption())
    .addOption(valenceOption())
    .addOption(threadsOption())
    .option("--threshold <name=value>", "change thresholds; see below", listOf(parseThreshold))
    .option("--features", "list the ELF's features too");
  for (const option of [...volumeOptions(), ...figureOptions("the bifurcation tree")])
    command.addOption(option);
  return command.addHelpText("after", help).action(run);
}

function parseThreshold(text: string): [string, number] {
  const match = /^\s*(\w+)\s*=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError("Write it as electrideDepth=0.1.");
  return [match[1], parseNumber(match[2])];
}

async function run(path: string, elfPath: string | undefined, options: CommandOptions) {
  checkOutputs(options);
  checkVolumeOptions(options);
  const file = fileIn(path, "CHGCAR");
  const context = new Context(new Folder(dirname(file)), options);
  const elfFile = elfPath === undefined ? elfBeside(file, context) : fileIn(elfPath, "ELFCAR");
  const components = options.spin ? undefined : (["total"] as const);
  const { threads } = options;
  const density = await readGrid(file, { fallback: "density", components, threads });
  const elf = await readGrid(elfFile, { fallback: "elf", threads });
  const poscar = options.poscar === undefined ? undefined : await readFrames(options.poscar);

  const isOneSpin = density.componentName !== "total";
  if (isOneSpin && options.zval) refuse("one spin has no net charges; use --zval with --spin");
  const valences = isOneSpin ? undefined : await context.valences(density.structure);
  const { method, sharing, threshold = [] } = options;
  const { vacuum } = context;
  const thresholds = Object.fromEntries(threshold);
  const result = await withProgress("BadELF", (onProgress) =>
    (options.spin ? badelfBySpin : badelf)(density, elf, {
      ...{ method, sharing, vacuum, thresholds, onProgress },
      structure: poscar?.final,
      valences: valences?.value,
    }),
  );

  const warnings = [...context.warnings, ...(poscar?.warnings ?? []), ...result.warnings];
  const channels = channelsOf(result);
  await saveFigure(
    options,
    (plot, frame) => {
      const figures = channels.map(([spin, { analysis }]) => {
        const title = spin
          ? [options.title, `spin ${spin}`].filter(Boolean).join(", ")
          : frame.title;
        return plot.plotBifurcationTree(analysis, { ...frame, title });
      });
      return plot.combineFigures(figures, { columns: 1 });
    },
    channels.flatMap(([, channel]) => channel.warnings),
  );
  const volumeFiles = writeVolumes(result, options);
  if (options.json) {
    printJson({
      file,
      elfFile,
      vacuumDensity: vacuum,
      valenceSource: valences?.source,
      thresholds: { ...ELF_THRESHOLDS, ...thresholds },
      ...badelfJson(result),
      volumeFiles,
      warnings,
    });
    return;
  }
  printLines(badelfLines(result, { valenceSource: valences?.source, features: options.features }));
  printLines(volumeFiles.map((name) => `Wrote ${name}`));
  printWarnings(warnings);
}

/** Named like the density: `ELFCAR_relaxed` for `CHGCAR_relaxed`. */
function elfBeside(chgcar: string, { folder }: Context): string {
  const name = basename(chgcar).replace(/\.gz$/i, "");
  const wanted = name.replace(/chgcar/i, "ELFCAR");
  const found = wanted === name ? undefined : folder.find(wanted);
  if (found) return found;
  const message = `${chgcar}: no ELFCAR is beside it. Name one, or run VASP with LELF = .TRUE.`;
  throw new BravaisError("missing-data", message);
}
