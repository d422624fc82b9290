import { matrixFromFlat } from "../../core/matrix.ts";
import type { StridedArray } from "../../core/strided.ts";
import { Lattice, spansVolume } from "../../structure/lattice.ts";
import { Structure, type AxisFlags } from "../../structure/structure.ts";
import { fromDirectVelocities } from "../poscar/velocities.ts";
import type { Reading, Scanner } from "../text/scanner.ts";
import { childOf, readElement, type Selection } from "../xml/element.ts";
import type { Tag } from "../xml/markup.ts";
import type { XmlReader } from "../xml/reader.ts";
import type { Atoms } from "./header.ts";

/** The numbers of a table that must have `rows` rows of three. */
export function vectorsOf(
  scanner: Scanner,
  values: StridedArray | undefined,
  rows: number,
  what: string,
): Float64Array {
  if (values?.shape.join() === `${rows},3`) return values.data;
  const found = values ? values.shape.join(" × ") : "none";
  throw scanner.error(`expected ${rows} × 3 numbers for the ${what}, found ${found}`);
}

const BASIS: Selection = {
  select: ({ attributes }) => (attributes.get("name") === "basis" ? {} : undefined),
};

/** Reads the `<structure>` elements of one run, which share what does not change. */
export class StructureReader {
  readonly #xml: XmlReader;
  readonly #atoms: Atoms;
  readonly #title: string;
  readonly #timeStep: number | undefined;
  readonly #selection: Selection;
  #lattice: Lattice | undefined;
  #selectiveDynamics: readonly AxisFlags[] | undefined;

  /** @param timeStep - POTIM in fs, without which velocities have no unit and are left out. */
  constructor(xml: XmlReader, atoms: Atoms, title: string, timeStep: number | undefined) {
    this.#timeStep = timeStep;
    this.#xml = xml;
    this.#atoms = atoms;
    this.#title = title;
    const perAtom = { expectedRows: atoms.species.length };
    this.#selection = { select: ({ tag }) => (tag === "crystal" ? BASIS : perAtom) };
  }

  /** Returns nothing if the element is cut off, or its cell has overflowed or collapsed. */
  *read(opened: Tag): Reading<Structure | undefined> {
    const { scanner } = this.#xml;
    const element = yield* readElement(this.#xml, opened, this.#selection);
    if (this.#xml.cutOff) return undefined;
    const { species, types } = this.#atoms;
    const perAtom = (name: string) =>
      vectorsOf(scanner, childOf(element, "varray", name)?.table?.values, species.length, name);
    const has = (name: string) => childOf(element, "varray", name) !== undefined;

    const basis = childOf(childOf(element, "crystal"), "varray", "basis")?.table?.values;
    const matrix = matrixFromFlat(vectorsOf(scanner, basis, 3, "lattice"));
    if (!spansVolume(matrix)) return undefined;
    const lattice = new Lattice(matrix);
    if (!this.#lattice?.equals(lattice, 0)) this.#lattice = lattice;
    if (has("selective")) {
      const flags = perAtom("selective");
      const flagsOf = (atom: number): AxisFlags => [
        flags[3 * atom] > 0,
        flags[3 * atom + 1] > 0,
        flags[3 * atom + 2] > 0,
      ];
      this.#selectiveDynamics = Object.freeze(species.map((_, atom) => flagsOf(atom)));
    }
    return new Structure({
      title: this.#title,
      lattice: this.#lattice,
      species,
      types,
      fractional: perAtom("positions"),
      selectiveDynamics: this.#selectiveDynamics,
      velocities:
        has("velocities") && this.#timeStep
          ? fromDirectVelocities(perAtom("velocities"), lattice, this.#timeStep)
          : undefined,
    });
  }
}
