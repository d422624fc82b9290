import {
  ParseError,
  Vasprun,
  parseJson,
  readOutcar,
  readVasprun,
  type FileFormat,
  type Outcar,
  type VasprunSection,
} from "../index.ts";
import { formatOf, parseFile, readFile } from "./files.ts";

/** The results of a calculation, from whichever file has them. */
export type Run = Vasprun | Outcar;

/** The files that hold a run, the most complete first. */
export const RUN_FILES = ["vasprun.xml", "vaspout.h5", "OUTCAR"];

export const isRunFormat = (format: FileFormat) =>
  ["vasprun", "vaspout", "outcar"].includes(format);

export async function readRun(path: string, include: readonly VasprunSection[]): Promise<Run> {
  const { format } = formatOf(path);
  if (format === "outcar") return readFile(path, readOutcar);
  if (format === "json")
    return parseFile(path, (bytes, options) => parseJson(bytes, { ...options, type: Vasprun }));
  if (!isRunFormat(format))
    throw new ParseError(`this is a ${format} file, not a run`, { source: path });
  const read = format === "vaspout" ? (await import("../hdf5.ts")).readVaspout : readVasprun;
  return readFile(path, (stream, options) => read(stream, { ...options, include }));
}

/** A vaspout.h5 that was trimmed to a few results may have no structure and no k-points. */
export function partOf<Part extends "structure" | "kpoints">(
  run: Run,
  part: Part,
): Run[Part] | undefined {
  return Object.keys(run).includes(part) ? run[part] : undefined;
}
