import { vectorAt } from "../core/vector.ts";
import type { SpinTexture } from "../electronic/spin-texture.ts";

/** `undefined` and NaN leave the cell empty. */
export type CsvCell = string | number | boolean | undefined;

/**
 * Writes rows as CSV (RFC 4180). Text that a spreadsheet would run as a formula gets a leading
 * apostrophe, so that it stays text.
 */
export function writeCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(formatCell).join(",")}\n`).join("");
}

function formatCell(cell: CsvCell): string {
  if (typeof cell !== "string") return cell === undefined || Number.isNaN(cell) ? "" : String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A spin texture as CSV, with bands and channels counted from 1 as in VASP's files. */
export function writeSpinTexture({
  kpoints,
  bands,
  channels,
  energies,
  spins,
}: SpinTexture): string {
  const axes = ["x", "y", "z"];
  const header = [
    ...axes.map((axis) => `k${axis} (1/Å)`),
    "band",
    "channel",
    "energy (eV)",
    ...spins.flatMap(({ label }) => axes.map((axis) => `s${axis} ${label}`)),
  ];
  const rows = bands.map((band, row) => [
    ...vectorAt(kpoints, row),
    band + 1,
    channels[row] + 1,
    energies[row],
    ...spins.flatMap(({ vectors }) => vectorAt(vectors, row)),
  ]);
  return writeCsv([header, ...rows]);
}
