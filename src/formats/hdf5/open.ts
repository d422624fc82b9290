// The life of a file inside h5wasm, whatever is read from it.

import { BravaisError, ParseError, type ParseErrorDetails } from "../../core/errors.ts";
import type { FileStream, ReadOptions } from "../text/input.ts";
import { CUT_OFF_HINT } from "../text/number-block.ts";
import { Hdf5File, type Guard } from "./file.ts";
import { loadFile } from "./load.ts";

/** What we use of Emscripten's file system in memory. */
interface MemoryFiles {
  writeFile(path: string, bytes: Uint8Array, options: { canOwn: boolean }): void;
  readFile(path: string, options: { encoding: "utf8" }): string;
  truncate(path: string, length: number): void;
  unlink(path: string): void;
  open(path: string, flags: string): Descriptor;
  getStream(descriptor: number): Descriptor;
  close(descriptor: Descriptor): void;
}

interface Descriptor {
  readonly position: number;
}

// A file is opened, read and closed without a pause, so two reads never meet at these names.
const DATA_PATH = "/bravais.h5";
const LOG_PATH = "/bravais.log";
const STANDARD_ERROR = 2;

/** What HDF5 reports, and what that means. */
const FAILURES: readonly (readonly [RegExp, string, ParseErrorDetails])[] = [
  [/truncated file/, "the file ends early", { code: "truncated", hint: CUT_OFF_HINT }],
  [
    /signature not found/,
    "this is not an HDF5 file",
    { hint: "Of compressed files, gzip alone is read as it is." },
  ],
  [
    /already open for/,
    "the file is marked as open for writing",
    { hint: "If the job is no longer running, clear the mark with h5clear -s." },
  ],
  [/filter.*not registered/, "the file needs a filter that HDF5 lacks", { code: "unsupported" }],
  [/allocation of \d+ bytes/, "a dataset does not fit in memory", { code: "too-large" }],
];

/** Opens a file, perhaps gzipped, for as long as `interpret` runs. Nothing is left behind. */
export async function withHdf5File<T>(
  stream: FileStream,
  options: ReadOptions,
  interpret: (file: Hdf5File) => T,
): Promise<T> {
  const { bytes, source } = await loadFile(stream, options);
  const h5wasm = await import("h5wasm");
  const files = (await h5wasm.ready).FS as unknown as MemoryFiles;
  options.signal?.throwIfAborted();

  const log = new ErrorLog(files, source);
  let root: InstanceType<typeof h5wasm.File> | undefined;
  try {
    files.writeFile(DATA_PATH, bytes, { canOwn: true }); // no copy; it is only read
    root = log.guard("its start", () => new h5wasm.File(DATA_PATH, "r"));
    return interpret(new Hdf5File(root, log.guard, { bytes, source }));
  } finally {
    try {
      root?.close();
    } catch {
      // Only after damage, whose own error is on its way.
    }
    log.close();
    files.truncate(DATA_PATH, 0); // HDF5 can keep its hold on a damaged file
    files.unlink(DATA_PATH);
  }
}

/**
 * When a read fails, h5wasm prints the reason and returns whatever its memory held. Its standard
 * error is therefore led into a file, and anything written there is a failure. Its own remedy, the
 * throwing error handler, skips HDF5's clean-up and leaks a descriptor with every error.
 */
class ErrorLog {
  readonly #files: MemoryFiles;
  readonly #source: string | undefined;
  readonly #log: Descriptor;

  constructor(files: MemoryFiles, source: string | undefined) {
    this.#files = files;
    this.#source = source;
    files.close(files.getStream(STANDARD_ERROR));
    this.#log = files.open(LOG_PATH, "w"); // takes the descriptor that has just come free
  }

  readonly guard: Guard = (place, call) => {
    let thrown = "";
    try {
      const result = call();
      if (this.#log.position === 0) return result;
    } catch (error) {
      if (error instanceof BravaisError && this.#log.position === 0) throw error;
      if (error instanceof Error) thrown = error.message;
    }
    const report = this.#files.readFile(LOG_PATH, { encoding: "utf8" }) + thrown;
    const [, cause = `the HDF5 file is damaged at ${place}`, details] =
      FAILURES.find(([pattern]) => pattern.test(report)) ?? [];
    throw new ParseError(cause, { ...details, source: this.#source });
  };

  close(): void {
    this.#files.close(this.#log);
    this.#files.unlink(LOG_PATH);
    this.#files.open("/dev/stderr", "w");
  }
}
