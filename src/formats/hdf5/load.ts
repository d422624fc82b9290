// HDF5 is read by jumping about in it, so the whole file is gathered first.

import { ParseError } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { concatenate, hasText } from "../text/bytes.ts";
import { GzipStream } from "../text/gunzip.ts";
import { openStream, toBytes, type FileStream, type ReadOptions } from "../text/input.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";

/** h5wasm addresses its files with 32 bits. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

/** No file is shorter. HDF5 tells that one is cut off only if the superblock, within these, is whole. */
const MIN_FILE_BYTES = 128;

const GZIP = "\x1f\x8b";

export interface LoadedFile {
  /** Without gzip. */
  readonly bytes: Uint8Array;
  readonly source: string | undefined;
}

export async function loadFile(stream: FileStream, options: ReadOptions): Promise<LoadedFile> {
  options.signal?.throwIfAborted();
  if (typeof stream === "string") {
    const hint = "Pass the file's bytes or a stream, not its path or its text.";
    throw new ParseError("a string cannot hold an HDF5 file", { source: options.name, hint });
  }
  const { chunks, size, name } = openStream(stream);
  const source = options.name ?? name;
  const content = new Pieces(source);
  let gzip: GzipStream | undefined;
  let head: Uint8Array | undefined = new Uint8Array(0);
  let received = 0;
  for await (const chunk of chunks) {
    let bytes = toBytes(chunk);
    checkpoint(options, (received += bytes.length), size);
    if (head) {
      head = bytes = head.length > 0 ? concatenate(head, bytes) : bytes;
      if (head.length < GZIP.length) {
        head = head.slice();
        continue;
      }
      if (hasText(head, 0, GZIP)) gzip = new GzipStream(source, content.add);
      head = undefined;
    }
    // The caller may reuse a chunk, unless it is the whole file.
    if (gzip) gzip.push(bytes);
    else content.add(bytes.length === size ? bytes : bytes.slice());
  }
  const cutOff = { code: "truncated", source, hint: CUT_OFF_HINT } as const;
  if (gzip?.finish() === false) throw new ParseError("the gzip data end early", cutOff);
  if (content.length === 0) throw new ParseError("the file is empty", cutOff);
  const bytes = content.join();
  if (bytes.length < MIN_FILE_BYTES && hasText(bytes, 0, "\x89HDF")) {
    throw new ParseError("the file ends early", cutOff);
  }
  return { bytes, source };
}

class Pieces {
  length = 0;
  readonly #pieces: Uint8Array[] = [];
  readonly #source: string | undefined;

  constructor(source: string | undefined) {
    this.#source = source;
  }

  readonly add = (piece: Uint8Array): void => {
    this.#pieces.push(piece);
    if ((this.length += piece.length) <= MAX_FILE_BYTES) return;
    const details = { code: "too-large", source: this.#source } as const;
    throw new ParseError("an HDF5 file of 2 GiB or more cannot be held in memory", details);
  };

  join(): Uint8Array {
    if (this.#pieces.length === 1) return this.#pieces[0];
    const whole = new Uint8Array(this.length);
    let at = 0;
    for (const piece of this.#pieces) {
      whole.set(piece, at);
      at += piece.length;
    }
    return whole;
  }
}
