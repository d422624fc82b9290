import type { Vector3 } from "../core/vector.ts";
import binary from "./generated/neighbours.ts";
import { compileKernel } from "./load.ts";

/** Atoms and their images in the buckets of a search. */
export interface Bins {
  readonly atomCount: number;
  /** The number of buckets along x, y and z. They wrap around. */
  readonly shape: Vector3;
  /** How many buckets along x span the range; along y and z one does. */
  readonly reach: number;
  /** The first site of each bucket of atoms, then of each bucket of images, then the count of sites. */
  readonly bucketStarts: Int32Array;
  /** All x, then all y, then all z. */
  readonly coordinates: Float32Array;
  /** In Å, with an allowance for the rounding of `coordinates`. */
  readonly range: number;
}

type Exports = Record<"xs" | "bucketStarts" | "starts" | "neighbours", { value: number }> & {
  readonly memory: WebAssembly.Memory;
  readonly prepare: (atoms: number, sites: number, buckets: number) => number;
  readonly search: (...parameters: number[]) => number;
};

/** An instance that has grown beyond this is let go, so that its memory is given back. */
const KEPT_BYTES = 64 * 2 ** 20;

let compiled: WebAssembly.Module | undefined;
let kept: Exports | undefined;

/** The sites within range of each atom, or `undefined` if there are more than `maxPairs`. */
export function searchBins(
  { atomCount, shape, reach, bucketStarts, coordinates, range }: Bins,
  half: boolean,
  maxPairs: number,
): { starts: Int32Array; neighbours: Int32Array } | undefined {
  compiled ??= compileKernel(binary);
  const kernel = kept ?? (new WebAssembly.Instance(compiled).exports as unknown as Exports);
  const { memory } = kernel;
  kept = undefined;
  if (!kernel.prepare(atomCount, coordinates.length / 3, bucketStarts.length >> 1)) return;
  new Float32Array(memory.buffer, kernel.xs.value).set(coordinates);
  new Int32Array(memory.buffer, kernel.bucketStarts.value).set(bucketStarts);
  const pairs = kernel.search(...shape, reach, range ** 2, Number(half), maxPairs);
  if (pairs < 0) return;
  if (memory.buffer.byteLength <= KEPT_BYTES) kept = kernel;
  return {
    starts: new Int32Array(memory.buffer, kernel.starts.value, atomCount + 1).slice(),
    neighbours: new Int32Array(memory.buffer, kernel.neighbours.value, pairs).slice(),
  };
}
