import { column, permuteAxes, product, rowMajor, type StridedArray } from "../../core/strided.ts";
import {
  orbitalName,
  spinComponents,
  type Bands,
  type Dos,
  type Projections,
  type SpinComponent,
} from "../../electronic/bands.ts";
import type { Reading } from "../text/scanner.ts";
import { childOf, readElement, type Table, type XmlElement } from "../xml/element.ts";
import type { Tag } from "../xml/markup.ts";
import { NumberStore } from "../xml/number-store.ts";
import type { XmlReader } from "../xml/reader.ts";
import type { RowOptions } from "../xml/rows.ts";
import { readValue } from "../xml/value.ts";
import { bandRange, type BandWindows } from "./band-range.ts";
import { KPOINTS } from "./header.ts";

/** What to read for one set of k-points, and the sizes to expect. */
export interface ElectronicPlan extends BandWindows {
  readonly dos: boolean;
  readonly partialDos: boolean;
  readonly projections: boolean;
  readonly atomCount: number;
  readonly noncollinear: boolean;
  /** Spins × k-points × bands, as far as the header tells. */
  readonly expectedLevels: number;
  /** Tells the sets of k-points apart in a warning. */
  readonly suffix: string;
  readonly warnings: Set<string>;
}

/** In `<projected>`: one set around all, then components, k-points and bands. */
const BAND_SET_DEPTH = 4;

/** Reads the results on one set of k-points. A block that recurs replaces the one before. */
export class ElectronicReader {
  bands: Pick<Bands, "energies" | "occupations" | "projections"> | undefined;
  dos: Dos | undefined;
  fermiEnergy: number | undefined;
  /** The k-points that stand inside the block of eigenvalues, as those of KPOINTS_OPT do. */
  kpoints: XmlElement | undefined;
  readonly #xml: XmlReader;
  readonly #plan: ElectronicPlan;

  constructor(xml: XmlReader, plan: ElectronicPlan) {
    this.#xml = xml;
    this.#plan = plan;
  }

  /** Reads `<eigenvalues>`, or the element that wraps them with their k-points. */
  *readEigenvalues(): Reading<void> {
    const xml = this.#xml;
    for (let child = yield* xml.nextChild(); child; child = yield* xml.nextChild()) {
      if (child.tag === "eigenvalues") {
        yield* this.readEigenvalues();
      } else if (child.tag === "kpoints") {
        const kpoints = yield* readElement(xml, child, KPOINTS);
        if (!xml.cutOff) this.kpoints = kpoints;
      } else if (child.tag === "array") {
        yield* this.#readLevels(child);
      } else {
        yield* xml.skip(child);
      }
    }
  }

  /** Reads the eigenvalues of an ionic step. The DOS of an earlier step does not go with them. */
  *readStepEigenvalues(): Reading<void> {
    const earlier = this.bands;
    yield* this.readEigenvalues();
    if (earlier && this.bands !== earlier) this.dos = this.fermiEnergy = undefined;
  }

  /** Reads `<projected>`: the eigenvalues again, and then the weights. */
  *readProjected(): Reading<void> {
    const xml = this.#xml;
    for (let child = yield* xml.nextChild(); child; child = yield* xml.nextChild()) {
      // After a GW step the repeat need not equal the eigenvalues proper, so it only fills a lack.
      if (child.tag === "eigenvalues" && !this.bands?.occupations) yield* this.readEigenvalues();
      else if (child.tag === "array" && this.#plan.projections && this.bands) {
        const projections = yield* this.#readProjections(child, this.bands.energies);
        this.bands = { ...this.bands, projections };
      } else yield* xml.skip(child);
    }
  }

