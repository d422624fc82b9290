// Grids to any format that holds them.

import { basename } from "node:path";
import { Option } from "commander";
import {
  BravaisError,
  formatOfName,
  gridKindOfName,
  gridWritingWarnings,
  writeGridChunks,
  writeJson,
  type GridKind,
  type VolumetricGrid,
} from "../index.ts";
import { STANDARD_OUTPUT, writeOutput } from "./output.ts";

export const GRID_OUTPUTS = ["chgcar", "locpot", "elfcar", "vasp", "cube", "xsf", "json"] as const;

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
  const named = formatOfName(path);
  if (named === "vasp-grid") return VASP_FORMATS[gridKindOfName(path) ?? "field"] ?? "vasp";
  return GRID_OUTPUTS.find((format) => format === named);
}

/** Call it before the work, so that a name which tells nothing fails at once. */
export function gridOutputFormat(path: string, { to }: GridOutputOptions): GridOutputFormat {
  const isVasp = path === STANDARD_OUTPUT || /\.vasp(\.gz)?$/i.test(basename(path));
  const format = to ?? gridFormatOfName(path) ?? (isVasp ? "vasp" : undefined);
  if (format) return format;
  throw new BravaisError(
    "invalid-argument",
    `${path}: this name is not that of a grid file; choose one of ${GRID_OUTPUTS.join(", ")} with --to`,
  );
}

/** @returns The format, and warnings for the command to print about what the file lacks. */
export function writeGrid(path: string, grid: VolumetricGrid, options: GridOutputOptions = {}) {
  const format = gridOutputFormat(path, options);
  const warnings = format === "json" ? [] : gridWritingWarnings(grid, format);
  writeOutput(path, format === "json" ? writeJson(grid) : writeGridChunks(grid, format));
  return { format, warnings };
}
