// What an OUTCAR says before the first step: the version, the tags, the atoms and the k-points.

import { MAX_ATOMS } from "../../core/allocate.ts";
import { matrixFrom, type Matrix3 } from "../../core/matrix.ts";
import { vectorAt } from "../../core/vector.ts";
import { spansVolume } from "../../structure/lattice.ts";
import { Structure } from "../../structure/structure.ts";
import { symbolOfPotential } from "../potcar.ts";
import { numbersAfter, unexpected } from "../text/lines.ts";
import { RowReader } from "../text/rows.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";
import type { AtomType } from "../vasprun/vasprun.ts";
import { readNumberRows, type Rule, type Rules } from "./rules.ts";

const NUMBER_TAGS = ["ISPIN", "NELM", "NSW", "IBRION", "NELECT"] as const;

/** The summary of the run prints masses and valences with two decimals. */
const ROUNDING = 0.0051;

/** The lists of the symmetry analysis have six decimals. */
const SAME_POINT = 2e-6;

export class HeaderReader {
  version: string | undefined;
  /** The echo of the INCAR comes first, and the values in force replace it. */
  readonly tags = new Map<(typeof NUMBER_TAGS)[number], number>();
  noncollinear = false;
  atomTypes: readonly AtomType[] = [];
  initialStructure: Structure | undefined;
  /** The cell last printed, unless it has overflowed. */
  vectors: Matrix3 | undefined;
  /** Three coordinates and a weight for each. */
  kpoints: readonly (readonly number[])[] = [];
  readonly #scanner: Scanner;
  readonly #warnings: Set<string>;
  #title = "";
  #atomCount: number | undefined;
  #counts: readonly number[] = [];
  #potentials: string[] = [];
  /** The mass and the valence in each potential. */
  #defaults: (readonly number[])[] = [];
  #masses: readonly number[] = [];
  #valences: readonly number[] = [];
  #meshes: number[][][] = [];

  constructor(scanner: Scanner, warnings: Set<string>) {
    this.#scanner = scanner;
    this.#warnings = warnings;
  }

