// DYNAMO's tables for the embedded-atom method, as LAMMPS reads them: funcfl, setfl and Finnis-Sinclair.

import { element } from "../../core/elements.ts";
import { eamTerm, type EamModel } from "../../potentials/eam.ts";
import type { Potential } from "../../potentials/potential.ts";
import { potentialOf } from "../../potentials/sum.ts";
import { speciesOf, unexpectedWord, wordsOf, type PotentialText, type Word } from "./words.ts";

/** One hartree times one bohr in eV·Å, rounded as it was when the tables were made. */
const HARTREE_BOHR = 27.2 * 0.529;

/** The five-point slopes of the interpolation need so many, after funcfl has lost one. */
const MIN_POINTS = 6;

/** Reads on from a line, by whole lines for headers and by numbers for tables. */
class Rows {
  readonly #text: PotentialText;
  readonly #hint: string;
  #next: number;
  #pending: Word[] = [];

  constructor(text: PotentialText, comments: number, style: string) {
    this.#text = text;
    this.#next = comments;
    this.#hint = `Is it a whole file of the style ${style}?`;
  }

  fail(word: Word | undefined, what: string): never {
    throw unexpectedWord(this.#text, word, what, this.#hint);
  }

  /** The rest of the current line, or else the next that has a word. Empty at the end of the file. */
  line(): Word[] {
    const { lines } = this.#text;
    let words = this.#pending;
    while (words.length === 0 && this.#next < lines.length) words = wordsOf(lines[this.#next++]);
    this.#pending = [];
    return words;
  }

  table(count: number, what: string): Float64Array {
    const values: number[] = [];
    while (values.length < count) {
      const words = this.line();
      const taken = Math.max(1, Math.min(words.length, count - values.length));
      for (let i = 0; i < taken; i++) {
        const word = words.at(i);
        if (word && Number.isFinite(word.value)) values.push(word.value);
        else this.fail(word, `value ${values.length + 1} of the ${count} of ${what}`);
      }
      this.#pending = words.slice(taken);
    }
    return Float64Array.from(values);
  }

  /** The line `Z mass a lattice`; returns Z. */
  elementLine(what: string): Word {
    this.#pending = []; // the last line of a table may be filled up
    const words = this.line();
    const fits = words.length >= 2 && Number.isInteger(words[0].value) && words[1].value >= 0;
    return fits ? words[0] : this.fail(words.at(0), `the atomic number and mass of ${what}`);
  }

  /** Numbers left over mean that the tables were divided wrongly. */
  finish(): void {
    this.#pending = [];
    const word = this.line().at(0);
    if (word?.text === "") this.fail(word, "the end of the file");
  }
}

function readGrid(rows: Rows) {
  const words = rows.line();
  const names = ["Nrho", "drho", "Nr", "dr", "the cutoff"];
  const [densityCount, densityStep, distanceCount, distanceStep, cutoff] = names.map((name, i) => {
    const value = words.at(i)?.value ?? NaN;
    const isCount = name.startsWith("N");
    if (isCount ? Number.isInteger(value) && value >= MIN_POINTS : value > 0 && value < Infinity)
      return value;
    const wanted = isCount ? `a whole number of at least ${MIN_POINTS}` : "a positive number";
    return rows.fail(words.at(i) ?? words.at(0), `${name}, ${wanted}, in "Nrho drho Nr dr cutoff"`);
  });
  const maxDensity = (densityCount - 1) * densityStep;
  const grid = { kind: "eam", cutoff, distanceStep, densityStep, maxDensity } as const;
  return { densityCount, distanceCount, grid };
}

const potentialFrom = (model: EamModel) => potentialOf(eamTerm(model));

export function readFuncfl(text: PotentialText): Potential {
  const rows = new Rows(text, 1, "eam");
  const number = rows.elementLine("the element");
  if (!(number.value >= 1 && number.value <= 118)) rows.fail(number, "an atomic number");
  const { densityCount, distanceCount, grid } = readGrid(rows);
  // LAMMPS drops the last point of each table.
  const table = (count: number, what: string) => rows.table(count, what).slice(0, -1);
  const embedding = table(densityCount, "F(rho)");
  const charges = table(distanceCount, "Z(r)");
  const density = table(distanceCount, "rho(r)");
  rows.finish();
  return potentialFrom({
    ...grid,
    species: speciesOf(text, [element(number.value).symbol]),
    embeddings: [embedding],
    densities: [density],
    pairs: [charges.map((charge) => HARTREE_BOHR * charge * charge)],
  });
}

function readSetflHeader(rows: Rows) {
  const words = rows.line();
  const labels = words.slice(1).map((word) => word.text);
  if (words.at(0)?.value !== labels.length || labels.length === 0 || labels.includes(""))
    rows.fail(
      words.at(0),
      "the number of elements and as many names, after three lines of comment",
    );
  if (new Set(labels).size < labels.length) rows.fail(words[0], "each element once");
  return { labels, ...readGrid(rows) };
}

/** The two styles differ only in how many tables follow the header. */
export function setflStyle(text: PotentialText): "eam/alloy" | "eam/fs" {
  const { labels, densityCount, distanceCount } = readSetflHeader(new Rows(text, 3, "eam/alloy"));
  const n = labels.length;
  const found = text.lines.slice(5).reduce((sum, line) => sum + line.numbers.length, 0);
  const inAlloy = n * (3 + densityCount + distanceCount) + ((n * (n + 1)) / 2) * distanceCount;
  return n > 1 && found > inAlloy + distanceCount ? "eam/fs" : "eam/alloy";
}

export function readSetfl(text: PotentialText, style: "eam/alloy" | "eam/fs"): Potential {
  const rows = new Rows(text, 3, style);
  const { labels, densityCount, distanceCount, grid } = readSetflHeader(rows);
  const sections = labels.map((label) => {
    rows.elementLine(label);
    const embedding = rows.table(densityCount, `F(rho) of ${label}`);
    const readDensity = () => rows.table(distanceCount, `rho(r) of ${label}`);
    const common = style === "eam/alloy" ? readDensity() : undefined;
    return { embedding, densitiesAt: labels.map(() => common ?? readDensity()) };
  });
  const triangle = labels.map((a, i) =>
    labels.slice(0, i + 1).map((b) => rows.table(distanceCount, `r·phi(r) of ${a}-${b}`)),
  );
  rows.finish();
  const byPair = <T>(pick: (centre: number, neighbour: number) => T) =>
    labels.flatMap((_, i) => labels.map((_, j) => pick(i, j)));
  return potentialFrom({
    ...grid,
    species: speciesOf(text, labels),
    embeddings: sections.map(({ embedding }) => embedding),
    densities: byPair((i, j) => sections[j].densitiesAt[i]),
    pairs: byPair((i, j) => triangle[Math.max(i, j)][Math.min(i, j)]),
  });
}
