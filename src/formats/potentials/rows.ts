import { ParseError } from "../../core/errors.ts";
import { judgeLastNumber } from "../text/field-width.ts";
import { endsInStump } from "../text/lines.ts";
import { unexpectedWord, wordsOf, type PotentialText, type Word } from "./words.ts";

/** Reads on from a line, by whole lines for headers and by numbers for tables. */
export class Rows {
  readonly #text: PotentialText;
  readonly #hint: string;
  readonly #isPadded: boolean;
  #next: number;
  #pending: Word[] = [];

  /** @param isPadded - Whether each table starts a line, and the rest of its last line is filling. */
  constructor(text: PotentialText, comments: number, style: string, isPadded = false) {
    this.#isPadded = isPadded;
    this.#text = text;
    this.#next = comments;
    this.#hint = `Is it a whole file of the style ${style}?`;
  }

  fail(word: Word | undefined, what: string): never {
    throw unexpectedWord(this.#text, word, what, this.#hint);
  }

  /** The rest of the current line, or else the next that has a word. Empty at the end of the file. */
  line(): Word[] {
    const { lines } = this.#text;
    let words = this.#pending;
    while (words.length === 0 && this.#next < lines.length) words = wordsOf(lines[this.#next++]);
    this.#pending = [];
    return words;
  }

  table(count: number, what: string): Float64Array {
    const values: number[] = [];
    while (values.length < count) {
      const words = this.line();
      const taken = Math.max(1, Math.min(words.length, count - values.length));
      for (let i = 0; i < taken; i++) {
        const word = words.at(i);
        if (word && Number.isFinite(word.value)) values.push(word.value);
        else this.fail(word, `value ${values.length + 1} of the ${count} of ${what}`);
      }
      this.#pending = this.#isPadded ? [] : words.slice(taken);
    }
    return Float64Array.from(values);
  }

  /** The line `Z mass a lattice`; returns Z. */
  elementLine(what: string): Word {
    if (this.#pending.length > 0) this.fail(this.#pending[0], "the end of the line");
    const words = this.line();
    const fits = words.length >= 2 && Number.isInteger(words[0].value) && words[1].value >= 0;
    return fits ? words[0] : this.fail(words.at(0), `the atomic number and mass of ${what}`);
  }

  /** Numbers left over mean that the tables were divided wrongly. */
  finish(): void {
    const word = this.line().at(0);
    if (word?.text === "") this.fail(word, "the end of the file");
    const { scanner, lines } = this.#text;
    // A final 0 has lost little, whatever was cut from it.
    const mayBeCut = !word && lines.at(-1)?.numbers.at(-1) !== 0;
    if (mayBeCut && endsInStump(scanner) && judgeLastNumber(scanner.bytes) === "cut")
      this.fail(undefined, "the end of its last number");
  }
}

/** Some programs let one table run into the next, and others fill its last line. Only one way fits. */
export function readRows<T>(
  text: PotentialText,
  comments: number,
  style: string,
  read: (rows: Rows) => T,
): T {
  try {
    return read(new Rows(text, comments, style));
  } catch (error) {
    if (!(error instanceof ParseError) || error.code === "truncated") throw error;
    return read(new Rows(text, comments, style, true));
  }
}
