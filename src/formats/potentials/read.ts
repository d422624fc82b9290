import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { Potential } from "../../potentials/potential.ts";
import { parseWhole } from "../text/drive.ts";
import type { FileContent, ReadOptions } from "../text/input.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import { readAce } from "./ace.ts";
import { readEam } from "./eam.ts";
import { readMaise, type MaiseOptions } from "./maise.ts";
import { detectStyle } from "./style.ts";
import { readThreeBody } from "./three-body.ts";
import type { PotentialText } from "./words.ts";

/** The kinds of potential file, by the names of LAMMPS's pair styles; `ace` is our own JSON. Later releases may add more. */
export type PotentialStyle = "eam" | "eam/alloy" | "eam/fs" | "sw" | "tersoff" | "ace" | "maise";

/** For {@link parsePotential}. */
export interface PotentialOptions extends ReadOptions, MaiseOptions {
  /** By default the content tells. */
  readonly style?: PotentialStyle | undefined;
  /** The file's name for an element, where that is not its symbol: `{ Si: "Si(D)" }`. */
  readonly labels?: Readonly<Record<string, string>> | undefined;
}

const READERS: Record<PotentialStyle, (text: PotentialText, options: MaiseOptions) => Potential> = {
  eam: (text) => readEam(text, "eam"),
  "eam/alloy": (text) => readEam(text, "eam/alloy"),
  "eam/fs": (text) => readEam(text, "eam/fs"),
  sw: (text) => readThreeBody(text, "sw"),
  tersoff: (text) => readThreeBody(text, "tersoff"),
  ace: readAce,
  maise: readMaise,
};

/**
 * Reads a potential from a file in LAMMPS's `metal` units, Å and eV. Atoms are matched to the
 * file's elements by symbol.
 * @example parsePotential(readFileSync("CuNi.eam.alloy"), { style: "eam/alloy" }).evaluate(structure)
 */
export function parsePotential(content: FileContent, options: PotentialOptions = {}): Potential {
  const { style, labels = {} } = options;
  if (style !== undefined) checkChoice("the style", style, Object.keys(READERS));
  const symbols = new Map(Object.entries(labels).map(([symbol, label]) => [label, symbol]));
  checkArgument(symbols.size === Object.keys(labels).length, "two elements have the same label");

  // The files are small, and their kind shows only in the whole, so all lines are read first.
  function* scan(scanner: Scanner): Reading<Potential> {
    const lines: Line[] = [];
    for (let line; (line = yield* scanner.readLine());) lines.push(line);
    const units = /\bUNITS:\s*(\w+)/.exec(lines.at(0)?.text ?? "")?.[1] ?? "metal";
    if (units !== "metal") {
      const details = {
        code: "unsupported",
        line: 1,
        hint: "Only metal units, Å and eV, are read.",
      } as const;
      throw scanner.error(`the file is in LAMMPS's ${units} units`, details);
    }
    const text = { scanner, lines, symbols };
    return READERS[style ?? detectStyle(text)](text, options);
  }
  return parseWhole(scan, content, options);
}
