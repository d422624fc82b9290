// The rows of numbers that make up nearly all of a large vasprun.xml.

import { product, rowMajor, type StridedArray } from "../../core/strided.ts";
import { LINE_FEED, decodeText, isWhitespace, quote } from "../text/bytes.ts";
import { FixedRows, taggedFields } from "../text/fixed-rows.ts";
import { listNumbers } from "../text/numbers.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { NumberStore } from "./number-store.ts";
import type { XmlReader } from "./reader.ts";
import { logicals } from "./value.ts";

/** How to read a large array. */
export interface RowOptions {
  /** The rows that will probably be kept, so that they can go straight into an array of that size. */
  readonly expectedRows?: number;
  /** Of the innermost sets in each set above them, keep those from `from` up to `to`. */
  readonly window?:
    { readonly depth: number; readonly from: number; readonly to: number } | undefined;
  /** Takes the first column out of the rows as they come: into `firstColumn`, or to nowhere. */
  readonly dropFirstColumn?: boolean;
  readonly firstColumn?: NumberStore;
}

const MAX_SET_DEPTH = 16;

/** Reads the nested sets of one `<array>` or the rows of one `<varray>`, and checks their shape. */
export class RowReader {
  /** The `type` on the first row; `logical` rows hold T and F, stored as 1 and 0. */
  type: string | undefined;
  readonly #xml: XmlReader;
  readonly #scanner: Scanner;
  readonly #name: string;
  readonly #options: RowOptions;
  readonly #store: NumberStore;
  readonly #fixed = new FixedRows(taggedFields);
  /** Numbers in a row, once known. */
  #columns: number | undefined;
  /** For the element and each open set, the children met and those kept. */
  readonly #met = [0];
  readonly #kept = [0];
  /** The children of a set at each depth, as the first one there had. */
  readonly #sizes: (number | undefined)[] = [];
  #rowDepth: number | undefined;
  #setStart = 0;

  /** @param columns - If the array's fields declare it. */
  constructor(xml: XmlReader, name: string, columns: number | undefined, options: RowOptions) {
    this.#xml = xml;
    this.#scanner = xml.scanner;
    this.#name = name;
    this.#columns = columns;
    this.#options = options;
    this.#store = new NumberStore(name);
  }

  /**
   * Reads up to and including the end tag of the element.
   * @returns Rows last, under one axis for each level of sets; nothing if the element is cut off.
   */
  *read(): Reading<StridedArray | undefined> {
    const xml = this.#xml;
    const scanner = this.#scanner;
    for (;;) {
      const lineStart = this.#readLikeRows();
      let end = xml.findTag();
      const sameWindow = end >= 0;
      if (!sameWindow) end = yield* xml.waitForTag();
      if (end < 0) return undefined;
      const { bytes } = scanner;
      const { opened, closed } = xml.markupUpTo(end);
      scanner.position = end;
      if (opened?.tag === "set") {
        if (!this.#openSet(opened.empty)) yield* xml.passElement("set");
      } else if (opened?.tag === "r" || opened?.tag === "v") {
        this.type ??= opened.attributes.get("type");
        const rowEnd = yield* xml.findEndTag(opened.tag);
        if (rowEnd < 0) return undefined;
        this.#readRow(rowEnd, scanner.bytes === bytes && sameWindow ? lineStart : -1);
      } else if (closed === "set") {
        this.#closeSet();
      } else if (closed?.endsWith("array") && this.#met.length === 1) {
        return this.#finish();
      } else if (opened ?? closed) {
        throw scanner.error(
          `${this.#name} is broken off by <${opened?.tag ?? `/${closed ?? ""}`}>`,
        );
      }
    }
  }

  /** Moves to the next line and reads fixed-width rows. Returns where a line begins, or −1. */
  #readLikeRows(): number {
    const scanner = this.#scanner;
    const { bytes } = scanner;
    let position = scanner.position;
    while (bytes[position - 1] !== LINE_FEED && isWhitespace(bytes[position])) position++;
    if (bytes[position - 1] !== LINE_FEED) return -1;
    scanner.position = position;
    const depth = this.#kept.length - 1;
    if (depth === this.#rowDepth && this.#columns) {
      const store = this.#store;
      const length = this.#fixed.read(scanner, store.data, store.length);
      this.#kept[depth] += (length - store.length) / this.#columns;
      store.length = length;
    } else if (depth + 1 === this.#rowDepth && this.#columns) {
      this.#readLikeSets(depth, this.#columns);
    }
    return scanner.position;
  }

