// One result, shown as text, JSON, CSV or a figure.

import { Option } from "commander";
import { writeCsv } from "../index.ts";
import { figureOptions, saveFigure, type FigureFileOptions } from "./figures.ts";
import { csvOption, refuse, type JsonOption } from "./options.ts";
import { STANDARD_OUTPUT, writeOutput } from "./output.ts";
import { facts, table, type Fact } from "./table.ts";
import { printJson, printLines, printWarnings } from "./terminal.ts";

export interface Column {
  readonly heading: string;
  readonly cells: ArrayLike<number | string>;
  /** For the text; CSV keeps every digit. */
  readonly format?: (value: number) => string;
}

export interface Findings {
  readonly json: object;
  readonly warnings: readonly string[];
  readonly facts?: readonly Fact[];
  readonly columns: readonly Column[];
  /** If given, the text has the columns under this line, and all else as comments. */
  readonly caption?: string;
  readonly draw?: Parameters<typeof saveFigure>[1];
}

export interface FindingsOptions extends JsonOption, FigureFileOptions {
  readonly csv?: string;
}

export function findingsOptions(table: string, figure: string): Option[] {
  return [csvOption(table), ...figureOptions(figure)];
}

export function checkOutputs({ plot, title, size, csv, json }: FindingsOptions): void {
  if (!plot && (title !== undefined || size)) refuse("--title and --size go with --plot");
  if (json && csv === STANDARD_OUTPUT) refuse("--json and --csv - cannot share standard output");
}

export async function showFindings(findings: Findings, options: FindingsOptions): Promise<void> {
  const { json, warnings, columns, draw } = findings;
  if (draw) await saveFigure(options, draw, warnings);
  if (options.csv !== undefined) {
    const rows = rowsOf(columns, ({ cells }, row) => cells[row]);
    writeOutput(options.csv, writeCsv(rows));
  }
  if (options.json) {
    printJson({ ...json, warnings });
    return;
  }
  const wroteFile = options.csv !== undefined || options.plot !== undefined;
  if (options.csv !== STANDARD_OUTPUT) printLines(textOf(findings, !wroteFile));
  printWarnings(warnings);
}

function textOf({ caption, columns, facts: list = [] }: Findings, withTable: boolean): string[] {
  if (caption === undefined || !withTable) return facts(list);
  const [header, ...rows] = table(
    rowsOf(columns, ({ cells, format = String }, row) => {
      const cell = cells[row];
      return typeof cell === "number" ? format(cell) : cell;
    }),
  );
  const comment = (line: string) => `# ${line.replaceAll("\n", " ")}`;
  return [
    comment(caption),
    comment(header),
    ...rows.map((row) => `  ${row}`),
    ...facts(list).map(comment),
  ];
}

/** The headings, and then the cells. */
function rowsOf<T>(
  columns: readonly Column[],
  cellAt: (column: Column, row: number) => T,
): (T | string)[][] {
  return [
    columns.map(({ heading }) => heading),
    ...Array.from(columns[0].cells, (_, row) => columns.map((column) => cellAt(column, row))),
  ];
}

/** The columns of a table with one row. */
export function singleRow(cells: Readonly<Record<string, number | string>>): Column[] {
  return Object.entries(cells).map(([heading, cell]) => ({ heading, cells: [cell] }));
}
