import { ParseError } from "../../core/errors.ts";
import loadInflater from "../../kernels/generated/inflater.ts";
import { concatenate } from "./bytes.ts";

/** Deflate expands at most a thousandfold, so this bounds the text made in one go. */
const SLICE_BYTES = 1 << 14;

/** Input kept from earlier slices, in which a member's trailer is found once the next one opens. */
const RECENT_BYTES = 1 << 10;

/** The start of a gzip member. */
const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0];

let Gunzip: ReturnType<typeof loadInflater> | undefined;

/**
 * Unpacks gzip data of one or more members, chunk by chunk. fflate does not verify checksums, and
 * damaged data can unpack to plausible numbers, so that is done here.
 */
export class GzipStream {
  readonly #gunzip = new (Gunzip ??= loadInflater())();
  readonly #source: string | undefined;
  readonly #emit: (bytes: Uint8Array) => void;
  #unpacked: Uint8Array[] = [];
  #recent: Uint8Array = new Uint8Array(0);
  #received = 0;
  #checksum = 0;

  constructor(source: string | undefined, emit: (bytes: Uint8Array) => void) {
    this.#source = source;
    this.#emit = emit;
    this.#gunzip.ondata = (bytes) => {
      this.#checksum = crc32(bytes, this.#checksum);
      this.#unpacked.push(bytes);
    };
    this.#gunzip.onmember = (offset) => {
      this.#verifyMember(offset);
    };
  }

  push(chunk: Uint8Array): void {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      // A copy, since fflate holds on to its input and the caller may reuse the chunk.
      const slice = new Uint8Array(chunk.subarray(start, start + SLICE_BYTES));
      this.#recent = concatenate(this.#recent.subarray(-RECENT_BYTES), slice);
      this.#received += slice.length;
      this.#inflate(slice);
    }
  }

  /**
   * Returns whether the data were whole. fflate does not always notice a cut, so it is offered
   * another member: that opens right at the end of the data only if the last one was complete.
   */
  finish(): boolean {
    const starts: number[] = [];
    this.#gunzip.ondata = () => undefined;
    this.#gunzip.onmember = (offset) => void starts.push(offset);
    try {
      this.#gunzip.push(Uint8Array.from(HEADER));
    } catch {
      return false;
    }
    if (starts.at(0) !== this.#received) return false;
    this.#verifyMember(this.#received);
    return true;
  }

  #inflate(slice: Uint8Array): void {
    try {
      this.#gunzip.push(slice);
    } catch (error) {
      throw error instanceof ParseError ? error : this.#damaged();
    }
    for (const bytes of this.#unpacked.splice(0)) this.#emit(bytes);
  }

  /** A member ends with its CRC-32 and its length, four bytes each (RFC 1952). */
  #verifyMember(end: number): void {
    const trailer = this.#recent.length - (this.#received - end) - 8;
    if (
      trailer >= 0 &&
      new DataView(this.#recent.buffer).getInt32(trailer, true) !== this.#checksum
    ) {
      throw this.#damaged();
    }
    this.#checksum = 0;
  }

  #damaged(): ParseError {
    const hint = "Test it with gzip -t, and copy it again.";
    return new ParseError("the gzip data are damaged", { source: this.#source, hint });
  }
}

let crcTable: Int32Array | undefined;

/** Entry 256·k + b is the remainder of byte b followed by k zero bytes. */
function tabulateCrc(): Int32Array {
  const table = new Int32Array(4 * 256);
  for (let i = 0; i < table.length; i++) {
    let crc = i < 256 ? i : table[i - 256];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    table[i] = crc;
  }
  return table;
}

/** Continues a CRC-32 over more bytes, four at a time. */
function crc32(bytes: Uint8Array, previous: number): number {
  const table = (crcTable ??= tabulateCrc());
  let crc = ~previous;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    crc =
      table[768 + ((crc ^ bytes[i]) & 0xff)] ^
      table[512 + (((crc >>> 8) ^ bytes[i + 1]) & 0xff)] ^
      table[256 + (((crc >>> 16) ^ bytes[i + 2]) & 0xff)] ^
      table[(crc >>> 24) ^ bytes[i + 3]];
  }
  for (; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xff];
  return ~crc;
}
