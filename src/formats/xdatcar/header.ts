// The header that comes again before each frame if the cell varies.

import { elementOfLabel } from "../../core/elements.ts";
import { matrixFrom, matrixFromFlat } from "../../core/matrix.ts";
import { vectorFrom } from "../../core/vector.ts";
import { Lattice, spansVolume } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import { scaleFactors, type SpeciesOptions } from "../poscar/header.ts";
import { hasText } from "../text/bytes.ts";
import { continuesWith, readNumberLine, unexpected, words } from "../text/lines.ts";
import { RowReader, endsBefore } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

export const FRAME_HEADING = /^(direct|konfig)/i;

/** Symbols and counts wrap after 20, so no header has more lines of them. */
const MAX_ATOM_LINES = 100;

export class HeaderReader {
  readonly #scanner: Scanner;
  readonly #first: Structure;
  readonly #options: SpeciesOptions;
  readonly #rows: RowReader;
  readonly #numbers = new Float64Array(9);
  /** The symbols and counts last checked, byte for byte. */
  #checked: string | undefined;

  constructor(scanner: Scanner, first: Structure, options: SpeciesOptions) {
    this.#scanner = scanner;
    this.#first = first;
    this.#options = options;
    const format = { columns: 3, name: "a lattice vector", trailing: "words" } as const;
    this.#rows = new RowReader(scanner, format, new Set());
  }

  /** Reads from the scale to the frame's heading. An unchanged cell is given as `previous`. */
  *read(previous: Lattice): Reading<Lattice> {
    const scanner = this.#scanner;
    const { numbers: scale, number } = yield* readNumberLine(scanner, 1, "the scale");
    yield* this.#rows.read(this.#numbers);
    const vectors = matrixFromFlat(this.#numbers);
    const factors = scaleFactors(scale, vectors);
    const matrix = matrixFrom((i) => vectorFrom((j) => vectors[i][j] * factors[j]));
    if (!this.#passesCheckedAtoms()) yield* this.#checkAtoms();
    if (!spansVolume(matrix)) {
      throw scanner.error("the lattice vectors are not finite, or lie in one plane", {
        line: number + 1,
      });
    }
    const lattice = new Lattice(matrix);
    return lattice.equals(previous, 0) ? previous : lattice;
  }

  #passesCheckedAtoms(): boolean {
    const scanner = this.#scanner;
    const { bytes, position } = scanner;
    if (this.#checked === undefined || !hasText(bytes, position, this.#checked)) return false;
    scanner.position += this.#checked.length;
    const isHeading = continuesWith(scanner, "Direct");
    scanner.position = isHeading ? scanner.lineEnd : position;
    return isHeading;
  }

  *#checkAtoms(): Reading<void> {
    const scanner = this.#scanner;
    const { bytes, position } = scanner;
    const lines: Line[] = [];
    let end = position;
    let line = yield* scanner.readFilledLine();
    while (
      line?.text &&
      !/^(direct|konfig|cart)/i.test(line.text) &&
      lines.push(line) < MAX_ATOM_LINES
    ) {
      end = scanner.position;
      line = yield* scanner.readLine();
    }
    if (line === undefined) throw endsBefore(scanner, "the positions");
    if (line.text && !FRAME_HEADING.test(line.text))
      throw unexpected(scanner, line, '"Direct configuration"');
    if (!hasSameAtoms(this.#first, lines, this.#options)) {
      throw scanner.error("this header lists other atoms than the first", {
        line: lines.at(0)?.number,
      });
    }
    const isInOneWindow = scanner.bytes === bytes && end - position < 4096;
    if (isInOneWindow) this.#checked = String.fromCharCode(...bytes.subarray(position, end));
  }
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
