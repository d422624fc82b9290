import { realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { BravaisError, formatOfName } from "../../index.ts";
import { Folder } from "../folder.ts";
import { refuse } from "../options.ts";
import { SETTINGS_FILE } from "../settings.ts";
import { describeError, printWarnings } from "../terminal.ts";

export interface ShownFile {
  /** As the page names it. */
  readonly path: string;
  readonly size: number;
  /** On disk. */
  readonly location: string;
}

function isOfUse(name: string): boolean {
  const format = formatOfName(name);
  return format === "json" ? name === SETTINGS_FILE : format !== undefined;
}

function isWithin(root: string, path: string): boolean {
  const way = relative(root, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** @param root - A link that leads out of it was not asked for, and is left out with a warning. */
function filesBelow(
  folder: string,
  path: string,
  root: string,
  above: readonly string[],
): ShownFile[] {
  if (above.includes(folder)) return []; // a link back up the tree
  return new Folder(folder).paths.flatMap((entry) => {
    const name = basename(entry);
    try {
      const stats = statSync(entry, { throwIfNoEntry: false });
      if (!stats?.isDirectory() && !(stats?.isFile() && stats.size > 0 && isOfUse(name))) return [];
      const location = realpathSync(entry);
      if (!isWithin(root, location)) {
        printWarnings([`${path}/${name} is a link that leaves the folder, and is not shown`]);
        return [];
      }
      return stats.isFile()
        ? { path: `${path}/${name}`, size: stats.size, location }
        : filesBelow(location, `${path}/${name}`, root, [...above, folder]);
    } catch (error) {
      printWarnings([`not shown: ${describeError(error)}`]);
      return [];
    }
  });
}

/** The files that are named, and in the folders that are named those that a calculation has. */
export function filesToShow(inputs: readonly string[]): ShownFile[] {
  const unique = [...new Map(inputs.map((input) => [resolve(input), input]))];
  const names = unique.map(([absolute]) => basename(absolute));
  return unique.flatMap(([absolute, input], n) => {
    const stats = statSync(input);
    const location = realpathSync(input);
    let path = names[n] || "root";
    // Namesakes, as of a/OUTCAR and b/OUTCAR, are told apart by as many folders as it takes.
    if (names.indexOf(names[n]) !== names.lastIndexOf(names[n])) {
      let common = dirname(absolute);
      while (common !== dirname(common) && !unique.every(([other]) => isWithin(common, other)))
        common = dirname(common);
      path = relative(dirname(common), absolute).replaceAll(sep, "/");
    }
    if (stats.isFile()) return { path, size: stats.size, location };
    if (!stats.isDirectory()) refuse(`${input} is neither a file nor a folder`);
    const files = filesBelow(location, path, location, []);
    if (files.length === 0)
      throw new BravaisError("missing-data", `${input}: this folder has no calculation`);
    return files;
  });
}
