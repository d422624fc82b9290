import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  type Stats,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  BravaisError,
  ParseError,
  VolumetricGrid,
  detectFormat,
  parseJson,
  parsePoscar,
  readCube,
  readGulpPotential,
  readVaspGrid,
  readXsf,
  selectGrids,
  type CubeOptions,
  type DetectedFormat,
  type FileFormat,
  type FileStream,
  type GridKind,
  type GridOptions,
  type GridSet,
  type GulpOptions,
  type ReadOptions,
  type Structure,
} from "../index.ts";
import { refuse } from "./options.ts";
import { withProgress } from "./terminal.ts";
import { poolOr, type ThreadsOption } from "./threads.ts";

const CHUNK_BYTES = 120 * 1024;

/** Counting only the half of the time to read a grid that threads can share. */
const SHARED_BYTES_A_SECOND = 2e9;

/** Holds the header of a grid file with some 30 000 atoms. */
const HEAD_BYTES = 1 << 20;

/** Their paths by device and inode, which every link and spelling of a path share. */
const inputs = new Map<string, string>();
const identity = ({ dev, ino }: Stats) => `${dev}:${ino}`;

export function wasRead(path: string): boolean {
  const identityAt = (place: string) => {
    const stats = statSync(place, { throwIfNoEntry: false });
    return stats && identity(stats);
  };
  const own = identityAt(path);
  const input = own && inputs.get(own);
  // A new file can get the inode of an input that has since been deleted.
  return input !== undefined && identityAt(input) === own;
}

/** Between commands that run in one process. */
export function forgetInputs(): void {
  inputs.clear();
}

function openInput(path: string): number {
  const file = openSync(path, "r");
  const stats = fstatSync(file);
  inputs.set(identity(stats), resolve(path));
  if (stats.isFile()) return file;
  closeSync(file);
  throw new ParseError("this is not a file", { source: path });
}

/** Gives a small file to a parser. */
export function parseFile<T>(
  path: string,
  parse: (bytes: Uint8Array, options: ReadOptions) => T,
): T {
  const file = openInput(path);
  try {
    return parse(readFileSync(file), { name: path });
  } finally {
    closeSync(file);
  }
}

/** Through one buffer, so that reading leaves no garbage. */
function* chunksOf(path: string, size: number): Generator<Uint8Array> {
  const file = openInput(path);
  try {
    const buffer = new Uint8Array(size);
    for (let count; (count = readSync(file, buffer)) > 0;) yield buffer.subarray(0, count);
  } finally {
    closeSync(file);
  }
}

/** Streams a file to a reader, under a progress bar. */
export function readFile<T>(
  path: string,
  read: (stream: FileStream, options: ReadOptions) => Promise<T>,
): Promise<T> {
  const total = statSync(path).size;
  return withProgress(path, (onProgress) =>
    read(chunksOf(path, CHUNK_BYTES), {
      name: path,
      onProgress: ({ done }) => onProgress?.({ done, total }),
    }),
  );
}

export function tryFormatOf(path: string): DetectedFormat | undefined {
  const [head = new Uint8Array(0)] = chunksOf(path, HEAD_BYTES);
  return detectFormat(head, { name: path });
}

export function formatOf(path: string): DetectedFormat {
  const detected = tryFormatOf(path);
  if (detected) return detected;
  const hint =
    "bravais reads VASP's input and output files, CIF, XYZ, cube, XSF, GULP potentials and its own JSON.";
  throw new ParseError("the format is not known", { source: path, hint });
}

/** How to read a grid. An option that the file's format has no use for is an error. */
export interface GridInputOptions
  extends Pick<CubeOptions, "kind" | "units" | "dataset">, ThreadsOption {
  /** In py4vasp's syntax. `FILE:SELECTION` as the path counts before it. */
  readonly select?: string | undefined;
  readonly species?: string[] | undefined;
}

interface GridRequest extends GridInputOptions, Pick<GridOptions, "components"> {
  readonly fallback?: GridKind;
}

export const isGridFormat = (format: FileFormat) =>
  ["vasp-grid", "cube", "xsf", "gulp"].includes(format);

/** Takes `FILE:SELECTION` apart. */
export function splitSelection(input: string): { path: string; selection?: string } {
  const colon = existsSync(input) ? -1 : input.lastIndexOf(":");
  if (colon <= 1) return { path: input };
  return { path: input.slice(0, colon), selection: input.slice(colon + 1) };
}

