import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Command, Option } from "commander";
import {
  BravaisError,
  magneticFrame,
  parseConstrainedMoments,
  readVasprun,
  writeMagneticExtxyz,
  type MagneticExtxyzOptions,
} from "../../index.ts";
import { parseFile, readFile } from "../files.ts";
import { Folder } from "../folder.ts";
import { refuse } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable, writeOutput } from "../output.ts";
import { describeError, printJson, printLines, printWarnings } from "../terminal.ts";
import { destination, withEnding, type OutputOptions } from "./file-names.ts";
import { oneOf } from "./inputs.ts";

interface ExtxyzOptions extends OutputOptions, MagneticExtxyzOptions {
  readonly vasprun?: string;
  readonly oszicar?: string;
  readonly root?: string;
  readonly mode?: "each" | "combined" | "both";
}

const HELP = `
A folder is searched to any depth; --vasprun and --oszicar are then the names to look for. A folder
that cannot be converted is left out with a warning.

Examples:
  bravais extxyz vasprun.xml --oszicar OSZICAR -o FeRh
  bravais extxyz runs --mode combined -o training.extxyz
  bravais extxyz runs --mode both --layout ase`;

export function extxyzCommand(): Command {
  return new Command("extxyz")
    .description("constrained-moment runs as extended XYZ, with their moments and fields")
    .argument("[path]", "a vasprun.xml, or a folder of runs")
    .option("-v, --vasprun <file>", "the vasprun.xml")
    .option("-s, --oszicar <file>", "the OSZICAR, for the magnetic columns")
    .option("-r, --root <folder>", "the folder of runs")
    .addOption(
      new Option(
        "-m, --mode <mode>",
        "a file in each folder (the default), or one for all",
      ).choices(["each", "combined", "both"]),
    )
    .option("-o, --output <file>", "by default standard output, or for a folder combined.extxyz")
    .addOption(
      new Option(
        "--layout <layout>",
        "the keys, and the sign of the stress (default: magesty)",
      ).choices(["magesty", "magesty-older", "ase"]),
    )
    .addHelpText("after", HELP)
    .action(async (argument: string | undefined, options: ExtxyzOptions) => {
      const path = oneOf(argument, options.root, "--root");
      const isTree = path === undefined ? options.mode !== undefined : statSync(path).isDirectory();
      if (isTree) await convertTree(path ?? ".", options);
      else if (options.mode ?? options.root) refuse("--mode and --root are for a folder");
      else await convertRun(oneOf(path, options.vasprun, "--vasprun"), options);
    });
}

async function frameIn(vasprun: string, oszicar: string | undefined) {
  const run = await readFile(vasprun, (stream, common) =>
    readVasprun(stream, { ...common, include: ["steps"] }),
  );
  return magneticFrame(
    run,
    oszicar === undefined ? undefined : parseFile(oszicar, parseConstrainedMoments),
  );
}

async function convertRun(vasprun: string | undefined, options: ExtxyzOptions): Promise<void> {
  if (vasprun === undefined) refuse("name a vasprun.xml, or a folder of runs");
  const output = destination(options, ".extxyz");
  const frame = await frameIn(vasprun, options.oszicar);
  if (output) writeOutput(output, writeMagneticExtxyz(frame, options));
  const { structure, ...results } = frame;
  if (options.json)
    printJson({ output, formula: structure.formula, ...results, properties: structure.properties });
  else printWarnings(frame.warnings);
}

/** The root and all below it in the order of their paths, each once however it is linked. */
function foldersUnder(root: string, onBroken: (path: string, error: unknown) => void): Folder[] {
  const [top, below]: [Folder, Folder[]] = [new Folder(root), []];
  const seen = new Set([realpathSync(root)]);
  const links: string[] = [];
  const visit = (path: string, follows = false) => {
    try {
      if (!follows && lstatSync(path).isSymbolicLink()) links.push(path);
      else if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
        const real = realpathSync(path);
        if (seen.has(real)) return;
        seen.add(real);
        const folder = new Folder(path);
        below.push(folder);
        for (const inner of folder.paths) visit(inner);
      }
    } catch (error) {
      onBroken(path, error);
    }
  };
  for (const path of top.paths) visit(path);
  // Links come last, so that a folder in the tree goes by its own name.
  for (const link of links) visit(link, true);
  return [top, ...below.sort((a, b) => (a.path < b.path ? -1 : 1))];
}

/** An empty file is found too, so that it is reported. */
function fileNamed(folder: Folder, name: string): string | undefined {
  const plain = join(folder.path, name);
  return folder.find(name) ?? (existsSync(plain) ? plain : undefined);
}

async function convertTree(root: string, options: ExtxyzOptions): Promise<void> {
  const { mode = "each", vasprun = "vasprun.xml", oszicar = "OSZICAR", json } = options;
  if (mode === "each" && options.output !== undefined)
    refuse("--output goes with --mode combined or both");
  if (options.output === STANDARD_OUTPUT) refuse("the frames of a folder must go to a file");
  if ([vasprun, oszicar].some((name) => name !== basename(name)))
    refuse("for a folder, --vasprun and --oszicar are names without a path");
  const output = mode === "each" ? undefined : withEnding(options.output ?? "combined", ".extxyz");
  checkWritable([output]);

  const [converted, warned, skipped, warnings]: string[][] = [[], [], [], []];
  const frames: Uint8Array[] = [];
  const warn = (path: string, text: string) => {
    warnings.push(`${path}: ${text}`);
    if (!json) printWarnings(warnings.slice(-1));
  };
  const leaveOut = (path: string, error: unknown) => {
    warned.push(path);
    warn(path, `left out: ${describeError(error)}`);
  };
  for (const folder of foldersUnder(root, leaveOut)) {
    const { path } = folder;
    try {
      const [run, moments] = [vasprun, oszicar].map((name) => fileNamed(folder, name));
      if (run === undefined) {
        if (moments === undefined) skipped.push(path);
        else leaveOut(path, `there is ${oszicar} but no ${vasprun}`);
        continue;
      }
      const frame = await frameIn(run, moments);
      const text = writeMagneticExtxyz(frame, options);
      if (mode !== "combined") writeOutput(join(path, `${basename(resolve(path))}.extxyz`), text);
      if (output) frames.push(Buffer.from(text));
      converted.push(path);
      if (moments === undefined) warn(path, `converted without magnetic columns: no ${oszicar}`);
      for (const warning of frame.warnings) warn(path, warning);
    } catch (error) {
      leaveOut(path, error);
    }
  }
  if (output && frames.length > 0) writeOutput(output, frames);
  if (json) printJson({ converted, warned, skipped, output, warnings });
  else
    printLines([
      `${converted.length} converted, ${warned.length} warned about and left out, ${skipped.length} skipped with neither file`,
    ]);
  if (converted.length === 0)
    throw new BravaisError("missing-data", `${root}: no run in or below this folder was converted`);
}
