import { BravaisError } from "../core/errors.ts";

interface ArrayKind<T> {
  new (buffer: ArrayBufferLike): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A page has shared memory only if it is cross-origin isolated. */
export function canShareMemory(): boolean {
  const { crossOriginIsolated } = globalThis as { crossOriginIsolated?: boolean };
  return typeof SharedArrayBuffer === "function" && crossOriginIsolated !== false;
}

const ballast = new WeakMap<SharedArrayBuffer, ArrayBuffer>();

/** An allocator clears a smaller buffer by writing to it, so ballast is added in lumps of this size. */
const LUMP_BYTES = 2 ** 26;

let unweighed = 0;

/**
 * A garbage collector feels no pressure from shared memory, and lets gigabytes of it pile up. It does
 * feel an ordinary buffer of that size, which takes no memory as long as nothing is written to it.
 */
function weigh(buffer: SharedArrayBuffer): SharedArrayBuffer {
  unweighed += buffer.byteLength;
  if (unweighed >= LUMP_BYTES) {
    const bytes = unweighed;
    unweighed = 0;
    ballast.set(buffer, new ArrayBuffer(bytes));
  }
  return buffer;
}

/** The same for the shared arrays among the fields of what a worker has received, and their fields. */
export function weighWithin(value: unknown, depth = 2): void {
  if (ArrayBuffer.isView(value)) {
    if (isShared(value)) weigh(value.buffer as SharedArrayBuffer);
  } else if (depth > 0 && value instanceof Object && !Array.isArray(value)) {
    for (const field of Object.values(value)) weighWithin(field, depth - 1);
  }
}

/** Zeros, on shared memory where there is some. */
export function sharedArray<T>(kind: ArrayKind<T>, length: number): T {
  const bytes = length * kind.BYTES_PER_ELEMENT;
  try {
    return new kind(
      canShareMemory() ? weigh(new SharedArrayBuffer(bytes)) : new ArrayBuffer(bytes),
    );
  } catch {
    throw new BravaisError("too-large", `this runtime cannot allocate ${bytes} bytes`);
  }
}

export function isShared({ buffer }: ArrayBufferView): boolean {
  return canShareMemory() && buffer instanceof SharedArrayBuffer;
}

/** On shared memory where there is some. */
export function sharedCopy(array: Float64Array): Float64Array {
  const copy = sharedArray(Float64Array, array.length);
  copy.set(array);
  return copy;
}

/** The values in the form that is cheapest to send. Cloning a view copies all that lies behind it. */
export function sendable(array: Float64Array): Float64Array {
  const isWhole = array.byteLength === array.buffer.byteLength;
  return isShared(array) || (isWhole && !canShareMemory()) ? array : sharedCopy(array);
}
