import type { Lattice } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import { readStructure, type SpeciesOptions } from "../poscar/header.ts";
import { readFrames, type RecoverOptions } from "../text/frames.ts";
import { peekNumbers, skipBlankLines, unexpected } from "../text/lines.ts";
import { RowReader, checkLastRow } from "../text/rows.ts";
import { isBlank, type Reading, type Scanner } from "../text/scanner.ts";
import { FRAME_HEADING, HeaderReader } from "./header.ts";

export interface XdatcarOptions extends RecoverOptions, SpeciesOptions {}

/** Takes a frame's cell and its positions, which the next frame overwrites. */
export type FrameSink = (first: Structure, lattice: Lattice, fractional: Float64Array) => void;

const COUNT_HINT = "Do the counts of the species match the rows of a frame?";

/** Returns the warnings. */
export function* scanXdatcar(
  scanner: Scanner,
  options: XdatcarOptions,
  sink: FrameSink,
): Reading<Set<string>> {
  const warnings = new Set<string>();
  const format = { columns: 3, name: "three coordinates", trailing: "words" } as const;
  const rows = new RowReader(scanner, format, warnings);
  const first = yield* readStructure(scanner, options);
  checkLastRow(scanner, warnings);
  const headers = new HeaderReader(scanner, first, options);
  const fractional = first.fractional.slice();
  let { lattice } = first;
  let isFirst = true;

  function* readFrame(): Reading<boolean> {
    if (!isFirst) {
      const next = yield* passHeading(scanner, first.title);
      if (next === "end") return false;
      if (next === "header") lattice = yield* headers.read(lattice);
      yield* rows.read(fractional);
      if (fractional.includes(NaN)) warnings.add("some positions are NaN");
    }
    isFirst = false;
    sink(first, lattice, fractional);
    return true;
  }
  yield* readFrames(scanner, readFrame, options, warnings);
  return warnings;
}

/** Passes over what follows a frame: the next one's heading or blank line, or the title again. */
function* passHeading(scanner: Scanner, title: string): Reading<"positions" | "header" | "end"> {
  const line = yield* scanner.readLine();
  if (line === undefined) return "end";
  if (isBlank(line) && (line.text === "" || line.text !== title)) {
    if (!(yield* skipBlankLines(scanner))) return "end";
    const count = peekNumbers(scanner).length;
    if (count >= 3) return "positions";
    return count === 1 && title === "" ? "header" : yield* passHeading(scanner, title);
  }
  if (line.text === title) return "header";
  if (FRAME_HEADING.test(line.text)) return "positions";
  if (line.numbers.length >= 3 || /^cartesian/i.test(line.text)) {
    throw unexpected(scanner, line, '"Direct configuration" or a header', COUNT_HINT);
  }
  return "header";
}
