import { MAX_ATOMS } from "../../core/allocate.ts";
import { quote } from "../text/bytes.ts";
import { parseWhole } from "../text/drive.ts";
import { toBytes, type FileContent, type ReadOptions } from "../text/input.ts";
import { numbersIn } from "../text/lines.ts";
import { numberHint } from "../text/number-block.ts";
import { isBlank, type Line, type Reading, type Scanner } from "../text/scanner.ts";
import type { Tags } from "../vasprun/vasprun.ts";
import { logicals, type TagValue } from "../xml/value.ts";

/** Tags whose value is one word, even if it looks like a number (`GGA = 91`). */
const WORD_TAGS = ["GGA", "METAGGA", "PREC", "PRECFOCK", "ALGO", "ML_MODE"];

/** In the whole file: three moments for each atom. */
const MAX_VALUES = 3 * MAX_ATOMS;

/**
 * Reads an INCAR into upper-case tags, in VASP's own units. Repeats such as `4*0.6` are expanded,
 * and of a tag that recurs the first counts.
 * @example parseIncar(readFileSync("INCAR")).ENCUT // 520
 */
export function parseIncar(content: FileContent, options: ReadOptions = {}): Tags {
  const bytes = toBytes(content);
  if (bytes.length === 0) return {}; // VASP runs with an empty INCAR
  const isPath = typeof content === "string" && !content.includes("=");
  return parseWhole(scanIncar, isPath ? content : bytes, options);
}

function* scanIncar(scanner: Scanner): Reading<Tags> {
  const tags = new Map<string, TagValue>();
  const groups: string[] = [];
  let firstText: Line | undefined;
  let room = MAX_VALUES;
  for (let line; (line = yield* scanner.readLine());) {
    if (!isBlank(line)) firstText ??= line;
    for (let rest = line.text; rest !== ""; rest = rest.replace(/^[\s;]+/, "")) {
      const [start, name = "", mark] = /^(?:([a-z][\w/]*)\s*(=\s*\{|[={])|\})\s*/i.exec(rest) ?? [
        "",
      ];
      rest = rest.slice(start.length);
      if (start === "")
        rest = rest.replace(/^[^;#!]*([#!][^]*)?/, ""); // a heading or a comment
      else if (name === "") groups.pop();
      else if (mark !== "=") groups.push(name);
      else {
        const tag = [...groups, name].join("/").toUpperCase();
        let value: TagValue;
        if (rest.startsWith('"')) [value, rest] = yield* readQuoted(scanner, rest, line);
        else {
          [value, rest] = yield* readUnquoted(
            scanner,
            rest,
            groups.length > 0 ? /[;#!}]|$/ : /[;#!]|$/,
          );
          value = typedValue(tag, value, room, (cause, hint) =>
            scanner.error(cause, { line: line.number, hint }),
          );
        }
        if (typeof value === "object") room -= value.length;
        if (!tags.has(tag)) tags.set(tag, value);
      }
    }
  }
  if (tags.size === 0 && firstText) {
    throw scanner.error(`expected TAG = value, found ${quote(firstText.text)}`, {
      line: firstText.number,
    });
  }
  return Object.fromEntries(tags);
}

/** Returns the text between the quotation marks, and what follows on their last line. */
function* readQuoted(
  scanner: Scanner,
  opening: string,
  { number }: Line,
): Reading<[string, string]> {
  const lines = [];
  for (let text = opening.slice(1); ;) {
    const end = text.indexOf('"');
    lines.push(end < 0 ? text : text.slice(0, end));
    if (end >= 0) return [lines.join("\n"), text.slice(end + 1)];
    const line = yield* scanner.readLine();
    if (line === undefined)
      throw scanner.error("a quotation mark is never closed", { line: number });
    text = line.text;
  }
}

/** Returns the text up to the mark that ends it, over any continued lines, and what follows. */
function* readUnquoted(scanner: Scanner, text: string, ending: RegExp): Reading<[string, string]> {
  const parts = [];
  for (;;) {
    const end = text.search(ending);
    const part = text.slice(0, end).trim();
    const continues = part.endsWith("\\");
    parts.push(continues ? part.slice(0, -1).trim() : part);
    if (!continues) return [parts.join(" ").trim(), text.slice(end)];
    text = (yield* scanner.readLine())?.text ?? "";
  }
}

/** As VASP does, this passes over any words after numbers or logicals: `ENCUT = 400 eV`. */
function typedValue(
  tag: string,
  text: string,
  room: number,
  fail: (cause: string, hint?: string) => Error,
): TagValue {
  if (tag === "SYSTEM") return text;
  const items = text.split(/[\s,]+/).filter(Boolean);
  if (/^[-+]?\d+,\d+([ed][-+]?\d+)?(\s|$)/i.test(text))
    throw fail(`${tag} is ${quote(text)}`, numberHint(text));
  if (WORD_TAGS.includes(tag)) return items.at(0) ?? "";

  const values: (number | boolean)[] = [];
  let isList = false;
  for (const item of text
    .replace(/\s+/g, " ")
    .replace(/ ?\* ?/g, "*")
    .split(/[ ,]+/)
    .filter(Boolean)) {
    const counts = item.split("*");
    const value = scalar(counts.pop() ?? "");
    if (value === undefined || !counts.every((count) => /^\d+$/.test(count))) {
      // A list that stopped at a typing error would pass for a shorter one.
      if (values.length > 0 && /^[-+.]?\d/.test(item))
        throw fail(`${quote(item)} in ${tag} is not a number`);
      break;
    }
    if (values.length > 0 && typeof value !== typeof values[0]) break;
    const repeats = counts.reduce((total, count) => total * Number(count), 1);
    if (!(values.length + repeats <= room))
      throw fail(`with ${tag}, the file has over ${MAX_VALUES} values`);
    for (let n = 0; n < repeats; n++) values.push(value);
    isList ||= counts.length > 0 || values.length > 1;
  }
  if (values.length > 0) return isList ? (values as number[] | boolean[]) : values[0];
  return tag === "LREAL" ? (items.at(0) ?? "") : text;
}

function scalar(item: string): number | boolean | undefined {
  if (/^[-+\u2212]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i.test(item)) return numbersIn(item)[0];
  return /^\.[tf]/i.test(item) ? /^\.t/i.test(item) : logicals(item)?.[0];
}
