import { allocate } from "../../core/allocate.ts";

const MAX_COPIED_LENGTH = 1 << 20;

/** A list of numbers that grows as rows are read into it. */
export class NumberStore {
  data: Float64Array = new Float64Array(0);
  length = 0;
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  /** Makes room for `count` more numbers. Reserving the final size early spares every copy. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const larger = allocate(Math.max(this.length + count, 2 * this.data.length), this.#name);
    larger.set(this.data.subarray(0, this.length));
    this.data = larger;
  }

  append(values: readonly number[]): void {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
  }

  /** Removes the first number of each row from index `start` on, and appends it to `keeper`. */
  dropFirstColumn(start: number, columns: number, keeper: NumberStore | undefined): void {
    const { data, length } = this;
    keeper?.reserve((length - start) / columns);
    let kept = start;
    for (let row = start; row < length; row += columns) {
      if (keeper) keeper.data[keeper.length++] = data[row];
      for (let i = 1; i < columns; i++) data[kept++] = data[row + i];
    }
    this.length = kept;
  }

  /** A large array is not trimmed: that would hold it twice, and its unwritten end takes no memory. */
  take(): Float64Array {
    const { data, length } = this;
    if (length === data.length) return data;
    return length > MAX_COPIED_LENGTH ? data.subarray(0, length) : data.slice(0, length);
  }
}
