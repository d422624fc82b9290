import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { normalize, relative, resolve } from "node:path";
import { parseFile } from "../files.ts";
import { Folder, findCalculations } from "../folder.ts";
import type { Calculation } from "./rows.ts";

/** The calculations in or below a folder. Anything else stands for itself, and the command judges it. */
export function search(path: string): string[] {
  const broken: string[] = [];
  try {
    if (!statSync(path).isDirectory()) return [path];
    const found = findCalculations(new Folder(path), new Set(), (below) => broken.push(below));
    const paths = [...found.map((folder) => folder.path), ...broken];
    return paths.length > 0 ? paths : [path];
  } catch {
    return [path];
  }
}

/** One path to a line, or with NUL between them as `find -print0` writes. `-` is standard input. */
export function readList(file: string): string[] {
  const bytes = file === "-" ? readFileSync(0) : parseFile(file, (content) => content);
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes);
  return text.split(text.includes("\0") ? "\0" : /\r\n?|\n/).filter((path) => path.trim() !== "");
}

export const realPath = (path: string) =>
  existsSync(path) ? realpathSync.native(path) : resolve(path);

/** By the characters' codes, so that no locale changes it, but with run-9 before run-10. */
export function inPathOrder<T extends Calculation>(items: readonly T[]): T[] {
  const keyOf = (path: string) => path.replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  const compare = (a: string, b: string) => Number(a > b) - Number(a < b);
  return items
    .map((item) => ({ item, key: keyOf(item.path) }))
    .sort((a, b) => compare(a.key, b.key) || compare(a.item.path, b.item.path))
    .map(({ item }) => item);
}

/** Without `./` before it or `/` after it. After a link, `..` is not the way back, and must stay. */
const tidy = (path: string) =>
  path.includes("..") ? path : normalize(path).replace(/(?<=.)\/$/, "");

/** Each once, however often and by whichever link it is named. */
export function identify(paths: readonly string[], resultsFolder: string): Calculation[] {
  const base = realPath(resultsFolder);
  const calculations = new Map<string, Calculation>();
  for (const path of paths) {
    const id = relative(base, realPath(path));
    if (!calculations.has(id)) calculations.set(id, { path: tidy(path), id });
  }
  return inPathOrder([...calculations.values()]);
}
