import { BravaisError, checkArgument } from "./errors.ts";

/**
 * Numbers in several dimensions. Element (i, j, …) is `data[i * stride[0] + j * stride[1] + …]`,
 * and `data` holds nothing else.
 */
export interface StridedArray {
  readonly data: Float64Array;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
}

/** Arrays within arrays, to any depth. */
export type NestedNumbers = number[] | NestedNumbers[];

/** Views `data` with the last index fastest. */
export function rowMajor(data: Float64Array, shape: readonly number[]): StridedArray {
  const stride = shape.map((_, axis) => product(shape.slice(axis + 1)));
  return { data, shape, stride };
}

/** The same data with the axes in another order: new axis n is old axis `order[n]`. */
export function permuteAxes(array: StridedArray, order: readonly number[]): StridedArray {
  const pick = (values: readonly number[]) => order.map((axis) => values[axis]);
  return { data: array.data, shape: pick(array.shape), stride: pick(array.stride) };
}

/** A copy of one position along the last axis of a row-major array. */
export function column({ data, shape }: StridedArray, index: number): StridedArray {
  const width = shape[shape.length - 1];
  const values = new Float64Array(data.length / width);
  for (let row = 0; row < values.length; row++) values[row] = data[row * width + index];
  return rowMajor(values, shape.slice(0, -1));
}

/** A row-major copy with only the given positions along each axis; all, where none are given. */
export function take(
  { data, shape, stride }: StridedArray,
  positions: readonly (readonly number[] | undefined)[],
): StridedArray {
  const offsets = shape.map((size, axis) =>
    (positions.at(axis) ?? indices(size)).map((i) => i * stride[axis]),
  );
  const sizes = offsets.map(({ length }) => length);
  const values = new Float64Array(product(sizes));
  let filled = 0;
  const copy = (axis: number, base: number) => {
    if (axis < shape.length - 1) for (const offset of offsets[axis]) copy(axis + 1, base + offset);
    else for (const offset of offsets[axis]) values[filled++] = data[base + offset];
  };
  copy(0, 0);
  return rowMajor(values, sizes);
}

/** Joins arrays that differ only in the length of one axis. */
export function joinAlong(axis: number, arrays: readonly StridedArray[]): StridedArray {
  const parts = arrays.map((array) => take(array, []));
  const shape = parts[0].shape.with(
    axis,
    parts.reduce((length, part) => length + part.shape[axis], 0),
  );
  const values = new Float64Array(product(shape));
  const outer = product(shape.slice(0, axis));
  for (let i = 0, filled = 0; i < outer; i++) {
    for (const { data } of parts) {
      const size = data.length / outer;
      values.set(data.subarray(i * size, (i + 1) * size), filled);
      filled += size;
    }
  }
  return rowMajor(values, shape);
}

/** 0, 1, …, count − 1 */
export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

export function product(counts: readonly number[]): number {
  return counts.reduce((total, count) => total * count, 1);
}

/**
 * One element of a strided array. Indices count from 0 and are checked.
 * @example valueAt(run.bands.energies, spin, kpoint, band)
 */
export function valueAt({ data, shape, stride }: StridedArray, ...indices: number[]): number {
  const inside = (index: number, axis: number) =>
    Number.isInteger(index) && index >= 0 && index < shape[axis];
  if (indices.length !== shape.length || !indices.every(inside)) {
    const message = `index [${indices.join(", ")}] is outside the shape [${shape.join(", ")}]`;
    throw new BravaisError("invalid-argument", message);
  }
  return data[indices.reduce((offset, index, axis) => offset + index * stride[axis], 0)];
}

/** Copies a strided array into plain nested arrays, as JSON and plotting libraries want them. */
export function toNestedArray({ data, shape, stride }: StridedArray): NestedNumbers {
  checkArgument(shape.length > 0, "the array has no axes");
  const nest = (axis: number, offset: number): NestedNumbers =>
    axis === shape.length - 1
      ? Array.from({ length: shape[axis] }, (_, i) => data[offset + i * stride[axis]])
      : Array.from({ length: shape[axis] }, (_, i) => nest(axis + 1, offset + i * stride[axis]));
  return nest(0, 0);
}
