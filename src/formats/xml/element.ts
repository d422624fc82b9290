// Whole elements of vasprun.xml as small trees, with their blocks of numbers as arrays.

import { rowMajor, type StridedArray } from "../../core/strided.ts";
import { hasText, quote } from "../text/bytes.ts";
import type { Reading } from "../text/scanner.ts";
import { isLeaf, type Tag } from "./markup.ts";
import type { XmlReader } from "./reader.ts";
import { RowReader, type RowOptions } from "./rows.ts";
import { readValue, type TagValue } from "./value.ts";

export interface Field {
  readonly name: string;
  /** Absent for real numbers. */
  readonly type?: string;
}

/** The content of a `<varray>` or an `<array>`. */
export interface Table {
  /** The labels of an array's dimensions, fastest first. */
  readonly dimensions: readonly string[];
  readonly fields: readonly Field[];
  /** Slowest axis first and columns last. */
  readonly values: StridedArray;
  /** Absent for real numbers. Values of type `logical` are 1 and 0. */
  readonly type?: string | undefined;
  /** In place of the values, for an array with text among its fields. */
  readonly cells?: readonly (readonly TagValue[])[];
}

export interface XmlElement extends Tag {
  /** The `name` attribute. */
  readonly name: string | undefined;
  readonly value?: TagValue | undefined;
  readonly table?: Table | undefined;
  readonly children: readonly XmlElement[];
}

/** Which descendants to read, and how. */
export interface Selection extends RowOptions {
  /** Returns the selection for a child's own content, or nothing to skip the child unread. */
  readonly select?: (child: Tag) => Selection | undefined;
}

export function isTable(tag: string): boolean {
  return tag === "array" || tag === "varray";
}

/**
 * Reads the element just opened. If the input ends within it, a leaf or a table gives nothing, and
 * any other element the children that are complete.
 */
export function* readElement(
  xml: XmlReader,
  opened: Tag,
  selection: Selection = {},
): Reading<XmlElement | undefined> {
  const { tag, attributes, empty } = opened;
  const name = attributes.get("name");
  const children: XmlElement[] = [];
  let value: TagValue | undefined;
  let table: Table | undefined;
  if (isLeaf(tag)) {
    value = yield* readValue(xml, opened);
    if (value === undefined) return undefined;
  } else if (isTable(tag)) {
    table = yield* readTable(xml, opened, selection);
    if (table === undefined) return undefined;
  } else {
    for (let child = yield* xml.nextChild(); child; child = yield* xml.nextChild()) {
      const inner = selection.select ? selection.select(child) : selection;
      if (inner === undefined) yield* xml.skip(child);
      const element = inner && (yield* readElement(xml, child, inner));
      if (element) children.push(element);
    }
  }
  return { tag, attributes, empty, name, value, table, children };
}

/** The last child with this tag and, if one is given, this name. */
export function childOf(
  parent: XmlElement | undefined,
  tag: string,
  name?: string,
): XmlElement | undefined {
  return parent?.children.findLast(
    (child) => child.tag === tag && (name === undefined || child.name === name),
  );
}

export function* readTable(
  xml: XmlReader,
  opened: Tag,
  options: RowOptions = {},
): Reading<Table | undefined> {
  const dimensions: string[] = [];
  const fields: Field[] = [];
  const nothing = rowMajor(new Float64Array(0), [0, 0]);
  if (opened.empty) {
    xml.leave();
    return { dimensions, fields, values: nothing };
  }
  while (opened.tag === "array" && (yield* nextIsLabel(xml))) {
    const label = yield* xml.nextChild();
    const text = label && (yield* readValue(xml, label));
    if (label === undefined || typeof text !== "string") return undefined;
    const type = label.attributes.get("type");
    if (label.tag === "dimension") dimensions.push(text);
    else fields.push(type === undefined ? { name: text } : { name: text, type });
  }
  if (fields.some(({ type }) => type === "string")) {
    const cells = yield* readCells(xml, fields);
    return xml.cutOff ? undefined : { dimensions, fields, values: nothing, cells };
  }

  const name = `the array ${quote(opened.attributes.get("name") ?? xml.path)}`;
  const rows = new RowReader(xml, name, fields.length || undefined, options);
  let values = yield* rows.read();
  if (values === undefined) return undefined;
  // One set usually wraps the whole array, and is no axis. Born charges have none.
  if (fields.length > 0 && values.shape[0] === 1 && values.shape.length > 2) {
    values = rowMajor(values.data, values.shape.slice(1));
  }
  return { dimensions, fields, values, type: rows.type ?? opened.attributes.get("type") };
}

function* nextIsLabel(xml: XmlReader): Reading<boolean> {
  if ((yield* xml.waitForTag()) < 0) return false;
  const { bytes, position } = xml.scanner;
  return hasText(bytes, position, "<dimension") || hasText(bytes, position, "<field");
}

/** The rows `<rc><c>…</c></rc>` under the open element, through any sets. */
function* readCells(xml: XmlReader, fields: readonly Field[]): Reading<TagValue[][]> {
  const rows: TagValue[][] = [];
  for (let child = yield* xml.nextChild(); child; child = yield* xml.nextChild()) {
    if (child.tag === "set") {
      for (const row of yield* readCells(xml, fields)) rows.push(row);
      continue;
    }
    const row: TagValue[] = [];
    for (let cell = yield* xml.nextChild(); cell; cell = yield* xml.nextChild()) {
      row.push((yield* readValue(xml, cell, fields.at(row.length)?.type)) ?? "");
    }
    rows.push(row);
  }
  return rows;
}
