// Rows of nested JSON as one flat table.

import { writeCsv, type CsvCell } from "../../index.ts";
import { refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import { printWarnings } from "../terminal.ts";
import { inPathOrder } from "./calculations.ts";
import { readRow, type Entry, type Row } from "./rows.ts";

/** A list with more values is a curve or a grid, and would drown the table. */
const LONGEST_LIST = 1000;
const ROWS_AT_ONCE = 200;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;
const isList = (value: unknown): value is unknown[] => Array.isArray(value);
const isWithin = (name: string, outer: string) => name === outer || name.startsWith(`${outer}.`);

const sizeOf = (value: unknown): number =>
  isObject(value) ? Object.values(value).reduce((sum: number, item) => sum + sizeOf(item), 0) : 1;

/** `info` and `summary` answer with a list, in which those below the folder have their own rows. */
function ownPart({ result, path }: Row): Record<string, unknown> {
  if (!isObject(result) || isList(result)) return { result };
  const { calculations, ...rest } = result;
  if (!isList(calculations) || Object.keys(rest).length > 0) return result;
  const own =
    calculations.length === 1
      ? calculations[0]
      : calculations.find((item) => isObject(item) && item.path === path);
  return isObject(own) ? own : result;
}

/** The cells by their columns, such as `atoms.1.electrons`. */
function cellsOf(row: Row, isLeftOut: (name: string, list: unknown[]) => boolean) {
  const cells = new Map<string, CsvCell>();
  function add(name: string, value: unknown): void {
    if (!isObject(value)) {
      if (value !== undefined) cells.set(name, (value ?? undefined) as CsvCell);
    } else if (!isList(value)) {
      for (const [key, item] of Object.entries(value)) add(`${name}.${key}`, item);
    } else if (!isLeftOut(name, value)) {
      value.forEach((item, n) => {
        add(`${name}.${n + 1}`, item);
      });
    }
  }
  const { path, warnings, error, errors, ...values } = ownPart(row);
  cells.set("path", row.path);
  if (path !== row.path) add("result.path", path);
  for (const [name, value] of Object.entries(values)) add(name, value);
  const joined = (...texts: unknown[]) =>
    [...new Set(texts.flat().filter((text) => typeof text === "string"))].join("; ");
  return cells
    .set("warnings", joined(warnings, row.warnings))
    .set("error", row.error ?? joined(error, errors));
}

/** Every column of any row, each after the one that it follows where it is first seen. */
function allColumns(entries: readonly Entry[], cellsAt: (entry: Entry) => Map<string, CsvCell>) {
  const next = new Map<string, string | undefined>([["path", undefined]]);
  for (const entry of entries) {
    let previous = "path";
    for (const name of cellsAt(entry).keys()) {
      if (!next.has(name)) next.set(name, next.get(previous)).set(previous, name);
      previous = name;
    }
  }
  const columns = [];
  for (let name = next.get("path"); name !== undefined; name = next.get(name)) columns.push(name);
  return columns.filter((name) => name !== "warnings" && name !== "error");
}

/**
 * Writes the rows in the order of their paths. It reads them twice and holds few at a time.
 * @param wanted - Columns, or the beginnings of their names up to a dot.
 */
export function writeTable(file: string, unordered: readonly Entry[], wanted?: readonly string[]) {
  const entries = inPathOrder(unordered);
  const tooLong = new Set<string>();
  function isLeftOut(name: string, list: unknown[]): boolean {
    if (wanted) return !wanted.some((other) => isWithin(name, other) || isWithin(other, name));
    if (sizeOf(list) > LONGEST_LIST) tooLong.add(name);
    return tooLong.has(name);
  }
  const cellsAt = (entry: Entry) => cellsOf(readRow(entry), isLeftOut);
  const found = allColumns(entries, cellsAt);
  const chosen =
    wanted?.flatMap((outer) => {
      const within = found.filter((name) => isWithin(name, outer));
      if (within.length > 0 || ["path", "warnings", "error"].includes(outer)) return within;
      refuse(`no row has a column "${outer}"`);
    }) ?? found.filter((name) => ![...tooLong].some((list) => isWithin(name, list)));
  const columns = ["path", ...new Set(chosen), "warnings", "error"];

  function* chunks(): Generator<Uint8Array> {
    yield Buffer.from(writeCsv([columns]));
    for (let first = 0; first < entries.length; first += ROWS_AT_ONCE) {
      const rows = entries.slice(first, first + ROWS_AT_ONCE).map(cellsAt);
      yield Buffer.from(writeCsv(rows.map((cells) => columns.map((name) => cells.get(name)))));
    }
  }
  writeOutput(file, chunks());
  if (tooLong.size === 0) return;
  printWarnings([
    `too long for the table, unless --columns names them: ${[...tooLong].join(", ")}`,
  ]);
}
