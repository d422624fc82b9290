// Panels of plain curves.

import { checkArgument } from "../core/errors.ts";
import { rangeOf } from "./marks.ts";
import type { FigureText, LineMark, Mark, PlotAxis, TextRun } from "./model.ts";
import { italic, runsOf } from "./text.ts";

export const superscript = (text: string): TextRun => ({ text, style: "superscript" });

/** Joins pieces of text. */
export const phrase = (...pieces: (FigureText | TextRun)[]): TextRun[] =>
  pieces.flatMap((piece) => (typeof piece === "object" && "text" in piece ? piece : runsOf(piece)));

export const temperatureLabel = () => phrase(italic("T"), " (K)");
export const volumeLabel = () => phrase(italic("V"), " (Å", superscript("3"), ")");

export function curve(
  x: Iterable<number>,
  y: Iterable<number>,
  style: Omit<LineMark, "kind" | "x" | "y">,
): LineMark {
  return { kind: "line", x: [...x], y: [...y], ...style };
}

/** An axis that holds all the marks, with a margin. */
export function axisAround(marks: readonly Mark[], axis: "x" | "y", label: FigureText): PlotAxis {
  return {
    range: rangeOf(
      marks.flatMap((mark) => mark[axis]),
      0.05,
    ),
    label,
  };
}

/** The same for what cannot be negative. */
export function axisFromZero(marks: readonly Mark[], axis: "x" | "y", label: FigureText): PlotAxis {
  const [, most] = rangeOf([0, ...marks.flatMap((mark) => mark[axis])], 0.05);
  return { range: [0, most], label };
}

/** Guards against being given another result than the figure is for. */
export function checkResult(result: unknown, field: string, source: string): void {
  checkArgument(field in Object(result), `expected the result of ${source}`);
}
