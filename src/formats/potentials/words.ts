// A potential file as lines, and as a stream of words.

import { isElementSymbol } from "../../core/elements.ts";
import { suggest } from "../../core/suggest.ts";
import { quote } from "../text/bytes.ts";
import { numbersIn } from "../text/lines.ts";
import { CUT_OFF_HINT, numberHint } from "../text/number-block.ts";
import type { Line, Scanner } from "../text/scanner.ts";

export interface PotentialText {
  /** At the end of the file; for errors. */
  readonly scanner: Scanner;
  readonly lines: readonly Line[];
  /** The elements that the caller has given for the file's labels. */
  readonly symbols: ReadonlyMap<string, string>;
}

export interface Word {
  /** Empty for a number. */
  readonly text: string;
  /** NaN for a word that is no number. */
  readonly value: number;
  readonly line: number;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed]?[-+]?\d+)?$/i;

export function wordsOf({ numbers, rest, text, number: line }: Line): Word[] {
  if (rest === "" && !text.includes(",") && numbers.every(Number.isFinite))
    return numbers.map((value) => ({ text: "", value, line }));
  return (text.split("#", 1)[0].match(/\S+/g) ?? []).map((word) =>
    NUMBER.test(word)
      ? { text: "", value: numbersIn(word)[0], line }
      : { text: word, value: NaN, line },
  );
}

/** The error for a word, or the end of the file, in the place of something else. */
export function unexpectedWord(
  { scanner, lines }: PotentialText,
  word: Word | undefined,
  what: string,
  hint?: string,
): Error {
  if (word === undefined) {
    const details = { code: "truncated", line: lines.length, hint: hint ?? CUT_OFF_HINT } as const;
    return scanner.error(`the file ends before ${what}`, details);
  }
  return scanner.error(`expected ${what}, found ${quote(word.text || String(word.value))}`, {
    line: word.line,
    hint: numberHint(lines[word.line - 1].text) ?? hint,
  });
}

/** The species that each of the file's labels stands for. One that the caller has displaced is put in brackets. */
export function speciesOf(
  { scanner, symbols }: PotentialText,
  labels: readonly string[],
): string[] {
  for (const label of symbols.keys()) {
    if (labels.includes(label)) continue;
    const details = { code: "missing-data", line: 0, hint: suggest(label, labels) } as const;
    throw scanner.error(`the file has no label "${label}"`, details);
  }
  const taken = new Set(symbols.values());
  return labels.map((label) => {
    const usual = label[0].toUpperCase() + label.slice(1).toLowerCase();
    const symbol = isElementSymbol(usual) && !labels.includes(usual) ? usual : label;
    return symbols.get(label) ?? (taken.has(symbol) ? `(${label})` : symbol);
  });
}
