import { BravaisError, checkArgument } from "../../core/errors.ts";
import { indicesIn, type IndexRange } from "../../core/index-range.ts";
import { product, rowMajor, type StridedArray } from "../../core/strided.ts";
import { isCount } from "../../numeric/whole-numbers.ts";
import { NumberStore } from "../xml/number-store.ts";
import { encodeText, quote } from "./bytes.ts";
import { parseStream, parseWhole } from "./drive.ts";
import type { FileContent, FileStream, ReadOptions } from "./input.ts";
import { numberHint } from "./number-block.ts";
import { listNumbers } from "./numbers.ts";
import { checkLastRow, wordEnd } from "./rows.ts";
import type { Reading, Scanner } from "./scanner.ts";

/** The options take effect in the order in which they are listed. */
export interface NumberTableOptions extends ReadOptions {
  /** Only the lines that hold this text or match this pattern, once trimmed. */
  readonly include?: string | RegExp | undefined;
  /** Not the lines that hold this text or match this pattern. */
  readonly exclude?: string | RegExp | undefined;
  /** The characters in each field from the start of the line, for numbers that touch. */
  readonly widths?: readonly number[] | undefined;
  /** Which rows to keep, among the lines that are left and hold a number. */
  readonly rows?: IndexRange | undefined;
  /** Which of a row's numbers to keep: from 0, or from the end if negative. */
  readonly columns?: readonly number[] | undefined;
  /** The result's shape, for the numbers in reading order. One length may be −1, for the rest. */
  readonly shape?: readonly number[] | undefined;
}

/** Numbers from a text: [row, column] unless a shape was asked for, and row-major. */
export interface NumberTable extends StridedArray {
  readonly warnings: readonly string[];
}

/**
 * Reads the numbers on the lines of any text, in all of Fortran's forms. Words are passed over, and
 * so are comments after `#` or `!` unless `include` is given.
 * @example parseNumberTable(outcar, { include: "in kB", columns: [0, 1, 2] })
 */
export function parseNumberTable(
  content: FileContent,
  options: NumberTableOptions = {},
): NumberTable {
  return parseWhole((scanner) => scanTable(scanner, options), content, options);
}

/** {@link parseNumberTable} for a stream. */
export function readNumberTable(
  stream: FileStream,
  options: NumberTableOptions = {},
): Promise<NumberTable> {
  return parseStream((scanner) => scanTable(scanner, options), stream, options);
}

/** The numbers of all rows in one list, with where each row begins there and its line's number. */
interface Rows {
  readonly numbers: NumberStore;
  readonly starts: number[];
  readonly lines: number[];
}

function* scanTable(scanner: Scanner, options: NumberTableOptions): Reading<NumberTable> {
  const { include, exclude, widths, columns, shape } = options;
  checkArgument(!widths || widths.every(isCount), "widths must be positive whole numbers");
  checkArgument(
    !columns || (columns.length > 0 && columns.every(Number.isInteger)),
    "columns must be one or more indices",
  );
  const fixed = shape?.filter(isCount).length;
  checkArgument(
    !shape || (shape.length > 0 && shape.length === Number(fixed) + Number(shape.includes(-1))),
    "shape must be positive whole numbers, of which one may be -1",
  );

  const warnings = new Set<string>();
  const rows: Rows = { numbers: new NumberStore("the table"), starts: [0], lines: [] };
  while (yield* scanner.require()) {
    const { bytes, position } = scanner;
    const line = yield* scanner.readLine();
    if (!line || (include !== undefined && !matches(line.text, include))) continue;
    if (exclude !== undefined && matches(line.text, exclude)) continue;
    const text = include === undefined ? line.text.split(/[#!]/, 1)[0] : line.text;
    if (!widths && /\d,\d/.test(text) && /\d[\s;]+[-+]?\d/.test(text)) {
      throw scanner.error(`${quote(text)} seems to have decimal commas`, {
        line: line.number,
        hint: numberHint(text),
      });
    }
    let numbers = line.numbers;
    if (widths) numbers = text ? fieldsOf(bytes.subarray(position, scanner.position), widths) : [];
    else if (line.rest !== "") numbers = numbersAmongWords(text);
    if (numbers.length === 0) continue;
    checkLastRow(scanner, warnings);
    rows.numbers.append(numbers);
    rows.starts.push(rows.numbers.length);
    rows.lines.push(line.number);
  }
  const table = arrange(scanner, rows, options);
  if (table.data.includes(NaN)) warnings.add("the table has asterisks or NaN, read as NaN");
  return { ...table, warnings: [...warnings] };
}

function matches(text: string, pattern: string | RegExp): boolean {
  return typeof pattern === "string" ? text.includes(pattern) : text.search(pattern) >= 0;
}

function numbersAmongWords(text: string): number[] {
  const bytes = encodeText(text.replace(/[,;:=|()[\]{}"']/g, " "));
  const cursor = { bytes, position: 0, overflows: 0 };
  const runs = [];
  for (; cursor.position < bytes.length; cursor.position = wordEnd(bytes, cursor.position)) {
    runs.push(listNumbers(cursor, bytes.length));
  }
  return runs.flat();
}

/** A field with no number is NaN, unless all are so. */
function fieldsOf(line: Uint8Array, widths: readonly number[]): number[] {
  let end = 0;
  const fields = widths.map((width) => {
    const bytes = line.subarray(end, (end += width));
    return listNumbers({ bytes, position: 0, overflows: 0 }, bytes.length).at(0);
  });
  return fields.some((field) => field !== undefined) ? fields.map((field) => field ?? NaN) : [];
}

function arrange(scanner: Scanner, rows: Rows, options: NumberTableOptions): StridedArray {
  const { numbers, starts, lines } = rows;
  const { columns, shape } = options;
  const chosen = indicesIn(options.rows ?? {}, lines.length);
  if (chosen.length === 0) {
    const cause =
      lines.length > 0
        ? `the range holds none of the ${lines.length} rows`
        : "no line that was asked for holds a number";
    throw new BravaisError("missing-data", cause);
  }
  const width = columns?.length ?? starts[chosen[0] + 1] - starts[chosen[0]];
  const kept = new NumberStore("the table");
  for (const row of chosen) {
    const all = numbers.data.subarray(starts[row], starts[row + 1]);
    const picked = columns?.flatMap((column) => all.at(column) ?? []) ?? [...all];
    if (picked.length !== width && (columns || !shape)) {
      const need = columns
        ? `too few for columns ${columns.join(", ")}`
        : `the first row has ${width}`;
      throw scanner.error(`the line has ${all.length} numbers, ${columns ? "" : "but "}${need}`, {
        line: lines[row],
        hint: "Choose the lines with include, exclude or rows, or give columns or a shape.",
      });
    }
    kept.append(picked);
  }
  if (!shape) return rowMajor(kept.take(), [chosen.length, width]);
  const rest = kept.length / Math.abs(product(shape));
  if (shape.includes(-1) ? !Number.isInteger(rest) : rest !== 1) {
    const message = `${kept.length} numbers do not fill the shape [${shape.join(", ")}]`;
    throw new BravaisError("incompatible", message);
  }
  return rowMajor(
    kept.take(),
    shape.map((length) => (length < 0 ? rest : length)),
  );
}
