import binary from "./generated/scan.ts";
import { compileKernel } from "./load.ts";

/** Where the numbers stand in rows that are all alike. */
export interface RowLayout {
  /** One such row with its line break. Its bytes outside the fields must recur in every row. */
  readonly sample: Uint8Array;
  /** The offset at which each field begins, and then where the last one ends. */
  readonly bounds: readonly number[];
  /** Whether what comes before the first field is a label, which may differ from row to row. */
  readonly labelled?: boolean;
}

/** A place in a text. */
export interface Place {
  readonly bytes: Uint8Array;
  position: number;
}

/** So many are copied in less time than it takes to make a view of them. */
const FEW_VALUES = 64;

const LINE_FEED = 10;

type Constant = "TEXT_CAPACITY" | "SAMPLE_CAPACITY" | "MAX_COLUMNS";
type Address = "BOUNDS" | "SAMPLE" | "PATTERN" | "TEXT" | "VALUES";

type Exports = Record<Constant | Address, { readonly value: number }> & {
  readonly memory: WebAssembly.Memory;
  readonly initialize: () => void;
  readonly setLayout: (length: number, columns: number, labelled: boolean) => number;
  readonly readRows: (from: number, maxRows: number) => number;
  readonly readSets: (from: number, to: number, maxSets: number, rows: number) => number;
  readonly offsetAfterSets: () => number;
  readonly countByte: (from: number, to: number, byte: number) => number;
  readonly find: (from: number, to: number, length: number) => number;
};

/**
 * The SIMD half of the scanner. It works on a copy of one stretch of text at a time, so its memory
 * is fixed, and readers that run side by side can share it.
 *
 * The copy is reused while the same `Uint8Array` object is passed: pass a new view once the bytes
 * under it have changed.
 */
export class ScanKernel {
  readonly #exports = new WebAssembly.Instance(compileKernel(binary)).exports as unknown as Exports;
  readonly #bounds: Int32Array;
  readonly #sample: Uint8Array;
  readonly #pattern: Uint8Array;
  readonly #text: Uint8Array;
  readonly #values: Float64Array;
  #copied: Uint8Array | undefined;
  #copiedFrom = 0;
  #copiedTo = 0;
  #layout: RowLayout | undefined;
  #layoutIsReadable = false;

  constructor() {
    const kernel = this.#exports;
    kernel.initialize();
    const { buffer } = kernel.memory;
    this.#bounds = new Int32Array(buffer, kernel.BOUNDS.value, kernel.MAX_COLUMNS.value + 1);
    this.#sample = new Uint8Array(buffer, kernel.SAMPLE.value, kernel.SAMPLE_CAPACITY.value);
    this.#pattern = new Uint8Array(buffer, kernel.PATTERN.value, 256);
    this.#text = new Uint8Array(buffer, kernel.TEXT.value, kernel.TEXT_CAPACITY.value);
    this.#values = new Float64Array(buffer, kernel.VALUES.value);
  }

  /**
   * Reads rows into `out` from `at` on, until one does not fit the layout or either array ends.
   * @returns The number of rows that it has moved past.
   */
  readRows(place: Place, layout: RowLayout, out: Float64Array, at: number): number {
    if (!this.#use(layout)) return 0;
    const { length } = layout.sample;
    const columns = layout.bounds.length - 1;
    const most = Math.floor(
      Math.min((place.bytes.length - place.position) / length, (out.length - at) / columns),
    );
    let rows = 0;
    while (rows < most) {
      this.#copy(place.bytes, place.position, length);
      const tried = Math.min(most - rows, Math.floor((this.#copiedTo - place.position) / length));
      const read = this.#exports.readRows(place.position - this.#copiedFrom, tried);
      this.#takeValues(read * columns, out, at + rows * columns);
      place.position += read * length;
      rows += read;
      if (read < tried) break;
    }
    return rows;
  }

  /**
   * Reads as many whole `<set>` elements of `rows` rows each as follow and fit into `out`.
   * @returns The number of sets that it has moved past.
   */
  readSets(place: Place, layout: RowLayout, rows: number, out: Float64Array, at: number): number {
    const size = rows * (layout.bounds.length - 1);
    const most = Math.min(Math.floor((out.length - at) / size), this.#text.length);
    if (most === 0 || !this.#use(layout)) return 0;
    this.#copy(place.bytes, place.position, 1);
    const base = this.#copiedFrom;
    const sets = this.#exports.readSets(place.position - base, this.#copiedTo - base, most, rows);
    this.#takeValues(sets * size, out, at);
    place.position = base + this.#exports.offsetAfterSets();
    return sets;
  }

  /** How often `byte` occurs in `bytes` from `from` up to `to`. */
  count(bytes: Uint8Array, from: number, to: number, byte: number): number {
    let count = 0;
    for (; from < to; from = this.#copiedTo) {
      this.#copy(bytes, from, 1);
      const end = Math.min(to, this.#copiedTo);
      count += this.#exports.countByte(from - this.#copiedFrom, end - this.#copiedFrom, byte);
    }
    return count;
  }

  /** The first index of a short `pattern` in `bytes` at or after `from`, or −1. */
  find(bytes: Uint8Array, from: number, pattern: Uint8Array): number {
    this.#pattern.set(pattern);
    for (; from + pattern.length <= bytes.length; from = this.#copiedTo - pattern.length + 1) {
      this.#copy(bytes, from, pattern.length);
      const base = this.#copiedFrom;
      const found = this.#exports.find(from - base, this.#copiedTo - base, pattern.length);
      if (found >= 0) return base + found;
    }
    return -1;
  }

  /** Where the next line begins. Between rows that the kernel reads, it is quicker than `indexOf`. */
  lineEnd({ bytes, position }: Place): number {
    const base = this.#copiedFrom;
    if (bytes === this.#copied && position >= base && position < this.#copiedTo) {
      this.#pattern[0] = LINE_FEED;
      const found = this.#exports.find(position - base, this.#copiedTo - base, 1);
      if (found >= 0) return base + found + 1;
    }
    return bytes.indexOf(LINE_FEED, position) + 1 || bytes.length;
  }

  #takeValues(count: number, out: Float64Array, at: number): void {
    const values = this.#values;
    if (count > FEW_VALUES) out.set(values.subarray(0, count), at);
    else for (let i = 0; i < count; i++) out[at + i] = values[i];
  }

  /** Loads a layout, and returns whether the kernel can read such rows. */
  #use(layout: RowLayout): boolean {
    if (layout === this.#layout) return this.#layoutIsReadable;
    const { sample, bounds, labelled = false } = layout;
    if (sample.length > this.#sample.length || bounds.length > this.#bounds.length) return false;
    this.#sample.set(sample);
    this.#bounds.set(bounds);
    this.#layout = layout;
    this.#layoutIsReadable =
      this.#exports.setLayout(sample.length, bounds.length - 1, labelled) !== 0;
    return this.#layoutIsReadable;
  }

  /** Makes sure that the kernel's text holds at least `length` bytes from `from` on. */
  #copy(bytes: Uint8Array, from: number, length: number): void {
    if (bytes === this.#copied && from >= this.#copiedFrom && from + length <= this.#copiedTo)
      return;
    this.#copied = bytes;
    this.#copiedFrom = from;
    this.#copiedTo = Math.min(bytes.length, from + this.#text.length);
    this.#text.set(bytes.subarray(from, this.#copiedTo));
  }
}

let shared: ScanKernel | undefined;

/** The one instance, compiled on first use. */
export function scanKernel(): ScanKernel {
  return (shared ??= new ScanKernel());
}
