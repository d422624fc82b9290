// Each reader does the reading, and writes the line that would.

import { readVaspout } from "../../hdf5.ts";
import {
  readCube,
  readOutcar,
  readVaspGrid,
  readVasprun,
  readXsf,
  type Outcar,
  type ReadOptions,
  type Vasprun,
  type VolumetricGrid,
} from "../../index.ts";
import type { KnownFile } from "../messages.ts";
import { messageOf } from "../text.ts";
import { call, literal } from "./script.ts";
import { streamOf } from "./store.ts";
import type { Work } from "./view.ts";

export type Run = Vasprun | Outcar;
type Reader<T> = (stream: ReadableStream<Uint8Array>, options: ReadOptions) => Promise<T>;

/** The files of these formats, in that order. */
export function filesOf(
  files: readonly KnownFile[],
  ...formats: KnownFile["format"][]
): KnownFile[] {
  return formats.flatMap((format) => files.filter((file) => file.format === format));
}

export const runFiles = (files: readonly KnownFile[]) =>
  filesOf(files, "vasprun", "vaspout", "outcar");

/** AECCAR0 and its like come last. */
export function gridFiles(files: readonly KnownFile[]): KnownFile[] {
  const isLate = ({ name }: KnownFile) => Number(/aeccar|_sum/i.test(name));
  return filesOf(files, "vasp-grid", "cube", "xsf").sort((a, b) => isLate(a) - isLate(b));
}

export function fileNamed(files: readonly KnownFile[], name: string): KnownFile | undefined {
  return files.find((file) => file.name.toUpperCase().replace(/\.GZ$/, "") === name);
}

export const streamCode = ({ name }: KnownFile) => `createReadStream(${literal(name)})`;
export const bytesCode = ({ name }: KnownFile) => `readFileSync(${literal(name)})`;

/** @param variant - Sets apart what different readers or options make of one file. */
export async function read<T extends object>(
  work: Work,
  file: KnownFile,
  reader: Reader<T>,
  variant?: unknown,
): Promise<T> {
  const { path } = file;
  work.used.add(file);
  try {
    const value = await work.store.keep(`Reading ${file.name}`, [[file], variant], async (task) =>
      reader(await streamOf(file), { ...task, name: path }),
    );
    const { warnings = [] } = value as { warnings?: readonly string[] };
    work.warnings.push(...warnings);
    return value;
  } catch (error) {
    const message = messageOf(error);
    throw message.includes(path) ? error : new Error(`${path}: ${message}`, { cause: error });
  }
}

/** Makes a reader of a parser, for a format that stays small. */
export function whole<T>(parse: (bytes: ArrayBuffer, options: ReadOptions) => T): Reader<T> {
  return async (stream, options) => parse(await new Response(stream).arrayBuffer(), options);
}

export function runReaderOf({ format }: KnownFile) {
  if (format === "outcar") return ["readOutcar", readOutcar] as const;
  return format === "vaspout"
    ? (["readVaspout", readVaspout] as const)
    : (["readVasprun", readVasprun] as const);
}

/** The script names it `run`. */
export function readRun(work: Work, file: KnownFile): Promise<Run> {
  const [name, reader] = runReaderOf(file);
  work.script.define("run", `await ${name}(${streamCode(file)})`);
  return read<Run>(work, file, reader);
}

export function readGrid(work: Work, file: KnownFile, variable = "grid"): Promise<VolumetricGrid> {
  const isVasp = file.format === "vasp-grid";
  // The numbers of a grid of unknown kind are taken as they stand.
  const kind = isVasp ? (file.kind ?? "field") : undefined;
  if (kind === "field")
    work.warnings.push(
      `The name ${file.name} does not tell what the grid holds, so its numbers are shown as they stand. A density would be too large by the cell's volume: put CHGCAR in its name.`,
    );
  const [name, reader] = isVasp
    ? (["readVaspGrid", readVaspGrid] as const)
    : file.format === "cube"
      ? (["readCube", readCube] as const)
      : (["readXsf", readXsf] as const);
  work.script.define(variable, `await ${call(name, streamCode(file), { kind })}`);
  return read(work, file, (stream, options) =>
    reader(stream, kind ? { ...options, kind } : options),
  );
}

/** The grid and the component of it that the user chooses. The script names it `grid`. */
export async function chooseGrid(work: Work, files = gridFiles(work.files)) {
  const file = work.form.file(files);
  const grid = await readGrid(work, file);
  const chosen = work.form.choice("component", "Component", grid.components, grid.componentName);
  const component = chosen === grid.componentName ? undefined : chosen;
  return { file, grid, component };
}
