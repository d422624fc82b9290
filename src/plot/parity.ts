import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { layOut } from "./layout.ts";
import { rangeOf, ticksOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark, Panel, TextRun, Tick } from "./model.ts";
import { pointDensity, type PointDensityOptions } from "./point-density.ts";
import { runsOf } from "./text.ts";
import { numberText } from "./value-text.ts";

/** Pairs of values, in the unit that the axes show. */
export interface ParitySeries {
  readonly reference: ArrayLike<number>;
  readonly predicted: ArrayLike<number>;
  /** The legend has it before the RMSE. */
  readonly label?: FigureText | undefined;
  /** Pairs to draw larger and outlined, counted from 0. */
  readonly highlight?: readonly number[] | undefined;
}

export interface ParityOptions extends FigureOptions {
  /** For the axes: "force" gives "Reference force" and "Predicted force". */
  readonly quantity?: string | undefined;
  /** For the axes and the RMSE. */
  readonly unit?: string | undefined;
  /** Another unit for the RMSE, with its size in that of the axes: `{ name: "meV", size: 1e-3 }`. */
  readonly errorUnit?: { readonly name: string; readonly size: number } | undefined;
  /** In place of "Reference", such as "DFT" or "Observed". */
  readonly referenceName?: string | undefined;
  /** Of both axes; by default it holds all the points. */
  readonly range?: readonly [number, number] | undefined;
  readonly tickInterval?: number | undefined;
  /** Of a dot, in points; by default smaller the more there are. */
  readonly radius?: number | undefined;
  /** 0.8 by default. */
  readonly opacity?: number | undefined;
  /** True by default. */
  readonly legend?: boolean | undefined;
  /** Colours the points of all series by how crowded they are. `{}` gives the defaults. */
  readonly density?: PointDensityOptions | undefined;
}

/** Beyond so many pairs, a series shows one dot in each cell of a grid that is finer than a dot. */
const MOST_DOTS = 5000;
const CELLS = 400;

/**
 * Predicted against reference values on square axes, with y = x and each series' RMSE. The width or
 * the height is reduced to make the axes square.
 * @example plotParity([{ reference, predicted, label: "Test" }], { quantity: "force", unit: "eV/Å" })
 */
export function plotParity(series: readonly ParitySeries[], options: ParityOptions = {}): Figure {
  const { panel, warnings } = parityPanel(series, options);
  return createFigure([squared([panel])], warnings);
}

/** Not yet square: see {@link squared}. */
export function parityPanel(series: readonly ParitySeries[], options: ParityOptions) {
  const { quantity, unit, referenceName = "Reference", opacity = 0.8, legend = true } = options;
  const pairs = series.map(finitePairs);
  const count = pairs.reduce((total, { length }) => total + length, 0);
  checkArgument(count > 0, "there is no pair of numbers to draw");
  const valuesOf = (n: number) => (i: number) => [series[n].reference[i], series[n].predicted[i]];
  const range =
    options.range ??
    rangeOf(
      pairs.flatMap((own, n) => own.flatMap(valuesOf(n))),
      0.05,
    );
  checkArgument(
    range[0] < range[1] && range.every(Number.isFinite),
    `the range must rise, not go from ${range[0]} to ${range[1]}`,
  );
  const { radius = count > 2000 ? 0.9 : 1.8 } = options;
  checkArgument(
    radius > 0 && radius <= 50,
    `a dot's radius must be up to 50 points, not ${radius}`,
  );
  checkArgument(opacity > 0 && opacity <= 1, `the opacity must be above 0 and at most 1`);

  const isInside = (value: number) => value >= range[0] && value <= range[1];
  const shown = pairs.map((own, n) => own.filter((i) => valuesOf(n)(i).every(isInside)));
  const dots = (n: number, chosen: readonly number[], size: number, color = seriesColor(n)) => ({
    kind: "dots" as const,
    x: chosen.map((i) => series[n].reference[i]),
    y: chosen.map((i) => series[n].predicted[i]),
    radius: size,
    color,
  });
  const drawn = series.map((own, n) => thinned(own, shown[n], range));
  const pooled = (chosen: readonly (readonly number[])[]) =>
    chosen.flatMap((own, n) => own.map(valuesOf(n)));
  const density = options.density && pointDensity(pooled(shown), range, options.density);
  const marks: Mark[] = [
    { kind: "line", x: [...range], y: [...range], color: FAINT, width: 0.6, dashed: true },
    ...series.map((own, n) => ({
      ...(density ? dots(n, [], radius, FAINT) : dots(n, drawn[n], radius)),
      opacity,
      label: legend && pairs[n].length > 0 ? legendText(own, pairs[n], options) : undefined,
    })),
    ...(density
      ? [{ kind: "dots" as const, ...density.dotsOf(pooled(drawn)), radius, opacity }]
      : []),
    ...series.flatMap(({ highlight = [] }, n) => {
      const chosen = highlight.filter((i) => valuesOf(n)(i).every(isInside));
      if (chosen.length === 0) return [];
      return [dots(n, chosen, 1.6 * radius + 0.9, INK), dots(n, chosen, 1.6 * radius)];
    }),
  ];

  const ticks = parityTicks(range, options.tickInterval);
  const axis = (name: string) => ({
    range,
    ticks,
    label: [name, quantity, unit && `(${unit})`].filter(Boolean).join(" "),
  });
  const panel: Panel = {
    ...frameOf(
      options,
      density ? 295 : 250,
      Math.min(5000, (options.width ?? 250) + 20 * (series.length + 2)),
    ),
    x: axis(referenceName),
    y: axis("Predicted"),
    marks,
    colorKey: density?.colorKey,
  };
  const missing = series.reduce((total, own) => total + own.reference.length, 0) - count;
  const outside = shown.reduce((rest, { length }) => rest - length, count);
  const warnings = [
    missing > 0 && `${missing} pairs with NaN are left out`,
    outside > 0 && `${outside} points lie outside the axes; they count in the RMSE`,
  ].filter((warning) => warning !== false);
  return { panel, warnings };
}

