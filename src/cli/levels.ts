// Bands and densities of states from any file that has them, completed from the files beside it.

import { dirname } from "node:path";
import { Option } from "commander";
import {
  BravaisError,
  Vasprun,
  bandGap,
  labelPath,
  parseIncar,
  parseKpoints,
  readDoscar,
  readEigenval,
  readProcar,
  selectionChoices,
  type BandFile,
  type Bands,
  type Dos,
  type OrbitalArray,
  type Structure,
  type VasprunSection,
} from "../index.ts";
import { formatOf, parseFile, readFile } from "./files.ts";
import { Folder, fileIn } from "./folder.ts";
import { csvOption, numbersOf } from "./options.ts";
import { RUN_FILES, readRun } from "./runs.ts";
import { readFrames } from "./structures.ts";
import { facts, fixed } from "./table.ts";
import { describeError, printJson, printLines } from "./terminal.ts";

export interface LevelOptions {
  readonly select?: string;
  readonly list?: boolean;
  readonly range?: [number, number];
  readonly csv?: string;
  readonly structure?: string;
  readonly kpoints?: string;
  readonly fermi?: number;
}

/** What `bands` and `dos` share. */
export function levelOptions(): Option[] {
  return [
    new Option("--select <selection>", 'projections, as "Sr(s, p)", "1:4" or "Ti(d) - O(p)"'),
    new Option("--list", "print what can be selected"),
    new Option("--range <low,high>", "the energies to draw, in eV from the zero").argParser(
      numbersOf(2),
    ),
    csvOption("the numbers"),
    new Option("--structure <file>", "the run's structure, if none lies beside the file"),
  ];
}

export interface Loaded<T> {
  readonly file: string;
  readonly value: T;
  readonly warnings: readonly string[];
}

const wantsProjections = ({ select, list }: LevelOptions) => select !== undefined || list === true;

/** Bands on KPOINTS_OPT come before those on the mesh that made the density. */
export async function loadBands(path: string, options: LevelOptions): Promise<Loaded<Bands>> {
  const levelFiles = wantsProjections(options) ? ["PROCAR", "EIGENVAL"] : ["EIGENVAL", "PROCAR"];
  const file = fileIn(path, "vasprun.xml", "vaspout.h5", ...levelFiles, "OUTCAR");
  const folder = new Folder(dirname(file));
  const { format } = formatOf(file);
  const warnings: string[] = [];
  let bands: Bands | undefined;
  let onOptionalKpoints = /_opt/i.test(file.slice(folder.path.length));
  if (format === "eigenval" || format === "procar") {
    const structure = await structureBeside(folder, options);
    if (!structure) throw missing(file, "lattice; name the run's POSCAR with --structure");
    const read = format === "procar" ? readProcar : readEigenval;
    const levels = await readFile<BandFile>(file, (stream, common) =>
      read(stream, { ...common, structure }),
    );
    bands = levels.bands;
    warnings.push(...levels.warnings);
  } else {
    const main: VasprunSection = wantsProjections(options) ? "projections" : "bands";
    const run = await readRun(file, [main, "kpointsOpt"]);
    const optional = run instanceof Vasprun ? run.kpointsOpt?.bands : undefined;
    bands = optional ?? run.bands;
    onOptionalKpoints = optional !== undefined;
    warnings.push(...run.warnings, ...missedEdges(optional, run.bands));
  }
  if (!bands) throw missing(file, "bands");

  const labelFile = options.kpoints ?? folder.find(onOptionalKpoints ? "KPOINTS_OPT" : "KPOINTS");
  let { kpoints } = bands;
  try {
    if (kpoints && labelFile) kpoints = labelPath(kpoints, parseFile(labelFile, parseKpoints));
  } catch (error) {
    if (options.kpoints) throw error;
    warnings.push(`no labels were taken from ${labelFile ?? ""}: ${describeError(error)}`);
  }
  const fermiEnergy = options.fermi ?? bands.fermiEnergy;
  return { file, value: { ...bands, kpoints, fermiEnergy }, warnings };
}

/** In eV. */
const SAME_GAP = 0.005;

function missedEdges(path: Bands | undefined, mesh: Bands | undefined): string[] {
  if (!path?.occupations || !mesh?.occupations) return [];
  const [onPath, onMesh] = [path, mesh].map((bands) => bandGap(bands).energy);
  if (onPath < onMesh + SAME_GAP) return [];
  return [`KPOINTS_OPT misses a band edge: the gap on the run's mesh is ${fixed(onMesh, 3)} eV`];
}

export async function loadDos(path: string, options: LevelOptions): Promise<Loaded<Dos>> {
  const file = fileIn(path, "vasprun.xml", "vaspout.h5", "DOSCAR");
  const source =
    formatOf(file).format === "doscar"
      ? await readDoscarInFolder(file, options)
      : await readRun(file, [wantsProjections(options) ? "partialDos" : "dos"]);
  const dos = "dos" in source ? source.dos : undefined;
  if (!dos) throw missing(file, "density of states");
  const fermiEnergy = options.fermi ?? dos.fermiEnergy;
  return { file, value: { ...dos, fermiEnergy }, warnings: source.warnings };
}

async function readDoscarInFolder(file: string, options: LevelOptions) {
  const folder = new Folder(dirname(file));
  const structure = await structureBeside(folder, options);
  const incar = folder.find("INCAR");
  const tags = incar === undefined ? {} : parseFile(incar, parseIncar);
  const noncollinear = tags.LNONCOLLINEAR === true || tags.LSORBIT === true;
  return readFile(file, (stream, common) =>
    readDoscar(stream, { ...common, structure, ...(noncollinear && { noncollinear }) }),
  );
}

async function structureBeside(
  folder: Folder,
  options: LevelOptions,
): Promise<Structure | undefined> {
  const path = options.structure ?? folder.find("CONTCAR", "POSCAR", ...RUN_FILES);
  return path === undefined ? undefined : (await readFrames(path)).final;
}

function missing(file: string, what: string): BravaisError {
  return new BravaisError("missing-data", `${file}: this file has no ${what}`);
}

export function printChoices(array: OrbitalArray | undefined, asJson: boolean | undefined): void {
  const choices = selectionChoices(array);
  if (asJson) {
    printJson(choices);
    return;
  }
  const { atoms, orbitals, spins } = choices;
  printLines(
    facts([
      ["Atoms", atoms.join(", ")],
      ["Orbitals", orbitals.join(", ")],
      ["Spins", spins.join(", ")],
    ]),
  );
}
