import { expect, test } from "vitest";
import { Random } from "../../src/core/random.ts";
import { expectClose } from "../support/helpers.ts";

test("a generator made from another's state goes on as that one does", () => {
  const first = new Random(7);
  first.normal();
  const second = Random.fromState(JSON.parse(JSON.stringify(first.state)));
  const draw = (random) => [random.uniform(), ...random.fillNormal(new Float64Array(500))];
  expect(draw(second)).toEqual(draw(first));
  for (const state of [
    [0, 0, 0, 0],
    [1, 2, 3],
    [1, 2, 3, 0.5],
  ])
    expect(() => Random.fromState(state)).toThrow(/four 32-bit integers/);
});

test("fillNormal has the moments and the tails of the normal distribution", () => {
  const count = 4e6;
  const values = new Random(1).fillNormal(new Float64Array(count));
  const meanOf = (f) => values.reduce((sum, x, i) => sum + f(x, i), 0) / count;
  // Each within four standard errors.
  const expectMean = (f, expected, variance) =>
    expectClose(meanOf(f), expected, 4 * Math.sqrt(variance / count));
  expectMean((x) => x, 0, 1);
  expectMean((x) => x * x, 1, 2);
  expectMean((x) => x ** 4, 3, 96);
  expectMean((x, i) => x * values.at(i - 1), 0, 1);
  const beyond = {
    0.2: 0.841480581,
    1: 0.317310508,
    3: 0.002699796,
    3.5: 4.65258e-4,
    4: 6.3342e-5,
  };
  for (const [at, p] of Object.entries(beyond))
    expectMean((x) => Number(Math.abs(x) > Number(at)), p, p * (1 - p));
});
