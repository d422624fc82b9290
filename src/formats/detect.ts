import { ParseError } from "../core/errors.ts";
import type { GridKind } from "../grid/components.ts";
import { formatOfName, gridKindOfName, type FileFormat } from "./file-names.ts";
import { readCubeHeader } from "./grid/cube.ts";
import { shapeOn } from "./grid/trailer.ts";
import { contentInComment } from "./grid/units.ts";
import { scanMiladyPoscar } from "./learning/milady-poscar.ts";
import { readStructure } from "./poscar/header.ts";
import { decodeText, hasText } from "./text/bytes.ts";
import { parseWhole, type Parser } from "./text/drive.ts";
import { toBytes, type FileContent } from "./text/input.ts";
import type { Reading, Scanner } from "./text/scanner.ts";

/** What a file's name and content say about it. */
export interface DetectedFormat {
  readonly format: FileFormat;
  /** For VASP's grids if the name tells, and for the cube and XSF files that we wrote. */
  readonly kind?: GridKind | undefined;
}

/** A CIF can open with a long comment, and an OSZICAR with VASP's greetings. */
const SNIFFED_BYTES = 1 << 14;

/** Marks that no other format's start has. They come before the formats that a parser must try. */
const SIGNATURES: readonly (readonly [RegExp, FileFormat])[] = [
  [/^\s*<[^]*modeling\s*>/i, "vasprun"],
  [/^\s*\{\s*"format"\s*:\s*"bravais"/, "json"],
  [/^\*\s+GENERAL\s+UTILITY\s+LATTICE\s+PROGRAM/im, "gulp"],
  [/^[ \t]*(PRIMVEC([ \t]+\d+)?|BEGIN_BLOCK_DATAGRID_?3D)[ \t]*$/im, "xsf"],
  [/^.*\n\s*# of k-points/i, "procar"],
  [/^\s*vasp\.\d.*build|^ POTCAR: .*\n POTCAR: /m, "outcar"],
  [/^.*\n.*\n\s*parameters from PSCTR/i, "potcar"],
  [/^[ \t]*N +E +dE +d eps|^[ \t]*\d+ +[FT]= *[-.\d]/m, "oszicar"],
  [/^(.*\n){3}\s*CAR\s*\n.*\n *\d+ +\d+ +\d+\s*\n/, "eigenval"],
  [/^(.*\n){3}\s*CAR\s*\n/, "doscar"],
  [/^\s*\d+\s*\n.*\b(lattice|properties) *=/i, "extxyz"],
  [/^[ \t]*direct configuration/im, "xdatcar"],
  [/^[ \t]*the number of configurations[ \t]*\n\s*---/im, "ml-ab"],
  [
    /^\* (MACHINE LEARNING SETTINGS|MAIN LOOP) \*|^(# )?STATUS +(nstep|\d+ +[a-z]+ +\d)/m,
    "ml-logfile",
  ],
  [/^[ \t]*information on error estimations/im, "ml-logfile"],
  [/^\s*[01]{3}[ \t]+\d+([ \t]+[a-z]+[ \t]+[\d.]+)+([ \t]+[-+.\d]\S*){3}/i, "milady-poscar"],
];

/** Marks that could be chance, and count only if neither a parser nor the name tells. */
const HINTS: readonly (readonly [RegExp, FileFormat])[] = [
  [/^[ \t]*ATOMS[ \t]*$/m, "xsf"],
  [/^[ \t]*\w+([ \t]+\d+){3,4}([ \t]+[tf]){3}([ \t]+[.\d]\S*){3}/im, "milady-database"],
  [/^[ \t]*data_[^]*^[ \t]*(_\w|loop_)/im, "cif"],
  [/^\s*\d+\s*\n.*\n\s*[a-z]\S*([ \t]+[-+.\d]\S*){3}/i, "xyz"],
  [/^.*\n\s*\d+\b.*\n\s*(gamma|monkhorst|auto|line|rec|cart)/i, "kpoints"],
  [/^[ \t]*(SYSTEM|ENCUT|ISMEAR|IBRION|PREC|EDIFF|ISTART|ICHARG|NSW)[ \t]*=/im, "incar"],
];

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
  const named = formatOfName(name);
  if (hasText(bytes, 0, "\x89HDF") || (named === "vaspout" && hasText(bytes, 0, "\x1f\x8b")))
    return { format: "vaspout" };
  const attempt = <T>(parser: Parser<T>) =>
    parseWhole((scanner) => orUndefined(parser(scanner)), bytes, {
      name,
      acceptsCutOff: true,
      peeks: true,
    });

  const start = attempt(readStart) ?? "";
  const matching = (patterns: typeof SIGNATURES) =>
    patterns.find(([pattern]) => pattern.test(start))?.[1];
  let format = matching(SIGNATURES);
  // A run that began from one of Milady's files can carry its first line as a title.
  if (format === "milady-poscar" && !/\.poscar/i.test(name ?? "") && !attempt(scanMiladyPoscar))
    format = undefined;
  format ??= attempt(sniffPoscar);
  // A grid that is cut off, and an old XDATCAR, begin as a POSCAR does.
  if (format === "poscar" && (named === "vasp-grid" || named === "xdatcar")) format = named;
  format ??= attempt(readCubeHeader)
    ? "cube"
    : ((named === "json" ? undefined : named) ?? matching(HINTS));
  if (format === undefined) return undefined;
  if (format === "cube" || format === "xsf") {
    const comment = start.split("\n", 2).at(1) ?? "";
    const kind = contentInComment(comment, format === "cube" ? "atomic" : "angstrom-ev")?.kind;
    if (kind) return { format, kind };
  }
  return format === "vasp-grid" ? { format, kind: gridKindOfName(name) } : { format };
}

function* orUndefined<T>(reading: Reading<T>): Reading<T | undefined> {
  try {
    return yield* reading;
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

function* readStart(scanner: Scanner): Reading<string> {
  yield* scanner.require(SNIFFED_BYTES);
  return decodeText(scanner.bytes.subarray(0, SNIFFED_BYTES)).replaceAll("\r", "");
}

function* sniffPoscar(scanner: Scanner): Reading<FileFormat> {
  yield* readStructure(scanner, {});
  const line = yield* scanner.readFilledLine();
  return line && shapeOn(line) ? "vasp-grid" : "poscar";
}
