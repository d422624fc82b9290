// MAISE's `model` files.

import { element } from "../../core/elements.ts";
import { checkArgument } from "../../core/errors.ts";
import { analyticTerm, type TwoTerms } from "../../potentials/analytic.ts";
import { gupta, suttonChen } from "../../potentials/metals.ts";
import { networkTerm } from "../../potentials/network.ts";
import { tableOf } from "../../potentials/parameters.ts";
import type { Potential } from "../../potentials/potential.ts";
import { rangeOf } from "../../potentials/range.ts";
import { repulsionTerm } from "../../potentials/repulsion.ts";
import { potentialOf } from "../../potentials/sum.ts";
import { readNetwork } from "./maise-network.ts";
import type { PotentialText } from "./words.ts";

/** For the networks in MAISE's `model` files. */
export interface MaiseOptions {
  /** MAISE's UREP: the strength of the short-range repulsion in eV; 100 by default, 0 for none. */
  readonly repulsion?: number | undefined;
  /** MAISE's FRAC: warn of atoms closer than this part of the sum of their radii; 1 by default. */
  readonly shortestFraction?: number | undefined;
}

/** The first word of the title, in lower case. */
export const maiseKind = ({ lines }: PotentialText) =>
  /^\s*-{9,}\s*\|\s*(neural|gupta|sutton-chen|lennard-jones)\b/i
    .exec(lines.slice(0, 9).reduce((all, { text }) => `${all} ${text}`, ""))?.[1]
    .toLowerCase();

export function readMaise(text: PotentialText, options: MaiseOptions): Potential {
  const { scanner, lines } = text;
  const { repulsion = 100, shortestFraction = 1 } = options;
  checkArgument(
    Number.isFinite(repulsion + shortestFraction),
    "the repulsion and the shortest fraction must be numbers",
  );
  const kind = maiseKind(text);
  if (!kind) throw scanner.error("expected the title of a MAISE model", { line: 2 });
  const rows = lines.flatMap(({ text, number: line }) => {
    const cells = text.toLowerCase().replace(/\s+/g, " ").split("|");
    return cells.length > 1 ? [{ key: cells[1].trim(), value: cells.at(2)?.trim(), line }] : [];
  });
  const find = (name: string) => rows.find(({ key }) => key === name);
  const counts = (name: string) => {
    const numbers = (find(name)?.value ?? "").split(" ").map(Number);
    if (numbers.every((value) => Number.isInteger(value) && value > 0)) return numbers;
    throw scanner.error(`expected a row "${name}" of counts`, { line: find(name)?.line ?? 0 });
  };
  const unsupported = (message: string) => scanner.error(message, { code: "unsupported", line: 0 });
  const species = counts("species types").map((number) => element(number).symbol);
  if (new Set(species).size !== species.length || counts("number of species")[0] !== species.length)
    throw scanner.error("the species types do not match the number of species", { line: 0 });
  const most = kind === "neural" ? 3 : 2;
  if (species.length > most) throw unsupported(`this kind of model has at most ${most} species`);

  if (kind === "neural") {
    const version = /(\d+)\.(\d+)/.exec(find("maise version")?.value ?? "");
    if (find("species references") || (version && 100 * +version[1] + +version[2] < 204))
      throw unsupported("networks from before MAISE 2.4 are not read");
    const model = readNetwork(
      text,
      species,
      counts("architecture"),
      counts("number of weights")[0],
    );
    const wall = { species, strength: Math.max(0, repulsion), fraction: shortestFraction };
    return potentialOf(networkTerm(model), repulsionTerm({ kind: "repulsion", ...wall }));
  }

  const pairs = species.flatMap((a, i) => species.slice(i).map((b) => `${a}-${b}`));
  const given = rows.slice(rows.findIndex(({ key }) => key === "parameters") + 1);
  const values = given.map(({ value, line }) => {
    if (value && Number.isFinite(Number(value))) return Number(value);
    throw scanner.error("expected a parameter's value", { line });
  });
  const size = 7;

  if (values.length !== size * pairs.length)
    throw scanner.error(`expected ${size * pairs.length} parameters, found ${values.length}`, {
      line: lines.length,
    });
  const byPair = <T>(entry: (row: number[], like: boolean) => T) =>
    Object.fromEntries(
      pairs.map((pair, n) => [pair, entry(values.slice(size * n, size * (n + 1)), n !== 1)]),
    );
  if (kind === "gupta")
    return gupta(
      byPair(([A, p, xi, q, r0, taperFrom, cutoff]) => ({ A, p, xi, q, r0, taperFrom, cutoff })),
    );
  if (kind === "sutton-chen")
    return suttonChen(
      byPair(([a, n, c, m, epsilon, taperFrom, cutoff], like) => ({
        ...{ a, n, m, taperFrom, cutoff },
        ...(like && { epsilon, c }),
      })),
    );
  // The fifth row is not used.
  const entries = byPair(([epsilon, length, m, n, , taperFrom, cutoff]): TwoTerms => ({
    ...rangeOf({ taperFrom, cutoff }),
    length,
    factors: [2 * epsilon, -2 * epsilon], // MAISE counts each pair from both ends
    rates: [-n, -m],
  }));
  return potentialOf(analyticTerm({ ...tableOf<TwoTerms>(entries, 2), kind: "powers" }));
}
