import { quote } from "../text/bytes.ts";
import { numberHint } from "../text/number-block.ts";
import type { Line, Scanner } from "../text/scanner.ts";
import type { TagValue } from "../xml/value.ts";
import { isExtended, splitPairs, typedValue, unquote } from "./pairs.ts";

/** A frame's keys, from which those with a meaning are taken, in any letter case. */
export class Header {
  /** The whole line, unless it declares itself to be extended XYZ. */
  readonly comment: string | undefined;
  readonly #scanner: Scanner;
  readonly #line: number;
  readonly #pairs: Map<string, string>;
  readonly #spellings = new Map<string, string>();

  constructor(scanner: Scanner, { text, number }: Line) {
    this.#scanner = scanner;
    this.#line = number;
    const pairs = splitPairs(text);
    this.comment = isExtended(text) ? undefined : text;
    if (!pairs && this.comment === undefined) {
      throw this.error(`${quote(text)} is not a list of key=value`, "Is a quotation mark missing?");
    }
    this.#pairs = pairs ?? new Map<string, string>();
    for (const key of this.#pairs.keys()) {
      const lower = key.toLowerCase();
      if (key === lower || !this.#spellings.has(lower)) this.#spellings.set(lower, key);
    }
  }

  get rest(): Record<string, TagValue> {
    return Object.fromEntries(Array.from(this.#pairs, ([key, text]) => [key, typedValue(text)]));
  }

  /** A value as it is written. */
  peek(name: string): string | undefined {
    return this.#pairs.get(this.#spellings.get(name) ?? name);
  }

  drop(name: string): void {
    this.#pairs.delete(this.#spellings.get(name) ?? name);
  }

  takeText(name: string): string | undefined {
    const written = this.peek(name);
    this.drop(name);
    return written && unquote(written);
  }

  /** A value of another kind is an error, except in what may be only a comment. */
  take<T>(
    name: string,
    isItem: (item: unknown) => item is T,
    ...lengths: number[]
  ): T[] | undefined {
    const text = this.takeText(name);
    if (text === undefined) return undefined;
    const value = typedValue(text);
    const items: readonly unknown[] = typeof value === "object" ? value : [value];
    if (lengths.includes(items.length) && items.every(isItem)) return items as T[];
    if (this.comment !== undefined) return undefined;
    const expected = `${lengths.join(" or ")} ${isItem === isNumber ? "numbers" : "flags"}`;
    throw this.error(
      `${name} is ${quote(text)}, not ${expected.replace(/^1 numbers/, "a number")}`,
      numberHint(text),
    );
  }

  error(cause: string, hint?: string): Error {
    return this.#scanner.error(cause, { line: this.#line, hint });
  }
}

export const isNumber = (item: unknown) => typeof item === "number";
export const isFlag = (item: unknown): item is boolean | 0 | 1 =>
  typeof item === "boolean" || item === 0 || item === 1;
