import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import {
  ParseError,
  detectFormat,
  readCube,
  readVaspGrid,
  type DetectedFormat,
  type FileStream,
  type GridKind,
  type GridOptions,
  type ReadOptions,
  type VolumetricGrid,
} from "../index.ts";
import { withProgress } from "./terminal.ts";

const CHUNK_BYTES = 120 * 1024;

/** Holds the header of a grid file with some 30 000 atoms. */
const HEAD_BYTES = 1 << 20;

/** Through one buffer, so that reading leaves no garbage. */
function* chunksOf(path: string, size: number): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    if (!fstatSync(file).isFile()) throw new ParseError("this is not a file", { source: path });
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
    "bravais reads vasprun.xml, POSCAR, CONTCAR, cube files and VASP's grids, such as CHGCAR.";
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
  if (format !== "vasp-grid")
    throw new ParseError(`this is a ${format} file, not a grid`, { source: path });
  return readFile(path, (stream, common) =>
    readVaspGrid(stream, { ...common, kind, components: options.components }),
  );
}
