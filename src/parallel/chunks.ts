import { toBytes, type OpenStream } from "../formats/text/input.ts";

/** A stream's bytes in runs of any length, with the means to put some back. */
export class Chunks {
  /** How far the stream has been read, in bytes. */
  position = 0;
  readonly #source: AsyncGenerator<Uint8Array, void>;
  /** The next to be read is last. */
  readonly #ahead: Uint8Array[] = [];

  constructor({ chunks }: OpenStream) {
    this.#source = (async function* () {
      for await (const chunk of chunks) yield toBytes(chunk);
    })();
  }

  /** At most `length` bytes, which are valid until the next call; nothing at the end. */
  async take(length: number): Promise<Uint8Array | undefined> {
    const chunk = this.#ahead.pop() ?? (await this.#source.next()).value;
    if (!chunk) return undefined;
    this.position += chunk.length;
    this.putBack(chunk.subarray(length));
    return chunk.subarray(0, length);
  }

  /** Returns the part of the buffer that there were bytes for. */
  async fill(buffer: Uint8Array): Promise<Uint8Array> {
    let filled = 0;
    for (let run; filled < buffer.length && (run = await this.take(buffer.length - filled));) {
      buffer.set(run, filled);
      filled += run.length;
    }
    return buffer.subarray(0, filled);
  }

  putBack(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#ahead.push(bytes);
    this.position -= bytes.length;
  }

  async close(): Promise<void> {
    await this.#source.return();
  }
}
