// Reading the small line-oriented headers of a file, with errors that say what was expected.

import type { Vector3 } from "../../core/vector.ts";
import { LINE_FEED, encodeText, hasWords, isWhitespace, quote } from "./bytes.ts";
import { CUT_OFF_HINT, numberHint } from "./number-block.ts";
import { listNumbers, skipSeparators } from "./numbers.ts";
import type { Line, Reading, Scanner } from "./scanner.ts";

/** The error for a line, or the end of the file, in the place of something else. */
export function unexpected(
  scanner: Scanner,
  line: Line | undefined,
  what: string,
  hint?: string,
): Error {
  if (line === undefined) {
    return scanner.error(`the file ends before ${what}`, {
      code: "truncated",
      hint: hint ?? CUT_OFF_HINT,
    });
  }
  const cause = `expected ${what}, found ${quote(line.text)}`;
  const details = { line: line.number, hint: numberHint(line.text) ?? hint };
  if (!endsInStump(scanner)) return scanner.error(cause, details);
  return scanner.error(cause, {
    ...details,
    code: "truncated",
    hint: "The file ends there. Is it cut off?",
  });
}

/** Whether the line just read was the last, and had no line break. */
export function endsInStump(scanner: Scanner): boolean {
  return scanner.ended && scanner.available === 0 && scanner.bytes.at(-1) !== LINE_FEED;
}

/** Whether the line begins with at least `count` finite numbers. */
export function hasNumbers(line: Line | undefined, count: number): boolean {
  return (
    line !== undefined &&
    line.numbers.length >= count &&
    line.numbers.slice(0, count).every(Number.isFinite)
  );
}

/** The next filled line, which must begin with `count` finite numbers. */
export function* readNumberLine(scanner: Scanner, count: number, what: string): Reading<Line> {
  const line = yield* scanner.readFilledLine();
  if (line === undefined || !hasNumbers(line, count)) throw unexpected(scanner, line, what);
  return line;
}

export function firstVector({ numbers }: Line, start = 0): Vector3 {
  return [numbers[start], numbers[start + 1], numbers[start + 2]];
}

/** The words of a text, up to any comment. */
export function words(text: string): string[] {
  return text
    .split(/[#!]/, 1)[0]
    .split(/[\s,]+/)
    .filter(Boolean);
}

/** The numbers with which a text begins. */
export function numbersIn(text: string): number[] {
  const bytes = encodeText(text);
  return listNumbers({ bytes, position: 0, overflows: 0 }, bytes.length);
}

/** The numbers that follow the first match of a pattern. */
export function numbersAfter(text: string, pattern: RegExp): number[] {
  const match = pattern.exec(text);
  return match ? numbersIn(text.slice(match.index + match[0].length)) : [];
}

/** The numbers with which the cursor's line goes on. The cursor stays. */
export function peekNumbers({ bytes, position, lineEnd }: Scanner): number[] {
  return listNumbers({ bytes, position, overflows: 0 }, lineEnd);
}

/** Moves to the start of the next line that is not blank. Returns false if there is none. */
export function* skipBlankLines(scanner: Scanner): Reading<boolean> {
  while (!skipBlankLinesInWindow(scanner)) if (!(yield* scanner.require())) return false;
  return true;
}

/** The same, without waiting for more input. */
export function skipBlankLinesInWindow(scanner: Scanner): boolean {
  const { bytes } = scanner;
  for (let at = scanner.position; at < bytes.length; at++) {
    if (!isWhitespace(bytes[at])) return true;
    if (bytes[at] === LINE_FEED) scanner.position = at + 1;
  }
  scanner.position = bytes.length;
  return false;
}

/** Whether the cursor's line goes on with this text, after any blanks. */
export function continuesWith({ bytes, position }: Scanner, text: string): boolean {
  return hasWords(bytes, skipSeparators(bytes, position, bytes.length), text);
}

/** Whether the cursor is on a last line that has no line break. */
export function isOnStump({ ended, bytes, position }: Scanner): boolean {
  return ended && !bytes.includes(LINE_FEED, position);
}
