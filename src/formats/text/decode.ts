// From a file as it was saved to plain text: no gzip, no byte-order mark, no UTF-16, and a line
// feed at the end of each line.

import { ParseError } from "../../core/errors.ts";
import { CARRIAGE_RETURN, LINE_FEED, concatenate, encodeText, hasText } from "./bytes.ts";
import { GzipStream } from "./gunzip.ts";

type Emit = (bytes: Uint8Array) => void;

/** One step of decoding. */
export interface Stage {
  push(chunk: Uint8Array): void;
  /** Returns false if the input is known to have been cut off. */
  finish(): boolean;
}

export interface Decoder extends Stage {
  /** Whether only the end of the input shows that what came before was right. */
  readonly hasChecksum: boolean;
}

/** The start of a file from which its encoding is told, the same however it comes in chunks. */
const HEAD_BYTES = 512;

const UNPACK = "Unpack it first; gzip alone is read as it is.";

/** Files that people pass by mistake: how they begin, what they are and what to do. */
const OTHER_FILES = [
  [/^\xfd7zXZ/, "compressed with xz", UNPACK],
  [/^BZh\d1AY/, "compressed with bzip2", UNPACK],
  [/^\(\xb5\/\xfd/, "compressed with zstd", UNPACK],
  [/^PK(?![\t\n\r])\p{Cc}{2}/u, "a zip archive", UNPACK],
  [/^(.\x8b|\p{Cc}.)[\b]/su, "gzip data with a damaged header", undefined],
  [/^\x89HDF/, "an HDF5 file, not text", undefined],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data", "Run git lfs pull."],
] as const;

/** Decodes chunks of any size and passes the text to `emit`, which must not keep the bytes. */
export function createDecoder(source: string | undefined, emit: Emit): Decoder {
  const text = afterHead((head) => textStage(head, source, emit));
  const decoder: Stage & { hasChecksum: boolean } = {
    hasChecksum: false,
    ...afterHead((head) => {
      decoder.hasChecksum = hasText(head, 0, "\x1f\x8b");
      return decoder.hasChecksum ? chain(text, (next) => new GzipStream(source, next)) : text;
    }),
  };
  return decoder;
}

function textStage(head: Uint8Array, source: string | undefined, emit: Emit): Stage {
  const opening = String.fromCharCode(...head.subarray(0, 32));
  for (const [pattern, what, hint] of OTHER_FILES) {
    if (pattern.test(opening)) throw new ParseError(`this is ${what}`, { source, hint });
  }
  const lines = afterHead((start) => lineStage(start, emit));
  const encoding = utf16Encoding(head);
  if (encoding === undefined) return lines;
  const decoder = new TextDecoder(encoding);
  return chain(lines, (next) =>
    passing((chunk) => {
      next(encodeText(decoder.decode(chunk, { stream: true })));
    }),
  );
}

/** By the byte-order mark, or else by the zero in every other byte of ASCII text. */
function utf16Encoding(head: Uint8Array): string | undefined {
  const zeros = (first: number) =>
    head[first] === 0 && head[first + 2] === 0 && head[1 - first] > 0;
  if (hasText(head, 0, "\xff\xfe") || zeros(1)) return "utf-16le";
  if (hasText(head, 0, "\xfe\xff") || zeros(0)) return "utf-16be";
  return undefined;
}

/** Drops a UTF-8 byte-order mark, and turns the line ends of classic Mac OS into line feeds. */
function lineStage(head: Uint8Array, emit: Emit): Stage {
  let skipped = hasText(head, 0, "\xef\xbb\xbf") ? 3 : 0;
  const returnsOnly = head.subarray(0, -1).includes(CARRIAGE_RETURN) && !head.includes(LINE_FEED);
  return passing((chunk) => {
    const text = chunk.subarray(skipped);
    skipped = 0;
    emit(returnsOnly ? text.map((byte) => (byte === CARRIAGE_RETURN ? LINE_FEED : byte)) : text);
  });
}

function passing(push: Emit): Stage {
  return { push, finish: () => true };
}

/** A stage whose output goes to `second`. */
function chain(second: Stage, createFirst: (next: Emit) => Stage): Stage {
  const first = createFirst((bytes) => {
    second.push(bytes);
  });
  return {
    push(chunk) {
      first.push(chunk);
    },
    finish: () => [first.finish(), second.finish()].every(Boolean),
  };
}

/** Holds input back until the head is in, and then has `choose` make the stage that takes it all. */
function afterHead(choose: (head: Uint8Array) => Stage): Stage {
  let held: Uint8Array = new Uint8Array(0);
  let stage: Stage | undefined;
  const start = (bytes: Uint8Array) => {
    stage = choose(bytes.subarray(0, HEAD_BYTES));
    stage.push(bytes);
    return stage;
  };
  return {
    push(chunk) {
      if (stage !== undefined) stage.push(chunk);
      else if (held.length === 0 && chunk.length >= HEAD_BYTES) start(chunk);
      else if ((held = concatenate(held, chunk)).length >= HEAD_BYTES) start(held);
    },
    finish: () => (stage ?? start(held)).finish(),
  };
}
