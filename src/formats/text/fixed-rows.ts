// The scanner's fast path: finds the columns of a fixed-width row, and has the SIMD kernel read all
// the rows like it. The kernel checks every byte, so a wrong guess here costs only time.

import { scanKernel, type Place, type RowLayout } from "../../kernels/scan.ts";
import {
  BLANK,
  CARRIAGE_RETURN,
  GREATER_THAN,
  LESS_THAN,
  LINE_FEED,
  isWhitespace,
} from "./bytes.ts";

/** Guesses, from one whole line of `columns` numbers, where its fields begin and end. */
export type BoundsGuess = (line: Uint8Array, columns: number) => number[] | undefined;

/** A line of nothing but fields of one width, as in CHGCAR. */
export const equalFields: BoundsGuess = (line, columns) => {
  let end = line.length - (line[line.length - 2] === CARRIAGE_RETURN ? 2 : 1);
  while (end % columns !== 0 && line[end - 1] === BLANK) end--;
  if (end % columns !== 0) return undefined;
  return Array.from({ length: columns + 1 }, (_, i) => (i * end) / columns);
};

/** Right-aligned fields between two tags, as in vasprun.xml. */
export const taggedFields: BoundsGuess = (line, columns) => {
  const bounds = [line.indexOf(GREATER_THAN) + 1];
  const close = line.indexOf(LESS_THAN, bounds[0]);
  for (let i = bounds[0] + 1; i <= close; i++) {
    if (line[i - 1] !== BLANK && (line[i] === BLANK || i === close)) bounds.push(i);
  }
  const closesLine = line.indexOf(LESS_THAN, close + 1) < 0;
  return bounds.length === columns + 1 && closesLine ? bounds : undefined;
};

/** The widest field that the kernel reads. */
const MAX_FIELD_WIDTH = 16;

/** Where each word of a line ends. */
function wordEnds(line: Uint8Array): number[] {
  const ends = [];
  for (let i = 1; i < line.length; i++) {
    if (isWhitespace(line[i]) && !isWhitespace(line[i - 1])) ends.push(i);
  }
  return ends;
}

/** Right-aligned fields of any widths, as in XDATCAR. */
export const alignedFields: BoundsGuess = (line, columns) => {
  const ends = wordEnds(line);
  return ends.length >= columns ? [0, ...ends.slice(0, columns)] : undefined;
};

/** The same after an index or a symbol, which gets all the room that the first field leaves. */
export const labelledFields: BoundsGuess = (line, columns) => {
  const ends = wordEnds(line);
  if (ends.length <= columns) return undefined;
  return [Math.max(ends[0], ends[1] - MAX_FIELD_WIDTH), ...ends.slice(1, columns + 1)];
};

/** The most rows left to the general path between two guesses, when guesses keep failing. */
const MAX_PAUSE = 256;

/** Reads runs of like rows, for as long as a block of numbers lasts. */
export class FixedRows {
  readonly #guess: BoundsGuess;
  #layout: RowLayout | undefined;
  #pause = 0;
  #nextPause = 0;

  constructor(guess: BoundsGuess) {
    this.#guess = guess;
  }

  /** That of the rows last read. */
  get layout(): RowLayout | undefined {
    return this.#layout;
  }

  /**
   * Reads as many whole rows as follow and fit into `out` from `at` on.
   * @returns The index in `out` after them.
   */
  read(place: Place, out: Float64Array, at: number): number {
    const layout = this.#layout;
    if (layout === undefined) return at;
    const rows = scanKernel().readRows(place, layout, out, at);
    if (rows > 0) this.#pause = this.#nextPause = 0;
    return at + rows * (layout.bounds.length - 1);
  }

  /** The same for whole `<set>` elements of `rows` rows each. Returns the number of sets. */
  readSets(place: Place, rows: number, out: Float64Array, at: number): number {
    return this.#layout ? scanKernel().readSets(place, this.#layout, rows, out, at) : 0;
  }

  /** Learns from a line that the general path has read as `columns` numbers. */
  learn(bytes: Uint8Array, start: number, end: number, columns: number): void {
    if (columns === 0 || bytes[end - 1] !== LINE_FEED || this.#pause-- > 0) return;
    this.#pause = this.#nextPause;
    this.#nextPause = Math.min(2 * this.#nextPause + 1, MAX_PAUSE);
    const bounds = this.#guess(bytes.subarray(start, end), columns);
    const labelled = this.#guess === labelledFields;
    if (bounds) this.#layout = { sample: bytes.slice(start, end), bounds, labelled };
  }
}
