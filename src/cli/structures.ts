// Structures from any file that has some, and to any format that holds them.

import { Option } from "commander";
import {
  BravaisError,
  ParseError,
  Structure,
  Trajectory,
  Vasprun,
  formatOfName,
  parseCif,
  parseJson,
  parseMiladyPoscar,
  parsePoscar,
  parseXsfStructure,
  readExtxyz,
  readMlAb,
  readXdatcar,
  writeCif,
  writeExtxyz,
  writeJson,
  writePoscar,
  writeXdatcar,
  writeXyz,
  type ExtxyzFrameData,
} from "../index.ts";
import { formatOf, parseFile, readFile, readGrid } from "./files.ts";
import { fileIn } from "./folder.ts";
import { listOf, refuse } from "./options.ts";
import { STANDARD_OUTPUT, writeOutput } from "./output.ts";
import { RUN_FILES, isRunFormat, readRun, type Run } from "./runs.ts";

export interface StructureInputOptions {
  readonly species?: string[];
}

export interface Frames {
  readonly file: string;
  /** One or more. */
  readonly frames: readonly ExtxyzFrameData[];
  /** The one to take if only one is wanted. */
  readonly final: Structure;
  readonly warnings: readonly string[];
}

export function speciesOption(): Option {
  return new Option("--species <list>", "the symbols, for a file of VASP 4").argParser(
    listOf((symbol) => symbol.trim()),
  );
}

/** @param path - A file, or a folder, of which the latest structure is taken. */
export async function readFrames(
  path: string,
  { species }: StructureInputOptions = {},
): Promise<Frames> {
  const file = fileIn(path, "CONTCAR", "POSCAR", ...RUN_FILES);
  const { format } = formatOf(file);
  const of = (structures: Iterable<Structure>, warnings: readonly string[] = []): Frames => {
    const frames = Array.from(structures, (structure) => ({ structure }));
    return { file, frames, final: frames[frames.length - 1].structure, warnings };
  };
  const ofRun = ({ steps, structure, warnings }: Run): Frames => ({
    ...of([structure], warnings),
    ...(steps.length > 0 && { frames: steps }),
  });

  if (isRunFormat(format)) return ofRun(await readRun(file, ["steps"]));
  switch (format) {
    case "poscar":
      return of([parseFile(file, (bytes, options) => parsePoscar(bytes, { ...options, species }))]);
    case "cif":
      return of([parseFile(file, parseCif)]);
    case "xdatcar": {
      const trajectory = await readFile(file, (stream, options) =>
        readXdatcar(stream, { ...options, species }),
      );
      return of(trajectory, trajectory.warnings);
    }
    case "xyz":
    case "extxyz": {
      const frames = await readFile(file, readExtxyz);
      const warnings = [...new Set(frames.flatMap((frame) => frame.warnings))];
      return { file, frames, final: frames[frames.length - 1].structure, warnings };
    }
    case "ml-ab": {
      const { frames, warnings } = await readFile(file, readMlAb);
      return { file, frames, final: frames[frames.length - 1].structure, warnings };
    }
    case "milady-poscar": {
      const frame = parseFile(file, parseMiladyPoscar);
      return { file, frames: [frame], final: frame.structure, warnings: frame.warnings };
    }
    case "vasp-grid":
    case "cube":
    case "gulp":
      return of([(await readGrid(file, {})).structure]);
    case "xsf":
      return of([await readXsfAtoms(file)]);
    case "json": {
      const value = parseFile(file, parseJson);
      if (value instanceof Vasprun) return ofRun(value);
      if (value instanceof Trajectory) return of(value, value.warnings);
      if (value instanceof Structure) return of([value]);
      if ("structure" in value) return of([value.structure]);
    }
  }
  throw new ParseError(`this ${format} file holds no structure`, { source: file });
}

/** A molecule has no cell but the box of its grid. */
async function readXsfAtoms(file: string): Promise<Structure> {
  try {
    return parseFile(file, parseXsfStructure);
  } catch (error) {
    if (!(error instanceof ParseError && error.code === "missing-data")) throw error;
    return readGrid(file, {}).then(
      ({ structure }) => structure,
      () => Promise.reject(error),
    );
  }
}

const structuresOf = (frames: readonly ExtxyzFrameData[]) =>
  frames.map(({ structure }) => structure);

const WRITERS = {
  poscar: ([{ structure }]) => writePoscar(structure),
  cif: ([{ structure }]) => writeCif(structure),
  xyz: (frames) => writeXyz(structuresOf(frames)),
  extxyz: (frames) => writeExtxyz(frames),
  xdatcar: (frames) => writeXdatcar(structuresOf(frames)),
  json: (frames) =>
    writeJson(
      frames.length > 1 ? Trajectory.fromStructures(structuresOf(frames)) : frames[0].structure,
    ),
} satisfies Record<string, (frames: readonly ExtxyzFrameData[]) => string>;

export type StructureFormat = keyof typeof WRITERS;

export const holdsOneFrame = (format: StructureFormat) => format === "poscar" || format === "cif";

/** @param others - Formats that the command writes besides those of structures. */
export function formatOption(others: readonly string[] = []): Option {
  const description = "the format to write, if the name does not tell";
  return new Option("--to <format>", description).choices([...Object.keys(WRITERS), ...others]);
}

/** A name that ends in `.xyz` gets extended XYZ, which keeps the cell and which XYZ readers take. */
export function outputFormat(path: string, asked: StructureFormat | undefined): StructureFormat {
  const named = path === STANDARD_OUTPUT ? "poscar" : formatOfName(path);
  const format = asked ?? (named === "xyz" ? "extxyz" : named);
  if (format !== undefined && format in WRITERS) return format as StructureFormat;
  const formats = Object.keys(WRITERS).join(", ");
  refuse(`${path}: this name is not that of a structure file; choose one of ${formats} with --to`);
}

export function writeFrames(
  path: string,
  format: StructureFormat,
  frames: readonly ExtxyzFrameData[],
): void {
  const isDisordered = frames.some(({ structure }) => structure.occupancies);
  if (isDisordered && format !== "cif" && format !== "json") {
    throw new BravaisError(
      "incompatible",
      `the format ${format} cannot hold shared or partly empty sites; "bravais structure --ordered" fills each with its main element`,
    );
  }
  writeOutput(path, WRITERS[format](frames));
}
