import { BravaisError, checkArgument } from "../core/errors.ts";
import { suggest } from "../core/suggest.ts";
import { gupta, suttonChen } from "./metals.ts";
import { lennardJones, morse } from "./pairs.ts";
import { checkNames } from "./parameters.ts";
import type { Potential } from "./potential.ts";
import * as tables from "./published-tables.ts";
import type { RangeOptions } from "./range.ts";
import { stillingerWeber, tersoff, type TersoffParameters } from "./three-body.ts";

/** The sets of parameters that are built in. Later releases may add more. */
export type PublishedPotentialName =
  | "gupta"
  | "sutton-chen"
  | "stillinger-weber"
  | "tersoff"
  | "tersoff-1988"
  | "lennard-jones"
  | "morse";

/** What {@link publishedPotentials} tells about a set of parameters. */
export interface PublishedSet {
  readonly name: PublishedPotentialName;
  readonly elements: readonly string[];
  readonly citation: string;
}

type Row = readonly number[];
type Rows = readonly (readonly [string, Row])[];

interface Recipe {
  readonly table: Readonly<Record<string, Row>>;
  readonly citation: string;
  /** Whether two different elements can be together; by default not. */
  readonly mixes?: (pair: string) => boolean;
  /** Whether the range is part of the published form. */
  readonly isBounded?: boolean;
  readonly build: (rows: Rows, range: (cutoff: number, from: number) => RangeOptions) => Potential;
}

function byPair<T>(rows: Rows, entry: (first: Row, second: Row) => T): Record<string, T> {
  return Object.fromEntries(
    rows.flatMap(([a, first], i) =>
      rows.slice(i).map(([b, second]) => [`${a}-${b}`, entry(first, second)]),
    ),
  );
}

const mean = (a: Row, b: Row, column: number) => (a[column] + b[column]) / 2;
const geometric = (a: Row, b: Row, column: number) => Math.sqrt(a[column] * b[column]);
const pairKey = (a: string, b: string) => [a, b].sort().join("-");

function tersoffOf(rows: Rows): Potential {
  const mixing = new Map(Object.entries(tables.TERSOFF_1989_MIXING));
  const entries: Record<string, TersoffParameters> = {};
  for (const [i, centre] of rows) {
    const [, , , , lambda3, beta, n, c, d, h] = centre;
    for (const [j, bonded] of rows) {
      for (const [k, third] of rows) {
        const [from, to] = [geometric(centre, third, 10), geometric(centre, third, 11)];
        entries[`${i}-${j}-${k}`] = {
          ...{ m: 3, gamma: 1, lambda3, beta, n, c, d, h, R: (to + from) / 2, D: (to - from) / 2 },
          A: geometric(centre, bonded, 0),
          B: geometric(centre, bonded, 1) * (mixing.get(pairKey(i, j)) ?? 1),
          lambda1: mean(centre, bonded, 2),
          lambda2: mean(centre, bonded, 3),
        };
      }
    }
  }
  return tersoff(entries);
}

