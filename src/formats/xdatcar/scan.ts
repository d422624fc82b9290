import { determinant, matrixFrom } from "../../core/matrix.ts";
import { vectorFrom } from "../../core/vector.ts";
import { Lattice, spansVolume } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import { elementOfLabel } from "../../core/elements.ts";
import { readMatrix, readStructure, type SpeciesOptions } from "../poscar/header.ts";
import { readFrames, type FrameOptions } from "../text/frames.ts";
import { peekNumbers, readNumberLine, skipBlankLines, unexpected, words } from "../text/lines.ts";
import { RowReader, checkLastRow, endsBefore } from "../text/rows.ts";
import { isBlank, type Line, type Reading, type Scanner } from "../text/scanner.ts";

export interface XdatcarOptions extends FrameOptions, SpeciesOptions {}

/** Takes a frame's cell and its positions, which the next frame overwrites. */
export type FrameSink = (first: Structure, lattice: Lattice, fractional: Float64Array) => void;

const FRAME_HEADING = /^(direct|konfig)/i;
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
  const fractional = first.fractional.slice();
  let { lattice } = first;
  let isFirst = true;

  function* readFrame(): Reading<boolean> {
    if (!isFirst) {
      const next = yield* passHeading(scanner, first.title);
      if (next === "end") return false;
      if (next === "header") lattice = yield* readRepeatedHeader(scanner, first, lattice, options);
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

/** Reads from the scale to the frame's heading, and checks that the atoms are still the same. */
function* readRepeatedHeader(
  scanner: Scanner,
  first: Structure,
  previous: Lattice,
  options: SpeciesOptions,
): Reading<Lattice> {
  const scale = yield* readNumberLine(scanner, 1, "the scale");
  const vectors = yield* readMatrix(scanner, "lattice vector");
  const [factor] = scale.numbers;
  const uniform = factor < 0 ? Math.cbrt(-factor / Math.abs(determinant(vectors))) : factor;
  const factors = scale.numbers.length === 3 ? scale.numbers : [uniform, uniform, uniform];
  const matrix = matrixFrom((i) => vectorFrom((j) => vectors[i][j] * factors[j]));

  const lines: Line[] = [];
  let line = yield* scanner.readFilledLine();
  for (
    ;
    line?.text && !/^(direct|konfig|cart)/i.test(line.text);
    line = yield* scanner.readLine()
  ) {
    if (lines.push(line) > 100) break;
  }
  if (line === undefined) throw endsBefore(scanner, "the positions");
  if (line.text && !FRAME_HEADING.test(line.text)) {
    throw unexpected(scanner, line, '"Direct configuration"');
  }
  if (!hasSameAtoms(first, lines, options)) {
    throw scanner.error("this header lists other atoms than the first", {
      line: lines.at(0)?.number,
    });
  }
  if (!spansVolume(matrix)) {
    throw scanner.error("the three lattice vectors lie in one plane", { line: scale.number + 1 });
  }
  const lattice = new Lattice(matrix);
  return lattice.equals(previous, 0) ? previous : lattice;
}

function hasSameAtoms(first: Structure, lines: readonly Line[], options: SpeciesOptions): boolean {
  const labels = lines.flatMap((line) => (line.numbers.length > 0 ? [] : words(line.text)));
  const compared = options.species === undefined && labels.length > 0;
  let atom = 0;
  for (const [type, count] of lines.flatMap(({ numbers }) => numbers).entries()) {
    if (count === 0) continue;
    const symbol = first.species[atom];
    const label = labels.at(type) ?? "";
    if (compared && label !== symbol && elementOfLabel(label) !== symbol) return false;
    atom += count;
    if (first.types?.[atom - 1] !== type || first.types[atom] === type) return false;
  }
  return atom === first.atomCount;
}
