import {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  type Stats,
} from "node:fs";
import {
  ParseError,
  VolumetricGrid,
  detectFormat,
  parseJson,
  readCube,
  readVaspGrid,
  type DetectedFormat,
  type FileStream,
  type GridKind,
  type GridOptions,
  type ReadOptions,
} from "../index.ts";
import { withProgress } from "./terminal.ts";

const CHUNK_BYTES = 120 * 1024;

/** Holds the header of a grid file with some 30 000 atoms. */
const HEAD_BYTES = 1 << 20;

/** Known by device and inode, which every link and spelling of a path share. */
const inputs = new Set<string>();
const identity = ({ dev, ino }: Stats) => `${dev}:${ino}`;

export function wasRead(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && inputs.has(identity(stats));
}

function openInput(path: string): number {
  const file = openSync(path, "r");
  const stats = fstatSync(file);
  inputs.add(identity(stats));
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
    "bravais reads VASP's input and output files, CIF, XYZ, cube files and its own JSON.";
  throw new ParseError("the format is not known", { source: path, hint });
}

/** Reads a grid of any format. Without a `kind`, the name tells it, or else `fallback` does. */
export function readGrid(
  path: string,
  options: Pick<GridOptions, "components"> & { kind?: GridKind | undefined; fallback?: GridKind },
): Promise<VolumetricGrid> {
  const { format, kind: named } = formatOf(path);
  const kind = options.kind ?? named ?? options.fallback;
  if (format === "cube")
    return readFile(path, (stream, common) => readCube(stream, { ...common, kind }));
  if (format === "json")
    return Promise.resolve(
      parseFile(path, (bytes, common) => parseJson(bytes, { ...common, type: VolumetricGrid })),
    );
  if (format !== "vasp-grid")
    throw new ParseError(`this is a ${format} file, not a grid`, { source: path });
  return readFile(path, (stream, common) =>
    readVaspGrid(stream, { ...common, kind, components: options.components }),
  );
}