  /** Reads innermost sets in one go, once the first has shown how many rows they have. */
  #readLikeSets(depth: number, columns: number): void {
    const rows = this.#sizes[depth + 1];
    const { window, dropFirstColumn } = this.#options;
    if (!rows || (window && this.#met[depth] < window.from)) return;
    const store = this.#store;
    const start = store.length;
    const wanted = window ? Math.max(0, window.to - this.#met[depth]) : Infinity;
    const room = store.data.subarray(0, start + wanted * rows * columns);
    const sets = this.#fixed.readSets(this.#scanner, rows, room, start);
    this.#met[depth] += sets;
    this.#kept[depth] += sets;
    store.length += sets * rows * columns;
    if (dropFirstColumn) store.dropFirstColumn(start, columns, this.#options.firstColumn);
  }

  /** The general path, for the row whose text runs from the cursor to `end`. */
  #readRow(end: number, lineStart: number): void {
    const scanner = this.#scanner;
    const { bytes, position } = scanner;
    let row = listNumbers(scanner, end);
    if (scanner.position < end) {
      const text = decodeText(bytes, position, end);
      const flags =
        this.type === "logical" || this.#store.length === 0 ? logicals(text) : undefined;
      if (!flags) throw scanner.error(`expected numbers in ${this.#name}, found ${quote(text)}`);
      row = flags.map(Number);
      this.type = "logical";
    }
    const columns = (this.#columns ??= row.length);
    if (row.length < columns && row.length > 0 && row.every(Number.isNaN)) {
      row = new Array<number>(columns).fill(NaN); // one run of asterisks fills the row
    }
    const count = row.length;
    if (count !== columns) {
      throw scanner.error(
        `a row of ${this.#name} has ${count} numbers where ${columns} are expected`,
      );
    }

    const depth = this.#kept.length - 1;
    if (this.#rowDepth === undefined) {
      this.#rowDepth = depth;
      // Room for a dropped column too: most of it is never written, and so takes no memory.
      const { expectedRows = 3, firstColumn } = this.#options;
      this.#store.reserve(expectedRows * columns);
      firstColumn?.reserve(expectedRows);
    }
    if (depth !== this.#rowDepth)
      throw scanner.error(`the rows of ${this.#name} are nested unevenly`);
    this.#store.append(row);
    this.#kept[depth]++;
    this.#xml.passEndTag(end);
    if (lineStart >= 0) this.#fixed.learn(bytes, lineStart, scanner.lineEnd, columns);
  }

  /** Returns false if the set is outside the window. */
  #openSet(empty: boolean): boolean {
    const parent = this.#met.length - 1;
    if (parent === MAX_SET_DEPTH || parent === this.#rowDepth) {
      throw this.#scanner.error(`the sets of ${this.#name} are nested unevenly or too deep`);
    }
    const index = this.#met[parent]++;
    const { window } = this.#options;
    if (window?.depth === parent + 1 && (index < window.from || index >= window.to)) return empty;
    this.#kept[parent]++;
    this.#met.push(0);
    this.#kept.push(0);
    this.#setStart = this.#store.length;
    if (empty) this.#closeSet();
    return true;
  }

  #closeSet(): void {
    const depth = this.#kept.length - 1;
    if (depth === 0) throw this.#scanner.error(`${this.#name} has a </set> too many`);
    const size = this.#kept[depth];
    if (size !== (this.#sizes[depth] ??= size)) {
      throw this.#scanner.error(
        `a set of ${this.#name} has ${size} entries where the first had ${this.#sizes[depth]}`,
      );
    }
    if (this.#options.dropFirstColumn && depth === this.#rowDepth && this.#columns) {
      this.#store.dropFirstColumn(this.#setStart, this.#columns, this.#options.firstColumn);
    }
    this.#met.pop();
    this.#kept.pop();
  }

  #finish(): StridedArray {
    this.#xml.leave();
    const sizes = [this.#kept[0], ...this.#sizes.slice(1).map((size) => size ?? 0)];
    const columns = (this.#columns ?? 0) - (this.#options.dropFirstColumn ? 1 : 0);
    const values = rowMajor(this.#store.take(), [...sizes, columns]);
    if (product(values.shape) !== values.data.length) {
      throw this.#scanner.error(`the sets of ${this.#name} are nested unevenly`);
    }
    return values;
  }
}
