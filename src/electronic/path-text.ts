import { ParseError } from "../core/errors.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";

/** A point at which a path begins, turns or ends. */
export interface PathCorner {
  readonly point: Vector3;
  readonly label?: string | undefined;
}

/** Reads rows of `k1 k2 k3 [!] label`, in runs that blank lines or `|` set apart. */
export function parsePatches(text: string): PathCorner[][] {
  const patches: PathCorner[][] = [[]];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const row = line.trim();
    if (row === "" || row === "|") patches.push([]);
    else if (!/^[#!]/.test(row)) patches[patches.length - 1].push(parseCorner(row, index + 1));
  });
  return patches.filter((patch) => patch.length > 0).flatMap(splitPairs);
}

function parseCorner(row: string, line: number): PathCorner {
  const [k1 = "", k2 = "", k3 = "", ...rest] = row.split(/[\s!#]+/);
  const point = vectorFrom((axis) => parseFraction([k1, k2, k3][axis]));
  if (point.every(Number.isFinite)) return { point, label: rest.find((word) => isNaN(+word)) };
  throw new ParseError(`expected three coordinates and a label, found ${JSON.stringify(row)}`, {
    line,
    hint: "Write rows such as 1/2 0 0.5 X. A whole KPOINTS file is read by parseKpoints.",
  });
}

function parseFraction(word: string): number {
  const [numerator, denominator = "1", ...excess] = word.split("/");
  return numerator === "" || excess.length > 0 ? NaN : Number(numerator) / Number(denominator);
}

/** Line mode needs no blank lines between its pairs, but shows by listing a corner twice. */
function splitPairs(patch: PathCorner[]): PathCorner[][] {
  const repeats = (n: number) => patch[n].point.every((x, axis) => x === patch[n - 1].point[axis]);
  const isPaired =
    patch.length % 2 === 0 && patch.some((_, n) => n > 0 && n % 2 === 0 && repeats(n));
  if (!isPaired) return [patch];
  return Array.from({ length: patch.length / 2 }, (_, n) => patch.slice(2 * n, 2 * n + 2));
}
