// Symbolic differentiation. mathjs has its own, but that needs most of the package and knows no `?:`.

import { FUNCTIONS, OPERATORS } from "./operations.ts";
import type { Expression } from "./syntax.ts";

function call(callee: string, ...operands: Expression[]): Expression {
  const operation = OPERATORS.get(callee) ?? FUNCTIONS.get(callee);
  if (operation === undefined) return NaN;
  return operands.every((operand) => typeof operand === "number")
    ? operation.apply(operands[0], operands[1], operands[2])
    : { callee, operation, operands };
}

const plus = (a: Expression, b: Expression) => (a === 0 ? b : b === 0 ? a : call("add", a, b));
const minus = (a: Expression, b: Expression) => (b === 0 ? a : call("subtract", a, b));
const over = (a: Expression, b: Expression) => (a === 0 ? 0 : call("divide", a, b));
const times = (a: Expression, b: Expression) =>
  a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : call("multiply", a, b);

/** The derivative by the only variable. It shares parts with the expression, and with itself. */
export function derivativeOf(f: Expression): Expression {
  if (typeof f === "number") return 0;
  if ("name" in f) return 1;
  const [u, v] = f.operands;
  const [du, dv, dw] = f.operands.map(derivativeOf);
  switch (f.callee) {
    case "add":
      return plus(du, dv);
    case "subtract":
      return minus(du, dv);
    case "unaryPlus":
      return du;
    case "unaryMinus":
      return minus(0, du);
    case "multiply":
      return plus(times(du, v), times(u, dv));
    case "divide":
      return over(minus(du, times(f, dv)), v);
    case "pow":
      return plus(
        times(times(v, du), call("pow", u, minus(v, 1))),
        times(times(f, dv), call("log", u)),
      );
    case "sqrt":
      return over(du, times(2, f));
    case "exp":
      return times(f, du);
    case "log":
      return over(du, u);
    case "log10":
      return over(du, times(Math.LN10, u));
    case "sin":
      return times(call("cos", u), du);
    case "cos":
      return minus(0, times(call("sin", u), du));
    case "tanh":
      return times(minus(1, times(f, f)), du);
    case "abs":
      return times(call("sign", u), du);
    case "min":
      return call("choose", call("smaller", u, v), du, dv);
    case "max":
      return call("choose", call("larger", u, v), du, dv);
    case "choose":
      return call("choose", u, dv, dw);
    default:
      return 0; // comparisons, logic and the sign are flat between their steps
  }
}
