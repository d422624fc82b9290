// ndarray-ops writes into its first argument and checks no shape. These check, and give new arrays.

import ops from "ndarray-ops";
import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { checkedView, copyOf, emptyView, type StridedView, type View } from "./views.ts";

export type ElementwiseOperation = "add" | "subtract" | "multiply" | "divide" | "min" | "max";

const OPERATIONS = {
  add: "add",
  subtract: "sub",
  multiply: "mul",
  divide: "div",
  min: "min",
  max: "max",
} as const;

/** An operand of this shape. A number is a view of itself whose strides are zero. */
function operand(value: StridedView | number, shape: readonly number[]) {
  if (typeof value === "number") {
    return checkedView({ data: Float64Array.of(value), shape, stride: shape.map(() => 0) });
  }
  const view = checkedView(value);
  if (view.shape.join() === shape.join()) return view;
  const message = `the shapes differ: ${shape.join("×")} and ${view.shape.join("×")}`;
  throw new BravaisError("incompatible", message);
}

const flat = (value: StridedView | number, shape: readonly number[]) =>
  copyOf(operand(value, shape) as StridedView, "last-fastest").data;

/** Combines a view with another of its shape, or with a number, point by point. */
export function elementwise(
  operation: ElementwiseOperation,
  left: StridedView,
  right: StridedView | number,
): View {
  checkChoice("the operation", operation, Object.keys(OPERATIONS));
  const first = checkedView(left);
  const second = operand(right, first.shape);
  checkArgument(first.dimension > 0, "the view has no axes");
  const result = emptyView(first.shape);
  if (result.size > 0) ops[OPERATIONS[operation]](result, first, second);
  return result;
}

/** A mask is 1 between these, both excluded. Give either or both. */
export interface MaskLimits {
  readonly above?: number | undefined;
  readonly below?: number | undefined;
}

/**
 * 1 where the values lie within the limits, 0 elsewhere, and NaN where they are NaN. The `min` of
 * two masks is their intersection and the `max` their union.
 */
export function maskOf(view: StridedView, { above, below }: MaskLimits): View {
  const limits = [above, below].filter((limit) => limit !== undefined);
  checkArgument(
    limits.length > 0 && limits.every((limit) => limit <= Infinity),
    "a mask needs a number as above or below",
  );
  const mask = copyOf(view, "last-fastest");
  const { data } = mask;
  for (let i = 0; i < data.length; i++) {
    const isOutside = data[i] <= (above ?? NaN) || data[i] >= (below ?? NaN);
    if (!Number.isNaN(data[i])) data[i] = isOutside ? 0 : 1;
  }
  return mask;
}

/** `inside` where the mask is not 0, `outside` where it is, and NaN where it is NaN. */
export function where(
  mask: StridedView,
  inside: StridedView | number,
  outside: StridedView | number = 0,
): View {
  const result = copyOf(mask, "last-fastest");
  const { data, shape } = result;
  const [yes, no] = [flat(inside, shape), flat(outside, shape)];
  for (let i = 0; i < data.length; i++) {
    if (!Number.isNaN(data[i])) data[i] = data[i] === 0 ? no[i] : yes[i];
  }
  return result;
}

/** The values at which the mask is not 0, last index fastest. Where it is NaN, so are they. */
export function maskedValues(view: StridedView, mask: StridedView): Float64Array {
  const flags = flat(mask, checkedView(view).shape);
  return where(mask, view).data.filter((_, i) => flags[i] !== 0);
}
