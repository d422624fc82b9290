// The rows of a frame, in the columns that its key `Properties` declares.

import { allocate } from "../../core/allocate.ts";
import type { AtomValue } from "../../structure/structure.ts";
import { decodeText, isWhitespace, quote } from "../text/bytes.ts";
import { skipBlankLines } from "../text/lines.ts";
import { scanNumbers, skipSeparators } from "../text/numbers.ts";
import { RowReader, badRow, checkLastRow, endsBefore, wordEnd } from "../text/rows.ts";
import type { Reading, Scanner } from "../text/scanner.ts";

export interface Column {
  readonly name: string;
  /** String, real, integer or logical. */
  readonly type: string;
  readonly width: number;
  /** Its first place among a row's numbers, or if it holds strings or logicals, among its words. */
  readonly offset: number;
}

const PLAIN_COLUMNS = "species:S:1:pos:R:3";

/** Room for the longest descriptors. */
const MAX_WIDTH = 100_000;
const MAX_COLUMNS = 1000;

/** So many different words are kept, so that a symbol is made a string only once. */
const MAX_KNOWN_WORDS = 1024;

export const isNumeric = ({ type }: Column) => type === "R" || type === "I";

/** Reads the frames that have one value of `Properties`, and holds the last of them. */
export class ColumnReader {
  readonly declared: string | undefined;
  readonly columns: Column[] = [];
  readonly #scanner: Scanner;
  readonly #warnings: Set<string>;
  readonly #rowName: string;
  /** For the usual layout of one word and then numbers. */
  readonly #rows: RowReader | undefined;
  readonly #knownWords = new Map<number, string>();
  #lastKey = 0;
  #lastWord = "";
  #numbersPerRow = 0;
  #wordsPerRow = 0;
  #count = 0;
  #numbers: Float64Array = new Float64Array(0);
  #temporary = new Float64Array(0);
  #words: string[] = [];

