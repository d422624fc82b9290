import { checkArgument } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { Random } from "../core/random.ts";
import { indices } from "../core/strided.ts";

/** One variable of a search. */
export interface Gene {
  readonly min: number;
  readonly max: number;
  /** Searches the logarithm, so that every decade counts alike. The bounds must be positive. */
  readonly logarithmic?: boolean | undefined;
}

/** Progress is counted in calls of the objective. */
export interface GeneticOptions extends TaskOptions {
  /** At least 4; 80 by default. */
  readonly population?: number | undefined;
  /** Those after the first, random one; 40 by default. */
  readonly generations?: number | undefined;
  /** The factor on the difference of two members, up to 2; 0.8 by default. */
  readonly mutation?: number | undefined;
  /** The chance that a gene is taken from the mutant; 0.8 by default. */
  readonly crossover?: number | undefined;
  /** Stops after the generation in which the objective falls below this. */
  readonly target?: number | undefined;
  /** Stops once the best and the worst member differ by no more than this; 0 by default. */
  readonly tolerance?: number | undefined;
  /** 0 by default. */
  readonly seed?: number | undefined;
}

export interface GeneticSearchOptions extends GeneticOptions {
  /** Points within the bounds that join the first generation. The result is no worse than they are. */
  readonly guesses?: readonly ArrayLike<number>[] | undefined;
}

/** The objective over one generation's members. */
export interface Generation {
  /** Of the objective, up to here. */
  readonly calls: number;
  readonly best: number;
  readonly median: number;
  readonly worst: number;
}

export interface GeneticResult {
  /** The best point: one number for each gene. */
  readonly point: Float64Array;
  readonly value: number;
  /** From the first, random generation on. */
  readonly history: readonly Generation[];
  /** The option that ended the search. */
  readonly stoppedBy: "generations" | "target" | "tolerance";
}

/** Yields each generation's trials and takes their values, which may be computed in any order. */
export type Evolution = Generator<Float64Array[], GeneticResult, readonly number[]>;

const MAX_POPULATION = 100_000;

/**
 * Minimises a function within bounds by differential evolution. Each member x breeds the mutant
 * x + U(0, 1) (best − x) + mutation (a − b) from two others, is crossed with it, and gives way to the
 * child unless that is worse. The same seed gives the same search.
 * @param objective - `Infinity` marks a point as forbidden; NaN is an error.
 * @see R. Storn and K. Price, J. Global Optim. 11, 341 (1997)
 * @example geneticSearch(([x]) => (x - 3) ** 2, [{ min: 0, max: 10 }]).point // [3]
 */
export function geneticSearch(
  objective: (point: Float64Array) => number,
  genes: readonly Gene[],
  options: GeneticSearchOptions = {},
): GeneticResult {
  const { population, generations } = checkGenetic(options);
  const search = evolve(genes, options);
  let calls = 0;
  options.signal?.throwIfAborted();
  for (let step = search.next(); ;) {
    if (step.done) return step.value;
    const values = step.value.map((point) => {
      const value = objective(point);
      checkpoint(options, ++calls, population * (generations + 1));
      return value;
    });
    step = search.next(values);
  }
}

/** The options with their defaults. */
export function checkGenetic(options: GeneticOptions) {
  const { population = 80, generations = 40, mutation = 0.8, crossover = 0.8 } = options;
  const { target = -Infinity, tolerance = 0, seed = 0 } = options;
  checkArgument(
    Number.isInteger(population) && population >= 4 && population <= MAX_POPULATION,
    `the population must be a whole number from 4 to ${MAX_POPULATION}, not ${population}`,
  );
  checkArgument(
    Number.isInteger(generations) && generations >= 0,
    `generations must be a whole number from 0 up, not ${generations}`,
  );
  checkArgument(
    mutation > 0 && mutation <= 2,
    `the mutation must be above 0 and at most 2, not ${mutation}`,
  );
  checkArgument(
    crossover >= 0 && crossover <= 1,
    `the crossover must be from 0 to 1, not ${crossover}`,
  );
  checkArgument(tolerance >= 0, `the tolerance must be 0 or more, not ${tolerance}`);
  checkArgument(!Number.isNaN(target), "the target is NaN");
  return { population, generations, mutation, crossover, target, tolerance, seed };
}

