// What a formula can do with numbers. None of these turns NaN into a number.

/** How an operation's unit follows from those of its operands. */
export type UnitRule = "same" | "compare" | "product" | "quotient" | "power" | "root" | "none";

export interface Operation {
  readonly operands: 1 | 2 | 3;
  readonly apply: (x: number, y: number, z: number) => number;
  readonly units: UnitRule;
}

const unary = (apply: (x: number) => number, units: UnitRule = "none"): Operation => ({
  operands: 1,
  apply,
  units,
});

const binary = (apply: (x: number, y: number) => number, units: UnitRule): Operation => ({
  operands: 2,
  apply,
  units,
});

const truth = (holds: (x: number, y: number) => boolean, units: UnitRule = "compare") =>
  binary((x, y) => (Number.isNaN(x) || Number.isNaN(y) ? NaN : Number(holds(x, y))), units);

/** The functions, by the names that a user types. */
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map([
  ["abs", unary(Math.abs, "same")],
  ["sqrt", unary(Math.sqrt, "root")],
  ["exp", unary(Math.exp)],
  ["log", unary(Math.log)],
  ["log10", unary(Math.log10)],
  ["sin", unary(Math.sin)],
  ["cos", unary(Math.cos)],
  ["tanh", unary(Math.tanh)],
  ["sign", unary(Math.sign)],
  ["min", binary(Math.min, "same")],
  ["max", binary(Math.max, "same")],
]);

/** The operators, by mathjs's names, and `?:`. */
export const OPERATORS: ReadonlyMap<string, Operation> = new Map([
  ["add", binary((x, y) => x + y, "same")],
  ["subtract", binary((x, y) => x - y, "same")],
  ["multiply", binary((x, y) => x * y, "product")],
  ["divide", binary((x, y) => x / y, "quotient")],
  ["pow", binary((x, y) => (Number.isNaN(x) ? NaN : x ** y), "power")],
  ["unaryMinus", unary((x) => -x, "same")],
  ["unaryPlus", unary((x) => x, "same")],
  ["smaller", truth((x, y) => x < y)],
  ["smallerEq", truth((x, y) => x <= y)],
  ["larger", truth((x, y) => x > y)],
  ["largerEq", truth((x, y) => x >= y)],
  ["equal", truth((x, y) => x === y)],
  ["unequal", truth((x, y) => x !== y)],
  ["and", truth((x, y) => x !== 0 && y !== 0, "none")],
  ["or", truth((x, y) => x !== 0 || y !== 0, "none")],
  ["not", unary((x) => (Number.isNaN(x) ? NaN : Number(x === 0)))],
  [
    "choose",
    { operands: 3, apply: (x, y, z) => (Number.isNaN(x) ? NaN : x ? y : z), units: "same" },
  ],
]);
