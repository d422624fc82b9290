// A pull reader for the XML that VASP writes, which is often not well-formed: cut short, or with
// control bytes and a bare "&" or "<" in strings.

import { scanKernel } from "../../kernels/scan.ts";
import { GREATER_THAN, LESS_THAN, SLASH, decodeText } from "../text/bytes.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import {
  MAX_TAG_BYTES,
  isEndTag,
  isLeaf,
  isNameByte,
  markupEnd,
  parseMarkup,
  type Markup,
  type Tag,
} from "./markup.ts";

/** VASP nests about ten deep. */
const MAX_DEPTH = 64;

/**
 * After {@link XmlReader.nextChild} has returned a tag, the caller consumes that element in one of
 * three ways: `nextChild` until it returns nothing, {@link XmlReader.skip}, or for a leaf
 * {@link XmlReader.findEndTag}.
 */
export class XmlReader {
  readonly scanner: Scanner;
  /** Whether the usable input has ended inside an element. */
  cutOff = false;
  readonly #open: Tag[] = [];
  readonly #patterns = new Memo((text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0)));
  readonly #markups = new Memo(parseMarkup);

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** The elements around the innermost open one, for messages. */
  get path(): string {
    return this.#open
      .slice(1, -1)
      .map(({ tag }) => tag)
      .join("/");
  }

  /** The next child of the innermost open element, or nothing once that has closed or is cut off. */
  *nextChild(): Reading<Tag | undefined> {
    const { scanner } = this;
    const open = this.#open;
    while (!open.at(-1)?.empty) {
      let end = this.findTag();
      if (end < 0) end = yield* this.waitForTag();
      if (end < 0) return undefined;
      const { opened, closed } = this.markupUpTo(end);
      const closesInnermost = closed !== undefined && closed === open.at(-1)?.tag;
      // An end tag of an outer element closes the inner ones too, and is met again for each.
      if (closed && !closesInnermost && open.some(({ tag }) => tag === closed)) break;
      scanner.position = end;
      if (closesInnermost) break;
      if (opened === undefined) continue; // a stray end tag, a declaration or a comment
      if (open.length === MAX_DEPTH) {
        throw scanner.error(`elements are nested over ${MAX_DEPTH} deep`, { code: "too-large" });
      }
      open.push(opened);
      return opened;
    }
    open.pop();
    return undefined;
  }

  /** Forgets the innermost element: its children, if any are left, count as its parent's. */
  leave(): void {
    this.#open.pop();
  }

  /** Passes over the element just opened. */
  *skip({ tag, empty }: Tag): Reading<void> {
    if (!empty) yield* this.passElement(tag);
    this.leave();
  }

  /** Moves past the end tag of an element by searching for its name, not looking at its content. */
  *passElement(tag: string): Reading<void> {
    const { scanner } = this;
    const pattern = isLeaf(tag) ? `/${tag}` : tag;
    for (let depth = 1; depth > 0;) {
      const { bytes } = scanner;
      const found = this.find(pattern, scanner.position);
      scanner.position = found < 0 ? bytes.length : found + pattern.length;
      if (found < 0) {
        if (yield* scanner.require()) continue;
        this.#endEarly();
        return;
      }
      const name = scanner.position - tag.length;
      if (isEndTag(bytes, name - 2, tag)) {
        this.passEndTag(name - 2);
        depth--;
      } else if (bytes[name - 1] === LESS_THAN && !isNameByte(bytes[scanner.position])) {
        if (bytes[markupEnd(bytes, name - 1) - 2] !== SLASH) depth++;
      }
    }
  }

  /**
   * Waits until the content of the element just opened is all in the window, so it must be small.
   * @returns The index of its end tag, or −1 if it is cut off.
   */
  *findEndTag(tag: string): Reading<number> {
    const { scanner } = this;
    for (let searched = 0; ;) {
      const at = this.find(`</${tag}`, scanner.position + searched);
      if (at >= 0 && isEndTag(scanner.bytes, at, tag)) return at;
      searched = at < 0 ? scanner.available : at + 1 - scanner.position;
      if (at < 0 && !(yield* scanner.require(searched + 1))) break;
    }
    this.#endEarly();
    return -1;
  }

  /** The index of some ASCII text in the window, at or after `from`, or −1. */
  find(text: string, from: number): number {
    return scanKernel().find(this.scanner.bytes, from, this.#patterns.get(text));
  }

  /** The tag from the cursor up to `end`. */
  markupUpTo(end: number): Markup {
    return this.#markups.get(decodeText(this.scanner.bytes, this.scanner.position, end));
  }

  /** Moves past the end tag that {@link XmlReader.findEndTag} found. */
  passEndTag(at: number): void {
    this.scanner.position = this.scanner.bytes.indexOf(GREATER_THAN, at) + 1;
  }

  /** Moves to the next tag and returns the index after it, or −1 if it is not in the window yet. */
  findTag(): number {
    const { scanner } = this;
    const { bytes } = scanner;
    let position = scanner.position;
    for (; position < bytes.length && bytes[position] !== LESS_THAN; position++) {
      // A crash leaves zeros where blocks were not yet written; what follows them does not belong.
      if (bytes[position] === 0) this.cutOff = true;
    }
    scanner.position = position;
    if (this.cutOff || position === bytes.length) return -1;
    return markupEnd(bytes, position);
  }

  /** {@link XmlReader.findTag}, waiting for input. Returns −1 only if the input is cut off. */
  *waitForTag(): Reading<number> {
    const { scanner } = this;
    for (;;) {
      const end = this.findTag();
      if (end >= 0 || this.cutOff) return end;
      if (scanner.available > MAX_TAG_BYTES) throw scanner.error("a tag or comment is not closed");
      if (!(yield* scanner.require(scanner.available + 1))) this.#endEarly();
    }
  }

  #endEarly(): void {
    this.cutOff = true;
    this.scanner.position = this.scanner.bytes.length;
  }
}

/** A file repeats a few dozen tags, so each is worked out once. */
class Memo<T> {
  readonly #known = new Map<string, T>();
  readonly #make: (text: string) => T;

  constructor(make: (text: string) => T) {
    this.#make = make;
  }

  get(text: string): T {
    const known = this.#known.get(text);
    if (known) return known;
    if (this.#known.size === 4096) this.#known.clear();
    const made = this.#make(text);
    this.#known.set(text, made);
    return made;
  }
}
