// The Fermi energy, the eigenvalues, and the charges and moments in the atoms' spheres.

import { ParseError } from "../../core/errors.ts";
import { rowMajor } from "../../core/strided.ts";
import type { Bands } from "../../electronic/bands.ts";
import { numbersAfter, words } from "../text/lines.ts";
import { OVERFLOW_WARNING, RowReader } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import type { HeaderReader } from "./header.ts";
import { readNumberRows, type Rules } from "./rules.ts";

/** Above the eigenvalues, k-points have four decimals. */
const SAME_POINT = 1e-4;

/** The eigenvalues that follow one Fermi energy. */
interface Listing {
  readonly fermiEnergy: number | undefined;
  /** For each spin and k-point so far, the rows of index, energy and occupation. */
  readonly tables: number[][][];
}

export class ElectronicReader {
  fermiEnergy: number | undefined;
  sphereElectrons: Float64Array | undefined;
  sphereMoments: Float64Array | undefined;
  readonly #scanner: Scanner;
  readonly #header: HeaderReader;
  readonly #warnings: Set<string>;
  #previousFermiEnergy: number | undefined;
  #open: Listing | undefined;
  #complete: Listing | undefined;
  #moments: Float64Array[] = [];

  constructor(scanner: Scanner, header: HeaderReader, warnings: Set<string>) {
    this.#scanner = scanner;
    this.#header = header;
    this.#warnings = warnings;
  }

  get rules(): Rules {
    return {
      "E-fermi :": ({ text }: Line) => {
        this.#previousFermiEnergy = this.fermiEnergy;
        this.fermiEnergy = numbersAfter(text, /:/).at(0);
        this.#open = { fermiEnergy: this.fermiEnergy, tables: [] };
      },
      "k-point ": (line: Line) => this.#readKpoint(line),
      "total charge": (line: Line) => this.#readElectrons(line),
      "magnetization (": (line: Line) => this.#readMoments(line),
    };
  }

  get bands(): Bands | undefined {
    if (this.#complete === undefined) return undefined;
    const { tables, fermiEnergy } = this.#complete;
    const rows = tables.flat();
    const shape = [this.#spins, tables.length / this.#spins, tables[0].length];
    const full = this.#spins === 1 && !this.#header.noncollinear ? 2 : 1;
    const energies = Float64Array.from(rows, (row) => row[1]);
    if (energies.includes(NaN)) this.#warnings.add(OVERFLOW_WARNING);
    const occupations = Float64Array.from(rows, (row) => row[2] / full);
    return {
      energies: rowMajor(energies, shape),
      occupations: rowMajor(occupations, shape),
      fermiEnergy,
    };
  }

  get #spins(): number {
    return this.#header.tags.get("ISPIN") === 2 && !this.#header.noncollinear ? 2 : 1;
  }

  *#readKpoint({ text }: Line): Reading<void> {
    const [listing, { kpoints }] = [this.#open, this.#header];
    const point = numbersAfter(text, /^k-point[\s\d*]+:/);
    if (!listing || point.length !== 3 || kpoints.length === 0 || text.includes("plane")) return;
    this.#open = undefined;
    const { tables } = listing;
    const expected = kpoints[tables.length % kpoints.length];
    if (point.some((value, axis) => Math.abs(value - expected[axis]) > SAME_POINT)) {
      this.fermiEnergy = this.#previousFermiEnergy ?? this.fermiEnergy; // it is for other k-points
      return;
    }
    const heading = yield* this.#scanner.readFilledLine();
    if (!/^band\s+No\.\s+band\s+energies\s+occupation/.test(heading?.text ?? "")) return;
    const rows = yield* readNumberRows(this.#scanner, 3);
    if (rows.length === 0 || rows.length !== (tables.at(0) ?? rows).length) return;
    if (tables.push(rows) < this.#spins * kpoints.length) this.#open = listing;
    else this.#complete = listing;
  }

  *#readElectrons({ text }: Line): Reading<void> {
    if (text.endsWith("charge"))
      this.sphereElectrons = (yield* this.#readTotals()) ?? this.sphereElectrons;
  }

  /** Collinear moments are listed as x. */
  *#readMoments({ text }: Line): Reading<void> {
    const axis = ["(x)", "(y)", "(z)"].indexOf(text.slice(-3));
    const totals = axis < 0 ? undefined : yield* this.#readTotals();
    if (totals === undefined) return;
    const moments = (this.#moments = [...this.#moments.slice(0, axis), totals]);
    const count = this.#header.noncollinear ? 3 : 1;
    if (moments.length !== count) return;
    this.sphereMoments = new Float64Array(count * totals.length).map(
      (_, i) => moments[i % count][Math.floor(i / count)],
    );
  }

  /** The last column of a table of ions by orbital. */
  *#readTotals(): Reading<Float64Array | undefined> {
    const scanner = this.#scanner;
    const atomCount = this.#header.initialStructure?.atomCount;
    let heading = yield* scanner.readLine();
    while (heading?.text === "") heading = yield* scanner.readLine();
    const columns = words(/^#\s*of\s+ion(.*tot)$/.exec(heading?.text ?? "")?.[1] ?? "").length;
    if (columns === 0 || atomCount === undefined) return undefined;
    yield* scanner.readFilledLine();
    const table = new Float64Array(columns * atomCount);
    const format = { columns, name: `an ion's number and ${columns} values`, labelled: true };
    try {
      yield* new RowReader(scanner, format, this.#warnings).read(table);
    } catch (error) {
      if (!(error instanceof ParseError && error.code === "malformed")) throw error;
      this.#warnings.add("a damaged table of the atoms' charges or moments was passed over");
      return undefined;
    }
    return table.filter((_, index) => index % columns === columns - 1);
  }
}
