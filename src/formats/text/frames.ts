// What the readers of files with many frames share.

import { ParseError } from "../../core/errors.ts";
import { parseInSteps } from "./drive.ts";
import type { FileStream, ReadOptions } from "./input.ts";
import type { Reading, Scanner } from "./scanner.ts";

/** What a reader accepts that can make use of the start of a file. */
export interface RecoverOptions extends ReadOptions {
  /** Whether a cut-off file gives what is complete, with a warning (the default), or throws. */
  readonly recover?: boolean | undefined;
}

/** What a reader that gives frames one by one accepts. */
export interface FrameIteratorOptions extends RecoverOptions {
  /** Called after the last frame with each warning, such as that the file is cut off. */
  readonly onWarning?: ((warning: string) => void) | undefined;
}

/** Runs `readFrame` until it finds no more, and turns a cut after the first frame into a warning. */
export function* readFrames(
  scanner: Scanner,
  readFrame: () => Reading<boolean>,
  { recover = true }: RecoverOptions,
  warnings: Set<string>,
): Reading<void> {
  let count = 0;
  try {
    while (yield* readFrame()) count++;
  } catch (error) {
    if (!(recover && count > 0 && error instanceof ParseError && error.code === "truncated")) {
      throw error;
    }
    warnings.add(`the file is cut off in frame ${count + 1}, which was left out`);
    return;
  }
  if (!scanner.cutOff) return;
  if (!recover) throw scanner.error("the gzip data end early", { code: "truncated" });
  warnings.add(`the file is cut off after frame ${count}`);
}

/**
 * Gives what a parser emits as it goes, and then passes on the warnings that it returns. Leaving the
 * loop closes the stream.
 */
export async function* iterateFrames<T>(
  parser: (scanner: Scanner, emit: (frame: T) => void) => Reading<Iterable<string>>,
  stream: FileStream,
  options: FrameIteratorOptions,
): AsyncGenerator<T, void, undefined> {
  const ready: T[] = [];
  const pass: AsyncGenerator<undefined, Iterable<string>> = parseInSteps(
    (scanner) => parser(scanner, (frame) => ready.push(frame)),
    stream,
    { ...options, acceptsCutOff: true },
  );
  try {
    for (;;) {
      const advance = pass.next();
      await advance.catch(() => undefined); // the frames before an error come first
      yield* ready.splice(0);
      const { done, value } = await advance;
      if (!done) continue;
      for (const warning of value) options.onWarning?.(warning);
      return;
    }
  } finally {
    await pass.return([]);
  }
}
