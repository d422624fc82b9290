// A pull reader for the XML that VASP writes, which is often not well-formed: cut short, or with
// control bytes and a bare "&" or "<" in strings.

import { scanKernel } from "../../kernels/scan.ts";
import {
  GREATER_THAN,
  LESS_THAN,
  LINE_FEED,
  SLASH,
  decodeText,
  encodeText,
  hasText,
  isWhitespace,
} from "../text/bytes.ts";
import type { Reading, Scanner } from "../text/scanner.ts";

/** An opening tag. */
export interface Tag {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Whether it closes itself, as in `<set/>`. */
  readonly empty: boolean;
}

/** VASP nests about ten deep. */
const MAX_DEPTH = 64;
const MAX_TAG_BYTES = 4096;
const MAX_NAME_BYTES = 64;
const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map();

/** The elements that hold text, in which a "<" opens no tag. */
const LEAVES = ["i", "v", "time", "atoms", "types", "dimension", "field", "c"];

export function isLeaf(tag: string): boolean {
  return LEAVES.includes(tag);
}

/**
 * After {@link XmlReader.nextChild} has returned a tag, the caller consumes that element in one of
 * three ways: `nextChild` until it returns nothing, {@link XmlReader.skip}, or for a leaf
 * {@link XmlReader.findLeafEnd}.
 */
export class XmlReader {
  readonly scanner: Scanner;
  /** Whether the usable input has ended inside an element. */
  cutOff = false;
  readonly #open: Tag[] = [];
  readonly #patterns = new Map<string, Uint8Array>();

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
      const { bytes, position } = scanner;
      const closing = bytes[position + 1] === SLASH;
      const name = nameAt(bytes, position + (closing ? 2 : 1));
      if (closing && name !== open.at(-1)?.tag && open.some(({ tag }) => tag === name)) break; // left unclosed
      scanner.position = end;
      if (closing && name === open.at(-1)?.tag) break;
      if (closing || name === "") continue; // a stray end tag, a declaration or a comment
      if (open.length === MAX_DEPTH) {
        throw scanner.error(`elements are nested over ${MAX_DEPTH} deep`, { code: "too-large" });
      }
      const attributes = attributesIn(bytes, position + 1 + name.length, end - 1);
      const child = { tag: name, attributes, empty: bytes[end - 2] === SLASH };
      open.push(child);
      return child;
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
    const pattern = this.#pattern(isLeaf(tag) ? `/${tag}` : tag);
    for (let depth = 1; depth > 0;) {
      const { bytes } = scanner;
      const found = scanKernel().find(bytes, scanner.position, pattern);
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
        if (bytes[tagEnd(bytes, name) - 2] !== SLASH) depth++;
      }
    }
  }

  /**
   * Waits until the text of the leaf just opened is all in the window.
   * @returns The index of its end tag, or −1 if it is cut off.
   */
  *findLeafEnd(tag: string): Reading<number> {
    const { scanner } = this;
    for (let searched = 0; ;) {
      const { bytes, position } = scanner;
      const at = bytes.indexOf(LESS_THAN, position + searched);
      if (at >= 0 && isEndTag(bytes, at, tag)) return at;
      searched = at < 0 ? scanner.available : at + 1 - position;
      if (at >= 0) continue;
      if (!(yield* scanner.require(searched + 1))) break;
    }
    this.#endEarly();
    return -1;
  }

  /** Moves past the end tag that {@link XmlReader.findLeafEnd} found. */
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
    return hasText(bytes, position, "<!--")
      ? commentEnd(bytes, position)
      : tagEnd(bytes, position + 1);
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

  #pattern(text: string): Uint8Array {
    const pattern = this.#patterns.get(text) ?? encodeText(text);
    if (this.#patterns.size < 256) this.#patterns.set(text, pattern);
    return pattern;
  }
}

function isNameByte(byte: number): boolean {
  const letter = byte | 0x20;
  const isAlphanumeric = (letter >= 0x61 && letter <= 0x7a) || (byte >= 0x30 && byte <= 0x3a);
  return isAlphanumeric || byte === 0x5f || byte === 0x2d || byte === 0x2e; // or _ - . :
}

export function nameAt(bytes: Uint8Array, start: number): string {
  let end = start;
  while (isNameByte(bytes[end]) && end - start < MAX_NAME_BYTES) end++;
  return decodeText(bytes, start, end);
}

function isEndTag(bytes: Uint8Array, at: number, tag: string): boolean {
  if (!hasText(bytes, at, "</") || !hasText(bytes, at + 2, tag)) return false;
  let end = at + 2 + tag.length;
  while (isWhitespace(bytes[end]) && bytes[end] !== LINE_FEED) end++;
  return bytes[end] === GREATER_THAN;
}

/** The index after the next ">" that is not in quotes, or −1. */
function tagEnd(bytes: Uint8Array, from: number): number {
  const limit = Math.min(bytes.length, from + MAX_TAG_BYTES);
  for (let i = from, quoted = false; i < limit; i++) {
    if (bytes[i] === GREATER_THAN && !quoted) return i + 1;
    if (bytes[i] === 0x22) quoted = !quoted;
    else if (bytes[i] === LINE_FEED) quoted = false;
  }
  return -1;
}

function commentEnd(bytes: Uint8Array, from: number): number {
  const limit = Math.min(bytes.length, from + MAX_TAG_BYTES);
  for (let i = from + 4; i < limit; i++) if (hasText(bytes, i, "-->")) return i + 3;
  return -1;
}

export function attributesIn(
  bytes: Uint8Array,
  from: number,
  to: number,
): ReadonlyMap<string, string> {
  if (to - from < 4) return NO_ATTRIBUTES;
  const attributes = new Map<string, string>();
  const text = decodeText(bytes, from, to);
  const pattern = /([\w:.-]{1,64})\s*=\s*(["'])(.*?)\2/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    attributes.set(match[1], unescape(match[3]));
  }
  return attributes;
}

const ENTITIES: Readonly<Record<string, string>> = {
  lt: "<",
  gt: ">",
  amp: "&",
  quot: '"',
  apos: "'",
};

/** Resolves XML's own entities, and leaves a bare "&" as it is. */
export function unescape(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(lt|gt|amp|quot|apos|#\d{1,5}|#x[\da-fA-F]{1,4});/g, (_, name: string) =>
    name.startsWith("#") ? String.fromCharCode(Number(`0${name.slice(1)}`)) : ENTITIES[name],
  );
}
