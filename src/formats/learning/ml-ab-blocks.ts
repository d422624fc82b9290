// An ML_AB is a list of titled blocks between rules. Its readers go by title, never by line number.

import { MAX_ATOMS } from "../../core/allocate.ts";
import { quote } from "../text/bytes.ts";
import { continuesWith, endsInStump, skipBlankLines, unexpected } from "../text/lines.ts";
import { CUT_OFF_HINT, readNumberBlock } from "../text/number-block.ts";
import type { Line, Reading, Scanner } from "../text/scanner.ts";

export const TITLES = {
  frameCount: "The number of configurations",
  mostTypes: "The maximum number of atom type",
  symbols: "The atom types in the data file",
  mostAtoms: "The maximum number of atoms per system",
  mostOfType: "The maximum number of atoms per atom type",
  referenceEnergies: "Reference atomic energy (eV)",
  masses: "Atomic mass",
  basisCounts: "The numbers of basis sets per atom type",
  basis: "Basis set for",
  frame: "Configuration num.",
  name: "System name",
  typeCount: "The number of atom types",
  atomCount: "The number of atoms",
  counts: "Atom types and atom numbers",
  threshold: "CTIFOR",
  lattice: "Primitive lattice vectors (ang.)",
  positions: "Atomic positions (ang.)",
  energy: "Total energy (eV)",
  forces: "Forces (eV ang.^-1)",
  stress: "Stress (kbar)",
  normal: "XX YY ZZ",
  shear: "XY YZ ZX",
  charges: "Charges (e)",
} as const;

export type BlockName = keyof typeof TITLES;

/** For each number of a stress in the file (xx yy zz xy yz zx), its place in Voigt order. */
export const VOIGT_OF_FILE = [0, 1, 2, 5, 3, 4];

export interface Block {
  /** None if the title is not known. */
  readonly name: BlockName | undefined;
  readonly title: Line;
  readonly lines: Line[];
  /** In place of the lines, for positions and forces. */
  vectors?: Float64Array;
}

const RULE = /^(\*{3,}|={3,}|-{3,})$/;

const plain = (title: string) =>
  title
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/^(basis set for|configuration num\.).*/, "$1");

/** Reads the header, and then one configuration at a time. */
export class SectionReader {
  readonly #scanner: Scanner;
  readonly #warnings: Set<string>;
  readonly #names = new Map(
    Object.entries(TITLES).map(([name, title]) => [plain(title), name as BlockName]),
  );
  /** The title that ended the last section. */
  #opening: Line | undefined;

  constructor(scanner: Scanner, warnings: Set<string>) {
    this.#scanner = scanner;
    this.#warnings = warnings;
  }

  get hasFrame(): boolean {
    return this.#opening !== undefined;
  }

  *read(): Reading<Section> {
    const scanner = this.#scanner;
    const section = new Section(scanner, this.#opening);
    this.#opening = undefined;
    for (let line, titleIsDue = false; (line = yield* scanner.readLine());) {
      if (line.text === "") continue;
      if (RULE.test(line.text) || (endsInStump(scanner) && /^[*=-]+$/.test(line.text))) {
        titleIsDue = !line.text.startsWith("-");
        continue;
      }
      const name = line.numbers.length === 0 ? this.#names.get(plain(line.text)) : undefined;
      if (name === "frame") {
        this.#opening = line;
        return section;
      }
      if (name !== undefined || (titleIsDue && line.numbers.length === 0)) {
        if (name === undefined && !endsInStump(scanner))
          this.#warnings.add(`the block ${quote(line.text)} is not known, and was passed over`);
        const block = section.open(name, line);
        if (name === "positions" || name === "forces") yield* this.#readVectors(block, section);
      } else section.blocks.at(-1)?.lines.push(line);
      titleIsDue = false;
    }
    section.endsFile = true;
    return section;
  }

  *#readVectors(block: Block, section: Section): Reading<void> {
    const scanner = this.#scanner;
    const count = 3 * section.species().length;
    if ((yield* skipBlankLines(scanner)) && continuesWith(scanner, "---"))
      yield* scanner.readLine();
    const name = `the block ${quote(block.title.text)}`;
    block.vectors = yield* readNumberBlock(scanner, { count, name, warnings: [] });
    if (block.vectors.every(Number.isFinite)) return;
    throw scanner.error(`${name} holds NaN or an overflow`, { line: block.title.number });
  }
}

/** The blocks of the header or of one configuration. */
export class Section {
  readonly blocks: Block[] = [];
  endsFile = false;
  readonly #scanner: Scanner;
  readonly #opening: Line | undefined;
  #species: string[] | undefined;

  constructor(scanner: Scanner, opening: Line | undefined) {
    this.#scanner = scanner;
    this.#opening = opening;
  }

  open(name: BlockName | undefined, title: Line): Block {
    if (name !== undefined && name !== "basis" && this.find(name)) {
      const hint = "Files that are joined end to end are no ML_AB; merge them.";
      throw this.#scanner.error(`${quote(title.text)} comes twice`, { line: title.number, hint });
    }
    return this.blocks[this.blocks.push({ name, title, lines: [] }) - 1];
  }

  find(name: BlockName): Block | undefined {
    return this.blocks.find((block) => block.name === name);
  }

  need(name: BlockName): Block {
    const block = this.find(name);
    if (block) return block;
    const cause = `${this.#opening ? quote(this.#opening.text) : "the header"} has no block "${TITLES[name]}"`;
    throw this.error(cause, this.#opening);
  }

  /** At the end of the file, whatever is missing was cut off. */
  error(cause: string, line: Line | undefined): Error {
    const cut = this.endsFile ? ({ code: "truncated", hint: CUT_OFF_HINT } as const) : {};
    return this.#scanner.error(cause, { line: line?.number, ...cut });
  }

  numbers(name: BlockName, count: number): number[] {
    const { title, lines } = this.need(name);
    const bad = lines.find(({ rest, numbers }) => rest !== "" || !numbers.every(Number.isFinite));
    if (bad) throw unexpected(this.#scanner, bad, `numbers for ${quote(title.text)}`);
    const numbers = lines.flatMap((line) => line.numbers);
    if (numbers.length === count) return numbers;
    throw this.error(`${quote(title.text)} needs ${count} numbers, not ${numbers.length}`, title);
  }

  optional(name: BlockName, count: number): number[] | undefined {
    return this.find(name) && this.numbers(name, count);
  }

  vectors(name: "positions" | "forces"): Float64Array {
    const { vectors = new Float64Array(0), lines, title } = this.need(name);
    if (lines.length === 0) return vectors;
    const cause = `${quote(title.text)} has more rows than the ${vectors.length / 3} atoms`;
    throw this.#scanner.error(cause, { line: lines[0].number });
  }

  /** One symbol for each atom. */
  species(): string[] {
    if (this.#species) return this.#species;
    const { lines, title } = this.need("counts");
    let total = 0;
    const species = lines.flatMap((line) => {
      const [, symbol = "", count = NaN] = /^([a-z]\S*)\s+(\d+)$/i.exec(line.text) ?? [];
      total += Number(count);
      if (total <= MAX_ATOMS) return new Array<string>(Number(count)).fill(symbol);
      throw unexpected(this.#scanner, line, "an element and its number of atoms");
    });
    const [declared] = this.optional("atomCount", 1) ?? [total];
    if (total > 0 && declared === total) return (this.#species = species);
    throw this.error(
      `the atom types add up to ${total} atoms, not ${declared || "1 or more"}`,
      title,
    );
  }
}
