import { accessSync, constants, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { isInBatch, writeOutput } from "../output.ts";

/** A file's name, and what makes its content. */
export type PendingFile = readonly [name: string, content: () => string | Iterable<Uint8Array>];

export interface FileOptions {
  readonly files: boolean;
  readonly outDir?: string;
  readonly print?: readonly unknown[];
}

/** @returns The paths that were written. */
export function writeAll(
  pending: readonly PendingFile[],
  { files, outDir, print }: FileOptions,
  warnings: string[],
): string[] {
  if (!files || (isInBatch() && outDir === undefined && !print)) return [];
  // An old ACF.dat that cannot be replaced must be an error, or a script would go on to read it.
  if (outDir === undefined && !print && !isWritable(".") && !existsSync("ACF.dat")) {
    warnings.push("the current folder is read-only, so ACF.dat was not written; see --out-dir");
    return [];
  }
  if (outDir !== undefined) mkdirSync(outDir, { recursive: true });
  return pending.map(([name, content]) => {
    const path = join(outDir ?? ".", name);
    writeOutput(path, content());
    return path;
  });
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
