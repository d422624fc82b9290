import { checkArgument } from "../core/errors.ts";
import { determinant, matrixFromFlat, type Matrix3 } from "../core/matrix.ts";
import { spansVolume } from "../structure/lattice.ts";
import type { Structure } from "../structure/structure.ts";
import type { Evaluation, Potential } from "./potential.ts";
import type { Term } from "./term.ts";
import { ListedTerm, listHolds, termSetOf, type TermSet } from "./verlet.ts";

/** Where the atoms are. */
export interface Geometry {
  /** Flat (3N), Cartesian, in Å, and never wrapped. */
  readonly positions: Float64Array;
  readonly cell: Matrix3;
}

/** What to compute beside the energy and the forces. The rest of an evaluation is then undefined. */
export interface Wanted {
  readonly stress?: boolean | undefined;
  readonly atomEnergies?: boolean | undefined;
}

/** A potential bound to one set of atoms, for many calls: it keeps its neighbour list and buffers. */
export interface Calculator {
  /**
   * The result's arrays are overwritten by the next call. Where a built-in potential has no answer,
   * as for atoms in one place, every number is NaN and the last warning says why.
   */
  compute(geometry: Geometry, wanted?: Wanted): Evaluation;
  /**
   * The geometry at which the neighbours were last listed. Their order decides the rounding, so a
   * new calculator repeats this one bit for bit if its first call is at this geometry.
   */
  readonly anchor: Geometry | undefined;
}

export interface CalculatorOptions {
  /** How much farther than the cutoff neighbours are listed, in Å; 0.5 by default. */
  readonly skin?: number | undefined;
}

/** A summand of a potential: a term with a kernel, or a potential that can only be evaluated. */
export type Part = Term | Potential;

/** By the `evaluate` method, so that a copy of a potential with another method takes no short cut. */
const partsByMethod = /* @__PURE__ */ new WeakMap<object, readonly Part[]>();

const methodOf = (potential: { readonly evaluate: object }) => potential.evaluate;

export function registerParts(potential: Potential, parts: readonly Part[]): void {
  partsByMethod.set(methodOf(potential), parts);
}

export function partsOf(potential: Potential): readonly Part[] {
  return partsByMethod.get(methodOf(potential)) ?? [potential];
}

export const isTerm = (part: Part): part is Term => !("evaluate" in part);

type CalculatorMaker = (structure: Structure, skin: number) => Calculator;

const makersByMethod = /* @__PURE__ */ new WeakMap<object, CalculatorMaker>();

/** The same potential, for which `calculatorFor` gives another calculator, such as one on threads. */
export function withCalculator(potential: Potential, make: CalculatorMaker): Potential {
  const copy: Potential = { evaluate: (structure) => potential.evaluate(structure) };
  makersByMethod.set(methodOf(copy), make);
  return copy;
}

export const DEFAULT_SKIN = 0.5;

/** In Å. Doubles this large are 10⁻⁷ Å apart. */
const FARTHEST = 1e9;

export function calculatorFor(
  potential: Potential,
  structure: Structure,
  { skin = DEFAULT_SKIN }: CalculatorOptions = {},
): Calculator {
  checkArgument(skin >= 0 && skin < Infinity, `the skin must be a length in Å, not ${skin}`);
  const make = makersByMethod.get(methodOf(potential));
  if (make) return make(structure, skin);
  const parts = partsOf(potential);
  if (parts[0] !== potential) return new SumCalculator(parts, structure, skin);
  return {
    compute: ({ positions, cell }) =>
      potential.evaluate(structure.with({ lattice: cell, cartesian: positions })),
    anchor: undefined,
  };
}

/** All terms are listed anew together, so that one anchor describes them all. */
export class SumCalculator implements Calculator {
  anchor: Geometry | undefined;
  readonly #structure: Structure;
  readonly #skin: number;
  readonly #terms: TermSet;
  readonly #others: readonly Potential[];
  readonly #forces: Float64Array;
  readonly #atomEnergies: Float64Array;
  readonly #stress = new Float64Array(6);

