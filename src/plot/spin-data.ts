import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import type { MomentHistogram } from "../spin/histogram.ts";
import type { SpinParity } from "../spin/parity.ts";
import { checkIndices } from "../spin/sampling.ts";
import { INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark } from "./model.ts";
import { plotParity, type ParityOptions } from "./parity.ts";

export interface SpinParityPlotOptions
  extends FigureOptions, Pick<ParityOptions, "radius" | "opacity" | "legend" | "density"> {
  /** One for each series. */
  readonly labels?: readonly FigureText[] | undefined;
  /** Points to stress in each series that has them, from 0. */
  readonly highlight?: readonly number[] | undefined;
  /** Of both axes, as they are labelled: in meV, but for directions. By default the data's, ± 10 meV. */
  readonly range?: readonly [number, number] | undefined;
  /** In the unit of `range`. */
  readonly tickInterval?: number | undefined;
}

/**
 * Predicted against observed energies or torques, in meV, with each series' RMSE.
 * @example plotSpinParity(energyParity([training, test]), { labels: ["Training", "Test"] })
 */
export function plotSpinParity(
  parities: readonly SpinParity[],
  options: SpinParityPlotOptions = {},
): Figure {
  checkArgument(parities.length > 0, "expected a list of one parity or more");
  const [{ quantity, per = 1 }] = parities;
  checkArgument(
    parities.every((parity) => parity.quantity === quantity && (parity.per ?? 1) === per),
    "all series must be of the same quantity",
  );
  const [factor, margin, unit] = quantity === "torque direction" ? [1, 0.1] : [1000, 10, "meV"];
  const { highlight = [] } = options;
  checkIndices(highlight, Math.max(...parities.map(({ observed }) => observed.length)), "point");
  const series = parities.map(({ observed, predicted }, n) => ({
    reference: observed.map((value) => factor * value),
    predicted: predicted.map((value) => factor * value),
    label: options.labels?.[n],
    highlight: highlight.filter((point) => point < observed.length),
  }));
  const [least, most] = rangeOf(series.flatMap((own) => [...own.reference, ...own.predicted]));
  const range = options.range ?? [least - margin, most + margin];
  const name = per === 1 ? quantity : `${quantity} / ${per}`;
  return plotParity(series, { ...options, quantity: name, unit, range, referenceName: "Observed" });
}

export interface MomentHistogramPlotOptions extends FigureOptions {
  /** One for each set. */
  readonly labels?: readonly FigureText[] | undefined;
  /** Moments, in μB, to mark by vertical lines. */
  readonly lines?: readonly number[] | undefined;
  /** In μB; by default that of the filled bins and the lines. */
  readonly range?: readonly [number, number] | undefined;
}

/**
 * The sizes of moments, with one translucent histogram for each set.
 * @example plotMomentHistogram(momentHistogram([parseEmbset(bytes)]), { lines: [2.2] })
 */
export function plotMomentHistogram(
  { edges, sets, pooled, warnings }: MomentHistogram,
  options: MomentHistogramPlotOptions = {},
): Figure {
  const { labels, lines = [] } = options;
  checkArgument(lines.every(Number.isFinite), "the lines must be at finite moments");
  const [first, last] = [pooled.counts.findIndex(Boolean), pooled.counts.findLastIndex(Boolean)];
  checkArgument(first >= 0, "no moment lies within the bins");
  const range = options.range ?? rangeOf([edges[first], edges[last + 1], ...lines], 0.05);
  checkArgument(range[0] < range[1] && range.every(Number.isFinite), "the range must rise");
  const top = 1.08 * rangeOf(sets.flatMap(({ counts }) => counts))[1];
  const marks = sets.flatMap(({ counts }, n): Mark[] => {
    const steps = indices(edges.length)
      .map((edge) => ({ at: edges[edge], from: counts[edge - 1] ?? 0, to: counts[edge] ?? 0 }))
      .filter(({ from, to }) => from !== to);
    const outline = {
      x: steps.flatMap(({ at }) => [at, at]),
      y: steps.flatMap(({ from, to }) => [from, to]),
      color: seriesColor(n),
    };
    return [
      { kind: "area", ...outline, opacity: 0.35 },
      { kind: "line", ...outline, width: 0.8, label: labels?.[n] },
    ];
  });
  for (const at of lines)
    marks.push({ kind: "line", x: [at, at], y: [0, top], color: INK, width: 0.6, dashed: true });
  const label: FigureText = [
    { text: "Moment (μ" },
    { text: "B", style: "subscript" },
    { text: ")" },
  ];
  const y = { range: [0, top] as const, label: "Count" };
  return createFigure(
    [[{ ...frameOf(options, 250, 190), x: { range, label }, y, marks }]],
    warnings,
  );
}
