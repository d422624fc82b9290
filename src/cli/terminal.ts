import type { Progress } from "../index.ts";

/** Titles and names come from files, and must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ");
}

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${printable(lines.join("\n"))}\n`);
}

/** Typed arrays become lists, and NaN becomes null. */
export function jsonText(value: unknown): string {
  const plain = (_: string, item: unknown) =>
    item instanceof Float64Array ? Array.from(item) : item;
  return `${JSON.stringify(value, plain, 2)}\n`;
}

export function printJson(value: unknown): void {
  process.stdout.write(jsonText(value));
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
}

const SYSTEM_ERRORS: Readonly<Partial<Record<string, string>>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "this is a folder, not a file",
};

export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code = "", path } = error as NodeJS.ErrnoException;
  const cause = SYSTEM_ERRORS[code];
  return cause && path ? `${path}: ${cause}` : error.message;
}

/** Prints the message alone, and makes the process fail when it ends. */
export function printError(error: unknown): void {
  process.stderr.write(`error: ${printable(describeError(error))}\n`);
  process.exitCode = 1;
}

const BAR_WIDTH = 24;
const REDRAW_MS = 80;
const CLEAR_LINE = "\r\x1b[K";

/** Runs a task under a progress bar, if standard error is a terminal. */
export async function withProgress<T>(
  label: string,
  task: (onProgress: ((progress: Progress) => void) | undefined) => T | Promise<T>,
): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY) return task(undefined);
  let drawn = -Infinity;
  try {
    return await task(({ done, total }) => {
      if (!total || performance.now() - drawn < REDRAW_MS) return;
      drawn = performance.now();
      const bar = "█".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
      const line = `${bar} ${((100 * done) / total).toFixed(0).padStart(3)} % ${printable(label)}`;
      stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
    });
  } finally {
    stderr.write(CLEAR_LINE);
  }
}