/** In order of preference. */
const recipes = (): Record<PublishedPotentialName, Recipe> => ({
  gupta: {
    table: tables.GUPTA,
    citation: "F. Cleri and V. Rosato, Phys. Rev. B 48, 22 (1993)",
    // The paper sums five shells. The taper lies between the fifth and the sixth.
    build: ([[symbol, [A, xi, p, q, a]]], range) =>
      gupta({ [symbol]: { A, xi, p, q, r0: a / Math.SQRT2, ...range(1.72 * a, 1.6 / 1.72) } }),
  },
  "sutton-chen": {
    table: tables.SUTTON_CHEN,
    citation: "A. P. Sutton and J. Chen, Phil. Mag. Lett. 61, 139 (1990)",
    mixes: () => true,
    build: (rows, range) =>
      suttonChen(
        byPair(rows, (x, y) => ({
          ...{ n: mean(x, y, 0), m: mean(x, y, 1), epsilon: geometric(x, y, 2) },
          ...{ c: x === y ? x[3] : undefined, a: geometric(x, y, 4) },
          ...range(4 * geometric(x, y, 4), 0.9),
        })),
      ),
  },
  "stillinger-weber": {
    table: tables.STILLINGER_WEBER,
    citation: "F. H. Stillinger and T. A. Weber, Phys. Rev. B 31, 5262 (1985)",
    isBounded: true,
    build: ([[symbol, [epsilon, sigma, a, lambda, gamma, cosTheta0, A, B, p, q]]]) =>
      stillingerWeber({ [symbol]: { epsilon, sigma, a, lambda, gamma, cosTheta0, A, B, p, q } }),
  },
  tersoff: {
    table: tables.TERSOFF_1989,
    citation: "J. Tersoff, Phys. Rev. B 39, 5566 (1989)",
    mixes: (pair) => Object.hasOwn(tables.TERSOFF_1989_MIXING, pair),
    isBounded: true,
    build: tersoffOf,
  },
  "tersoff-1988": {
    table: tables.TERSOFF_1988,
    citation: "J. Tersoff, Phys. Rev. B 37, 6991 (1988)",
    isBounded: true,
    build: tersoffOf,
  },
  "lennard-jones": {
    table: tables.LENNARD_JONES,
    citation: "N. Bernardes, Phys. Rev. 112, 1534 (1958)",
    mixes: () => true,
    build: (rows, range) =>
      lennardJones(
        byPair(rows, (x, y) => {
          const [epsilon, sigma] = [geometric(x, y, 0), mean(x, y, 1)];
          return { epsilon, sigma, ...range(4 * sigma, 0.9) };
        }),
      ),
  },
  morse: {
    table: tables.MORSE,
    citation: "L. A. Girifalco and V. G. Weizer, Phys. Rev. 114, 687 (1959)",
    build: ([[symbol, [D, alpha, r0]]], range) =>
      morse({ [symbol]: { D, alpha, r0, ...range(r0 + 10 / alpha, 0.9) } }),
  },
});

/** Why a recipe cannot serve these elements, if so. */
function shortcoming({ table, mixes }: Recipe, elements: readonly string[]): string | undefined {
  const unknown = elements.find((symbol) => !Object.hasOwn(table, symbol));
  if (unknown !== undefined) return `is for ${Object.keys(table).join(", ")}, not ${unknown}`;
  const pairs = elements.flatMap((a, i) => elements.slice(i + 1).map((b) => pairKey(a, b)));
  const unmixed = pairs.find((pair) => !mixes?.(pair));
  return unmixed && `has no parameters for ${unmixed}`;
}

/**
 * The built-in sets of parameters, the most suitable first.
 * @param elements - Lists only the sets that serve all of these together. Symbols may recur.
 * @example publishedPotentials(structure.species)[0]?.name // "gupta" for copper
 */
export function publishedPotentials(elements: readonly string[] = []): PublishedSet[] {
  const distinct = [...new Set(elements)];
  return Object.entries(recipes())
    .filter(([, recipe]) => shortcoming(recipe, distinct) === undefined)
    .map(([name, { table, citation }]) => ({
      name: name as PublishedPotentialName,
      elements: Object.keys(table),
      citation,
    }));
}

/**
 * A potential with published parameters; {@link publishedPotentials} lists them.
 * @param elements - Symbols may recur, so a structure's `species` will do.
 * @param options - Another range, for the sets that are not bounded by their own form.
 * @example publishedPotential("gupta", ["Cu"]).evaluate(copper).energy
 */
export function publishedPotential(
  name: PublishedPotentialName,
  elements: readonly string[],
  options: RangeOptions = {},
): Potential {
  const all = recipes();
  checkArgument(
    Object.hasOwn(all, name),
    `no potential "${name}" is built in. ${suggest(name, Object.keys(all))}`,
  );
  checkArgument(
    typeof elements === "object" && elements.length > 0,
    'name the elements in an array, as ["Cu"]',
  );
  checkNames(options, ["cutoff", "taperFrom"]);
  const [recipe, distinct] = [all[name], [...new Set(elements)]];
  const problem = shortcoming(recipe, distinct);
  if (problem !== undefined) throw new BravaisError("incompatible", `${name} ${problem}`);
  checkArgument(
    !recipe.isBounded || (options.cutoff ?? options.taperFrom) === undefined,
    `the cutoff of ${name} is one of its published parameters`,
  );
  return recipe.build(
    distinct.map((symbol) => [symbol, recipe.table[symbol]]),
    (usual, untapered) => {
      const { cutoff = usual, taperFrom = untapered * cutoff } = options;
      return { cutoff, taperFrom };
    },
  );
}
