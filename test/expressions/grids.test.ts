import { expect, test } from "vitest";
import { evaluateGridExpression as evaluate } from "bravais/formula";
import { node } from "../support/cli.ts";
import { box, gridOf } from "../support/grids.ts";
import { expectClose, failureOf } from "../support/helpers.ts";
import { OBLIQUE, spinGrid } from "../support/spin-grids.ts";

const rho = spinGrid("density", "total", "m");
const other = spinGrid("density", "up", "down");
const v = spinGrid("potential", "down", "up");
const elf = spinGrid("elf", "up", "down");
const scope = {
  rho,
  other,
  v,
  elf,
  k: 3,
  small: gridOf(() => 1, { lattice: box(2), shape: [3, 4, 7] }),
};

test.each([
  ["-rho^2 + 2 rho / k", (a) => -(a ** 2) + (2 * a) / 3],
  ["rho ** 2 − 1e-1", (a) => a ** 2 - 0.1],
  ["sqrt(abs(rho)) * exp(-other) + sin(pi/2)", (a, b) => Math.sqrt(Math.abs(a)) * Math.exp(-b) + 1],
  ["0 < rho <= 1 ? max(rho, other) : -1", (a, b) => (a > 0 && a <= 1 ? Math.max(a, b) : -1)],
  ["rho > 0 and not (other > 0)", (a, b) => Number(a > 0 && b <= 0)],
  ["rho.up - rho.down - rho.mag", () => 0],
])("%s is worked out at each point", (formula, expected) => {
  const values = rho.values.map((value, p) => expected(value, other.values[p]));
  expectClose(evaluate(formula, scope).values, values, 1e-14);
});

test("x, y and z are Cartesian, over more points than one stretch", () => {
  const along = (axis) => (f) => f.reduce((sum, share, n) => sum + share * OBLIQUE[n][axis], 0);
  ["x", "y", "z"].forEach((name, axis) => {
    const place = gridOf(along(axis), { lattice: OBLIQUE, shape: [17, 19, 23] });
    expectClose(evaluate(name, { place }).values, place.values, 1e-14);
  });
});

test("a linear formula works on each spin, and a constant shifts both", () => {
  const result = evaluate("(rho - other * 2) / 4", scope);
  const expected = rho.subtract(other.scale(2)).scale(1 / 4);
  for (const name of expected.components)
    expectClose(result.component(name).values, expected.component(name).values, 1e-14);
  for (const [name, grid] of Object.entries({ v, elf })) {
    const flipped = grid.component("down").values.map((value) => 1 - value);
    expectClose(evaluate(`1 - ${name}`, scope).component("down").values, flipped, 1e-14);
  }
  expect(result.warnings).toEqual([]);
  expect(evaluate("abs(rho)", scope)).toMatchObject({
    components: ["total"],
    warnings: [expect.stringMatching(/no spin/)],
  });
});

test.each([
  ["rho * (elf > 0.7)", "density"],
  ["sqrt(rho.m^2 + rho^2)", "density"],
  ["rho > 0 ? v : 0", "potential"],
  ["rho * v", "energy-density"],
  ["elf / 2", "elf"],
  ["rho / other", "field"],
  ["1 / rho", "field"],
  ["log(rho)", "field"],
  ["rho * z", "field"],
])("%s is a %s", (formula, kind) => {
  expect(evaluate(formula, scope).kind).toBe(kind);
});

test.each(["a > 0", "a^0", "a ? 1 : 2", "min(a, 0)", "not a", "a == a", "1 or a"])(
  "NaN stays NaN in %s",
  (formula) => {
    const a = gridOf((_, p) => (p === 1 ? NaN : 1), { lattice: box(1), shape: [2, 1, 1] });
    const { values, warnings } = evaluate(formula, { a });
    expect([...values].map(Number.isNaN)).toEqual([false, true]);
    expect(warnings.join()).toMatch(/at 1 of/);
  },
);

test.each([
  ["rho - othr", /Did you mean "other"/],
  ["rho +", /syntax/],
  ["sqr(rho)", /Did you mean "sqrt"/],
  ["max(rho)", /two values/],
  ["rho + v", /density and potential/],
  ["rho - small", /cells differ/],
  ["rho.mx", /no component/],
  ["rho.constructor", /component|syntax/],
  ["a = 1", /not arithmetic/],
  ["[rho]", /not arithmetic/],
  ["rho!", /no operator !/],
  ["", /1 to 1000/],
  ["(".repeat(1000), /syntax/],
])("formula %# is refused with the reason", (formula, message) => {
  expect(failureOf(() => evaluate(formula, scope)).message).toMatch(message);
});

test("the built entry needs neither mathjs nor generated code", () => {
  const input = `
    import { readFileSync } from "node:fs";
    import { parseChgcar } from "bravais";
    import { evaluateGridExpression } from "bravais/formula";
    const a = parseChgcar(readFileSync("examples/data/nacl/CHGCAR.gz"));
    console.log(evaluateGridExpression("2 a", { a }).integrate().toFixed(2));
    console.log(/from ['"]mathjs/.test(readFileSync("dist/formula.js", "utf8")));`;
  const flags = ["--disallow-code-generation-from-strings", "--input-type=module"];
  expect(node(flags, { input })).toMatchObject({ stdout: "28.00\nfalse\n", stderr: "" });
});
