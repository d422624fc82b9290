// The FFT kernel sees one plane of a grid, or one slab of columns across the planes, at a time. Its
// memory therefore grows with the area of a plane and not with the grid.

import { BravaisError } from "../core/errors.ts";
import type { Vector3 } from "../core/vector.ts";
import binary from "./generated/fft.ts";
import { compileKernel } from "./load.ts";

/** The sign of the exponent: −1 forwards, +1 backwards. */
export type Sign = -1 | 1;

/** Transforms in place the complex numbers at data[start], data[start + stride], … */
export type LineTransform = (data: Float64Array, start: number, stride: number) => void;

/** The kernel, laid out for one shape and direction. Complex numbers are pairs of doubles. */
export interface FftWorkspace {
  /** A plane of values. */
  readonly real: Float64Array;
  /** A plane of coefficients, ⌊N₁/2⌋ + 1 in a row. */
  readonly plane: Float64Array;
  /** N₃ rows of at most `slabColumns` coefficients. */
  readonly slab: Float64Array;
  readonly slabColumns: number;
  /** From `real` to `plane`, times a factor. */
  forwardPlane(scale: number): void;
  /** From `plane`, which it overwrites, to `real`. */
  inversePlane(): void;
  transformSlab(columns: number): void;
  /** Hands the kernel on to the next transform. */
  release(): void;
}

interface Exports {
  readonly memory: WebAssembly.Memory;
  readonly BATCH: { readonly value: number };
  readonly transformColumns: (...lengthRootsTableColumnsScratch: number[]) => void;
  readonly forwardRows: (...lengthRootsRealSpectrumPairsScaleScratch: number[]) => void;
  readonly inverseRows: (...lengthRootsRealSpectrumPairsScratch: number[]) => void;
}

interface Kernel {
  readonly exports: Exports;
  transformOtherLength?: ((length: number, column: number, pitch: number) => void) | undefined;
}

const PAGE = 2 ** 16;
const CACHE_LINE = 64;
/** Complex numbers in a slab: 256 kB, which stays in the second-level cache. */
const SLAB = 2 ** 14;
/** A kernel that has grown beyond this many bytes is dropped after use, to give them back. */
const KEPT_MEMORY = 2 ** 22;

let compiled: WebAssembly.Module | undefined;
let idle: Kernel | undefined;

/** @param planOtherLength - Is asked once for each length with a prime factor above 7. */
export function openFft(
  shape: Vector3,
  sign: Sign,
  planOtherLength: (length: number, sign: Sign) => LineTransform,
): FftWorkspace {
  // Taken, not shared: a progress callback may start another transform.
  const kernel = idle ?? instantiate();
  idle = undefined;
  const { memory, BATCH, transformColumns, forwardRows, inverseRows } = kernel.exports;
  const [nx, ny, nz] = shape;
  const terms = Math.floor(nx / 2) + 1;
  const pairs = Math.ceil(ny / 2);
  // An odd count of batches keeps the slab's rows from competing for the same cache lines.
  const slabColumns = BATCH.value * (Math.floor(SLAB / nz / BATCH.value) | 1);

  let end = 1024; // past the kernel's constants
  const reserve = (doubles: number) => {
    const start = end;
    end += CACHE_LINE * Math.ceil((8 * doubles) / CACHE_LINE);
    return start;
  };
  const roots = shape.map((length) => reserve(4 * length));
  const scratch = reserve(3 * 2 * BATCH.value * Math.max(...shape));
  const real = reserve(2 * pairs * nx);
  const plane = reserve(2 * pairs * 2 * terms);
  const slab = reserve(nz * 2 * slabColumns);
  grow(memory, end, shape);

  const heap = new Float64Array(memory.buffer);
  const view = (address: number, doubles: number) => heap.subarray(address / 8, address / 8 + doubles);
  shape.forEach((length, axis) => {
    fillRoots(view(roots[axis], 4 * length), sign);
  });
  // Rows go in pairs, so an odd one out is given a partner of zeros.
  view(real, 2 * pairs * nx).fill(0, ny * nx);
  view(plane, 2 * pairs * 2 * terms).fill(0, ny * 2 * terms);

  const plans: Partial<Record<number, LineTransform>> = {};
  kernel.transformOtherLength = (length, column, pitch) => {
    (plans[length] ??= planOtherLength(length, sign))(heap, column / 8, pitch / 8);
  };
  return {
    real: view(real, ny * nx),
    plane: view(plane, ny * 2 * terms),
    slab: view(slab, nz * 2 * slabColumns),
    slabColumns,
    forwardPlane(scale) {
      forwardRows(nx, roots[0], real, plane, pairs, scale, scratch);
      transformColumns(ny, roots[1], plane, terms, scratch);
    },
    inversePlane() {
      transformColumns(ny, roots[1], plane, terms, scratch);
      inverseRows(nx, roots[0], real, plane, pairs, scratch);
    },
    transformSlab(columns) {
      transformColumns(nz, roots[2], slab, columns, scratch);
    },
    release() {
      kernel.transformOtherLength = undefined;
      if (heap.byteLength <= KEPT_MEMORY) idle = kernel;
    },
  };
}

function instantiate(): Kernel {
  const transformOtherLength = (length: number, column: number, pitch: number) => {
    kernel.transformOtherLength?.(length, column, pitch);
  };
  const { exports } = new WebAssembly.Instance((compiled ??= compileKernel(binary)), {
    columns: { transformOtherLength },
  });
  const kernel: Kernel = { exports: exports as unknown as Exports };
  return kernel;
}

function grow(memory: WebAssembly.Memory, bytes: number, shape: Vector3): void {
  const refuse = () =>
    new BravaisError("too-large", `one plane of a ${shape.join("×")} grid is too large for the FFT`);
  // Addresses cross into JavaScript as signed 32-bit numbers.
  if (bytes >= 2 ** 31) throw refuse();
  try {
    const missing = bytes - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
  } catch {
    throw refuse();
  }
}

/** exp(±2πi k/n) for every k, each as (cos, cos, −sin, sin). */
function fillRoots(table: Float64Array, sign: Sign): void {
  for (let at = 0; at < table.length; at += 4) {
    const angle = (sign * 2 * Math.PI * at) / table.length;
    table[at] = table[at + 1] = Math.cos(angle);
    table[at + 3] = Math.sin(angle);
    table[at + 2] = -table[at + 3];
  }
}
