// What the readers accept, and how it is cut into chunks.

import { BravaisError } from "../../core/errors.ts";
import type { TaskOptions } from "../../core/progress.ts";
import { encodeText } from "./bytes.ts";

/** A whole file's content, never its path. Bytes may be gzipped. */
export type FileContent = Uint8Array | ArrayBuffer | string;

/**
 * A file's content in pieces: a `Blob` or `File`, a `ReadableStream`, a Node.js stream or any other
 * iterable of chunks. The reader is done with a chunk before it asks for the next.
 */
export type FileStream =
  | Blob
  | ReadableStream<Uint8Array>
  | AsyncIterable<FileContent>
  | Iterable<FileContent>
  | FileContent;

/** What every reader accepts. */
export interface ReadOptions extends TaskOptions {
  /** The file's name, for error messages. A `File` gives its own. */
  readonly name?: string | undefined;
}

/** These tests also hold for values from another realm, such as a frame or a test sandbox. */
function isContent(value: unknown): value is FileContent {
  const tag = Object.prototype.toString.call(value);
  return typeof value === "string" || ArrayBuffer.isView(value) || tag === "[object ArrayBuffer]";
}

export function toBytes(content: FileContent): Uint8Array {
  if (!isContent(content)) {
    throw new BravaisError("invalid-argument", "expected a file's content, as bytes or a string");
  }
  if (typeof content === "string") return encodeText(content);
  if (!ArrayBuffer.isView(content)) return new Uint8Array(content);
  // A plain view: the methods of Node's Buffer are slower, and its `slice` does not copy.
  return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
}

/** A stream with what it tells about itself. */
export interface OpenStream {
  readonly chunks: AsyncIterable<FileContent> | Iterable<FileContent>;
  readonly size?: number;
  readonly name?: string | undefined;
}

export function openStream(stream: FileStream): OpenStream {
  if (isContent(stream)) {
    const bytes = toBytes(stream);
    return { chunks: [bytes], size: bytes.length };
  }
  if (Object(stream) === stream) {
    if ("stream" in stream) {
      const { name } = stream as Partial<File>;
      return { chunks: readChunks(stream.stream()), size: stream.size, name };
    }
    if ("getReader" in stream) return { chunks: readChunks(stream) };
    if (Symbol.asyncIterator in stream || Symbol.iterator in stream) return { chunks: stream };
  }
  throw new BravaisError("invalid-argument", "expected a Blob, a stream or an iterable of bytes");
}

/** Not every browser can iterate over a `ReadableStream`. */
async function* readChunks(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined); // a stream that failed has already said so
  }
}
