import { layOut, newDenseKernel, sharedDenseKernel } from "../../kernels/dense.ts";
import { packedLength } from "./packed.ts";

/** Rows multiplied at a time: a panel of so many stays in the first-level cache. */
const CHUNK = 512;

/** Adds ΦᵀΦ to a packed symmetric matrix. Φ is `rows`, row after row, each of `columns` numbers. */
export function addGram(packed: Float64Array, rows: Float64Array, columns: number): void {
  const kernel = sharedDenseKernel();
  const count = Math.ceil(columns / 4);
  const rowCount = rows.length / columns;
  const chunk = Math.ceil(rowCount / Math.ceil(rowCount / CHUNK)) || 1;
  const [matrix, source, panels] = layOut(
    kernel,
    packedLength(4 * count),
    chunk * columns,
    chunk * 4 * count,
  );
  matrix.fill(0, packed.length).set(packed);
  for (let first = 0; first < rowCount; first += chunk) {
    const steps = Math.min(chunk, rowCount - first);
    source.set(rows.subarray(first * columns, (first + steps) * columns));
    kernel.packPanels(source.byteOffset, columns, steps, 8, 8 * columns, panels.byteOffset);
    kernel.addGram(panels.byteOffset, count, steps, matrix.byteOffset);
  }
  packed.set(matrix.subarray(0, packed.length));
}

/** A matrix laid out for multiplying many vectors, one after another. */
export class RowMatrix {
  readonly #kernel = newDenseKernel();
  readonly #columns: number;
  readonly #panels: Float64Array;
  readonly #vector: Float64Array;
  readonly #product: Float64Array;
  #rowCount = 0;

  /** @param capacity - The most rows that will be appended. */
  constructor(capacity: number, columns: number) {
    const padded = 4 * Math.ceil(capacity / 4);
    this.#columns = columns;
    [this.#panels, this.#vector, this.#product] = layOut(
      this.#kernel,
      padded * columns,
      columns,
      padded,
    );
  }

  append(rows: Float64Array): void {
    const [columns, panels] = [this.#columns, this.#panels];
    for (let from = 0; from < rows.length; from += columns) {
      const row = this.#rowCount++;
      const to = (row - (row % 4)) * columns + (row % 4);
      for (let k = 0; k < columns; k++) panels[to + 4 * k] = rows[from + k];
    }
  }

  /** One number for each row. The next call overwrites them. */
  times(vector: Float64Array): Float64Array {
    this.#vector.set(vector);
    this.#kernel.multiplyVector(
      this.#panels.byteOffset,
      Math.ceil(this.#rowCount / 4),
      this.#columns,
      this.#vector.byteOffset,
      this.#product.byteOffset,
    );
    return this.#product.subarray(0, this.#rowCount);
  }
}
