import { checkArgument } from "./errors.ts";

/** Evenly spaced items of a list. As in an array's `slice`, a negative index counts from the end. */
export interface IndexRange {
  /** The first index; 0 by default. */
  readonly from?: number | undefined;
  /** The index before which to stop; the end by default. */
  readonly to?: number | undefined;
  /** 1 by default, for every item. */
  readonly stride?: number | undefined;
}

/** The indices that a range picks among `count` items. */
export function indicesIn(range: IndexRange, count: number): number[] {
  checkArgument(
    typeof range === "object" && !Array.isArray(range),
    "a range is an object, such as { from: 0, to: 10, stride: 2 }",
  );
  const { from = 0, to = count, stride = 1 } = range;
  checkArgument([from, to].every(Number.isInteger), "from and to must be whole numbers");
  checkArgument(Number.isInteger(stride) && stride > 0, "stride must be a positive whole number");
  const clamp = (index: number) =>
    index < 0 ? Math.max(0, count + index) : Math.min(index, count);
  const first = clamp(from);
  return Array.from(
    { length: Math.ceil((clamp(to) - first) / stride) },
    (_, n) => first + n * stride,
  );
}