/** Reads a grid of any format. Without a `kind`, the file tells it, or else `fallback` does. */
export async function readGrid(input: string, options: GridRequest): Promise<VolumetricGrid> {
  const { path, selection = options.select } = splitSelection(input);
  const detected = formatOf(path);
  checkUseful(path, detected.format, options);
  const source =
    detected.format === "vaspout"
      ? await readGridSet(path)
      : await readOneGrid(
          path,
          detected,
          selection ? { ...options, components: undefined } : options,
        );
  const grid = selectOne(path, source, selection);
  if (grid.kind === (options.kind ?? grid.kind)) return grid;
  throw new BravaisError("incompatible", `${path}: the file says that its kind is ${grid.kind}`);
}

function selectOne(path: string, source: VolumetricGrid | GridSet, selection: string | undefined) {
  if (selection !== undefined) {
    const selected = selectGrids(source, selection);
    if (selected.length === 1) return selected[0].grid;
    const message = `the selection "${selection}" gives ${selected.length} grids; select one`;
    refuse(message);
  }
  const grid = source instanceof VolumetricGrid ? source : (source.charge ?? source.total);
  if (grid) return grid;
  const names = Object.keys(source);
  const hint =
    names.length > 0
      ? `Select one of ${names.join(", ")}, as in ${path}:${names[0]}.`
      : "VASP writes potentials to vaspout.h5 with WRT_POTENTIAL, and densities to vaspwave.h5.";
  const details = { code: "missing-data", source: path, hint } as const;
  throw new ParseError("the file has no charge density or total potential", details);
}

function checkUseful(path: string, format: FileFormat, options: GridInputOptions): void {
  const usedBy = { units: ["cube", "xsf"], dataset: ["cube", "xsf"], species: ["vasp-grid"] };
  for (const name of ["units", "dataset", "species"] as const) {
    if (options[name] === undefined || usedBy[name].includes(format)) continue;
    refuse(`${path}: --${name} is not for a ${format} file`);
  }
}

async function readOneGrid(
  path: string,
  { format, kind: told }: DetectedFormat,
  options: GridRequest,
): Promise<VolumetricGrid> {
  const { components, species, units, dataset } = options;
  const kind = options.kind ?? told ?? options.fallback;
  if (units && kind === undefined) refuse(`${path}: --units needs --kind`);
  switch (format) {
    case "vasp-grid": {
      const seconds = statSync(path).size / SHARED_BYTES_A_SECOND;
      const reader = await poolOr({ readVaspGrid }, options, seconds);
      return readFile(path, (stream, common) =>
        reader.readVaspGrid(stream, { ...common, kind, components, species }),
      );
    }
    case "cube":
      return readFile(path, (stream, common) =>
        readCube(stream, { ...common, kind, units, dataset }),
      );
    case "xsf":
      return readFile(path, (stream, common) =>
        readXsf(stream, { ...common, kind, units, dataset }),
      );
    case "gulp":
      return readFile(path, (stream, common) =>
        readGulpPotential(stream, { ...common, kind: options.kind as GulpOptions["kind"] }),
      );
    case "json":
      return parseFile(path, (bytes, common) =>
        parseJson(bytes, { ...common, type: VolumetricGrid }),
      );
    default:
      throw new ParseError(`this is a ${format} file, not a grid`, { source: path });
  }
}

/** The grids of an HDF5 file. One with no structure gets that of the run beside it. */
export async function readGridSet(path: string): Promise<GridSet> {
  const { readHdf5Grids, readVaspout } = await import("../hdf5.ts");
  const read = (structure?: Structure) =>
    readFile(path, (stream, common) => readHdf5Grids(stream, { ...common, structure }));
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof ParseError && error.code === "missing-data")) throw error;
    const beside = ["vaspout.h5", "vaspout.h5.gz", "CONTCAR", "CONTCAR.gz"]
      .map((name) => join(dirname(path), name))
      .find((file) => existsSync(file) && resolve(file) !== resolve(path));
    if (beside === undefined) throw error;
    if (formatOf(beside).format === "poscar") return read(parseFile(beside, parsePoscar));
    const run = await readFile(beside, (stream, common) =>
      readVaspout(stream, { ...common, include: [] }),
    );
    return read(run.structure);
  }
}