  get rules(): Rules {
    const values = ({ text }: Line) => numbersAfter(text, /=/);
    const tags = NUMBER_TAGS.map((tag): [string, Rule] => [
      `${tag} =`,
      (line: Line) => void this.tags.set(tag, Number.parseFloat(line.text.split("=")[1])),
    ]);
    return {
      ...Object.fromEntries(tags),
      "POTCAR:": ({ text }: Line) =>
        void this.#potentials.push(text.slice("POTCAR:".length).trim().replace(/\s+/g, " ")),
      "POMASS =": (line: Line) => {
        const both = /=\s*(\S+?)\s*;\s*ZVAL\s*=\s*(\S+)\s+mass/.exec(line.text);
        if (both) this.#defaults.push(both.slice(1).map(Number));
        else this.#masses = values(line);
      },
      "ZVAL =": (line: Line) => void (this.#valences = values(line)),
      "LNONCOLLINEAR =": ({ text }: Line) => void (this.noncollinear = /=\s*\.?T/i.test(text)),
      "SYSTEM =": ({ text }: Line) => void (this.#title = text.replace(/^[^=]*=\s*/, "")),
      "number of dos": ({ text }: Line) =>
        void (this.#atomCount = numbersAfter(text, /NIONS\s*=/).at(0)),
      "ions per type =": (line: Line) => this.#readCounts(line),
      "direct lattice vectors": () => this.#readLattice(),
      "Following reciprocal coordinates": () => this.#readMesh(),
      "k-points in reciprocal lattice and weights": () => this.#readKpoints(),
      "position of ions in fractional coordinates": (line: Line) => this.#readPositions(line),
    };
  }

  /** Files are sometimes joined, and then each run has its own header. */
  startRun({ text }: Line): void {
    this.version = /^vasp\.(\S+)/.exec(text)?.[1];
    [this.#potentials, this.#defaults, this.#counts, this.#meshes] = [[], [], [], []];
  }

  *#readCounts(line: Line): Reading<void> {
    const total = (counts: readonly number[]) => counts.reduce((sum, count) => sum + count, 0);
    let counts = numbersAfter(line.text, /=/);
    const expected = this.#atomCount ?? total(counts);
    if (total(counts) > expected) {
      // From 1000 atoms on, the fields of four columns touch.
      const fields = line.text.replace(/^[^=]*=/, "");
      counts = (fields.slice(fields.length % 4).match(/.{4}/g) ?? []).map(Number).filter(Boolean);
    }
    while (total(counts) < expected) {
      const more = (yield* this.#scanner.readLine())?.numbers ?? [];
      if (more.length === 0) break;
      counts = [...counts, ...more];
    }
    const isValid = counts.every((count) => Number.isInteger(count) && count >= 0);
    if (!isValid || total(counts) !== expected || !(expected > 0 && expected <= MAX_ATOMS)) {
      throw unexpected(this.#scanner, line, `counts that add up to NIONS, at most ${MAX_ATOMS}`);
    }
    this.#counts = counts;
  }

  *#readLattice(): Reading<void> {
    const numbers = new Float64Array(9);
    const format = { columns: 3, name: "a lattice vector", trailing: "anything" } as const;
    yield* new RowReader(this.#scanner, format, this.#warnings).read(numbers);
    const vectors = matrixFrom((axis) => vectorAt(numbers, axis));
    this.vectors = spansVolume(vectors) ? vectors : undefined;
  }

  *#readMesh(): Reading<void> {
    if (this.kpoints.length > 0) return;
    yield* this.#scanner.readFilledLine();
    this.#meshes.push(yield* readNumberRows(this.#scanner, 4));
  }

  /** These weights have three decimals, so those of the symmetry analysis are preferred. */
  *#readKpoints(): Reading<void> {
    const listed = yield* readNumberRows(this.#scanner, 4);
    if (this.initialStructure) return;
    const isSame = (point: readonly number[], k: number) =>
      [0, 1, 2].every((i) => Math.abs(point[i] - listed[k][i]) < SAME_POINT);
    const mesh = this.#meshes.find(
      (points) => points.length === listed.length && points.every(isSame),
    );
    const weights = (mesh ?? listed).map((point) => point[3]);
    const sum = weights.reduce((total, weight) => total + weight, 0);
    if (!mesh && weights.some((weight) => weight !== weights[0])) {
      this.#warnings.add("the weights of the k-points are known to three decimals only");
    }
    this.kpoints = listed.map((point, k) => [
      ...point.slice(0, 3),
      sum > 0 ? weights[k] / sum : 1 / listed.length,
    ]);
  }

  /** VASP 6 lists the positions in the primitive cell too, before it has given the counts. */
  *#readPositions(line: Line): Reading<void> {
    const [scanner, counts] = [this.#scanner, this.#counts];
    if (counts.length === 0) return;
    this.#counts = [];
    const atomTypes = counts.map((count, type) => this.#atomType(count, type));
    const types = counts.flatMap((count, type) => new Array<number>(count).fill(type));
    const species = types.map((type) => atomTypes[type].symbol);
    const fractional = new Float64Array(3 * types.length);
    const format = { columns: 3, name: "three coordinates", trailing: "words" } as const;
    yield* new RowReader(scanner, format, this.#warnings).read(fractional);
    if (!this.vectors)
      throw scanner.error("no usable lattice comes before the positions", { line: line.number });
    if (this.initialStructure && this.initialStructure.species.join() !== species.join()) {
      throw scanner.error("a run with other atoms begins here", {
        line: line.number,
        hint: "Were two files joined?",
      });
    }
    this.atomTypes = atomTypes;
    this.initialStructure ??= new Structure({
      title: this.#title,
      lattice: this.vectors,
      species,
      types,
      fractional,
    });
  }

  #atomType(count: number, type: number): AtomType {
    const potential = this.#potentials.at(type) ?? "";
    const [mass, valence] = [this.#masses, this.#valences].map((inForce, which) => {
      const precise = this.#defaults.at(type)?.[which] ?? NaN;
      return Math.abs(inForce[type] - precise) < ROUNDING ? precise : (inForce.at(type) ?? precise);
    });
    const symbol = symbolOfPotential(potential);
    if (!symbol) this.#warnings.add(`no POTCAR line names the element of type ${type + 1}`);
    return { symbol: symbol ?? `X${type + 1}`, count, mass, valence, potential };
  }
}
