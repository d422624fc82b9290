// The syntax of a single tag.

import { GREATER_THAN, LINE_FEED, hasText, isWhitespace } from "../text/bytes.ts";

/** An opening tag. */
export interface Tag {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Whether it closes itself, as in `<set/>`. */
  readonly empty: boolean;
}

/** What stands between "<" and ">". A declaration or a comment neither opens nor closes. */
export interface Markup {
  readonly opened: Tag | undefined;
  readonly closed: string | undefined;
}

export const MAX_TAG_BYTES = 4096;

/** The elements that hold text, in which a "<" opens no tag. */
const LEAVES = ["i", "v", "time", "atoms", "types", "dimension", "field", "c"];

export function isLeaf(tag: string): boolean {
  return LEAVES.includes(tag);
}

export function parseMarkup(text: string): Markup {
  const tag = /^<\/?([\w:.-]{1,64})/.exec(text)?.[1];
  if (tag === undefined || text[1] === "/") return { opened: undefined, closed: tag };
  const attributes = new Map<string, string>();
  const pattern = /([\w:.-]{1,64})\s*=\s*(["'])(.*?)\2/g;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    attributes.set(match[1], unescape(match[3]));
  }
  return { opened: { tag, attributes, empty: text.endsWith("/>") }, closed: undefined };
}

/** The index after the tag or comment that begins at `start`, or −1 if its end is not in sight. */
export function markupEnd(bytes: Uint8Array, start: number): number {
  const limit = Math.min(bytes.length, start + MAX_TAG_BYTES);
  const isComment = hasText(bytes, start, "<!--");
  for (let i = start + 1, quoted = false; i < limit; i++) {
    const byte = bytes[i];
    if (byte === GREATER_THAN && (isComment ? hasText(bytes, i - 2, "--") : !quoted)) return i + 1;
    if (byte === 0x22) quoted = !quoted;
    else if (byte === LINE_FEED) quoted = false;
  }
  return -1;
}

export function isEndTag(bytes: Uint8Array, at: number, tag: string): boolean {
  if (!hasText(bytes, at, "</") || !hasText(bytes, at + 2, tag)) return false;
  let end = at + 2 + tag.length;
  while (isWhitespace(bytes[end]) && bytes[end] !== LINE_FEED) end++;
  return bytes[end] === GREATER_THAN;
}

export function isNameByte(byte: number): boolean {
  return /[\w:.-]/.test(String.fromCharCode(byte));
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
