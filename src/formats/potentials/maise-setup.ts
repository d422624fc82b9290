// MAISE's `setup`: a flag in the first four columns, its value, and a comment.

import { isWhitespace } from "../text/bytes.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import { unexpected } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import { wordsOf } from "./words.ts";

// prettier-ignore
const NUMERIC_FLAGS = [
  "JOBT", "NDIM", "NPAR", "UREP", "FRAC", "MITR", "ETOL", "RLXT", "PGPA", "MINT", "COUT", "DISP",
  "MDTP", "TMIN", "TMAX", "TSTP", "DELT", "NSTP", "CPLT", "CPLP", "ICMP", "MOVI", "SEED",
] as const;

/** The flags of MAISE's simulations that a file gives, in MAISE's units. */
export type MaiseSetup = Readonly<
  Partial<Record<(typeof NUMERIC_FLAGS)[number], number>> & { WDIR?: string }
>;

/**
 * Reads the flags that relaxation, dynamics and phonons use. As in MAISE, the last line of a flag
 * counts, and an indented line does not. Lower case counts only in a file with no flag in capitals.
 * @example parseMaiseSetup("JOBT 20  relaxation\nNDIM 3").JOBT // 20
 */
export function parseMaiseSetup(content: FileContent, options: ReadOptions = {}): MaiseSetup {
  return parseWhole(scanSetup, content, options);
}

function* scanSetup(scanner: Scanner): Reading<MaiseSetup> {
  const lines: Line[] = [];
  while (yield* scanner.require()) {
    const isIndented = isWhitespace(scanner.bytes[scanner.position]);
    const line = yield* scanner.readLine();
    if (line && !isIndented) lines.push(line);
  }
  const flags = `^(${NUMERIC_FLAGS.join("|")}|WDIR)(?![a-zA-Z])\\s*`;
  const pattern = [new RegExp(flags), new RegExp(flags, "i")].find((candidate) =>
    lines.some(({ text }) => candidate.test(text)),
  );
  if (!pattern) throw scanner.error("there is no flag of MAISE, such as JOBT", { line: 0 });
  const setup: Record<string, number | string> = {};
  for (const line of lines) {
    const flag = pattern.exec(line.text)?.[1].toUpperCase();
    if (flag === undefined) continue;
    const text = line.text.replace(pattern, "");
    const value =
      flag === "WDIR"
        ? text.split(/\s/, 1)[0]
        : wordsOf({ ...line, text, rest: flag }).at(0)?.value;
    if (value === undefined || value === "" || (typeof value === "number" && !isFinite(value)))
      throw unexpected(scanner, line, `the value of ${flag}`);
    setup[flag] = value;
  }
  return setup;
}
