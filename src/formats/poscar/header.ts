// The part of a POSCAR up to the last position, with which VASP's grid files begin too.

import { MAX_ATOMS } from "../../core/allocate.ts";
import { elementOfLabel } from "../../core/elements.ts";
import { checkArgument } from "../../core/errors.ts";
import { determinant, matrixFrom, type Matrix3 } from "../../core/matrix.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import { spansVolume } from "../../structure/lattice.ts";
import { Structure, type AxisFlags } from "../../structure/structure.ts";
import { judgeLastNumber } from "../text/field-width.ts";
import {
  endsInStump,
  firstVector,
  hasNumbers,
  readNumberLine,
  unexpected,
  words,
} from "../text/lines.ts";
import { isBlank, type Line, type Reading, type Scanner } from "../text/scanner.ts";

export interface SpeciesOptions {
  /** One symbol for each count in the header, for a file that names none (VASP 4) or wrong ones. */
  readonly species?: readonly string[] | undefined;
}

/** Three Fortran logicals, from `T` to `.FALSE.`. */
const FLAGS = /^\.?([tf])[a-z]*\.?[\s,]+\.?([tf])[a-z]*\.?[\s,]+\.?([tf])[a-z]*\.?/i;

export function* readStructure(scanner: Scanner, options: SpeciesOptions): Reading<Structure> {
  const { title, scaleLine } = yield* readTitleAndScale(scanner);
  const vectors = yield* readMatrix(scanner, "lattice vector");
  if (!spansVolume(vectors)) {
    throw scanner.error("the three lattice vectors lie in one plane", { line: scanner.line - 1 });
  }
  const factors = scaleFactors(scaleLine.numbers, vectors);
  const scaled = (vector: Vector3) => vectorFrom((axis) => vector[axis] * factors[axis]);
  const { labels, counts, next } = yield* readSpecies(scanner);
  const { selective, cartesian, firstRow } = yield* readModes(scanner, next);

  const atomCount = counts.reduce((total, count) => total + count, 0);
  const rows: Line[] = [];
  const flags: AxisFlags[] = [];
  while (rows.length < atomCount) {
    const row = rows.length === 0 && firstRow ? firstRow : yield* scanner.readFilledLine();
    if (row === undefined || !hasNumbers(row, 3)) {
      const hint = "The file is cut off, or its counts do not match its rows.";
      throw unexpected(
        scanner,
        row,
        `the position of atom ${rows.length + 1} of ${atomCount}`,
        hint,
      );
    }
    if (
      row.numbers.length > 3 &&
      words(row.text)
        .slice(0, 3)
        .some((word) => /\d[-+]\d*\./.test(word))
    ) {
      throw unexpected(scanner, row, "three coordinates", "VASP does no arithmetic.");
    }
    rows.push(row);
    if (selective) flags.push(readFlags(scanner, row));
  }

  // Coordinates that are typed have any number of decimals, but a program gives them all the same.
  const last = rows[rows.length - 1];
  if (
    endsInStump(scanner) &&
    /^-?\d*\.\d{8}/.test(last.text) &&
    judgeLastNumber(scanner.bytes) === "cut"
  ) {
    throw unexpected(scanner, last, "a last coordinate as long as the others");
  }

  const types = counts.flatMap((count, type) => new Array<number>(count).fill(type));
  const positions = rows.map((row) => firstVector(row));
  return new Structure({
    title,
    lattice: matrixFrom((axis) => scaled(vectors[axis])),
    species: nameAtoms(types, givenLabels(options, counts) ?? labels, rows),
    types,
    ...(cartesian ? { cartesian: positions.map(scaled) } : { fractional: positions }),
    selectiveDynamics: selective ? flags : undefined,
  });
}

export function* readMatrix(scanner: Scanner, what: string): Reading<Matrix3> {
  const rows: Vector3[] = [];
  for (const name of "abc") {
    rows.push(firstVector(yield* readNumberLine(scanner, 3, `three numbers for ${what} ${name}`)));
  }
  return matrixFrom((axis) => rows[axis]);
}

/** VASP looks only at the first letter: C or K is Cartesian, anything else fractional. */
export function isCartesian({ text }: Line): boolean {
  return /^[ck]/i.test(text);
}

function* readTitleAndScale(scanner: Scanner): Reading<{ title: string; scaleLine: Line }> {
  let title = (yield* scanner.readLine())?.text ?? "";
  let line = yield* scanner.readFilledLine();
  if (title === "" && line?.numbers.length === 0) {
    title = line.text; // blank lines stood above the title
    line = yield* scanner.readFilledLine();
  }
  const factors = line?.numbers ?? [];
  const valid =
    factors.every(Number.isFinite) &&
    ((factors.length === 1 && factors[0] !== 0) ||
      (factors.length === 3 && factors.every((f) => f > 0)));
  if (line === undefined || !valid) {
    const hint = title.startsWith("<")
      ? "This looks like XML, not a POSCAR or a grid file."
      : line && "The file must begin with one title line and then the scale.";
    throw unexpected(scanner, line, "the scale (one number, or three positive ones)", hint);
  }
  return { title, scaleLine: line };
}

