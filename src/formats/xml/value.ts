import { decodeText } from "../text/bytes.ts";
import { listNumbers } from "../text/numbers.ts";
import type { Reading } from "../text/scanner.ts";
import { unescape, type Tag } from "./markup.ts";
import type { XmlReader } from "./reader.ts";

/** The value of an INCAR tag or a parameter. One that does not fit its type stays text. */
export type TagValue =
  number | boolean | string | readonly number[] | readonly boolean[] | readonly string[];

/**
 * Reads a leaf by its `type`: one value, or a list for `<v>` and `<time>`.
 * @returns Nothing if the leaf is cut off.
 */
export function* readValue(
  xml: XmlReader,
  { tag, attributes, empty }: Tag,
  type = attributes.get("type"),
): Reading<TagValue | undefined> {
  const { scanner } = xml;
  const end = empty ? scanner.position : yield* xml.findEndTag(tag);
  if (end < 0) return undefined;
  const { bytes, position } = scanner;
  if (!empty) xml.passEndTag(end);
  xml.leave();

  const isList = tag === "v" || tag === "time";
  const isText = type === "string" || tag === "field" || tag === "dimension";
  if (!isText && type !== "logical") {
    const cursor = { bytes, position, overflows: 0 };
    const numbers = listNumbers(cursor, end);
    if (cursor.position === end) {
      if (isList) return numbers;
      if (numbers.length > 0)
        return numbers.length === 1 || numbers.every(Number.isNaN) ? numbers[0] : numbers;
    }
  }
  const text = unescape(decodeText(bytes, position, end)).trim();
  if (isText) return isList ? text.split(/\s+/).filter(Boolean) : text;
  const flags = type === "logical" ? logicals(text) : undefined;
  if (flags === undefined) return text;
  return isList || flags.length > 1 ? flags : flags[0];
}

/** `T F T`, or nothing if any word is no Fortran logical. */
export function logicals(text: string): boolean[] | undefined {
  const words = text.trim().split(/\s+/);
  if (!words.every((word) => /^\.?(t|f|true|false)\.?$/i.test(word))) return undefined;
  return words.map((word) => /t/i.test(word));
}
