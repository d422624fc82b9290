import binary from "./generated/scan.ts";
import { loadKernel } from "./load.ts";

/** Where the numbers stand in rows that are all alike. */
export interface RowLayout {
  /** Bytes in a row, the line break included. */
  readonly length: number;
  /** The offset at which each field begins, and then where the last one ends. */
  readonly bounds: readonly number[];
  /** The bytes before the first field, followed by those after the last. */
  readonly literal: Uint8Array;
}

type Constant = "TEXT_CAPACITY" | "MAX_COLUMNS" | "MAX_LITERAL";
type Address = "BOUNDS" | "LITERAL" | "TEXT" | "VALUES";

type Exports = Record<Constant | Address, { readonly value: number }> & {
  readonly memory: WebAssembly.Memory;
  readonly initialize: () => void;
  readonly readRows: (from: number, maxRows: number, columns: number, length: number) => number;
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
  readonly #exports = loadKernel(binary) as unknown as Exports;
  readonly #bounds: Int32Array;
  readonly #literal: Uint8Array;
  readonly #text: Uint8Array;
  readonly #values: Float64Array;
  #copied: Uint8Array | undefined;
  #copiedFrom = 0;
  #copiedTo = 0;
  #loaded: RowLayout | Uint8Array | undefined;

  constructor() {
    const kernel = this.#exports;
    kernel.initialize();
    const { buffer } = kernel.memory;
    this.#bounds = new Int32Array(buffer, kernel.BOUNDS.value, kernel.MAX_COLUMNS.value + 1);
    this.#literal = new Uint8Array(buffer, kernel.LITERAL.value, kernel.MAX_LITERAL.value);
    this.#text = new Uint8Array(buffer, kernel.TEXT.value, kernel.TEXT_CAPACITY.value);
    this.#values = new Float64Array(buffer, kernel.VALUES.value);
  }

  /** Whether rows of this layout fit the kernel's buffers. */
  accepts({ length, bounds, literal }: RowLayout): boolean {
    return (
      length <= this.#text.length &&
      bounds.length <= this.#bounds.length &&
      literal.length <= this.#literal.length
    );
  }

  /**
   * Reads rows from `bytes[from]` into `out[at]` until one does not fit the layout, or either
   * array ends.
   * @returns The number of rows read.
   */
  readRows(
    bytes: Uint8Array,
    from: number,
    layout: RowLayout,
    out: Float64Array,
    at: number,
  ): number {
    if (this.#loaded !== layout) {
      this.#bounds.set(layout.bounds);
      this.#literal.set(layout.literal);
      this.#loaded = layout;
    }
    const { length } = layout;
    const columns = layout.bounds.length - 1;
    const most = Math.floor(Math.min((bytes.length - from) / length, (out.length - at) / columns));
    let rows = 0;
    while (rows < most) {
      const start = from + rows * length;
      this.#copy(bytes, start, length);
      const tried = Math.min(most - rows, Math.floor((this.#copiedTo - start) / length));
      const read = this.#exports.readRows(start - this.#copiedFrom, tried, columns, length);
      if (read > 0) out.set(this.#values.subarray(0, read * columns), at + rows * columns);
      rows += read;
      if (read < tried) break;
    }
    return rows;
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
    if (this.#loaded !== pattern) this.#literal.set(pattern);
    this.#loaded = pattern;
    for (; from + pattern.length <= bytes.length; from = this.#copiedTo - pattern.length + 1) {
      this.#copy(bytes, from, pattern.length);
      const base = this.#copiedFrom;
      const found = this.#exports.find(from - base, this.#copiedTo - base, pattern.length);
      if (found >= 0) return base + found;
    }
    return -1;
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
