import { checkArgument } from "../core/errors.ts";
import type { FilterFit } from "../grid/fit-filter.ts";
import { sum } from "../numeric/sum.ts";
import { seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, TextRun } from "./model.ts";

const G: TextRun = { text: "G", style: "italic" };
const C: TextRun = { text: "c", style: "italic" };
const LOG: TextRun[] = [{ text: "log" }, { text: "10", style: "subscript" }];
const raised = (text: string): TextRun => ({ text: text.replace("-", "−"), style: "superscript" });

/** More dots than this only hide each other. */
const MOST_DOTS = 4000;

/**
 * The strongest wave of each shell with the fitted filter, on axes that make it a straight line.
 * @example plotFilterFit(fitFilter(rho, { filter: "power-law" }))
 */
export function plotFilterFit(fit: FilterFit, options: FigureOptions = {}): Figure {
  checkArgument(
    (fit as Partial<FilterFit> | null | undefined)?.shells !== undefined,
    "expected the result of fitFilter",
  );
  const x = fit.shells.waveNumbers.map((g) => (fit.kind === "gaussian" ? g * g : Math.log10(g)));
  const y = fit.shells.amplitudes.map(Math.log10);
  const { slope, intercept, label, axis } = lineOf(fit, x, y);
  const ends = rangeOf(x);
  const line = { x: ends, y: ends.map((at) => intercept + slope * at) };
  const shown = highestOfRuns(y, Math.ceil(y.length / MOST_DOTS));
  const dots = { x: shown.map((i) => x[i]), y: shown.map((i) => y[i]) };
  const radius = shown.length > 300 ? 0.9 : 1.8;
  const ratio = [...LOG, { text: " |" }, C, { text: "(" }, G, { text: ")/" }, C, { text: "(0)|" }];
  const panel = {
    ...frameOf(options, 320, 240),
    x: { range: rangeOf(x, 0.04), label: axis },
    y: { range: rangeOf([...dots.y, ...line.y], 0.05), label: ratio },
    marks: [
      { kind: "dots", ...dots, radius, color: seriesColor(0), label: "Reference" },
      { kind: "line", ...line, color: seriesColor(1), label },
    ] as const,
  };
  return createFigure([[panel]], fit.warnings);
}

function lineOf(fit: FilterFit, x: Float64Array, y: Float64Array) {
  if (fit.kind === "power-law") {
    const { prefactor, exponent } = fit;
    return {
      slope: exponent,
      intercept: Math.log10(prefactor),
      label: [
        { text: `${Number(prefactor.toPrecision(3))} |` },
        G,
        { text: "|" },
        raised(exponent.toFixed(2)),
      ],
      axis: [...LOG, { text: " |" }, G, { text: "| (Å" }, raised("-1"), { text: ")" }],
    };
  }
  const slope = -((fit.l0 / (2 * Math.PI)) ** 2) / Math.LN10;
  const l0: TextRun[] = [
    { text: "l", style: "italic" },
    { text: "0", style: "subscript" },
  ];
  return {
    slope,
    intercept: (sum(y) - slope * sum(x)) / x.length,
    label: [{ text: "Gaussian, " }, ...l0, { text: ` = ${fit.l0.toFixed(3)} Å` }],
    axis: [
      { text: "|" },
      G,
      { text: "|" },
      raised("2"),
      { text: " (Å" },
      raised("-2"),
      { text: ")" },
    ],
  };
}

/** The index of the highest value in each run of `length`. */
function highestOfRuns(values: Float64Array, length: number): number[] {
  const highest: number[] = [];
  values.forEach((value, i) => {
    const run = Math.floor(i / length);
    if (i % length === 0 || value > values[highest[run]]) highest[run] = i;
  });
  return highest;
}
