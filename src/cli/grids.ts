// Grids to any format that holds them.

import { basename } from "node:path";
import { Option } from "commander";
import {
  BravaisError,
  formatOfName,
  gridKindOfName,
  gridTable,
  gridWritingWarnings,
  writeCsv,
  writeGridChunks,
  writeJson,
  type CellRange,
  type GridKind,
  type VolumetricGrid,
} from "../index.ts";
import { refuse } from "./options.ts";
import { STANDARD_OUTPUT, writeOutput } from "./output.ts";
import { withUnit } from "./table.ts";

export const GRID_OUTPUTS = [
  "chgcar",
  "locpot",
  "elfcar",
  "vasp",
  "cube",
  "xsf",
  "json",
  "csv",
] as const;

export type GridOutputFormat = (typeof GRID_OUTPUTS)[number];

export interface GridOutputOptions {
  readonly to?: GridOutputFormat | undefined;
}

const VASP_FORMATS: Partial<Record<GridKind, GridOutputFormat>> = {
  density: "chgcar",
  potential: "locpot",
  elf: "elfcar",
};

export function gridFormatOption(): Option {
  const description = "the format to write, if the name does not tell";
  return new Option("--to <format>", description).choices(GRID_OUTPUTS);
}

/** The format that a name stands for, if it is one for grids. */
export function gridFormatOfName(path: string): GridOutputFormat | undefined {
  if (/\.csv(\.gz)?$/i.test(path)) return "csv";
  const named = formatOfName(path);
  if (named === "vasp-grid") return VASP_FORMATS[gridKindOfName(path) ?? "field"] ?? "vasp";
  return GRID_OUTPUTS.find((format) => format === named);
}

/** Call it before the work, so that a name which tells nothing fails at once. */
export function gridOutputFormat(path: string, { to }: GridOutputOptions): GridOutputFormat {
  const isVasp = path === STANDARD_OUTPUT || /\.vasp(\.gz)?$/i.test(basename(path));
  const format = to ?? gridFormatOfName(path) ?? (isVasp ? "vasp" : undefined);
  if (format) return format;
  refuse(
    `${path}: this name is not that of a grid file; choose one of ${GRID_OUTPUTS.join(", ")} with --to`,
  );
}

/** @returns The format, and warnings for the command to print about what the file lacks. */
export function writeGrid(
  path: string,
  grid: VolumetricGrid,
  options: GridOutputOptions & { readonly cells?: CellRange | undefined } = {},
): { format: GridOutputFormat; warnings: string[] } {
  const format = gridOutputFormat(path, options);
  if (format === "json" || format === "csv") {
    writeOutput(path, format === "json" ? writeJson(grid) : tableChunks(grid, options.cells));
    return { format, warnings: [] };
  }
  if (grid.kind === "field" && Object.values(VASP_FORMATS).includes(format)) {
    throw new BravaisError(
      "incompatible",
      `${path}: the unit of the values is not known; say what the input holds with --kind, or write them as they are with --to vasp`,
    );
  }
  writeOutput(path, writeGridChunks(grid, format));
  return { format, warnings: gridWritingWarnings(grid, format) };
}

const CHUNK_ROWS = 20_000;

function* tableChunks(grid: VolumetricGrid, cells: CellRange | undefined): Generator<Uint8Array> {
  const { x, y, z, values, unit } = gridTable(grid, { cells });
  const name = grid.componentName === "total" ? "value" : grid.quantity.name;
  const encoder = new TextEncoder();
  yield encoder.encode(writeCsv([["x (Å)", "y (Å)", "z (Å)", withUnit(name, unit)]]));
  // To 10⁻¹⁰ Å, which leaves out the noise of rounding.
  const length = (value: number) => Math.round(value * 1e10) / 1e10;
  for (let from = 0; from < values.length; from += CHUNK_ROWS) {
    const rows = Array.from(values.subarray(from, from + CHUNK_ROWS), (value, n) => [
      ...[x, y, z].map((column) => length(column[from + n])),
      value,
    ]);
    yield encoder.encode(writeCsv(rows));
  }
}
