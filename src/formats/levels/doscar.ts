import { permuteAxes, rowMajor } from "../../core/strided.ts";
import {
  ORBITALS,
  SHELLS,
  orbitalName,
  spinComponents,
  type Dos,
  type PartialDos,
} from "../../electronic/bands.ts";
import { isCount } from "../../numeric/whole-numbers.ts";
import type { Structure } from "../../structure/structure.ts";
import { decodeText } from "../text/bytes.ts";
import { parseStream, parseWhole } from "../text/drive.ts";
import type { FileContent, FileStream, ReadOptions } from "../text/input.ts";
import { numbersIn, skipBlankLines, unexpected } from "../text/lines.ts";
import { readNumberBlock } from "../text/number-block.ts";
import { OVERFLOW_WARNING, checkLastRow, endsBefore } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import { NumberStore } from "../xml/number-store.ts";
import { checkAtomCount, readPreamble, speciesOf } from "./common.ts";

export interface DoscarOptions extends ReadOptions {
  /** The run's structure, which gives the atoms of `dos.partial` their symbols. */
  readonly structure?: Structure | undefined;
  /**
   * Whether the run was non-collinear. It matters only for 16 projected columns without spin: those
   * are 16 orbitals by default, and otherwise s, p, d and f with four components each.
   */
  readonly noncollinear?: boolean | undefined;
}

/** The content of a DOSCAR. */
export interface Doscar {
  /** In a non-collinear run, only `partial` has the components of the magnetisation. */
  readonly dos: Dos;
  /** In eV. */
  readonly fermiEnergy: number;
  readonly warnings: readonly string[];
}

/**
 * Reads a DOSCAR, with its projections if it has them.
 * @example parseDoscar(readFileSync("DOSCAR")).dos.total
 */
export function parseDoscar(content: FileContent, options: DoscarOptions = {}): Doscar {
  return parseWhole((scanner) => scanDoscar(scanner, options), content, options);
}

/** {@link parseDoscar} for a stream. */
export function readDoscar(stream: FileStream, options: DoscarOptions = {}): Promise<Doscar> {
  return parseStream((scanner) => scanDoscar(scanner, options), stream, options);
}

/** Energies are printed with three decimals. */
const SAME_ENERGY = 1.5e-3;

/** More than the longest row, with all the lines over which it may wrap. */
const ROW_BYTES = 4096;

/** Emax, Emin, NEDOS, the Fermi energy and 1. A NEDOS of five digits touches Emin; six overflow. */
function rangeOn({ text }: Line): number[] {
  return numbersIn(text.replace(/^(\S+\s+\S*\.\d{8})(\d{5}|\*{5})(?=\s)/, "$1 $2"));
}

function isRange(line: Line): boolean {
  const numbers = rangeOn(line);
  return numbers.length === 5 && (isCount(numbers[2]) || Number.isNaN(numbers[2]));
}

function* scanDoscar(scanner: Scanner, options: DoscarOptions): Reading<Doscar> {
  const [first, range] = yield* readPreamble(
    scanner,
    isRange,
    "Emax, Emin, NEDOS, the Fermi energy and 1",
  );
  const [, , declared, fermiEnergy] = rangeOn(range);
  const isRepeat = (line: Line) => line.numbers.join() === range.numbers.join();
  const warnings = new Set<string>();

  const rows: (readonly number[])[] = [];
  let line = yield* scanner.readFilledLine();
  const width = line?.numbers.length === 5 ? 5 : 3;
  for (
    ;
    line && rows.length !== declared && !isRepeat(line);
    line = yield* scanner.readFilledLine()
  ) {
    if (line.numbers.length !== width)
      throw unexpected(scanner, line, `${width} numbers of the total DOS`);
    checkLastRow(scanner, warnings);
    rows.push(line.numbers);
  }
  const reachesEnd = Math.abs((rows.at(-1)?.[0] ?? NaN) - range.numbers[0]) < SAME_ENERGY;
  if (Number.isNaN(declared) ? !reachesEnd : rows.length < declared) {
    throw unexpected(scanner, line, `row ${rows.length + 1} of the total DOS`);
  }
  const spins = (width - 1) / 2;
  const energies = Float64Array.from(rows, ([energy]) => energy);
  const columns = (start: number) => {
    const data = new Float64Array(spins * rows.length).map(
      (_, i) => rows[i % rows.length][start + Math.floor(i / rows.length)],
    );
    return rowMajor(data, [spins, rows.length]);
  };

  const values = new NumberStore("the partial DOS");
  let [atoms, perRow] = [0, 0];
  for (; line; line = yield* scanner.readFilledLine(), atoms++) {
    if (!isRepeat(line) || line.rest !== range.rest) {
      const hint = line.text.includes(";") ? "LOBSTER's projections cannot be read." : undefined;
      throw unexpected(scanner, line, `line 6 again, before the DOS of ion ${atoms + 1}`, hint);
    }
    perRow ||= yield* countColumns(scanner);
    yield* readAtom(scanner, energies, perRow, values, `the DOS of ion ${atoms + 1}`);
    checkLastRow(scanner, warnings);
  }
  if (
    atoms > 0 &&
    first.numbers.length === 4 &&
    atoms < Math.min(first.numbers[0], first.numbers[1])
  ) {
    throw endsBefore(scanner, `the DOS of ion ${atoms + 1} of ${first.numbers[0]}`);
  }
  const dos: Dos = {
    energies,
    total: columns(1),
    integrated: columns(1 + spins),
    components: spins === 2 ? ["up", "down"] : ["total"],
    partial:
      atoms > 0
        ? partialDos(
            scanner,
            values.take(),
            [atoms, rows.length, perRow - 1],
            spins,
            options,
            warnings,
          )
        : undefined,
    fermiEnergy,
  };
  if ([dos.total, dos.integrated, dos.partial].some((array) => array?.data.includes(NaN)))
    warnings.add(OVERFLOW_WARNING);
  return { dos, fermiEnergy, warnings: [...warnings] };
}

