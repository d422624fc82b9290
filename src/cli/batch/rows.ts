// The results file: one line of JSON for each calculation, which stands without the others.

import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { ParseError } from "../../index.ts";
import { refuse } from "../options.ts";

export const FORMAT_VERSION = 1;

export interface Calculation {
  /** As the command is given it. */
  readonly path: string;
  /** The way to it from the results file's folder, which no spelling, link or `cd` changes. */
  readonly id: string;
}

export interface Outcome {
  /** What the command printed with `--json`. One that failed in part has an error too. */
  readonly result?: unknown;
  readonly warnings?: readonly string[];
  readonly error?: string;
}

export interface Row extends Calculation, Outcome {
  readonly formatVersion: number;
  readonly command: readonly string[];
}

/** Where in its file a line lies, in bytes. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** What is kept of a row, so that a file need not fit in memory. */
export interface Entry extends Calculation, Span {
  readonly failed: boolean;
}

export interface RowIndex {
  readonly command: readonly string[] | undefined;
  readonly entries: Entry[];
  /** Whether a last row was cut off, and passed over. */
  readonly isCut: boolean;
}

const ROW_START = '{"formatVersion":';
const NEWLINE = 10;

export function rowLine(command: readonly string[], { path, id }: Calculation, outcome: Outcome) {
  const row: Row = { formatVersion: FORMAT_VERSION, command, path, id, ...outcome };
  return `${JSON.stringify(row)}\n`;
}

/** The lines from an offset on, each with its line break. Only the last can lack one. */
export function* linesOf(file: string, offset = 0): Generator<Buffer> {
  if (!existsSync(file)) return;
  const handle = openSync(file, "r");
  try {
    let parts: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(1 << 16);
    for (
      let count;
      (count = readSync(handle, buffer, 0, buffer.length, offset)) > 0;
      offset += count
    ) {
      let rest = buffer.subarray(0, count);
      for (let end; (end = rest.indexOf(NEWLINE) + 1) > 0; rest = rest.subarray(end)) {
        yield Buffer.concat([...parts, rest.subarray(0, end)]);
        parts = [];
      }
      if (rest.length > 0) parts.push(Buffer.from(rest));
    }
    if (parts.length > 0) yield Buffer.concat(parts);
  } finally {
    closeSync(handle);
  }
}

export const isWhole = (line: Buffer) => line.at(-1) === NEWLINE;

function tryJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What a kill leaves of a row. A power cut can leave zeros too. */
function isCutRow(text: string): boolean {
  const [written] = text.split("\0");
  const beginsRight = ROW_START.startsWith(written.slice(0, ROW_START.length));
  return beginsRight && /^[^\0]*\0*$/.test(text) && tryJson(text) === undefined;
}

export function checkVersion(version: unknown, source: string): void {
  if (version === FORMAT_VERSION) return;
  const message = `this is format version ${String(version)}, and only ${FORMAT_VERSION} is known`;
  throw new ParseError(message, { source, hint: "Update bravais." });
}

function parseRow(text: string, source: string, line: number): Row {
  const row = tryJson(text) as Partial<Row> | null | undefined;
  if (row?.formatVersion !== undefined) checkVersion(row.formatVersion, source);
  const hasNames = typeof row?.path === "string" && typeof row.id === "string";
  if (hasNames && row.formatVersion && Array.isArray(row.command)) return row as Row;
  const hint =
    "Name another file. If this one is damaged, remove the line, and it is computed again.";
  throw new ParseError("this is not a row of bravais batch", { source, line, hint });
}

export function checkSameCommand(
  found: readonly string[],
  wanted: readonly string[],
  source: string,
) {
  if (JSON.stringify(found) === JSON.stringify(wanted)) return;
  refuse(
    `${source} has rows of "${found.join(" ")}", which cannot be mixed with those of "${wanted.join(" ")}"`,
  );
}

/** Checks every row. A missing file has none. */
export function indexRows(file: string, command?: readonly string[]): RowIndex {
  const entries: Entry[] = [];
  let [end, line] = [0, 0];
  for (const bytes of linesOf(file)) {
    const [start, text] = [end, textOf(bytes)];
    end += bytes.length;
    line++;
    if (text === "") continue;
    if (!isWhole(bytes) && isCutRow(text)) return { command, entries, isCut: true };
    const row = parseRow(text, file, line);
    checkSameCommand(row.command, (command ??= row.command), file);
    entries.push({ path: row.path, id: row.id, file, start, end, failed: row.error !== undefined });
  }
  return { command, entries, isCut: false };
}

/** Trimming also drops a byte-order mark and a carriage return. */
const textOf = (line: Buffer) => line.toString().trim();

export function readLine({ file, start, end }: Span): Buffer {
  const handle = openSync(file, "r");
  try {
    const line = Buffer.alloc(end - start);
    readSync(handle, line, 0, line.length, start);
    return line;
  } finally {
    closeSync(handle);
  }
}

export const readRow = (span: Span) => JSON.parse(textOf(readLine(span))) as Row;