/** Shrinks a row of panels until their frames are equal squares. */
export function squared(row: readonly Panel[]): Panel[] {
  const boxesOf = (panels: readonly Panel[]) =>
    layOut({ rows: [panels] }).panels.map(({ box }) => box);
  const boxes = boxesOf(row);
  const side = Math.min(...boxes.flatMap(({ width, height }) => [width, height]));
  const narrowed = row.map((panel, n) => ({
    ...panel,
    width: panel.width - boxes[n].width + side,
  }));
  // A narrower legend can take more lines.
  const height = Math.max(...row.map((panel) => panel.height)) - boxesOf(narrowed)[0].height + side;
  return narrowed.map((panel) => ({ ...panel, height }));
}

function finitePairs({ reference, predicted, highlight = [] }: ParitySeries): number[] {
  const { length } = reference;
  checkArgument(
    predicted.length === length,
    `${length} reference values need ${length} predictions, not ${predicted.length}`,
  );
  for (const i of highlight)
    checkArgument(
      Number.isInteger(i) && i >= 0 && i < length,
      `there is no pair ${i} to highlight`,
    );
  return indices(length).filter((i) => Number.isFinite(reference[i] - predicted[i]));
}

function legendText(
  series: ParitySeries,
  pairs: readonly number[],
  options: ParityOptions,
): TextRun[] {
  const { name: unit, size } = options.errorUnit ?? { name: options.unit, size: 1 };
  const { reference, predicted, label } = series;
  const squares = pairs.reduce((sum, i) => sum + (predicted[i] - reference[i]) ** 2, 0);
  return [
    ...(label === undefined ? [] : [...runsOf(label), { text: ": " }]),
    { text: "RMSE " },
    ...numberText(Math.sqrt(squares / pairs.length) / size, 3),
    ...(unit ? [{ text: ` ${unit}` }] : []),
  ];
}

function thinned(
  { reference, predicted }: ParitySeries,
  pairs: readonly number[],
  [from, to]: readonly [number, number],
): readonly number[] {
  if (pairs.length <= MOST_DOTS) return pairs;
  const cell = (value: number) => Math.round((CELLS * (value - from)) / (to - from));
  const byCell = new Map<number, number>();
  for (const i of pairs) byCell.set((CELLS + 1) * cell(reference[i]) + cell(predicted[i]), i);
  return [...byCell.values()];
}

function parityTicks(range: readonly [number, number], interval?: number): readonly Tick[] {
  if (interval === undefined) return ticksOf({ range }, 4);
  checkArgument(
    interval > 0 && (range[1] - range[0]) / interval <= 100,
    `a tick interval of ${interval} does not suit axes from ${range[0]} to ${range[1]}`,
  );
  const first = Math.ceil(range[0] / interval - 1e-9);
  return indices(Math.floor(range[1] / interval + 1e-9) - first + 1).map((n) => {
    const at = (first + n) * interval;
    return { at, label: numberText(at) };
  });
}
