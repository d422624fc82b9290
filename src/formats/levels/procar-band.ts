// One band of a PROCAR: its energy and occupation, and its tables of weights and phases.

import { allocate } from "../../core/allocate.ts";
import { scanKernel } from "../../kernels/scan.ts";
import { hasText } from "../text/bytes.ts";
import {
  continuesWith,
  peekNumbers,
  skipBlankLines,
  skipBlankLinesInWindow,
  unexpected,
  words,
} from "../text/lines.ts";
import { scanNumbers } from "../text/numbers.ts";
import { RowReader, badRow, endsBefore } from "../text/rows.ts";
import type { Reading, Scanner } from "../text/scanner.ts";

type Sums = "tot" | "charge";

/** The ions' rows, with any column of sums. */
interface Table {
  readonly rows: RowReader;
  readonly columns: number;
  readonly values: Float64Array;
}

/** Reads band after band into its own arrays. The first band shows what all of them hold. */
export class BandReader {
  /** The energy, and the occupation as printed. */
  readonly level = new Float64Array(2);
  /** As the file spells them. */
  orbitals: readonly string[] = [];
  /** One table of ions, or four in a non-collinear run. */
  readonly weights: Table[] = [];
  phases: Table | undefined;
  readonly #scanner: Scanner;
  readonly #atomCount: number;
  readonly #warnings: Set<string>;

  constructor(scanner: Scanner, atomCount: number, warnings: Set<string>) {
    this.#scanner = scanner;
    this.#atomCount = atomCount;
    this.#warnings = warnings;
  }

  /**
   * The quick way for the usual band, which lies within the window and is laid out like the last.
   * For any other it returns false and leaves the cursor, so that {@link BandReader.read} can follow.
   */
  readAlike(): boolean {
    const scanner = this.#scanner;
    const start = scanner.position;
    let fits =
      this.#reaches("band") && this.weights.length > 0 && this.#readLevel() && this.#passes("ion");
    for (const table of this.weights) fits &&= this.#readTableAlike(table, "tot");
    if (this.phases) fits &&= this.#passes("ion") && this.#readTableAlike(this.phases, "charge");
    if (!fits) scanner.position = start;
    return fits;
  }

  *read(): Reading<void> {
    const scanner = this.#scanner;
    yield* this.#expect("band");
    const start = scanner.position;
    if (!this.#readLevel()) throw badRow(scanner, start, "a band's energy and occupation");
    yield* this.#expect("ion");
    if (this.weights.length === 0) {
      yield* this.#readFirstTables();
      return;
    }
    scanner.position = scanner.lineEnd;
    for (const table of this.weights) yield* this.#readTable(table, "tot");
    if (this.phases === undefined) return;
    yield* this.#expect("ion");
    scanner.position = scanner.lineEnd;
    yield* this.#readTable(this.phases, "charge");
  }

  /** Copies one component's weights, [atom, orbital], to `out` from `at` on. */
  copyWeights(component: number, out: Float64Array, at: number): void {
    const { values, columns } = this.weights[component];
    this.#copy(values, 0, columns, 1, out, at);
  }

  /** The same for the real (0) or imaginary (1) part of the phases: in pairs, or in rows by turns. */
  copyPhases(part: number, out: Float64Array, at: number): void {
    if (this.phases === undefined) return;
    const { values, columns } = this.phases;
    if (columns > this.orbitals.length) this.#copy(values, part, columns, 2, out, at);
    else this.#copy(values, part * columns, 2 * columns, 1, out, at);
  }

  #copy(
    values: Float64Array,
    start: number,
    atomStep: number,
    step: number,
    out: Float64Array,
    at: number,
  ): void {
    const count = this.orbitals.length;
    for (let row = start; row < values.length; row += atomStep) {
      for (let orbital = 0; orbital < count; orbital++) out[at++] = values[row + orbital * step];
    }
  }

  *#readFirstTables(): Reading<void> {
    const scanner = this.#scanner;
    const heading = yield* scanner.readLine();
    const names = words(heading?.text ?? "").slice(1);
    this.orbitals = names.filter((name) => name !== "tot");
    if (this.orbitals.length === 0) throw unexpected(scanner, heading, "the names of the orbitals");
    const first = this.#table(names.length, this.#atomCount);
    // The first ion's row begins with its number, and whatever else may follow with a word.
    do {
      const table = { ...first, values: new Float64Array(first.values.length) };
      yield* this.#readTable(table, "tot");
      this.weights.push(table);
    } while (
      (yield* skipBlankLines(scanner)) &&
      this.weights.length < 4 &&
      peekNumbers(scanner).length > 0
    );
    if (this.weights.length === 2 || this.weights.length === 3) {
      throw unexpected(
        scanner,
        yield* scanner.readLine(),
        "the fourth table of a non-collinear run",
      );
    }
    if (!continuesWith(scanner, "ion")) return;
    scanner.position = scanner.lineEnd;
    yield* skipBlankLines(scanner);
    const columns = peekNumbers(scanner).length - 1;
    const { length } = this.orbitals;
    const inPairs = columns === 2 * length || columns === 2 * length + 1;
    this.phases = inPairs
      ? this.#table(columns, this.#atomCount)
      : this.#table(length, 2 * this.#atomCount);
    yield* this.#readTable(this.phases, "charge");
  }

  #table(columns: number, rowCount: number): Table {
    const format = { columns, name: `an ion's number and ${columns} values`, labelled: true };
    const rows = new RowReader(this.#scanner, format, this.#warnings);
    return { rows, columns, values: allocate(columns * rowCount, "one band's table") };
  }

  /** Passes over the row of sums too. */
  *#readTable({ rows, values }: Table, sums: Sums): Reading<void> {
    yield* rows.read(values);
    yield* skipBlankLines(this.#scanner);
    if (!this.#passes(sums) && this.#needs(sums)) yield* this.#expect(sums);
  }

  #readTableAlike({ rows, values }: Table, sums: Sums): boolean {
    if (rows.readAlike(values, 0) < values.length) return false;
    return skipBlankLinesInWindow(this.#scanner) && (this.#passes(sums) || !this.#needs(sums));
  }

  /** A single ion and the older phases have no sums. */
  #needs(sums: Sums): boolean {
    return sums === "tot" && this.#atomCount > 1;
  }

  *#expect(word: string): Reading<void> {
    const [scanner, what] = [this.#scanner, `the line "${word} …"`];
    if (!(yield* skipBlankLines(scanner))) throw endsBefore(scanner, what);
    if (!continuesWith(scanner, word)) throw badRow(scanner, scanner.position, what);
  }

  #reaches(word: string): boolean {
    return skipBlankLinesInWindow(this.#scanner) && continuesWith(this.#scanner, word);
  }

  #passes(word: string): boolean {
    const found = this.#reaches(word);
    if (found) this.#scanner.position = scanKernel().lineEnd(this.#scanner);
    return found;
  }

  /** `band 1 # energy -6.2 # occ. 1.0`, read without making a string. */
  #readLevel(): boolean {
    const scanner = this.#scanner;
    const { bytes, lineEnd } = scanner;
    for (let index = 0; index < 2; index++) {
      const label = index === 0 ? "energy" : "occ.";
      const initial = label.charCodeAt(0);
      let at = scanner.position;
      while (at < lineEnd && !(bytes[at] === initial && hasText(bytes, at, label))) at++;
      scanner.position = at + label.length;
      if (scanNumbers(scanner, lineEnd, this.level, index, index + 1) === index) return false;
    }
    scanner.position = lineEnd;
    return true;
  }
}
