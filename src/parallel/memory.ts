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

/** Zeros, on shared memory where there is some. */
export function sharedArray<T>(kind: ArrayKind<T>, length: number): T {
  const bytes = length * kind.BYTES_PER_ELEMENT;
  try {
    return new kind(canShareMemory() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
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
