import { describe, expect, test } from "vitest";
import { geneticSearch } from "bravais";
import { evolve } from "../../src/numeric/genetic.ts";
import { expectClose } from "../support/helpers.ts";

const { cos, exp, sin, sqrt, PI } = Math;
const sum = (x, term) => x.reduce((total, value, i) => total + term(value, i), 0);
const box = (count, min, max) => Array(count).fill({ min, max });
const sphere = (x) => sum(x, (v) => v * v);

const FUNCTIONS = [
  ["the sphere", sphere, box(5, -5, 7), 0, [0, 0, 0, 0, 0]],
  [
    "Rosenbrock's valley",
    (x) => sum(x.slice(1), (v, i) => 100 * (v - x[i] ** 2) ** 2 + (1 - x[i]) ** 2),
    box(3, -5, 10),
    0,
    [1, 1, 1],
  ],
  [
    "Rastrigin's function",
    (x) => sum(x, (v) => 10 + v * v - 10 * cos(2 * PI * v)),
    box(2, -5.12, 5.12),
    0,
    [0, 0],
  ],
  [
    "Ackley's function",
    (x) =>
      20 + Math.E - 20 * exp(-0.2 * sqrt(sphere(x) / 4)) - exp(sum(x, (v) => cos(2 * PI * v)) / 4),
    box(4, -32, 32),
    0,
    [0, 0, 0, 0],
  ],
  [
    "Schwefel's function",
    (x) => sum(x, (v) => -v * sin(sqrt(Math.abs(v)))),
    box(2, -500, 500),
    -2 * 418.9828872724,
    [420.9687, 420.9687],
  ],
  [
    "Goldstein and Price's function",
    ([x, y]) =>
      (1 + (x + y + 1) ** 2 * (19 - 14 * x + 3 * x * x - 14 * y + 6 * x * y + 3 * y * y)) *
      (30 + (2 * x - 3 * y) ** 2 * (18 - 32 * x + 12 * x * x + 48 * y - 36 * x * y + 27 * y * y)),
    box(2, -2, 2),
    3,
    [0, -1],
  ],
];

describe("the genetic search", () => {
  test.each(FUNCTIONS)(
    "finds the known minimum of %s from any seed",
    (_, objective, genes, least, place) => {
      for (const seed of [0, 1, 2]) {
        const { value, point } = geneticSearch(objective, genes, { generations: 300, seed });
        expectClose(value, least, 1e-8);
        expectClose([...point], place, 1e-3);
      }
    },
  );

  test("by default has 80 members and 40 generations, and never loses its best", () => {
    let calls = 0;
    const { history, stoppedBy, value } = geneticSearch((x) => (calls++, sphere(x)), box(3, -1, 1));
    expect([calls, history.length, history[40].calls, stoppedBy]).toEqual([
      3280,
      41,
      3280,
      "generations",
    ]);
    expect(history[40].best).toBe(value);
    for (const key of ["best", "median", "worst"]) {
      const values = history.map((generation) => generation[key]);
      expect(values).toEqual(values.toSorted((a, b) => b - a));
    }
  });

  test("is repeated by its seed, even if the objective overwrites its argument", () => {
    const run = (seed, objective = sphere) =>
      geneticSearch(objective, box(2, -1, 1), { seed, generations: 5 });
    const spoiling = (x) => [sphere(x), x.fill(9)][0];
    expect(run(1, spoiling)).toEqual(run(1));
    expect(run(2).value).not.toBe(run(1).value);
  });

  test("gives the same result when a generation is evaluated as a batch, in any order", () => {
    const search = evolve(box(2, -1, 1), { generations: 5 });
    let step = search.next();
    while (!step.done) step = search.next(step.value.toReversed().map(sphere).reverse());
    expect(step.value).toEqual(geneticSearch(sphere, box(2, -1, 1), { generations: 5 }));
  });

  test("keeps to its bounds, reaches a minimum on one, and leaves a fixed gene alone", () => {
    const tried = [];
    const genes = [
      { min: 1, max: 2 },
      { min: 0.3, max: 0.3, logarithmic: true },
    ];
    const { point } = geneticSearch((x) => (tried.push(x), sphere(x)), genes);
    expect(tried.every(([x, y]) => x >= 1 && x <= 2 && y === 0.3)).toBe(true);
    expectClose(point[0], 1, 1e-9);
  });

  test("gives every decade of a logarithmic gene the same share", () => {
    const decades = [];
    const objective = ([x]) => (decades.push(Math.floor(Math.log10(x))), Math.log(x / 3e-9) ** 2);
    const { point } = geneticSearch(objective, [{ min: 1e-10, max: 1e10, logarithmic: true }]);
    expect(decades.slice(0, 80).filter((decade) => decade === -9)).toHaveLength(4);
    expectClose(point[0] / 3e-9, 1, 1e-6);
  });

  test("stops at its target or tolerance, and keeps a guess that nothing beats", () => {
    const genes = box(2, -1, 1);
    const { history, stoppedBy } = geneticSearch(sphere, genes, { target: 1e-4 });
    expect([stoppedBy, history.at(-1).best < 1e-4, history.at(-2).best < 1e-4]).toEqual([
      "target",
      true,
      false,
    ]);
    expect(geneticSearch(sphere, genes, { tolerance: 0.01 }).stoppedBy).toBe("tolerance");
    const needle = ([x, y]) => (x === 0.1 && y === 0.7 ? -1 : x > 0 ? Infinity : 1 - x);
    expect([...geneticSearch(needle, genes, { guesses: [[0.1, 0.7]] }).point]).toEqual([0.1, 0.7]);
  });

  test("reports progress and can be aborted", () => {
    const control = new AbortController();
    const onProgress = ({ done, total }) => done === 100 && control.abort(new Error(`of ${total}`));
    expect(() =>
      geneticSearch(sphere, box(1, 0, 1), { onProgress, signal: control.signal }),
    ).toThrow("of 3280");
  });

  test.each([
    [() => NaN, box(1, 0, 1), {}, "the objective is NaN"],
    [async () => 1, box(1, 0, 1), {}, "the objective is [object Promise]"],
    [() => Infinity, box(1, 0, 1), {}, "infinite at every point"],
    [sphere, [], {}, "at least one gene"],
    [sphere, box(1, 1, 0), {}, "min ≤ max"],
    [sphere, [{ min: 0, max: 1, logarithmic: true }], {}, "positive"],
    [sphere, box(1, 0, 1), { population: 3 }, "population"],
    [sphere, box(1, 0, 1), { generations: -1 }, "generations"],
    [sphere, box(1, 0, 1), { guesses: [[2]] }, "within the bounds"],
  ])("refuses bad input %#", (objective, genes, options, message) => {
    expect(() => geneticSearch(objective, genes, options)).toThrow(message);
  });
});