  constructor(
    parts: readonly Part[],
    structure: Structure,
    skin: number,
    terms = termSetOf(parts.filter(isTerm).map((term) => new ListedTerm(term, structure))),
  ) {
    this.#structure = structure;
    this.#skin = skin;
    this.#terms = terms;
    this.#others = parts.filter((part): part is Potential => !isTerm(part));
    this.#forces = new Float64Array(3 * structure.atomCount);
    this.#atomEnergies = new Float64Array(structure.atomCount);
  }

  compute(geometry: Geometry, wanted: Wanted = {}): Evaluation {
    const [forces, atomEnergies, stress] = [this.#forces, this.#atomEnergies, this.#stress];
    checkArgument(geometry.positions.length === forces.length, "the number of atoms has changed");
    const problem = this.updateLists(geometry);
    if (problem !== undefined) return this.#failure([problem]);

    const totals = { forces, atomEnergies, virial: wanted.stress ? stress : undefined };
    const warnings = this.#terms.compute(totals, geometry);
    let [energy, check] = [0, 0];
    for (let atom = 0; atom < atomEnergies.length; atom++) {
      energy += atomEnergies[atom];
      check += forces[3 * atom] + forces[3 * atom + 1] + forces[3 * atom + 2];
    }
    if (!Number.isFinite(energy + check)) {
      const atom = Math.floor(forces.findIndex((force) => !Number.isFinite(force)) / 3);
      const what = atom < 0 ? "the energy" : `the force on atom ${atom + 1}`;
      return this.#failure([...warnings, `${what} is not finite. Are two atoms in one place?`]);
    }
    const volume = Math.abs(determinant(geometry.cell));
    for (let i = 0; i < 6; i++) stress[i] = wanted.stress ? stress[i] / volume : NaN;
    const sum = { energy, forces, stress, atomEnergies, warnings };
    if (this.#others.length === 0) return sum;
    const moved = this.#structure.with({ lattice: geometry.cell, cartesian: geometry.positions });
    return this.#others.map((other) => other.evaluate(moved)).reduce(addInto, sum);
  }

  /** Returns what is wrong with the geometry, if anything. */
  updateLists(geometry: Geometry): string | undefined {
    const { positions, cell } = geometry;
    if (this.anchor && listHolds(this.anchor, geometry, this.#terms.cutoff, this.#skin)) return;
    if (!spansVolume(cell)) return "the cell is flat or not finite";
    for (let i = 0; i < positions.length; i++) {
      if (Math.abs(positions[i]) < FARTHEST) continue;
      return `a coordinate of atom ${Math.floor(i / 3) + 1} is ${positions[i]} Å`;
    }
    const isFirst = this.anchor === undefined;
    this.anchor = undefined; // in case listing fails
    this.#terms.relist(geometry, this.#skin);
    const overlap = isFirst ? this.#terms.findOverlap(geometry) : undefined;
    if (overlap)
      return `atom ${Math.min(...overlap) + 1} and atom ${Math.max(...overlap) + 1} are in one place`;
    this.anchor = { positions: positions.slice(), cell: matrixFromFlat(cell.flat()) };
    return undefined;
  }

  #failure(warnings: readonly string[]): Evaluation {
    return {
      energy: NaN,
      forces: this.#forces.fill(NaN),
      stress: this.#stress.fill(NaN),
      atomEnergies: this.#atomEnergies.fill(NaN),
      warnings,
    };
  }
}

/** Writes to the arrays of `sum`. */
function addInto(sum: Evaluation, part: Evaluation): Evaluation {
  const add = (to: Float64Array, values: Float64Array, what: string) => {
    const message = `a potential gave ${values.length} numbers for the ${what}, not ${to.length}`;
    checkArgument(values.length === to.length, message);
    values.forEach((value, i) => (to[i] += value));
    return to;
  };
  return {
    energy: sum.energy + part.energy,
    forces: add(sum.forces, part.forces, "forces"),
    stress: add(sum.stress, part.stress, "stress"),
    atomEnergies:
      sum.atomEnergies && part.atomEnergies && add(sum.atomEnergies, part.atomEnergies, "energies"),
    warnings: [...(sum.warnings ?? []), ...(part.warnings ?? [])],
  };
}
