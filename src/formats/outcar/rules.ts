// An OUTCAR is a log. Few of its lines matter, and they are known by how they begin.

import { LINE_FEED, MINUS, hasWords, isSpace } from "../text/bytes.ts";
import { isOnStump, peekNumbers, skipBlankLines } from "../text/lines.ts";
import { endsBefore } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

/** What to do with a line. A rule that reads the lines after it is a generator. */
export type Rule = ((line: Line) => void) | ((line: Line) => Reading<void>);

/** By the words with which a line begins, after any blanks and dashes. */
export type Rules = Readonly<Record<string, Rule>>;

/** Applies the rules to the rest of the file, but not to a last line that may be cut short. */
export function* applyRules(scanner: Scanner, rules: Rules): Reading<void> {
  const byFirstByte = Array.from({ length: 256 }, (): [string, Rule][] => []);
  for (const entry of Object.entries(rules)) byFirstByte[entry[0].charCodeAt(0)].push(entry);
  while ((yield* scanner.require()) && !isOnStump(scanner)) {
    const rule = seekRule(scanner, byFirstByte);
    const line = rule && (yield* scanner.readLine());
    const reading = line && (rule(line) as Reading<void> | undefined);
    if (reading) yield* reading;
  }
}

/** Moves to the next whole line in the window that has a rule, or past them all. */
function seekRule(scanner: Scanner, byFirstByte: readonly [string, Rule][][]): Rule | undefined {
  const { bytes } = scanner;
  for (
    let end;
    (end = bytes.indexOf(LINE_FEED, scanner.position)) >= 0;
    scanner.position = end + 1
  ) {
    let at = scanner.position;
    while (isSpace(bytes[at]) || bytes[at] === MINUS) at++;
    for (const [start, rule] of byFirstByte[bytes[at]]) if (hasWords(bytes, at, start)) return rule;
  }
  return undefined;
}

/** The numbers of the lines that follow, for as long as they have `columns` of them. */
export function* readNumberRows(scanner: Scanner, columns: number): Reading<number[][]> {
  const rows = [];
  while ((yield* skipBlankLines(scanner)) && !isOnStump(scanner)) {
    const numbers = peekNumbers(scanner);
    if (numbers.length !== columns) return rows;
    rows.push(numbers);
    scanner.position = scanner.lineEnd;
  }
  throw endsBefore(scanner, "the end of a table");
}
