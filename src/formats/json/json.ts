import { BravaisError, ParseError, checkArgument } from "../../core/errors.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import type { Lattice } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import type { Trajectory } from "../../structure/trajectory.ts";
import { decodeText } from "../text/bytes.ts";
import { parseWhole } from "../text/drive.ts";
import { toBytes, type FileContent, type ReadOptions } from "../text/input.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import type { Vasprun } from "../vasprun/vasprun.ts";
import { storedClasses } from "./classes.ts";

/** What has a JSON form. */
export type Storable = Lattice | Structure | Trajectory | KPointPath | VolumetricGrid | Vasprun;

export interface JsonOptions<T extends Storable> extends ReadOptions {
  /** The class that the file must hold, such as `Structure`. */
  readonly type?: (abstract new (...parameters: never[]) => T) | undefined;
}

const FORMAT = "bravais";
const FORMAT_VERSION = 1;

/** What the readers can hold of one line. */
const MAX_LENGTH = 2 ** 28 - 2 ** 20;
const MAX_DEPTH = 32;

/**
 * A value as versioned JSON, from which {@link parseJson} makes an equal one. Every number is kept
 * exactly, NaN too.
 */
export function writeJson(value: Storable): string {
  const classes = storedClasses();
  checkArgument(
    classes.some(({ fieldsOf }) => fieldsOf(value)),
    `JSON is written of: ${classes.map(({ name }) => name).join(", ")}`,
  );
  return writeDocument(value, FORMAT, FORMAT_VERSION);
}

/** Plain data, typed arrays and our classes, as JSON under a format's name and version. */
export function writeDocument(value: unknown, format: string, formatVersion: number): string {
  const classes = storedClasses();
  const tooLarge = () =>
    new BravaisError(
      "too-large",
      `the JSON would be over ${MAX_LENGTH} bytes, too long to read again`,
    );
  let numbers = 0;
  const encode = (item: unknown): unknown => {
    if (typeof item === "number")
      return isPlain(item) ? item : { $type: "number", value: spell(item) };
    if (typeof item !== "object" || item === null) return item;
    if (Array.isArray(item)) return item.map(encode);
    if (item instanceof Float64Array) {
      if (2 * (numbers += item.length) > MAX_LENGTH) throw tooLarge();
      return {
        $type: "Float64Array",
        values: Array.from(item, (number) => (isPlain(number) ? number : spell(number))),
      };
    }
    for (const { name, fieldsOf } of classes) {
      const fields = fieldsOf(item);
      if (fields) return { $type: name, ...mapValues(fields, encode) };
    }
    // A key from a user's file must not pass for our own.
    return "$type" in item
      ? { $type: "object", entries: encode(Object.entries(item)) }
      : mapValues(item, encode);
  };
  const document = { format, formatVersion, value: encode(value) };
  try {
    const text = JSON.stringify(document);
    if (text.length <= MAX_LENGTH) return `${text}\n`;
  } catch {
    // Longer than any string.
  }
  throw tooLarge();
}

const isPlain = (number: number) => Number.isFinite(number) && !Object.is(number, -0);
const spell = (number: number) => (Object.is(number, -0) ? "-0" : String(number));

function mapValues(object: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

/**
 * Reads what {@link writeJson} wrote, in this or any earlier release.
 * @example parseJson(readFileSync("slab.json"), { type: Structure }).atomCount
 */
export function parseJson<T extends Storable = Storable>(
  content: FileContent,
  options: JsonOptions<T> = {},
): T {
  const { name: source, type } = options;
  const value = parseDocument(content, FORMAT, FORMAT_VERSION, options);
  const held = storedClasses().find(({ fieldsOf }) => fieldsOf(Object(value) as object))?.name;
  if (held === undefined) throw new ParseError("the JSON holds no value of ours", { source });
  if (type && !(value instanceof type))
    throw new ParseError(`the JSON holds a ${held}`, { code: "incompatible", source });
  return value as T;
}

/** The value of a {@link writeDocument}, for the caller to check. */
export function parseDocument(
  content: FileContent,
  expected: string,
  version: number,
  options: ReadOptions,
): unknown {
  const { name: source } = options;
  const text = parseWhole(readText, toBytes(content), options);
  try {
    const {
      format,
      formatVersion,
      value: encoded,
    } = Object(JSON.parse(text)) as Record<string, unknown>;
    if (format !== expected) {
      const isOurs = typeof format === "string" && /^bravais[\w -]{0,40}$/.test(format);
      const cause = isOurs
        ? `this JSON's format is "${format}", not "${expected}"`
        : "this JSON was not written by bravais";
      throw new ParseError(cause, { source });
    }
    if (formatVersion !== version) {
      const details = { code: "unsupported", source, hint: "Update bravais." } as const;
      throw new ParseError(
        `the format's version is ${JSON.stringify(formatVersion)}, and up to ${version} can be read`,
        details,
      );
    }
    return decode(encoded, 0);
  } catch (error) {
    if (error instanceof ParseError || !(error instanceof Error)) throw error;
    throw new ParseError(`the JSON cannot be read: ${error.message}`, { source });
  }
}

function* readText(scanner: Scanner): Reading<string> {
  yield* scanner.require(Infinity);
  return decodeText(scanner.bytes);
}

function decode(item: unknown, depth: number): unknown {
  if (typeof item !== "object" || item === null) return item;
  checkArgument(depth < MAX_DEPTH, `it is nested over ${MAX_DEPTH} deep`);
  const decodeInner = (inner: unknown) => decode(inner, depth + 1);
  if (Array.isArray(item)) return item.map(decodeInner);
  const { $type, ...fields } = item as Record<string, unknown>;
  if ($type === undefined) return mapValues(fields, decodeInner);
  if ($type === "number") return decodeNumber(fields.value);
  if ($type === "Float64Array")
    return Float64Array.from((fields.values as unknown[]).map(decodeNumber));
  if ($type === "object")
    return Object.fromEntries(decodeInner(fields.entries) as [string, unknown][]);
  const type = storedClasses().find(({ name }) => name === $type);
  checkArgument(type !== undefined, `${JSON.stringify($type)} is no type of ours`);
  return type.make(mapValues(fields, decodeInner));
}

function decodeNumber(item: unknown): number {
  if (typeof item === "number") return item;
  checkArgument(
    typeof item === "string" && /^(NaN|-?Infinity|-0)$/.test(item),
    `${JSON.stringify(item)} is no number`,
  );
  return Number(item);
}
