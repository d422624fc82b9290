import { matrixFromFlat, type Matrix3 } from "../../core/matrix.ts";
import { KILOBAR } from "../../core/units.ts";
import type { Structure } from "../../structure/structure.ts";
import { GREATER_THAN, quote } from "../text/bytes.ts";
import { listNumbers } from "../text/numbers.ts";
import type { Reading } from "../text/scanner.ts";
import { childOf, readElement, readTable } from "../xml/element.ts";
import type { Tag } from "../xml/markup.ts";
import type { XmlReader } from "../xml/reader.ts";
import { electronicConvergence } from "./convergence.ts";
import { closingEnergies } from "./energies.ts";
import { numberTag } from "./header.ts";
import { vectorsOf, type StructureReader } from "./structures.ts";
import type { IonicStep, Tags } from "./vasprun.ts";

/** What has been read of a step that has not yet closed. */
interface OpenStep {
  /** Machine-learned steps stand bare, outside any `<calculation>`. */
  readonly inCalculation: boolean;
  readonly electronicEnergies: number[];
  structure?: Structure | undefined;
  forces?: Float64Array;
  stressKbar?: Matrix3;
}

/** Gathers ionic steps: each is a structure and the `<energy>` that closes it. */
export class StepReader {
  count = 0;
  last: IonicStep | undefined;
  lastFirstPrinciples: IonicStep | undefined;
  readonly #xml: XmlReader;
  readonly #structures: StructureReader;
  readonly #version: string | undefined;
  readonly #parameters: Tags;
  readonly #emit: (step: IonicStep) => void;
  /** By kind, so that a long run repeats none. */
  readonly #warnings = new Map<string, string>();
  #open: OpenStep = { inCalculation: false, electronicEnergies: [] };

  constructor(
    xml: XmlReader,
    structures: StructureReader,
    version: string | undefined,
    parameters: Tags,
    emit: (step: IonicStep) => void,
  ) {
    this.#xml = xml;
    this.#structures = structures;
    this.#version = version;
    this.#parameters = parameters;
    this.#emit = emit;
  }

  get warnings(): string[] {
    return [...this.#warnings.values()];
  }

  openCalculation(): void {
    this.#open = { inCalculation: true, electronicEnergies: [] };
  }

  /** Starts to read the element just opened, if it is a part of a step. */
  take(opened: Tag): Reading<void> | undefined {
    const { tag, attributes } = opened;
    const name = attributes.get("name");
    const { inCalculation, structure } = this.#open;
    if (tag === "structure" && name === undefined) return this.#readStructure(opened);
    // Those after the structure are iterations of a linear response.
    if (tag === "scstep" && inCalculation && !structure) return this.#readIteration(opened);
    if (structure === undefined) return undefined;
    if (tag === "energy") return this.#close(opened, structure);
    const isResult = tag === "varray" && (name === "forces" || name === "stress");
    return isResult ? this.#readVectors(opened, name, structure) : undefined;
  }

  /** These outnumber all other elements of a run, so their one wanted number is searched for. */
  *#readIteration({ tag, empty }: Tag): Reading<void> {
    const xml = this.#xml;
    const end = empty ? -1 : yield* xml.findEndTag(tag);
    xml.leave();
    if (end < 0) return;
    const { bytes, position } = xml.scanner;
    const name = xml.find("e_fr_energy", position);
    const cursor = {
      bytes,
      position: name < 0 ? end : bytes.indexOf(GREATER_THAN, name) + 1,
      overflows: 0,
    };
    this.#open.electronicEnergies.push(listNumbers(cursor, end).at(0) ?? NaN);
    xml.passEndTag(end);
  }

  *#readStructure(opened: Tag): Reading<void> {
    const { inCalculation, electronicEnergies } = this.#open;
    const structure = yield* this.#structures.read(opened);
    this.#open = { inCalculation, electronicEnergies, structure };
    if (!structure && !this.#xml.cutOff) this.#warn("has no usable cell and was left out");
  }

  *#readVectors(opened: Tag, name: "forces" | "stress", { atomCount }: Structure): Reading<void> {
    const rows = name === "forces" ? atomCount : 3;
    const table = yield* readTable(this.#xml, opened, { expectedRows: rows });
    if (table === undefined) return;
    const values = vectorsOf(this.#xml.scanner, table.values, rows, name);
    if (name === "forces") this.#open.forces = values;
    else this.#open.stressKbar = matrixFromFlat(values);
  }

  *#close(opened: Tag, structure: Structure): Reading<void> {
    const block = yield* readElement(this.#xml, opened);
    if (this.#xml.cutOff) return;
    const entry = (name: string) => {
      const value = childOf(block, "i", name)?.value;
      if (value === undefined || typeof value === "number") return value;
      throw this.#xml.scanner.error(`expected a number for ${name}, found ${quote(String(value))}`);
    };
    const { inCalculation, electronicEnergies, forces, stressKbar } = this.#open;
    const pressure = numberTag(this.#parameters, "PSTRESS") ?? 0;
    const iterations = electronicEnergies.length;
    const limit = numberTag(this.#parameters, "NELM") ?? 0;
    const step: IonicStep = {
      structure,
      ...closingEnergies(entry, this.#version, pressure, structure.lattice.volume),
      forces: forces ?? new Float64Array(3 * structure.atomCount).fill(NaN),
      stress: stressKbar && voigtStress(stressKbar),
      stressKbar,
      electronicEnergies,
      converged: electronicConvergence(iterations, limit),
      machineLearned: iterations === 0 && (!inCalculation || this.#parameters.ML_LMLFF === true),
    };
    const numbers = [
      [step.energy, step.freeEnergy],
      step.forces,
      step.stress ?? [],
      structure.fractional,
    ];
    if (numbers.some((list) => list.includes(NaN))) {
      this.#warn("has asterisks or NaN among its energies, positions, forces or stress");
    }
    this.count++;
    this.last = step;
    if (!step.machineLearned) this.lastFirstPrinciples = step;
    this.#open = { inCalculation: false, electronicEnergies: [] };
    this.#emit(step);
  }

  #warn(problem: string): void {
    const first = this.#warnings.get(problem);
    const later = ", as do later ones";
    if (first === undefined) this.#warnings.set(problem, `ionic step ${this.count + 1} ${problem}`);
    else if (!first.endsWith(later)) this.#warnings.set(problem, first + later);
  }
}

/** From VASP's kilobars of compression to a symmetric tension in eV/Å³. */
export function voigtStress(kbar: Matrix3): Float64Array {
  const pairs = [
    [0, 0],
    [1, 1],
    [2, 2],
    [1, 2],
    [0, 2],
    [0, 1],
  ];
  return Float64Array.from(pairs, ([i, j]) => 0 - (KILOBAR * (kbar[i][j] + kbar[j][i])) / 2);
}
