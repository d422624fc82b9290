import { hasText } from "../text/bytes.ts";

/** A collection's signature, version and reserved bytes. Its size follows. */
const SIGNATURE = "GCOL\x01\0\0\0";

/** Of a collection and of each object in it; both have a size at byte 8. */
const HEADER_BYTES = 16;

/**
 * Whether the objects of the global heap, which holds variable-length strings, fill their
 * collections. If a size is damaged, HDF5 can walk on the spot for ever.
 * @see HDF5 File Format Specification, "Global Heap".
 */
export function hasSoundHeap(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const next = (from: number) => bytes.indexOf(SIGNATURE.charCodeAt(0), from);
  for (let start = next(0); start >= 0; start = next(start + 1)) {
    if (!hasText(bytes, start, SIGNATURE) || start + HEADER_BYTES > bytes.length) continue;
    const end = Math.min(start + view.getUint32(start + 8, true), bytes.length);
    for (let at = start + HEADER_BYTES; at + HEADER_BYTES <= end;) {
      const size = view.getUint32(at + 8, true);
      // Object 0 is the free space, whose size includes its header.
      const length = view.getUint16(at, true) === 0 ? size : HEADER_BYTES + 8 * Math.ceil(size / 8);
      if (length === 0 || (at += length) > end) return false;
    }
  }
  return true;
}
