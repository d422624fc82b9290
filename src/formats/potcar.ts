import { elementOfLabel } from "../core/elements.ts";
import { parseWhole } from "./text/drive.ts";
import type { FileContent, ReadOptions } from "./text/input.ts";
import { continuesWith, skipBlankLines } from "./text/lines.ts";
import { CUT_OFF_HINT } from "./text/number-block.ts";
import type { Reading, Scanner } from "./text/scanner.ts";
import type { AtomType } from "./vasprun/vasprun.ts";

/** What the header of one potential in a POTCAR says. */
export interface PotcarEntry extends Omit<AtomType, "count"> {
  /** ENMAX, the recommended cutoff, in eV. */
  readonly enmax: number;
}

/**
 * Reads the headers of a POTCAR, one for each potential. The potentials are licensed, so their data
 * are passed over, and appear neither in the result nor in an error.
 * @example parsePotcar(readFileSync("POTCAR")).map(({ valence }) => valence)
 */
export function parsePotcar(content: FileContent, options: ReadOptions = {}): PotcarEntry[] {
  return parseWhole(scanPotcar, content, options);
}

/** The element in a name such as `PAW_PBE Fe_pv 02Aug2007`. */
export function symbolOfPotential(potential: string): string | undefined {
  const [family, label = family] = potential.split(" ");
  return elementOfLabel(label) ?? elementOfLabel(family);
}

function* scanPotcar(scanner: Scanner): Reading<PotcarEntry[]> {
  const entries: PotcarEntry[] = [];
  let header = new Map<string, string>();
  let start = 1;
  while (yield* skipBlankLines(scanner)) {
    if (continuesWith(scanner, "End of Dataset")) {
      entries.push(entryOf(scanner, header, start));
      header = new Map();
      start = scanner.line + 1;
    } else if (
      ["TITEL", "VRHFIN", "POMASS", "ZVAL", "ENMAX"].some((key) => continuesWith(scanner, key))
    ) {
      const text = (yield* scanner.readLine())?.text ?? "";
      for (const [, key, value] of text.matchAll(/(?:^|;)\s*(\w+)\s*=([^;]*)/g)) {
        if (header.has(key))
          throw scanner.error(`${key} comes twice with no "End of Dataset" between`, {
            line: scanner.line - 1,
          });
        header.set(key, value.trim().replace(/\s+/g, " "));
      }
      continue;
    } else header.set("", ""); // a potential has begun
    scanner.position = scanner.lineEnd;
  }
  if (entries.length === 0 && !header.has("TITEL"))
    throw scanner.error("no potential's header (TITEL) was found", { hint: "Is this a POTCAR?" });
  if (header.size > 0) {
    throw scanner.error('the file ends before "End of Dataset"', {
      code: "truncated",
      hint: CUT_OFF_HINT,
    });
  }
  return entries;
}

function entryOf(scanner: Scanner, header: ReadonlyMap<string, string>, line: number): PotcarEntry {
  const lacks = (key: string) =>
    scanner.error(`the potential that begins here has no valid ${key}`, { line });
  const potential = header.get("TITEL") ?? "";
  const symbol = symbolOfPotential(potential) ?? elementOfLabel(header.get("VRHFIN") ?? "");
  if (!potential || !symbol) throw lacks("TITEL");
  const [valence, mass, enmax] = ["ZVAL", "POMASS", "ENMAX"].map((key) => {
    const value = Number(header.get(key)?.split(" ")[0]);
    if (!(value > 0)) throw lacks(key);
    return value;
  });
  return { symbol, potential, valence, mass, enmax };
}
