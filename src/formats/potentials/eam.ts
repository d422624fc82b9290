// DYNAMO's tables for the embedded-atom method, as LAMMPS reads them: funcfl, setfl and Finnis-Sinclair.

import { element } from "../../core/elements.ts";
import { eamTerm, type EamModel } from "../../potentials/eam.ts";
import type { Potential } from "../../potentials/potential.ts";
import { potentialOf } from "../../potentials/sum.ts";
import { Rows, readRows } from "./rows.ts";
import { speciesOf, type PotentialText } from "./words.ts";

/** One hartree times one bohr in eV·Å, rounded as it was when the tables were made. */
const HARTREE_BOHR = 27.2 * 0.529;

/** The five-point slopes of the interpolation need so many, after funcfl has lost one. */
const MIN_POINTS = 6;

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
  // The style eam/he has a sixth number, and tables of F that do not start at 0.
  if (words.at(5)?.text === "") rows.fail(words[5], "nothing after the cutoff");
  const maxDensity = (densityCount - 1) * densityStep;
  const grid = { kind: "eam", cutoff, distanceStep, densityStep, maxDensity } as const;
  return { densityCount, distanceCount, grid };
}

export function readEam(text: PotentialText, style: "eam" | "eam/alloy" | "eam/fs"): Potential {
  const model =
    style === "eam"
      ? readRows(text, 1, style, readFuncfl)
      : readRows(text, 3, style, (rows) => readSetfl(rows, style));
  return potentialOf(eamTerm({ ...model, species: speciesOf(text, model.species) }));
}

function readFuncfl(rows: Rows): EamModel {
  const number = rows.elementLine("the element");
  if (!(number.value >= 1 && number.value <= 118)) rows.fail(number, "an atomic number");
  const { densityCount, distanceCount, grid } = readGrid(rows);
  // LAMMPS drops the last point of each table.
  const table = (count: number, what: string) => rows.table(count, what).slice(0, -1);
  const embedding = table(densityCount, "F(rho)");
  const charges = table(distanceCount, "Z(r)");
  const density = table(distanceCount, "rho(r)");
  rows.finish();
  return {
    ...grid,
    species: [element(number.value).symbol],
    embeddings: [embedding],
    densities: [density],
    pairs: [charges.map((charge) => HARTREE_BOHR * charge * charge)],
  };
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

function readSetfl(rows: Rows, style: "eam/alloy" | "eam/fs"): EamModel {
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
  return {
    ...grid,
    species: labels,
    embeddings: sections.map(({ embedding }) => embedding),
    densities: byPair((i, j) => sections[j].densitiesAt[i]),
    pairs: byPair((i, j) => triangle[Math.max(i, j)][Math.min(i, j)]),
  };
}