  *readDos(): Reading<void> {
    const xml = this.#xml;
    let dos: Dos | undefined;
    for (let child = yield* xml.nextChild(); child; child = yield* xml.nextChild()) {
      if (child.attributes.get("name") === "efermi") {
        const value = yield* readValue(xml, child);
        if (value === undefined) return;
        if (typeof value !== "number") throw xml.scanner.error("the Fermi energy is not a number");
        if (Number.isNaN(value))
          this.#plan.warnings.add(`the Fermi energy${this.#plan.suffix} is asterisks or NaN`);
        this.fermiEnergy = Number.isNaN(value) ? undefined : value;
        this.dos = undefined; // it belongs to the Fermi energy before
      } else if (child.tag === "total" && this.#plan.dos) {
        this.dos = dos = yield* this.#readTotalDos(child);
      } else if (child.tag === "partial" && this.#plan.partialDos && dos) {
        this.dos = { ...dos, partial: yield* this.#readPartialDos(child, dos) };
      } else {
        yield* xml.skip(child);
      }
    }
  }

  /** The two columns are parted as they are read, so that a dense mesh is never held twice. */
  *#readLevels(opened: Tag): Reading<void> {
    const firstColumn = new NumberStore("the eigenvalues");
    const options = { expectedRows: this.#plan.expectedLevels, dropFirstColumn: true, firstColumn };
    const rest = (yield* this.#readArray(opened, "eigenvalues", 4, options))?.values;
    if (rest === undefined) return;
    const shape = rest.shape.slice(0, 3);
    const others = rest.shape[3];
    const occupations =
      others === 0 ? undefined : others === 1 ? rowMajor(rest.data, shape) : column(rest, 0);
    this.bands = { energies: rowMajor(firstColumn.take(), shape), occupations };
  }

  *#readTotalDos(opened: Tag): Reading<Dos | undefined> {
    const values = (yield* this.#readArray(opened, "total DOS", 3))?.values;
    if (values === undefined) return undefined;
    this.#checkShape("total DOS", values, [values.shape[0], values.shape[1], 3]);
    return {
      energies: column(values, 0).data.slice(0, values.shape[1]),
      total: column(values, 1),
      integrated: column(values, 2),
      components: this.#components(values.shape[0]),
      fermiEnergy: this.fermiEnergy,
    };
  }

  *#readPartialDos(opened: Tag, { energies, components }: Dos): Reading<Dos["partial"]> {
    const { atomCount, noncollinear } = this.#plan;
    const expectedRows = atomCount * (noncollinear ? 4 : components.length) * energies.length;
    const table = yield* this.#readArray(opened, "partial DOS", 4, {
      expectedRows,
      dropFirstColumn: true,
    });
    if (table === undefined) return undefined;
    const { values, fields } = table;
    this.#checkShape("partial DOS", values, [
      atomCount,
      values.shape[1],
      energies.length,
      fields.length - 1,
    ]);
    return {
      ...permuteAxes(values, [1, 2, 0, 3]),
      components: this.#components(values.shape[1]),
      orbitals: fields.slice(1).map(({ name }) => orbitalName(name)),
    };
  }

  *#readProjections(opened: Tag, energies: StridedArray): Reading<Projections | undefined> {
    const { atomCount, noncollinear, warnings } = this.#plan;
    const [spins, kpoints, bands] = energies.shape;
    const range = bandRange(energies, this.fermiEnergy, this.#plan, warnings, (cause, details) =>
      this.#xml.scanner.error(cause, details),
    );
    if (range === undefined) {
      yield* this.#xml.skip(opened);
      return undefined;
    }
    const [from, to] = range;
    const window = to - from < bands ? { depth: BAND_SET_DEPTH, from, to } : undefined;
    const expectedRows = product([noncollinear ? 4 : spins, kpoints, to - from, atomCount]);
    const table = yield* this.#readArray(opened, "projections", 5, { expectedRows, window });
    if (table === undefined) return undefined;
    const { values, fields } = table;
    this.#checkShape("projections", values, [
      values.shape[0],
      kpoints,
      to - from,
      atomCount,
      fields.length,
    ]);
    const orbitals = fields.map(({ name }) => orbitalName(name));
    return { ...values, components: this.#components(values.shape[0]), orbitals, firstBand: from };
  }

  /** Reads an `<array>`, or the element that holds one, and checks its number of axes. */
  *#readArray(
    opened: Tag,
    what: string,
    axes: number,
    options: RowOptions = {},
  ): Reading<Table | undefined> {
    const { scanner } = this.#xml;
    const overflows = scanner.overflows;
    const element = yield* readElement(this.#xml, opened, options);
    const table = element?.table ?? childOf(element, "array")?.table;
    if (table === undefined || table.values.shape.slice(0, -1).includes(0)) return undefined;
    if (table.values.shape.length !== axes) {
      throw scanner.error(
        `the array of the ${what} has ${table.values.shape.length} axes, not ${axes}`,
      );
    }
    if (scanner.overflows > overflows)
      this.#plan.warnings.add(
        `there are asterisks (an overflow) or NaN in the ${what}${this.#plan.suffix}`,
      );
    return table;
  }

  #checkShape(what: string, { shape }: StridedArray, expected: readonly number[]): void {
    if (shape.join() === expected.join()) return;
    throw this.#xml.scanner.error(
      `expected ${expected.join(" × ")} numbers for the ${what}, found ${shape.join(" × ")}`,
    );
  }

  #components(count: number): SpinComponent[] {
    const components = spinComponents(count);
    if (components) return components;
    throw this.#xml.scanner.error(`there are ${count} spin components, and VASP writes 1, 2 or 4`);
  }
}
