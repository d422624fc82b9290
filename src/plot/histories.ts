// Panels of errors against a count, such as steps or generations.

import { indices } from "../core/strided.ts";
import { rangeOf, ticksOf } from "./marks.ts";
import type { FigureText, LineMark, Mark, PlotAxis } from "./model.ts";
import { numberText } from "./value-text.ts";

/** A line, or dots where it would have too few points to be seen. */
export function curve(line: Omit<LineMark, "kind">): Mark {
  const isSeen = line.y.filter(Number.isFinite).length > 1;
  return isSeen ? { kind: "line", ...line } : { kind: "dots", radius: 2, ...line };
}

/** With ticks at whole numbers only. */
export function countAxis(counts: Iterable<number>, label: FigureText): PlotAxis {
  const range = rangeOf(counts, 0.02);
  const ticks = ticksOf({ range }, 5).filter(({ at }) => Number.isInteger(at));
  return { range, label, ticks: ticks.map(({ at }) => ({ at, label: String(at) })) };
}

/** Where a value lies on a {@link logAxis}. One that is not positive is not drawn. */
export const logPlace = (value: number) => (value > 0 ? Math.log10(value) : NaN);

/** For marks whose heights are {@link logPlace}s. */
export function logAxis(marks: readonly Mark[], label: FigureText): PlotAxis {
  const [low, high] = rangeOf(
    marks.flatMap(({ y }) => y),
    0.08,
  );
  // Half a decade always holds two of the ticks at 1, 2, 3 and 5.
  const widening = Math.max(0, 0.55 - (high - low)) / 2;
  const range = [low - widening, high + widening] as const;
  const span = range[1] - range[0];
  const digits = span > 2.5 ? [1] : span > 1.2 ? [1, 3] : [1, 2, 3, 5];
  const ticks = indices(Math.ceil(span) + 1)
    .filter((n) => n % Math.ceil(span / 6) === 0)
    .flatMap((n) => digits.map((digit) => digit * 10 ** (Math.floor(range[0]) + n)))
    .map((value) => ({ at: Math.log10(value), label: numberText(value) }))
    .filter(({ at }) => at >= range[0] && at <= range[1]);
  return { range, label, ticks };
}
