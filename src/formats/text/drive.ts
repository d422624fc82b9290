// Runs a parser over a whole file or a stream.

import { ParseError } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { createDecoder, type Decoder } from "./decode.ts";
import {
  openStream,
  toBytes,
  type FileContent,
  type FileStream,
  type ReadOptions,
} from "./input.ts";
import { CUT_OFF_HINT } from "./number-block.ts";
import { Scanner, type Reading } from "./scanner.ts";

export type Parser<T> = (scanner: Scanner) => Reading<T>;

export interface DriveOptions extends ReadOptions {
  /** Whether the parser itself can tell that a file is cut off, and make use of the start. */
  readonly acceptsCutOff?: boolean;
  /** Whether this is only a look at the start, which needs no checksum. */
  readonly peeks?: boolean;
}

/** Small enough to stay in the processor's cache, and to fit the kernel with what is left unread. */
const SLICE_BYTES = 120 * 1024;

/** One parser's pass over one file. */
class Pass<T> {
  readonly #scanner: Scanner;
  readonly #reading: Reading<T>;
  readonly #decoder: Decoder;
  readonly #options: DriveOptions;
  readonly #size: number | undefined;
  #received = 0;
  #outcome: IteratorResult<undefined, T> | undefined;

  constructor(parser: Parser<T>, options: DriveOptions, size: number | undefined) {
    options.signal?.throwIfAborted();
    this.#options = options;
    this.#size = size;
    this.#scanner = new Scanner(options.name);
    this.#reading = parser(this.#scanner);
    this.#decoder = createDecoder(options.name, (text) => {
      for (const slice of slices(text)) {
        if (!this.#outcome?.done && this.#scanner.push(slice)) this.#outcome = this.#reading.next();
      }
    });
  }

  /** A parser that has all it wants need not see the rest, but a checksum must. */
  get done(): boolean {
    return (
      this.#outcome?.done === true && (!this.#decoder.hasChecksum || this.#options.peeks === true)
    );
  }

  push(slice: Uint8Array): void {
    this.#decoder.push(slice);
    checkpoint(this.#options, (this.#received += slice.length), this.#size);
  }

  finish(): T {
    const whole = this.done || this.#decoder.finish();
    if (!this.#outcome?.done) {
      if (!whole && !this.#options.acceptsCutOff) {
        const details = {
          code: "truncated",
          source: this.#options.name,
          hint: CUT_OFF_HINT,
        } as const;
        throw new ParseError("the gzip data end early", details);
      }
      this.#scanner.finish(!whole);
      if (whole && this.#scanner.bytes.length === 0) {
        throw new ParseError("the file is empty", {
          code: "truncated",
          source: this.#options.name,
        });
      }
      this.#outcome = this.#reading.next();
    }
    return this.#outcome.value as T;
  }
}

function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) yield bytes.subarray(at, at + SLICE_BYTES);
}

/** No format that we read fits on one line without a tag, so such a string is a path. */
export function refusePath(input: unknown): void {
  if (typeof input !== "string" || !/^[^\n\r<]{1,1000}$/.test(input)) return;
  const hint = "Readers take a file's content, not its path: pass readFileSync(path) or a stream.";
  throw new ParseError(`the text is only one line, ${JSON.stringify(input)}`, { hint });
}

export function parseWhole<T>(parser: Parser<T>, content: FileContent, options: DriveOptions): T {
  refusePath(content);
  const bytes = toBytes(content);
  const pass = new Pass(parser, options, bytes.length);
  for (const slice of slices(bytes)) if (!pass.done) pass.push(slice);
  return pass.finish();
}

/** Pauses after each slice of input, so that a caller can take what the parser has set aside. */
export async function* parseInSteps<T>(
  parser: Parser<T>,
  stream: FileStream,
  options: DriveOptions,
): AsyncGenerator<undefined, T> {
  refusePath(stream);
  const { chunks, size, name } = openStream(stream);
  const pass = new Pass(parser, { ...options, name: options.name ?? name }, size);
  for await (const chunk of chunks) {
    for (const slice of slices(toBytes(chunk))) {
      pass.push(slice);
      if (pass.done) return pass.finish();
      yield;
    }
  }
  return pass.finish();
}

export async function parseStream<T>(
  parser: Parser<T>,
  stream: FileStream,
  options: DriveOptions,
): Promise<T> {
  const steps = parseInSteps(parser, stream, options);
  for (;;) {
    const step = await steps.next();
    if (step.done) return step.value;
  }
}
