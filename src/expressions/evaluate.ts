// Works an expression out a stretch of points at a time, so that its parts take no grid of their own.

import { allocate } from "../core/allocate.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Expression, Variable } from "./syntax.ts";

/** Gives the values at the points from `from` up to `to`. They hold until it is next called. */
export type Stretches = (from: number, to: number) => Float64Array;

export const STRETCH_LENGTH = 4096;

export function evaluateOver(
  expression: Expression,
  count: number,
  stretchesOf: (variable: Variable) => Stretches,
  task: TaskOptions,
): Float64Array {
  const compile = (part: Expression): Stretches => {
    if (typeof part === "object" && "name" in part) return stretchesOf(part);
    const out = new Float64Array(STRETCH_LENGTH);
    if (typeof part === "number") {
      out.fill(part);
      return () => out;
    }
    const operands = part.operands.map(compile);
    const { apply } = part.operation;
    return (from, to) => {
      const [x, y = x, z = x] = operands.map((operand) => operand(from, to));
      for (let i = 0; i < to - from; i++) out[i] = apply(x[i], y[i], z[i]);
      return out;
    };
  };
  const stretches = compile(expression);
  const values = allocate(count, "the result");
  for (let from = 0; from < count; from += STRETCH_LENGTH) {
    const to = Math.min(count, from + STRETCH_LENGTH);
    values.set(stretches(from, to).subarray(0, to - from), from);
    checkpoint(task, to, count);
  }
  return values;
}