  constructor(scanner: Scanner, declared: string | undefined, warnings: Set<string>) {
    this.declared = declared;
    this.#scanner = scanner;
    this.#warnings = warnings;
    const parts = (declared ?? PLAIN_COLUMNS).split(":");
    if (parts.length > 3 * MAX_COLUMNS) {
      throw scanner.error(`Properties has over ${MAX_COLUMNS} columns`, {
        code: "too-large",
        line: scanner.line - 1,
      });
    }
    for (let at = 0; at < parts.length; at += 3) this.#declare(parts.slice(at, at + 3));
    this.#rowName = declared ? `the columns ${declared}` : "a symbol and three coordinates";
    if (this.#wordsPerRow > 1 || this.columns[0].type !== "S") return;
    const format = {
      columns: this.#numbersPerRow,
      name: this.#rowName,
      labelled: true,
      trailing: declared === undefined ? ("anything" as const) : undefined,
      onLabel: (row: number, from: number, to: number) => {
        this.#words[row] = this.#wordIn(from, to);
      },
    };
    this.#rows = new RowReader(scanner, format, warnings);
  }

  *read(count: number): Reading<void> {
    const scanner = this.#scanner;
    if (count !== this.#count) {
      this.#numbers = allocate(count * this.#numbersPerRow, `a frame of ${count} atoms`);
      this.#temporary = new Float64Array(3 * count);
      this.#words = [];
      this.#count = count;
    }
    if (this.#rows) {
      yield* this.#rows.read(this.#numbers);
      return;
    }
    for (let row = 0; row < count; row++) {
      if (!(yield* skipBlankLines(scanner))) throw endsBefore(scanner, this.#rowName);
      this.#readMixedRow(row);
    }
    checkLastRow(scanner, this.#warnings);
  }

  /** The column that has one of these lower-case names, in any case. */
  find(...names: string[]): Column | undefined {
    return this.columns.find(({ name }) => names.includes(name.toLowerCase()));
  }

  /** A column of three numbers, flat. A `temporary` one is overwritten by the next such. */
  vectors({ offset }: Column, temporary = false): Float64Array {
    const [numbers, step] = [this.#numbers, this.#numbersPerRow];
    const flat = temporary ? this.#temporary : new Float64Array(3 * this.#count);
    for (let to = 0, from = offset; to < flat.length; to += 3, from += step) {
      flat[to] = numbers[from];
      flat[to + 1] = numbers[from + 1];
      flat[to + 2] = numbers[from + 2];
    }
    return flat;
  }

  /** One entry for each atom: a single value, or a list if the column is wider. */
  values(column: Column): AtomValue[] {
    const { type, width, offset } = column;
    if (type === "S" && this.#wordsPerRow === 1) return this.#words.slice();
    const numeric = isNumeric(column);
    const source = numeric ? this.#numbers : this.#words;
    const step = numeric ? this.#numbersPerRow : this.#wordsPerRow;
    const item = (at: number) => (type === "L" ? /^\.?[t1]/i.test(this.#words[at]) : source[at]);
    const values: AtomValue[] = [];
    for (let at = offset; values.length < this.#count; at += step) {
      if (width === 1) {
        values.push(item(at));
        continue;
      }
      const items = [];
      for (let i = 0; i < width; i++) items.push(item(at + i));
      values.push(items as AtomValue);
    }
    return values;
  }

  #declare(parts: readonly string[]): void {
    const [name, letter = "", digits = ""] = parts;
    const [type, width] = [letter.toUpperCase(), Number(digits)];
    const isNew = this.columns.every((column) => column.name !== name);
    if (!(
      name &&
      isNew &&
      /^[SRIL]$/.test(type) &&
      /^\d+$/.test(digits) &&
      width > 0 &&
      width <= MAX_WIDTH
    )) {
      throw this.#scanner.error(
        `${quote(parts.join(":"))} in Properties is not a new name:type:count`,
        {
          line: this.#scanner.line - 1,
          hint: "The types are S, R, I and L.",
        },
      );
    }
    const numeric = type === "R" || type === "I";
    this.columns.push({
      name,
      type,
      width,
      offset: numeric ? this.#numbersPerRow : this.#wordsPerRow,
    });
    if (numeric) this.#numbersPerRow += width;
    else this.#wordsPerRow += width;
  }

  #readMixedRow(row: number): void {
    const scanner = this.#scanner;
    const { bytes, position, lineEnd } = scanner;
    for (const column of this.columns) {
      const { type, width, offset } = column;
      if (isNumeric(column)) {
        const at = row * this.#numbersPerRow + offset;
        if (scanNumbers(scanner, lineEnd, this.#numbers, at, at + width) === at + width) continue;
        throw badRow(scanner, position, this.#rowName);
      }
      for (let i = 0; i < width; i++) {
        const from = skipSeparators(bytes, scanner.position, lineEnd);
        const word =
          from < lineEnd && this.#wordIn(from, (scanner.position = wordEnd(bytes, from)));
        if (!word || (type === "L" && !/^(\.?(t|f|true|false)\.?|0|1)$/i.test(word))) {
          throw badRow(scanner, position, this.#rowName);
        }
        this.#words[row * this.#wordsPerRow + offset + i] = word;
      }
    }
    if (skipSeparators(bytes, scanner.position, lineEnd) < lineEnd) {
      throw badRow(scanner, position, this.#rowName);
    }
    scanner.position = lineEnd;
  }

  /** The one word in a stretch of the scanner's bytes. */
  #wordIn(from: number, to: number): string {
    const { bytes } = this.#scanner;
    const start = from;
    while (from < to && isWhitespace(bytes[from])) from++;
    while (to > from && isWhitespace(bytes[to - 1])) to--;
    let key = 1; // a double holds six bytes exactly
    for (let at = from; at < to; at++) key = 256 * key + bytes[at];
    const isShort = to - from <= 6;
    if (isShort && key === this.#lastKey) return this.#lastWord;
    const known = isShort ? this.#knownWords.get(key) : undefined;
    if (known !== undefined) {
      this.#lastKey = key;
      return (this.#lastWord = known);
    }
    const word = decodeText(bytes, from, to).trim();
    if (!/^\S+$/.test(word)) throw badRow(this.#scanner, start, this.#rowName);
    if (isShort && this.#knownWords.size < MAX_KNOWN_WORDS) this.#knownWords.set(key, word);
    return word;
  }
}