/** A row goes on over the lines that begin with an exponential number, which an energy is not. */
function* countColumns(scanner: Scanner): Reading<number> {
  if (!(yield* skipBlankLines(scanner))) throw endsBefore(scanner, "the DOS of ion 1");
  yield* scanner.require(ROW_BYTES);
  const { bytes, position } = scanner;
  const lines = decodeText(bytes.subarray(position, position + ROW_BYTES)).split("\n");
  const continues = (line: string) => /^\s*-?\d*\.\d+(E[-+]|[-+]\d{3}(?![\d.]))/i.test(line);
  const end = continues(lines[0])
    ? 1
    : lines.findIndex((line, index) => index > 0 && !continues(line));
  return Math.max(2, numbersIn(lines.slice(0, end < 0 ? undefined : end).join("\n")).length);
}

/** Appends an atom's rows without their energies, which show that no number is missing or extra. */
function* readAtom(
  scanner: Scanner,
  energies: Float64Array,
  perRow: number,
  values: NumberStore,
  name: string,
): Reading<void> {
  const line = scanner.line;
  const block = yield* readNumberBlock(scanner, {
    count: energies.length * perRow,
    name,
    warnings: [],
  });
  const wrong = energies.findIndex(
    (energy, row) => Math.abs(block[row * perRow] - energy) > SAME_ENERGY,
  );
  if (wrong >= 0) {
    throw scanner.error(
      `row ${wrong + 1} of ${name} does not begin with the energy ${energies[wrong]}`,
      {
        line,
        hint: `The rows before it should have ${perRow} numbers each.`,
      },
    );
  }
  values.reserve(block.length - energies.length);
  for (let i = 0; i < block.length; i++)
    if (i % perRow > 0) values.data[values.length++] = block[i];
}

function partialDos(
  scanner: Scanner,
  data: Float64Array,
  [atoms, energies, columns]: readonly number[],
  spins: number,
  options: DoscarOptions,
  warnings: Set<string>,
): PartialDos {
  checkAtomCount(options, [atoms]);
  const { noncollinear } = options;
  const isAmbiguous = spins === 1 && columns === 16;
  if (isAmbiguous && noncollinear === undefined) {
    warnings.add(
      "the 16 projected columns were taken for the orbitals up to f; they could be s, p, d and f " +
        "of a non-collinear run, so give the option noncollinear",
    );
  }
  const hasFour = isAmbiguous ? noncollinear : spins === 1 && [12, 36, 64].includes(columns);
  const count = hasFour ? 4 : spins;
  const orbitals = columns / count;
  if (!Number.isInteger(orbitals) || orbitals > ORBITALS.length) {
    throw scanner.error(`${columns} projected columns fit no set of orbitals`);
  }
  return {
    ...permuteAxes(rowMajor(data, [atoms, energies, orbitals, count]), [3, 1, 0, 2]),
    ...speciesOf(options),
    components: spinComponents(count) ?? [],
    orbitals: (orbitals <= SHELLS.length ? SHELLS : ORBITALS).slice(0, orbitals).map(orbitalName),
  };
}
