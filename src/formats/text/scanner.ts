import { ParseError, type ParseErrorDetails } from "../../core/errors.ts";
import { scanKernel } from "../../kernels/scan.ts";
import { LINE_FEED, decodeText } from "./bytes.ts";
import { CONTEXT_BYTES } from "./field-width.ts";
import type { FixedRows } from "./fixed-rows.ts";
import { listNumbers, type Cursor } from "./numbers.ts";

/**
 * A parser at work. It yields when it has used up the scanner's bytes, and is resumed once there
 * are more or the input has ended, so one parser serves whole files and streams alike.
 */
export type Reading<T> = Generator<undefined, T, undefined>;

/** One line of a small, line-oriented part of a file. */
export interface Line {
  /** Counted from 1. */
  readonly number: number;
  /** Without the white space at either end. */
  readonly text: string;
  /** The numbers with which the line begins. */
  readonly numbers: readonly number[];
  /** The text after those numbers. */
  readonly rest: string;
}

/** A block of numbers that is partly read. While its parser waits, someone else may read on. */
export interface OpenBlock {
  readonly values: Float64Array;
  readonly rows: FixedRows;
  found: number;
}

/** The most text that may have to be held at once: one line, or one XML value. */
const MAX_WINDOW_BYTES = 2 ** 28;

/** A line that is made a string is a header or a label; a longer one is some other kind of file. */
const MAX_TEXT_LINE_BYTES = 2 ** 20;

/** A window that slides over the input, with a cursor in it. */
export class Scanner implements Cursor {
  /**
   * Whole lines only until the input ends, so that no number is ever split between chunks. Both
   * `bytes` and `position` change whenever the parser yields.
   */
  bytes: Uint8Array = new Uint8Array(0);
  position = 0;
  overflows = 0;
  /** Whether `bytes` reaches the end of the input. */
  ended = false;
  /** Whether the input is known to have ended early, as unfinished gzip data do. */
  cutOff = false;
  /** The file's name, for messages. */
  readonly source: string | undefined;
  openBlock: OpenBlock | undefined;
  /** Makes the array for a block, if that is not to be on ordinary memory. */
  createBlock: ((length: number) => Float64Array) | undefined;

  #buffer = new Uint8Array(0);
  #filled = 0;
  // Lines are counted only on demand and before text is dropped, which keeps it out of inner loops.
  #line = 1;
  #countedTo = 0;

  constructor(source?: string) {
    this.source = source;
  }

  /** Takes more input. Returns whether `bytes` grew. */
  push(chunk: Uint8Array): boolean {
    let visible = this.bytes.length - this.#dropReadText();
    const filled = this.#filled + chunk.length;
    if (filled > this.#buffer.length) {
      if (filled > MAX_WINDOW_BYTES) {
        throw this.error(`a line or value runs on for over ${MAX_WINDOW_BYTES} bytes`, {
          code: "too-large",
        });
      }
      const larger = new Uint8Array(2 * filled);
      larger.set(this.#buffer.subarray(0, this.#filled));
      this.#buffer = larger;
    }
    this.#buffer.set(chunk, this.#filled);
    const lastBreak = chunk.lastIndexOf(LINE_FEED);
    if (lastBreak >= 0) visible = this.#filled + lastBreak + 1;
    this.#filled = filled;
    this.bytes = this.#buffer.subarray(0, visible);
    return lastBreak >= 0;
  }

  /** Marks the end of the input. */
  finish(cutOff = false): void {
    this.cutOff = cutOff;
    this.bytes = this.#buffer.subarray(0, this.#filled);
    this.ended = true;
  }

  /** The number of the line that the cursor is on, from 1. */
  get line(): number {
    if (this.position > this.#countedTo) {
      this.#line += scanKernel().count(this.bytes, this.#countedTo, this.position, LINE_FEED);
      this.#countedTo = this.position;
    }
    return this.#line;
  }

  /** Takes note of lines at the cursor that were read elsewhere. */
  countLines(count: number): void {
    this.#line += count;
  }

  /** The index after the line that the cursor is on. */
  get lineEnd(): number {
    return this.bytes.indexOf(LINE_FEED, this.position) + 1 || this.bytes.length;
  }

  /** Bytes between the cursor and the end of the window. */
  get available(): number {
    return this.bytes.length - this.position;
  }

  /** Waits for `count` bytes after the cursor. Returns false if the input ends before that. */
  *require(count = 1): Reading<boolean> {
    while (this.available < count && !this.ended) yield;
    return this.available >= count;
  }

  /** The rest of the current line, or `undefined` at the end of the input. */
  *readLine(): Reading<Line | undefined> {
    if (!(yield* this.require())) return undefined;
    const { bytes, position, lineEnd, line } = this;
    if (lineEnd - position > MAX_TEXT_LINE_BYTES) {
      throw this.error(`the line is ${lineEnd - position} bytes long`, {
        hint: "Is this a file of another format?",
      });
    }
    const cursor = { bytes, position, overflows: 0 };
    const numbers = listNumbers(cursor, lineEnd);
    this.position = this.#countedTo = lineEnd;
    if (bytes[lineEnd - 1] === LINE_FEED) this.#line++;
    const text = decodeText(bytes, position, lineEnd).trim();
    const rest = numbers.length === 0 ? text : decodeText(bytes, cursor.position, lineEnd).trim();
    return { number: line, text, numbers, rest };
  }

  /** The next line that is neither blank nor only a comment. */
  *readFilledLine(): Reading<Line | undefined> {
    for (;;) {
      const line = yield* this.readLine();
      if (line === undefined || !isBlank(line)) return line;
    }
  }

  /** Passes over the rest of the input. */
  *skipRest(): Reading<void> {
    while (yield* this.require()) this.position = this.bytes.length;
  }

  /** An error at the cursor's line, unless the details name another. */
  error(cause: string, details: ParseErrorDetails = {}): ParseError {
    return new ParseError(cause, {
      source: this.source,
      ...details,
      line: details.line ?? this.line,
    });
  }

  /** Moves the unread text to the front of the buffer, and returns by how much. */
  #dropReadText(): number {
    const dropped = this.position - CONTEXT_BYTES;
    if (dropped <= 0) return 0;
    this.#line = this.line;
    this.#buffer.copyWithin(0, dropped, this.#filled);
    this.#filled -= dropped;
    this.position = this.#countedTo = CONTEXT_BYTES;
    return dropped;
  }
}

/** Whether a line is empty or only a comment. */
export function isBlank({ text }: Line): boolean {
  return text === "" || text.startsWith("#") || text.startsWith("!");
}
