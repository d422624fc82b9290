import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { BravaisError } from "../index.ts";
import { RUN_FILES } from "./runs.ts";

/** The files of one folder, found in any letter case and with or without `.gz`. */
export class Folder {
  readonly path: string;
  readonly #entries: readonly string[];

  constructor(path: string) {
    this.path = path;
    this.#entries = readdirSync(path)
      .filter((name) => !name.startsWith("."))
      .sort();
  }

  /** The path of the first of these files that exists. VASP leaves empty ones, which do not count. */
  find(...names: string[]): string | undefined {
    const spellings = names
      .flatMap((name) => [name, `${name}.gz`])
      .flatMap((name) => [
        ...this.#entries.filter((entry) => entry === name),
        ...this.#entries.filter((entry) => entry.toLowerCase() === name.toLowerCase()),
      ]);
    return spellings.map((name) => join(this.path, name)).find(hasContent);
  }

  get files(): string[] {
    return this.#entries.map((name) => join(this.path, name)).filter(hasContent);
  }

  /** The paths of all that is in it, whatever its kind or size. */
  get paths(): string[] {
    return this.#entries
      .filter((name) => name !== "node_modules")
      .map((name) => join(this.path, name));
  }

  get subfolders(): Folder[] {
    return this.paths.filter(isFolder).map((path) => new Folder(path));
  }
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function hasContent(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && stats.isFile() && stats.size > 0;
}

/** The results that mark a folder as a calculation. */
const RESULT_FILES = [...RUN_FILES, "CHGCAR", "LOCPOT", "ELFCAR", "PARCHG"];

const isResultFile = (path: string) =>
  RESULT_FILES.some(
    (name) => name.toLowerCase() === basename(path).toLowerCase().replace(/\.gz$/, ""),
  );

/**
 * The folder itself if it has results. Otherwise those below it, after itself if it has a structure.
 * @param onBroken - Is given the folders that cannot be read, which then do not end the search, and
 *   those that have nothing but empty results.
 */
export function findCalculations(
  folder: Folder,
  seen = new Set<string>(),
  onBroken?: (path: string) => void,
): Folder[] {
  const real = realpathSync(folder.path);
  if (seen.has(real)) return []; // a link back up the tree
  seen.add(real);
  if (folder.find(...RESULT_FILES)) return [folder];
  const below = folder.paths.flatMap((path) => {
    try {
      return isFolder(path) ? findCalculations(new Folder(path), seen, onBroken) : [];
    } catch (error) {
      if (!onBroken) throw error;
      onBroken(path);
      return [];
    }
  });
  if (folder.find("CONTCAR", "POSCAR")) return [folder, ...below];
  if (onBroken && folder.paths.some(isResultFile)) onBroken(folder.path);
  return below;
}

/** The path itself, or for a folder the first of the named files that it holds. */
export function fileIn(path: string, ...names: string[]): string {
  const file = isFolder(path) ? new Folder(path).find(...names) : path;
  if (file) return file;
  throw new BravaisError("missing-data", `${path}: this folder has no ${names.join(" or ")}`);
}