/** {@link geneticSearch}, with the calls left to whoever drives it. */
export function* evolve(genes: readonly Gene[], options: GeneticSearchOptions = {}): Evolution {
  const { population, generations, target, tolerance, seed, ...rates } = checkGenetic(options);
  const { guesses = [] } = options;
  checkGenes(genes, guesses, population);
  const random = new Random(seed);
  // Members live in the unit cube.
  const pointOf = (member: Float64Array) => member.map((share, k) => valueAt(genes[k], share));
  const members = latinHypercube(population, genes.length, random);
  guesses.forEach(
    (guess, n) => (members[n] = members[n].map((_, k) => shareOf(genes[k], guess[k]))),
  );
  const points = members.map((member, n) =>
    n < guesses.length ? Float64Array.from(guesses[n]) : pointOf(member),
  );
  const values = yield* valuesAt(points);

  const history: Generation[] = [];
  for (;;) {
    const sorted = Float64Array.from(values).sort();
    const [best, worst] = [sorted[0], sorted[population - 1]];
    const median = (sorted[(population - 1) >> 1] + sorted[population >> 1]) / 2;
    history.push({ calls: population * (history.length + 1), best, median, worst });
    const leader = values.indexOf(best);
    const rules = [
      ["target", best < target],
      ["tolerance", worst - best <= tolerance],
      ["generations", history.length > generations],
    ] as const;
    const stoppedBy = rules.find(([, holds]) => holds)?.[0];
    if (stoppedBy) {
      checkArgument(best < Infinity, "the objective is infinite at every point that was tried");
      return { point: points[leader], value: best, history, stoppedBy };
    }

    const children = members.map((_, n) => breed(members, n, leader, rates, random));
    const trials = children.map(pointOf);
    (yield* valuesAt(trials)).forEach((value, n) => {
      if (value <= values[n]) [members[n], points[n], values[n]] = [children[n], trials[n], value];
    });
  }
}

function* valuesAt(
  points: readonly Float64Array[],
): Generator<Float64Array[], number[], readonly number[]> {
  const values = yield points.map((point) => point.slice());
  return points.map((point, n) => {
    const isNumber = typeof values[n] === "number" && !Number.isNaN(values[n]);
    if (!isNumber) checkArgument(false, `the objective is ${values[n]} at ${point.join(", ")}`);
    return values[n];
  });
}

function breed(
  members: readonly Float64Array[],
  parent: number,
  leader: number,
  { mutation, crossover }: { mutation: number; crossover: number },
  random: Random,
): Float64Array {
  const draw = (count: number) => Math.floor(count * random.uniform());
  const chosen = new Set([parent]);
  while (chosen.size < 3) chosen.add(draw(members.length));
  const [x, a, b] = [...chosen].map((n) => members[n]);
  const pull = random.uniform();
  const forced = draw(x.length); // so that no child is a copy
  return x.map((own, k) => {
    if (random.uniform() >= crossover && k !== forced) return own;
    const share = own + pull * (members[leader][k] - own) + mutation * (a[k] - b[k]);
    // Halfway to a bound that is crossed: clipping would pile members up on it.
    return share < 0 ? own / 2 : share > 1 ? (own + 1) / 2 : share;
  });
}

/** Along each axis, one point falls into each of `count` equal slices. */
function latinHypercube(count: number, dimensions: number, random: Random): Float64Array[] {
  const slices = indices(dimensions).map(() => random.shuffled(indices(count)));
  return indices(count).map((n) =>
    Float64Array.from(slices, (order) => (order[n] + random.uniform()) / count),
  );
}

function valueAt({ min, max, logarithmic }: Gene, share: number): number {
  const value = logarithmic ? min ** (1 - share) * max ** share : min + share * (max - min);
  return Math.max(min, Math.min(max, value));
}

function shareOf({ min, max, logarithmic }: Gene, value: number): number {
  const scale = logarithmic ? Math.log : Number;
  return min === max ? 0 : (scale(value) - scale(min)) / (scale(max) - scale(min));
}

function checkGenes(
  genes: readonly Gene[],
  guesses: readonly ArrayLike<number>[],
  population: number,
): void {
  checkArgument(genes.length > 0, "a search needs at least one gene");
  genes.forEach(({ min, max, logarithmic }, k) => {
    checkArgument(
      min <= max && Number.isFinite(max - min) && (!logarithmic || min > 0),
      `gene ${k + 1} needs ${logarithmic ? "positive" : "finite"} bounds with min ≤ max, not ${min} and ${max}`,
    );
  });
  checkArgument(guesses.length <= population, "there are more guesses than members");
  for (const guess of guesses) {
    checkArgument(
      guess.length === genes.length &&
        genes.every(({ min, max }, k) => guess[k] >= min && guess[k] <= max),
      `a guess must be ${genes.length} numbers within the bounds`,
    );
  }
}
