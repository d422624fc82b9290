import {
  closeSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { wasRead } from "./files.ts";
import { refuse } from "./options.ts";
import { describeError } from "./terminal.ts";

/** In place of a path, for standard output. */
export const STANDARD_OUTPUT = "-";

let guard: ((path: string) => void) | undefined;

/** How a batch has each path checked before it is written. */
export function guardOutputs(check: typeof guard): void {
  guard = check;
}

/** Files that nobody asked for are then not written: all calculations share the working folder. */
export const isInBatch = () => guard !== undefined;

/** Where a result goes if no file is named: a figure or JSON takes its place. */
export function defaultOutput({ plot, json }: { plot?: unknown; json?: boolean }) {
  return plot || json ? undefined : STANDARD_OUTPUT;
}

/**
 * Refuses now what {@link writeOutput} would refuse only after a long calculation.
 * @param folder - One that will be made before then.
 */
export function checkWritable(paths: readonly (string | undefined)[], folder?: string): void {
  for (const path of paths) {
    if (path === undefined || path === STANDARD_OUTPUT) continue;
    guard?.(path);
    if (wasRead(path)) refuse(`${path} is an input; name another file to write`);
    const isToBeMade = folder !== undefined && resolve(folder) === resolve(dirname(path));
    if (!isToBeMade) statSync(dirname(path));
  }
}

/**
 * Writes a file whole or not at all, gzipped if its name ends in `.gz`, and never over one that the
 * command has read. Content in chunks need not fit in memory.
 */
export function writeOutput(path: string, content: string | Uint8Array | Iterable<Uint8Array>) {
  const chunks = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  if (path === STANDARD_OUTPUT) {
    for (const chunk of chunks) process.stdout.write(chunk.slice());
    return;
  }
  guard?.(path);
  if (wasRead(path)) {
    refuse(`${path} is an input; name another file to write`);
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, and a link must stay one.
  const target = existing?.isFile() ? realpathSync(path) : path;
  const replaces = existing?.isFile() ?? true;
  const draft = replaces ? join(dirname(target), `.${basename(target)}.${process.pid}.tmp`) : path;
  let file: number | undefined;
  try {
    file = openSync(draft, replaces ? "wx" : "w", existing?.mode);
    for (const chunk of chunks) writeFileSync(file, /\.gz$/i.test(path) ? gzipSync(chunk) : chunk);
    if (!replaces) return;
    fsyncSync(file);
    renameSync(draft, target);
  } catch (error) {
    if (replaces && file !== undefined) rmSync(draft, { force: true });
    throw new Error(describeError(error).replace(draft, path), { cause: error });
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
