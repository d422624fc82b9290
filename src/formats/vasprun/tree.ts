// The whole file as a plain nested object, with the keys that Quantum Esperanto uses.

import { checkArgument } from "../../core/errors.ts";
import type { StridedArray } from "../../core/strided.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream } from "../text/input.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import {
  isTable,
  readElement,
  type Selection,
  type Table,
  type XmlElement,
} from "../xml/element.ts";
import { isLeaf, type Tag } from "../xml/markup.ts";
import type { TagValue } from "../xml/value.ts";
import { closeDocument, openDocument } from "./document.ts";
import type { RecoverOptions } from "../text/frames.ts";

/** An `<array>`. */
export interface TreeArray {
  /** Fastest first, as in the file. */
  readonly dimensions: readonly string[];
  readonly fields: readonly { readonly name: string; readonly type?: string }[];
  /** Slowest axis first and the fields last; rows of cells if some fields are text. */
  readonly values: StridedArray | readonly (readonly TagValue[])[];
}

/** An element with children, and its attributes other than `name`. A key that recurs has a list. */
export interface TreeNode {
  readonly [key: string]: TreeValue;
}

export type TreeValue = TagValue | StridedArray | TreeArray | TreeNode | readonly TreeValue[];

export interface VasprunTree {
  /** The root element. */
  readonly modeling: TreeNode;
  readonly truncated: boolean;
  readonly warnings: readonly string[];
}

export interface VasprunTreeOptions extends RecoverOptions {
  /** Keys or tags to keep, at any depth, with all that is under them and the elements above. */
  readonly whitelist?: readonly string[] | undefined;
}

/** What an integer becomes when VASP prints asterisks for it. */
const LARGEST_INTEGER = 2 ** 31 - 1;

/**
 * Reads a vasprun.xml as it stands, uninterpreted and in VASP's units. The key of an `<i>`, `<v>` or
 * `<varray>` is its name; that of any other element is `tag`, or `tag:name` if it has a name.
 * @example parseVasprunTree(bytes, { whitelist: ["structure:finalpos"] }).modeling
 */
export function parseVasprunTree(
  content: FileContent,
  options: VasprunTreeOptions = {},
): VasprunTree {
  return parseWhole((scanner) => scanTree(scanner, options), content, {
    ...options,
    acceptsCutOff: true,
  });
}

/** {@link parseVasprunTree} for a stream. */
export function readVasprunTree(
  stream: FileStream,
  options: VasprunTreeOptions = {},
): Promise<VasprunTree> {
  return parseStream((scanner) => scanTree(scanner, options), stream, {
    ...options,
    acceptsCutOff: true,
  });
}

function* scanTree(scanner: Scanner, options: VasprunTreeOptions): Reading<VasprunTree> {
  const { whitelist } = options;
  checkArgument(
    whitelist === undefined || Array.isArray(whitelist),
    "whitelist must be a list of keys",
  );
  const isListed = (opened: Tag) =>
    !whitelist || whitelist.includes(keyOf(opened)) || whitelist.includes(opened.tag);
  const search: Selection = {
    select(child) {
      if (isListed(child)) return {};
      return isLeaf(child.tag) || isTable(child.tag) ? undefined : search;
    },
  };
  const { xml, root } = yield* openDocument(scanner);
  const element = yield* readElement(xml, root, isListed(root) ? {} : search);
  const warnings = yield* closeDocument(xml, options);
  return {
    modeling: (element && nodeOf(element, isListed)) ?? {},
    truncated: xml.cutOff,
    warnings,
  };
}

function keyOf({ tag, attributes }: Tag): string {
  const name = attributes.get("name");
  if (name === undefined) return tag;
  return tag === "i" || tag === "v" || tag === "varray" ? name : `${tag}:${name}`;
}

/** Returns nothing for an element that is not listed and has nothing listed under it. */
function nodeOf(element: XmlElement, isListed: (tag: Tag) => boolean): TreeNode | undefined {
  const keepsAll = isListed(element);
  const groups = new Map<string, { met: number; values: TreeValue[] }>();
  for (const child of element.children) {
    const group = groups.get(keyOf(child)) ?? { met: 0, values: [] };
    groups.set(keyOf(child), group);
    const value = contentOf(child) ?? nodeOf(child, keepsAll ? () => true : isListed);
    group.met++;
    if (value !== undefined) group.values.push(value);
  }
  // A list stays a list when the whitelist thins it, so that a path works with and without one.
  const entries = [...groups]
    .filter(([, { values }]) => values.length > 0)
    .map(([key, { met, values }]) => [key, met > 1 ? values : values[0]] as const);
  if (entries.length === 0 && !keepsAll) return undefined;
  const attributes = [...element.attributes].filter(([key]) => key !== "name");
  return Object.fromEntries([...attributes, ...entries]);
}

function contentOf({ tag, attributes, value, table }: XmlElement): TreeValue | undefined {
  const isInteger = attributes.get("type") === "int" || tag === "atoms" || tag === "types";
  if (table === undefined) return value !== undefined && isInteger ? saturate(value) : value;
  if (tag === "array") return arrayOf(table);
  const { values, type } = table;
  if (type === "logical") {
    const [rows, columns] = values.shape;
    const row = (index: number) =>
      Array.from(values.data.subarray(index * columns, (index + 1) * columns), Boolean);
    return Array.from({ length: rows }, (_, index) => row(index));
  }
  return type === "int" ? { ...values, data: values.data.map(saturateNumber) } : values;
}

function arrayOf({ dimensions, fields, values, cells }: Table): TreeArray {
  const isInteger = (column: number) => fields.at(column)?.type === "int";
  if (cells) {
    const rows = cells.map((row) =>
      row.map((cell, column) => (isInteger(column) ? saturate(cell) : cell)),
    );
    return { dimensions, fields, values: rows };
  }
  if (!fields.some((_, column) => isInteger(column))) return { dimensions, fields, values };
  const data = values.data.map((value, i) =>
    isInteger(i % fields.length) ? saturateNumber(value) : value,
  );
  return { dimensions, fields, values: { ...values, data } };
}

function saturateNumber(value: number): number {
  return Number.isNaN(value) ? LARGEST_INTEGER : value;
}

function saturate(value: TagValue): TagValue {
  if (typeof value === "number") return saturateNumber(value);
  return Array.isArray(value) ? (value as number[]).map(saturateNumber) : value;
}
