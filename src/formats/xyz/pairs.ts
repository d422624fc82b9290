// The second line of a frame: pairs of keys and values, or in plain XYZ any comment.

import { logicals, type TagValue } from "../xml/value.ts";

const QUOTED = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'`;
const BRACKETED = String.raw`\{[^{}]*\}|\[(?:[^[\]]|\[[^[\]]*\])*\]`;

/** A key, and unless it stands bare, its value. */
const PAIR = String.raw`\s*(${QUOTED}|[^\s="]+)(?:\s*=(?:\s*(?![^\s="]+=)|(?=\S))(${QUOTED}|${BRACKETED}|[^\s"]*)|\s*=)?(?=\s|$)`;

/** Nearly every value looks like this, and takes a shortcut. */
const PLAIN_NUMBERS = /^[-\d][-\d.e]*(?: [-\d][-\d.e]*)*$/;

const NUMBER = /^[-+]?((\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?|nan|inf(inity)?)$/i;

/** Whether the line declares itself to be extended XYZ. */
export function isExtended(text: string): boolean {
  return /(^|\s)"?(lattice\s*=\s*["'[{]|properties\s*=)/i.test(text);
}

let pair: RegExp | undefined;

/** The keys with their values as written, or nothing if the line is not made of such pairs. */
export function splitPairs(text: string): Map<string, string> | undefined {
  if (!text.includes("=")) return undefined;
  const pairs = new Map<string, string>();
  pair ??= new RegExp(PAIR, "y");
  for (pair.lastIndex = 0; pair.lastIndex < text.length;) {
    const match = pair.exec(text);
    if (match === null) return undefined;
    pairs.set(unquote(match[1]), match.at(2) ?? (match[0].endsWith("=") ? "" : "T"));
  }
  return pairs;
}

export function unquote(written: string): string {
  const [mark] = written;
  if ((mark !== '"' && mark !== "'") || written.length < 2 || !written.endsWith(mark))
    return written;
  if (mark === "'" || !written.includes("\\")) return written.slice(1, -1);
  return written
    .slice(1, -1)
    .replace(/\\(["\\n])/g, (_, next: string) => (next === "n" ? "\n" : next));
}

/** Numbers or logicals, one or a list, if all the items are such; otherwise text. */
export function typedValue(written: string): TagValue {
  const text = unquote(written);
  const plain = PLAIN_NUMBERS.test(text) ? text.split(" ").map(Number) : [NaN];
  if (!plain.includes(NaN)) return plain.length > 1 ? plain : plain[0];
  const items = text.match(/[^\s,[\]{}]+/g);
  if (items === null) return text;
  const isList = items.length > 1 || /^[[{]/.test(text);
  if (items.every((item) => NUMBER.test(item)) && !/^[-+]?\d+,\d+$/.test(text)) {
    return isList ? items.map(toNumber) : toNumber(items[0]);
  }
  const flags = logicals(items.join(" "));
  if (flags) return isList ? flags : flags[0];
  const strings = written.startsWith("[") ? written.match(new RegExp(QUOTED, "g")) : null;
  return strings ? strings.map(unquote) : text;
}

function toNumber(item: string): number {
  const value = Number(item);
  return Number.isNaN(value)
    ? Number(item.replace(/d/i, "e").replace(/inf.*/i, "Infinity"))
    : value;
}

/** The inverse of {@link typedValue}, except that text which looks like numbers reads as them. */
export function formatValue(value: TagValue): string {
  if (typeof value === "boolean") return value ? "T" : "F";
  if (typeof value === "number") return String(value);
  if (typeof value === "string") return /^[\w.:/+-]+$/.test(value) ? value : quoted(value);
  if (value.every((item) => typeof item === "string")) return `[${value.map(quoted).join(",")}]`;
  const items = value.map(formatValue).join(" ");
  return value.length === 1 ? `[${items}]` : `"${items}"`;
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replace(/\r\n?|\n/g, "\\n")}"`;
}
