// The part of an XSF file before its grids.

import { element, elementOfLabel } from "../../core/elements.ts";
import type { Matrix3 } from "../../core/matrix.ts";
import { spansVolume } from "../../structure/lattice.ts";
import type { AxisFlags } from "../../structure/structure.ts";
import { firstVector, numbersIn, readNumberLine, unexpected, words } from "../text/lines.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import type { PlacedAtoms } from "./box.ts";
import { contentInComment, type GridContent } from "./units.ts";

export interface XsfHeader extends PlacedAtoms {
  /** If we wrote the file. */
  readonly content: GridContent | undefined;
  /** The name of the first block of grids, if there is one. The grid's keyword has then been read. */
  readonly block: string | undefined;
}

const PERIODIC: Readonly<Partial<Record<string, AxisFlags>>> = {
  CRYSTAL: [true, true, true],
  SLAB: [true, true, false],
  POLYMER: [true, false, false],
  MOLECULE: [false, false, false],
};

/** Takes the last structure of an animation, and passes over the sections that hold none. */
export function* readXsfHeader(scanner: Scanner): Reading<XsfHeader> {
  let [cell, content, block]: [Matrix3?, GridContent?, string?] = [];
  let periodic: AxisFlags = [true, true, true];
  let [inCell, loose]: [Atom[]?, Atom[]?] = [];
  let listsAtoms = false;
  let line = yield* scanner.readLine();
  for (; line; line = yield* scanner.readLine()) {
    const keyword = words(line.text).at(0)?.toUpperCase();
    content ??= contentInComment(line.text, "angstrom-ev");
    if (keyword === undefined) continue;
    block = yield* beginGrid(scanner, line);
    if (block !== undefined) break;
    const atom: Atom | undefined = listsAtoms ? atomOn(line) : undefined;
    if (atom) loose?.push(atom);
    else if (listsAtoms && !/^[A-Z][\w-]{3}/.test(keyword)) throw unexpected(scanner, line, ATOM);
    listsAtoms = atom !== undefined || keyword === "ATOMS";
    if (keyword === "ATOMS") loose = [];
    else if (keyword === "PRIMVEC") cell = yield* readVectors(scanner, "the cell");
    else if (keyword === "PRIMCOORD") inCell = yield* readAtoms(scanner);
    periodic = PERIODIC[keyword] ?? periodic;
  }
  const atoms = inCell ?? loose ?? [];
  return {
    species: atoms.map(({ symbol }) => symbol),
    cartesian: atoms.flatMap(({ position }) => position),
    cell,
    periodic,
    content,
    block,
  };
}

const GRID_KEYWORD = /^(BEGIN_)?DATAGRID_?3D/i;

/**
 * If this line begins a grid, the name of its block, or "" for none. The name is read here, since
 * it can look like a keyword.
 */
export function* beginGrid(scanner: Scanner, { text }: Line): Reading<string | undefined> {
  if (!/^BEGIN_BLOCK_DATAGRID_?3D/i.test(text)) return GRID_KEYWORD.test(text) ? "" : undefined;
  const first = yield* scanner.readFilledLine();
  if (first && GRID_KEYWORD.test(first.text)) return "";
  const line = yield* scanner.readFilledLine();
  if (first && line && GRID_KEYWORD.test(line.text)) return first.text;
  throw unexpected(scanner, line, "BEGIN_DATAGRID_3D");
}

export function* readVectors(scanner: Scanner, what: string): Reading<Matrix3> {
  const lines = [];
  for (const name of "abc") lines.push(yield* readNumberLine(scanner, 3, `${name} of ${what}`));
  const vectors: Matrix3 = [firstVector(lines[0]), firstVector(lines[1]), firstVector(lines[2])];
  if (spansVolume(vectors)) return vectors;
  throw scanner.error(`the vectors of ${what} lie in one plane`, { line: lines[2].number });
}

interface Atom {
  readonly symbol: string;
  readonly position: readonly number[];
}

const ATOM = "an atom's number or symbol and its position";

function* readAtoms(scanner: Scanner): Reading<Atom[]> {
  const what = "the number of atoms";
  const heading = yield* readNumberLine(scanner, 1, what);
  const [count] = heading.numbers;
  if (!Number.isInteger(count) || count < 0) throw unexpected(scanner, heading, what);
  const atoms = [];
  while (atoms.length < count) {
    const line = yield* scanner.readFilledLine();
    const atom = line && atomOn(line);
    if (!atom) throw unexpected(scanner, line, `${ATOM}, for atom ${atoms.length + 1} of ${count}`);
    atoms.push(atom);
  }
  return atoms;
}

function atomOn({ text }: Line): Atom | undefined {
  const [, label, rest] = /^(\d+|[a-z]{1,2}[\d_]\w*|[a-z]{1,2})\s(.*)/i.exec(text) ?? ["", "", ""];
  const position = numbersIn(rest).slice(0, 3);
  if (position.length < 3 || !position.every(Number.isFinite)) return undefined;
  return { symbol: elementOfLabel(label) ?? symbolOfNumber(Number(label)), position };
}

/** `X` for a dummy atom. */
export function symbolOfNumber(atomicNumber: number): string {
  return atomicNumber >= 1 && atomicNumber <= 118 ? element(atomicNumber).symbol : "X";
}
