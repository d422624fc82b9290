import type { Dataset, Group } from "h5wasm";
import { MAX_ARRAY_LENGTH } from "../../core/allocate.ts";
import { ParseError, type ParseErrorDetails } from "../../core/errors.ts";
import { product, rowMajor, type StridedArray } from "../../core/strided.ts";
import { hasSoundHeap } from "./heap.ts";
import type { LoadedFile } from "./load.ts";

/** Runs a call into h5wasm, and turns any failure into a `ParseError` that names the place. */
export type Guard = <T>(place: string, call: () => T) => T;

/** The length that each axis must have; `undefined` allows any. */
export type Shape = readonly (number | undefined)[];

export type DataKind = "integer" | "real" | "text";

/** By HDF5's class of type. Class 8 is an enumeration, which is how h5py stores booleans. */
const KINDS: Partial<Record<number, DataKind>> = {
  0: "integer",
  1: "real",
  3: "text",
  8: "integer",
};

/** The datasets of an open file by their paths. One that is missing or empty is `undefined`. */
export class Hdf5File {
  readonly #root: Group;
  readonly #guard: Guard;
  readonly #bytes: Uint8Array;
  readonly #source: string | undefined;
  #heapIsSound: boolean | undefined;

  constructor(root: Group, guard: Guard, { bytes, source }: LoadedFile) {
    this.#bytes = bytes;
    this.#root = root;
    this.#guard = guard;
    this.#source = source;
  }

  readonly error = (cause: string, details: ParseErrorDetails = {}): ParseError =>
    new ParseError(cause, { ...details, source: this.#source });

  /** The names in a group. */
  names(path: string): string[] {
    return this.#guard(path, () => {
      const group = this.#root.get(path);
      return group && "keys" in group ? group.keys() : [];
    });
  }

  kind(path: string): DataKind | undefined {
    const dataset = this.#dataset(path);
    return dataset && KINDS[dataset.metadata.type];
  }

  /** Row-major, as HDF5 reports it: the reverse of Fortran's. */
  shape(path: string): readonly number[] | undefined {
    return this.#dataset(path)?.shape ?? undefined;
  }

  /** @param lastAxis - Read only this stretch of the last axis. */
  array(
    path: string,
    expected: Shape,
    lastAxis?: [from: number, to: number],
  ): StridedArray | undefined {
    const dataset = this.#dataset(path);
    if (!dataset?.shape) return undefined;
    const { shape } = dataset;
    if (shape.length !== expected.length || shape.some((n, axis) => n !== (expected[axis] ?? n))) {
      const [wanted, found] = [expected, shape].map((s) => s.map((n) => n ?? "n").join(" × "));
      throw this.error(`expected ${wanted} numbers in ${path}, found ${found || 1}`);
    }
    if (!lastAxis) return rowMajor(this.#numbers(dataset, path, shape), shape);
    const outer = shape.slice(0, -1);
    const kept = [...outer, lastAxis[1] - lastAxis[0]];
    const read = () => dataset.slice([...outer.map((): [] => []), lastAxis]);
    return rowMajor(this.#numbers(dataset, path, kept, read), kept);
  }

  /** All the numbers, whatever their shape. */
  numbers(path: string): Float64Array | undefined {
    const dataset = this.#dataset(path);
    return dataset && this.#numbers(dataset, path, dataset.shape ?? []);
  }

  number(path: string): number | undefined {
    const values = this.numbers(path);
    if (values === undefined || values.length === 1) return values?.[0];
    throw this.error(`expected one number in ${path}, found ${values.length}`);
  }

  /** Without their padding. */
  texts(path: string): string[] | undefined {
    const dataset = this.#dataset(path);
    if (dataset === undefined) return undefined;
    if (KINDS[dataset.metadata.type] !== "text") throw this.error(`expected text in ${path}`);
    this.#checkSize(path, dataset.shape ?? []);
    if (dataset.metadata.vlen && !(this.#heapIsSound ??= hasSoundHeap(this.#bytes))) {
      throw this.error(`the HDF5 file is damaged at ${path}`);
    }
    const value = this.#guard(path, () => dataset.value) as string | string[];
    return [value].flat().map((text) => text.trim());
  }

  text(path: string): string | undefined {
    return this.texts(path)?.join("\n");
  }

  /** With its metadata loaded, so that looking at them cannot fail. */
  #dataset(path: string): Dataset | undefined {
    return this.#guard(path, () => {
      const entity = this.#root.get(path);
      if (!entity || !("slice" in entity)) return undefined;
      return entity.shape && !entity.shape.includes(0) ? entity : undefined;
    });
  }

  #numbers(
    dataset: Dataset,
    path: string,
    shape: readonly number[],
    read = () => dataset.value,
  ): Float64Array {
    const kind = KINDS[dataset.metadata.type];
    if (kind !== "real" && kind !== "integer") throw this.error(`expected numbers in ${path}`);
    this.#checkSize(path, shape);
    const value = this.#guard(path, read) as number | bigint | ArrayLike<number | bigint>;
    if (value instanceof Float64Array) return value;
    return Float64Array.from(typeof value === "object" ? value : [value], Number);
  }

  #checkSize(path: string, shape: readonly number[]): void {
    if (shape.every((length) => length > 0) && product(shape) <= MAX_ARRAY_LENGTH) return;
    throw this.error(`${path} declares ${shape.join(" × ")} values`, { code: "too-large" });
  }
}
