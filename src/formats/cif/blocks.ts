// The syntax of CIF: data blocks of tagged values and loops.

import { ParseError } from "../../core/errors.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";

export interface Value {
  readonly text: string;
  readonly line: number;
  /** Whether the file ends in it, without even a line break. */
  readonly endsFile: boolean;
}

/** A lone item is a loop of one tag and one value. */
interface Loop {
  readonly tags: string[];
  readonly values: Value[];
}

/** One `data_` block. Tags are in lower case, with `_` for the `.` of newer dictionaries. */
export class Block {
  readonly name: string;
  readonly line: number;
  readonly #source: string | undefined;
  readonly #loops = new Map<string, Loop>();

  constructor(name: string, line: number, source: string | undefined) {
    this.name = name;
    this.line = line;
    this.#source = source;
  }

  add(tag: string, loop: Loop): void {
    loop.tags.push(tag);
    if (!this.#loops.has(tag)) this.#loops.set(tag, loop);
  }

  /** All values under a tag. Only the loops that are asked for must be whole. */
  values(tag: string): Value[] {
    const loop = this.#loops.get(tag);
    if (loop === undefined) return [];
    const [width, place] = [loop.tags.length, loop.tags.indexOf(tag)];
    if (loop.values.length % width !== 0) {
      const cause = `the loop of ${tag} has ${loop.values.length} values for its ${width} columns`;
      const hint = "Is the file cut off, or does a value with blanks lack its quotes?";
      throw this.error(cause, loop.values.at(-1), hint);
    }
    return loop.values.filter((_, n) => n % width === place);
  }

  /** The values under the first of these tags for which any is given. */
  column(...tags: string[]): Value[] {
    const tag = tags.find((name) => this.values(name).some(isGiven));
    return tag === undefined ? [] : this.values(tag);
  }

  item(...tags: string[]): Value | undefined {
    return this.column(...tags).find(isGiven);
  }

  error(cause: string, at?: Value, hint?: string): ParseError {
    const code = at?.endsFile ? "truncated" : "malformed";
    return new ParseError(cause, { code, source: this.#source, line: at?.line ?? this.line, hint });
  }
}

/** `?` and `.` stand for values that are unknown or do not apply. */
export function isGiven(value: Value | undefined): value is Value {
  return value !== undefined && !["?", ".", ""].includes(value.text);
}

interface Token extends Value {
  readonly isBare: boolean;
}

/** A comment, a value in quotes (which close only before white space), or a word. */
const WORD = /#.*|(['"])(.*?)\1(?=\s|$)|\S+/g;

function* tokenize(text: string, source: string | undefined): Generator<Token> {
  const lines = text.split("\n");
  for (let n = 0; n < lines.length; n++) {
    let rest = lines[n];
    if (rest.startsWith(";")) {
      const first = n++;
      while (n < lines.length && !lines[n].startsWith(";")) n++;
      if (n === lines.length) {
        const details = { code: "truncated", source, line: first + 1, hint: CUT_OFF_HINT } as const;
        throw new ParseError("the text field that opens here never closes", details);
      }
      const field = lines.slice(first, n).join("\n").slice(1).trim();
      yield { text: field, line: first + 1, isBare: false, endsFile: false };
      rest = lines[n].slice(1);
    }
    for (const match of rest.matchAll(WORD)) {
      const [word, quoted] = [match[0], match.at(2)];
      if (word.startsWith("#")) break;
      const endsFile = n === lines.length - 1 && match.index + word.length === rest.length;
      yield { text: quoted?.trim() ?? word, line: n + 1, isBare: quoted === undefined, endsFile };
    }
  }
}

export function parseBlocks(text: string, source: string | undefined): Block[] {
  // What comes before any `data_` is a block too: files typed by hand lack that line.
  const blocks = [new Block("", 1, source)];
  let loop: Loop = { tags: [], values: [] };
  let isLooped = false;
  for (const token of tokenize(text, source)) {
    const word = token.isBare ? token.text.toLowerCase() : "";
    if (word.startsWith("data_") || word === "loop_") {
      isLooped = word === "loop_";
      if (!isLooped) blocks.push(new Block(token.text.slice(5), token.line, source));
      loop = { tags: [], values: [] };
    } else if (word.startsWith("_")) {
      isLooped &&= loop.values.length === 0;
      if (!isLooped) loop = { tags: [], values: [] };
      blocks[blocks.length - 1].add(word.replaceAll(".", "_"), loop);
    } else if (isLooped || loop.values.length === 0) {
      loop.values.push(token);
    } else if (token.line === loop.values[0].line) {
      // A symbol such as P 21/c, typed without its quotes.
      loop.values[0] = { ...token, text: `${loop.values[0].text} ${token.text}` };
    }
  }
  return blocks;
}
