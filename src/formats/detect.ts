import { ParseError } from "../core/errors.ts";
import type { GridKind } from "../grid/components.ts";
import { readCubeHeader } from "./grid/cube.ts";
import { shapeOn } from "./grid/trailer.ts";
import { readStructure } from "./poscar/header.ts";
import { decodeText } from "./text/bytes.ts";
import { parseWhole, type Parser } from "./text/drive.ts";
import { toBytes, type FileContent } from "./text/input.ts";
import type { Reading, Scanner } from "./text/scanner.ts";

/** A format that can be read. Later releases may add more. */
export type FileFormat = "vasprun" | "poscar" | "vasp-grid" | "cube";

/** What a file's name and content say about it. */
export interface DetectedFormat {
  readonly format: FileFormat;
  /** For VASP's grids, if the name tells. */
  readonly kind?: GridKind | undefined;
}

const GRID_NAMES: readonly (readonly [RegExp, GridKind])[] = [
  [/locpot/i, "potential"],
  [/elfcar/i, "elf"],
  [/chgcar|aeccar|parchg|(^|[^a-z])chg(diff|sum)?($|[^a-z])/i, "density"],
];

/** Enough for an XML declaration and a comment above the root element. */
const SNIFFED_BYTES = 1024;

function baseName(name: string | undefined): string {
  return name?.split(/[\\/]/).at(-1) ?? "";
}

/** From names such as `CHGCAR_sum`, `slab.locpot` or `ELFCAR.gz`. */
export function gridKindOfName(name: string | undefined): GridKind | undefined {
  return GRID_NAMES.find(([pattern]) => pattern.test(baseName(name)))?.[1];
}

/**
 * Finds a file's format by its content, or by its name if the content fits none, so that a broken
 * file goes to the reader that can say what is wrong with it.
 * @param head - The file, or its start: a megabyte holds the header of any usual file.
 * @returns `undefined` if neither tells.
 * @throws A {@link ParseError} for what no reader takes, such as an empty file or a zip archive.
 */
export function detectFormat(
  head: FileContent,
  options: { readonly name?: string | undefined } = {},
): DetectedFormat | undefined {
  const bytes = toBytes(head);
  const { name } = options;
  const attempt = <T>(parser: Parser<T>) =>
    parseWhole((scanner) => orUndefined(parser(scanner)), bytes, { name, acceptsCutOff: true });

  const kind = gridKindOfName(name);
  let format = attempt(sniffVasprun) ?? attempt(sniffPoscar);
  if (format === "poscar" && kind && formatOfName(name) === "vasp-grid") format = "vasp-grid"; // cut off
  format ??= attempt(readCubeHeader) ? "cube" : formatOfName(name);
  if (format === undefined) return undefined;
  return format === "vasp-grid" ? { format, kind } : { format };
}

function formatOfName(name: string | undefined): FileFormat | undefined {
  const base = baseName(name);
  if (/\.cube?(\.gz)?$/i.test(base)) return "cube";
  if (/vasprun.*\.xml/i.test(base)) return "vasprun";
  if (/poscar|contcar/i.test(base)) return "poscar";
  if (gridKindOfName(base)) return "vasp-grid";
  return /\.vasp(\.gz)?$/i.test(base) ? "poscar" : undefined;
}

function* orUndefined<T>(reading: Reading<T>): Reading<T | undefined> {
  try {
    return yield* reading;
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

function* sniffVasprun(scanner: Scanner): Reading<FileFormat | undefined> {
  yield* scanner.require(SNIFFED_BYTES);
  const start = decodeText(scanner.bytes.subarray(0, SNIFFED_BYTES));
  return /^\s*<[^]*modeling\s*>/i.test(start) ? "vasprun" : undefined;
}

function* sniffPoscar(scanner: Scanner): Reading<FileFormat> {
  yield* readStructure(scanner, {});
  const line = yield* scanner.readFilledLine();
  return line && shapeOn(line) ? "vasp-grid" : "poscar";
}
