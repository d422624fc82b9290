// What can be told of a grid expression without its values: its unit, and whether it is linear.

import { BravaisError } from "../core/errors.ts";
import type { GridKind } from "../grid/components.ts";
import type { Call, Expression, Variable } from "./syntax.ts";

/** The powers of e/Å³ and of eV. A plain number takes on the unit of what it is added to. */
type Unit = readonly [density: number, energy: number] | "number" | "unknown";

const UNITS: Record<GridKind, Unit> = {
  density: [1, 0],
  potential: [0, 1],
  "energy-density": [1, 1],
  elf: [0, 0],
  field: "unknown",
};

const NAMED_KINDS = ["density", "potential", "energy-density"] as const;

const kindOfUnit = (unit: Unit) => NAMED_KINDS.find((kind) => String(UNITS[kind]) === String(unit));

/** The kind whose unit the expression has, if any. Throws if it adds, say, a density to a potential. */
export function kindOfResult(
  expression: Expression,
  kindOf: (variable: Variable) => GridKind,
): GridKind | undefined {
  const unitOf = (part: Expression): Unit => {
    if (typeof part === "number") return "number";
    return "name" in part ? UNITS[kindOf(part)] : unitOfCall(part, part.operands.map(unitOf));
  };
  return kindOfUnit(unitOf(expression));
}

function unitOfCall({ operation, operands }: Call, units: readonly Unit[]): Unit {
  const [first, second] = units;
  switch (operation.units) {
    case "same":
      // A condition has no bearing on the unit.
      return commonUnit(units.slice(-2));
    case "compare":
      commonUnit(units);
      return [0, 0];
    case "product":
      return times(first, second, 1);
    case "quotient":
      return times(first, second, -1);
    case "power":
      return typeof operands[1] === "number" ? times("number", first, operands[1]) : "unknown";
    case "root":
      return times("number", first, 1 / 2);
    case "none":
      return [0, 0];
  }
}

/** first × secondᵖ */
function times(first: Unit, second: Unit, power: number): Unit {
  if (first === "unknown" || second === "unknown") return "unknown";
  const [a, b] = [first, second].map((unit) => (unit === "number" ? [0, 0] : unit));
  return [a[0] + power * b[0], a[1] + power * b[1]];
}

function commonUnit(units: readonly Unit[]): Unit {
  const [first = "number", second = first] = units.filter((unit) => unit !== "number") as Unit[];
  if (String(first) === String(second)) return first;
  const kinds = [first, second].map(kindOfUnit);
  if (kinds.includes(undefined)) return "unknown";
  throw new BravaisError(
    "incompatible",
    `the expression adds or compares grids of different kinds: ${kinds.join(" and ")}`,
  );
}

/** Σ factor × variable + offset */
export interface LinearForm {
  readonly terms: readonly (readonly [factor: number, variable: Variable])[];
  readonly offset: number;
}

export function linearForm(expression: Expression): LinearForm | undefined {
  if (typeof expression === "number") return { terms: [], offset: expression };
  if ("name" in expression) return { terms: [[1, expression]], offset: 0 };
  const forms = expression.operands.map(linearForm);
  if (!forms.every((form) => form !== undefined)) return undefined;
  const [left, right] = expression.operands;
  const sum = (...factors: number[]): LinearForm => ({
    terms: forms.flatMap(({ terms }, n) =>
      terms.map(([factor, variable]) => [factors[n] * factor, variable] as const),
    ),
    offset: forms.reduce((total, { offset }, n) => total + factors[n] * offset, 0),
  });
  switch (expression.callee) {
    case "add":
    case "unaryPlus":
      return sum(1, 1);
    case "subtract":
      return sum(1, -1);
    case "unaryMinus":
      return sum(-1);
    case "multiply":
      if (typeof left === "number") return sum(0, left);
      return typeof right === "number" ? sum(right, 0) : undefined;
    case "divide":
      return typeof right === "number" ? sum(1 / right, 0) : undefined;
    default:
      return undefined;
  }
}
