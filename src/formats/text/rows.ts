// Tables with one row of numbers on each line, such as the atoms of a frame.

import { LINE_FEED, decodeText, isWhitespace, quote } from "./bytes.ts";
import { CONTEXT_BYTES } from "./field-width.ts";
import { FixedRows, alignedFields, labelledFields } from "./fixed-rows.ts";
import { endsInStump, isOnStump, skipBlankLines } from "./lines.ts";
import { CUT_OFF_HINT, numberHint } from "./number-block.ts";
import { scanNumbers, skipSeparators } from "./numbers.ts";
import type { Reading, Scanner } from "./scanner.ts";

export interface RowFormat {
  /** The numbers in a row, without its label. */
  readonly columns: number;
  /** What a row holds, for messages: "three coordinates". */
  readonly name: string;
  /** Whether a row begins with a word, such as an index or a symbol. */
  readonly labelled?: boolean;
  /** Takes the stretch of the scanner's bytes that holds a row's label, with blanks around it. */
  readonly onLabel?: (row: number, from: number, to: number) => void;
  /** What may follow the numbers; nothing by default. */
  readonly trailing?: "words" | "anything" | undefined;
}

/** Reads tables of one format, through the SIMD kernel wherever their rows are alike. */
export class RowReader {
  readonly #scanner: Scanner;
  readonly #format: RowFormat;
  readonly #fixed: FixedRows;
  readonly #warnings: Set<string>;

  constructor(scanner: Scanner, format: RowFormat, warnings: Set<string>) {
    this.#scanner = scanner;
    this.#format = format;
    this.#fixed = new FixedRows(format.labelled ? labelledFields : alignedFields);
    this.#warnings = warnings;
  }

  /** Fills `out` with rows, passing over blank lines. Throws `truncated` if the file ends first. */
  *read(out: Float64Array): Reading<void> {
    const scanner = this.#scanner;
    for (let at = 0; (at = this.readAlike(out, at)) < out.length; at += this.#format.columns) {
      if (!(yield* skipBlankLines(scanner))) throw endsBefore(scanner, this.#format.name);
      this.#readRow(out, at);
    }
    checkLastRow(scanner, this.#warnings);
  }

  /** Reads only the rows in the window that are laid out like the last. Returns where `out` goes on. */
  readAlike(out: Float64Array, at: number): number {
    const { columns, onLabel } = this.#format;
    let start = this.#scanner.position;
    const end = at < out.length ? this.#fixed.read(this.#scanner, out, at) : at;
    const { layout } = this.#fixed;
    if (!onLabel || !layout) return end;
    for (let row = at / columns; row < end / columns; row++, start += layout.sample.length) {
      onLabel(row, start, start + layout.bounds[0]);
    }
    return end;
  }

  #readRow(out: Float64Array, at: number): void {
    const scanner = this.#scanner;
    const { columns, name, labelled, onLabel, trailing } = this.#format;
    const { bytes, position, lineEnd, overflows } = scanner;
    if (labelled) {
      scanner.position = wordEnd(bytes, skipSeparators(bytes, position, lineEnd));
      onLabel?.(at / columns, position, scanner.position);
    }
    let fits = scanNumbers(scanner, lineEnd, out, at, at + columns) === at + columns;
    if (trailing === undefined) {
      fits &&= skipSeparators(bytes, scanner.position, lineEnd) === lineEnd;
    } else if (trailing === "words") {
      fits &&= scanNumbers(scanner, lineEnd, out, at, at + 1) === at;
    }
    if (!fits) throw badRow(scanner, position, name);
    if (scanner.overflows > overflows) this.#warnings.add(OVERFLOW_WARNING);
    scanner.position = lineEnd;
    this.#fixed.learn(bytes, position, lineEnd, columns);
  }
}

export const OVERFLOW_WARNING = "asterisks (an overflow) were read as NaN";

export function wordEnd(bytes: Uint8Array, position: number): number {
  while (position < bytes.length && !isWhitespace(bytes[position])) position++;
  return position;
}

export function endsBefore(scanner: Scanner, what: string): Error {
  return scanner.error(`the file ends before ${what}`, { code: "truncated", hint: CUT_OFF_HINT });
}

/** The error for the line that begins at `start`, which is not the row expected. */
export function badRow(scanner: Scanner, start: number, what: string): Error {
  scanner.position = start;
  const text = decodeText(scanner.bytes, start, Math.min(scanner.lineEnd, start + 200));
  const cause = `expected ${what}, found ${quote(text)}`;
  if (isOnStump(scanner)) return scanner.error(cause, { code: "truncated", hint: CUT_OFF_HINT });
  return scanner.error(cause, { hint: numberHint(text) });
}

/** For each number of a line, its length from the point on. That is 0 for a whole number. */
function tailLengths(line: string): number[] {
  const numbers = line.matchAll(/(?=\.?\d)\d*(\.\d*(?:[ED][-+]?\d*|[-+]\d{0,3}(?![\d.]))?)?/gi);
  return [...numbers].map((match) => match.at(1)?.length ?? 0);
}

/** A person may leave out zeros, but rarely after this many decimals in every other number. */
const FORMATTED_TAIL = ".000".length;

/** Numbers this long were printed by a program, which would have ended its line. */
const PRINTED_TAIL = ".000000".length;

/**
 * Judges a row just read that ends the file with no line break, by the row above or else by its own
 * numbers. Throws `truncated` if its last number has lost digits, and warns if it may have.
 */
export function checkLastRow(scanner: Scanner, warnings: Set<string>): void {
  if (!endsInStump(scanner)) return;
  const { bytes } = scanner;
  const start = Math.max(0, bytes.lastIndexOf(LINE_FEED) - CONTEXT_BYTES);
  const [last, above = ""] = decodeText(bytes, start).split("\n").reverse();
  if (!/[\d.]([ED]?[-+]?)$/i.test(last)) return;
  const withoutLabel = (line: string) => tailLengths(line.replace(/^\s*[^\s.]+\s/, ""));
  const own = withoutLabel(last);
  const others = own.slice(0, -1);
  const fromAbove = withoutLabel(above);
  const model = [fromAbove, own.map(() => others.at(-1) ?? 0)].find(
    (tails) => tails.length === own.length && others.every((tail, i) => tail === tails[i]),
  );
  const expected = model?.at(-1) ?? 0;
  if (expected >= FORMATTED_TAIL && own[own.length - 1] < expected) {
    throw scanner.error("the file ends inside a number", {
      code: "truncated",
      hint: `${CUT_OFF_HINT} If it is whole, end it with a line break.`,
    });
  }
  if (expected < FORMATTED_TAIL && [...own, ...fromAbove].some((tail) => tail >= PRINTED_TAIL)) {
    warnings.add("the file ends with no line break: its last number may be cut short");
  }
}