/** The factors for x, y and z. A negative scale is the wanted volume. */
export function scaleFactors(numbers: readonly number[], vectors: Matrix3): Vector3 {
  if (numbers.length === 3) return vectorFrom((axis) => numbers[axis]);
  const [scale] = numbers;
  return vectorFrom(() => (scale > 0 ? scale : Math.cbrt(-scale / Math.abs(determinant(vectors)))));
}

interface SpeciesLines {
  /** Absent in VASP 4. */
  readonly labels: readonly string[] | undefined;
  readonly counts: readonly number[];
  /** The line after the counts, which may be blank. */
  readonly next: Line | undefined;
}

/** Symbols and counts can each wrap over several lines. */
function* readSpecies(scanner: Scanner): Reading<SpeciesLines> {
  const labels: string[] = [];
  let line = yield* scanner.readFilledLine();
  while (line?.numbers.length === 0 && !/^(direct|cartesian|selective)/i.test(line.text)) {
    if (labels.length > 1000) break;
    for (const word of words(line.text)) labels.push(word);
    line = yield* scanner.readFilledLine();
  }

  const firstLine = line?.number;
  const counts: number[] = [];
  do {
    const numbers = line?.numbers ?? [];
    if (numbers.length === 0 || !numbers.every((count) => Number.isInteger(count) && count >= 0)) {
      throw unexpected(scanner, line, "the number of atoms of each species");
    }
    for (const count of numbers) counts.push(count);
    line = yield* counts.length < labels.length ? scanner.readFilledLine() : scanner.readLine();
  } while (
    line?.numbers.length &&
    line.numbers.every(Number.isInteger) &&
    counts.length !== labels.length
  );

  const atomCount = counts.reduce((total, count) => total + count, 0);
  if (line === undefined) throw unexpected(scanner, line, "the positions");
  if (labels.length > 0 && labels.length !== counts.length) {
    throw scanner.error(`there are ${labels.length} symbols but ${counts.length} counts`, {
      line: firstLine,
    });
  }
  if (atomCount === 0 || atomCount > MAX_ATOMS) {
    const code = atomCount === 0 ? "malformed" : "too-large";
    throw scanner.error(`the counts add up to ${atomCount} atoms; 1 to ${MAX_ATOMS} can be read`, {
      code,
      line: firstLine,
    });
  }
  return { labels: labels.length > 0 ? labels : undefined, counts, next: line };
}

interface Modes {
  readonly selective: boolean;
  readonly cartesian: boolean;
  /** The first position, if it had to be read to learn that the mode line is blank. */
  readonly firstRow?: Line;
}

function* readModes(scanner: Scanner, next: Line | undefined, selective = false): Reading<Modes> {
  const afterBlank = next !== undefined && isBlank(next);
  const line = afterBlank ? yield* scanner.readFilledLine() : next;
  if (line === undefined || (hasNumbers(line, 3) && !afterBlank)) {
    throw unexpected(scanner, line, '"Direct" or "Cartesian"');
  }
  if (hasNumbers(line, 3)) return { selective, cartesian: false, firstRow: line };
  if (!selective && /^s/i.test(line.text))
    return yield* readModes(scanner, yield* scanner.readLine(), true);
  return { selective, cartesian: isCartesian(line) };
}

function readFlags(scanner: Scanner, row: Line): AxisFlags {
  const letters = FLAGS.exec(row.rest)?.slice(1);
  if (letters === undefined) {
    throw unexpected(scanner, row, "a position and three flags T or F, for selective dynamics");
  }
  const [a, b, c] = letters.map((letter) => letter.toUpperCase() === "T");
  return [a, b, c];
}

function givenLabels(
  { species }: SpeciesOptions,
  counts: readonly number[],
): readonly string[] | undefined {
  checkArgument(
    species === undefined || (Array.isArray(species) && species.length === counts.length),
    `the file has ${counts.length} species, so the option species needs ${counts.length} symbols`,
  );
  return species;
}

/** By the header's labels, else by symbols after the coordinates, else by placeholders. */
function nameAtoms(
  types: readonly number[],
  labels: readonly string[] | undefined,
  rows: readonly Line[],
): string[] {
  if (labels) {
    const symbols = labels.map((label) => elementOfLabel(label) ?? label);
    return types.map((type) => symbols[type]);
  }
  const trailing = rows.map(({ rest }) => {
    const label = /^[\s#!]*(\S*)/.exec(rest.replace(FLAGS, ""))?.[1] ?? "";
    // Free text may begin with a word such as "in" or "at", so only the exact case counts.
    const symbol = elementOfLabel(label);
    return symbol !== undefined && label.startsWith(symbol) ? symbol : undefined;
  });
  if (trailing.every((symbol) => symbol !== undefined)) return trailing;
  return types.map((type) => `X${type + 1}`);
}
