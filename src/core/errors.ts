/**
 * Why a call failed. Codes are stable, and later releases may add more.
 *
 * - `invalid-argument`: the call is wrong whatever the data.
 * - `incompatible`: two values do not go together, such as grids of different shapes.
 * - `missing-data`: the value does not hold what was asked for.
 * - `malformed`: the file is not what its format requires.
 * - `truncated`: the file ends early.
 * - `too-large`: a size is beyond what can be held in memory.
 * - `unsupported`: the runtime or the library cannot do this.
 * - `refused`: a server turned the request down, and would do so again.
 * - `unavailable`: a server could not be reached, failed or is busy; a later try may succeed.
 * - `unstable`: a simulation blew up.
 * - `worker-failed`: a thread of a pool could not start, or ended unasked.
 */
export type ErrorCode =
  | "invalid-argument"
  | "incompatible"
  | "missing-data"
  | "malformed"
  | "truncated"
  | "too-large"
  | "unsupported"
  | "refused"
  | "unavailable"
  | "unstable"
  | "worker-failed";

/**
 * Every error that the library raises. Prefer testing `code` to `instanceof`: a program that loads
 * both the ES module and the CommonJS build has two copies of the class.
 */
export class BravaisError extends Error {
  override readonly name: string = "BravaisError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** What a {@link ParseError} knows beyond its cause. */
export interface ParseErrorDetails {
  /** `malformed` by default. */
  readonly code?: ErrorCode | undefined;
  readonly source?: string | undefined;
  readonly line?: number | undefined;
  readonly hint?: string | undefined;
}

/** A file that cannot be read. The message holds the place, the cause and the hint. */
export class ParseError extends BravaisError {
  override readonly name: string = "ParseError";
  /** The file's name, if the reader was given one. */
  readonly source: string | undefined;
  /** Counted from 1. */
  readonly line: number | undefined;
  /** The likely reason, or what to do next. */
  readonly hint: string | undefined;

  constructor(cause: string, { code = "malformed", source, line, hint }: ParseErrorDetails = {}) {
    const place = [source, line && `line ${line}`].filter(Boolean).join(", ");
    super(code, (place && `${place}: `) + cause + (hint ? `. ${hint}` : ""));
    this.source = source;
    this.line = line;
    this.hint = hint;
  }
}

/** A one-line guard on entry. */
export function checkArgument(condition: boolean, message: string): asserts condition {
  if (!condition) throw new BravaisError("invalid-argument", message);
}

/** Guards a string option against the values that JavaScript callers can still pass. */
export function checkChoice(what: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new BravaisError("invalid-argument", `${what} is "${value}"; use ${choices.join(", ")}`);
}
