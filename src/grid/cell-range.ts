import { checkArgument } from "../core/errors.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";

/** A count of cells from the origin on, or `[from, to]`: `[-1, 2]` is three cells, from −1 to 2. */
export type CellSpan = number | readonly [number, number];

/** The cells along a, b and c. */
export type CellRange = readonly [CellSpan, CellSpan, CellSpan];

/** The first cell of a range, and the number of cells along each axis. */
export function cellsIn(range: CellRange): { first: Vector3; counts: Vector3 } {
  const given: unknown = range;
  const spans = Array.isArray(given)
    ? range.map((span): readonly number[] => (typeof span === "object" ? span : [0, span]))
    : [];
  checkArgument(
    spans.length === 3 &&
      spans.every((span) => span.length === 2 && span.every(Number.isInteger) && span[1] > span[0]),
    `the cells along a, b and c are each a positive count or [from, to] in whole numbers, not ${JSON.stringify(range)}`,
  );
  return {
    first: vectorFrom((axis) => spans[axis][0]),
    counts: vectorFrom((axis) => spans[axis][1] - spans[axis][0]),
  };
}
