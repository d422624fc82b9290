import { dirname, relative, resolve, sep } from "node:path";
import { refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, defaultOutput } from "../output.ts";

export interface OutputOptions extends JsonOption {
  readonly output?: string;
}

/** Where a converted file goes; nowhere if only JSON is asked for. */
export function destination(options: OutputOptions, ending = ""): string | undefined {
  if (options.json && options.output === STANDARD_OUTPUT)
    refuse("--json and -o - cannot share standard output");
  const name = options.output ?? defaultOutput(options);
  return name === undefined ? name : withEnding(name, ending);
}

/** Gives an output's name an ending that it lacks, before any `.gz`. */
export function withEnding(path: string, ending: string): string {
  const stem = path.replace(/\.gz$/i, "");
  const hasIt = stem.toLowerCase().endsWith(ending);
  return hasIt || path === STANDARD_OUTPUT ? path : stem + ending + path.slice(stem.length);
}

/** Each path from the folder that holds them all, so that one file goes by its name alone. */
export function shortNames(paths: readonly string[]): string[] {
  let shared = resolve(dirname(paths[0]));
  const leaves = (path: string) => relative(shared, path).split(sep)[0] === "..";
  while (paths.some(leaves)) shared = dirname(shared);
  return paths.map((path) => relative(shared, path));
}
