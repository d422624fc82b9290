// Figures of a spin model: its exchange constants, its convergence and its Monte Carlo run.

import { checkArgument } from "../core/errors.ts";
import type { SpinConvergence } from "../spin/convergence.ts";
import type { SpinModel } from "../spin/model.ts";
import type { SpinMonteCarlo } from "../spin/monte-carlo/result.ts";
import { pairInteractions, type PairOptions } from "../spin/pairs.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark, Panel, PlotAxis } from "./model.ts";
import { italic, subscript } from "./text.ts";

export interface ExchangePlotOptions extends FigureOptions, PairOptions {
  /** One for each model. */
  readonly labels?: readonly string[] | undefined;
  /** Draws −J. With `half`, that is the J′ of H = −Σ_{i≠j} J′ e_i·e_j. */
  readonly invertSign?: boolean | undefined;
  /** Draws J/2. */
  readonly half?: boolean | undefined;
  /** The ends of the upright axis, in eV. Each that is left out follows the data. */
  readonly exchangeRange?: readonly [number | undefined, number | undefined] | undefined;
  /** A dot's diameter in points; 5 by default. */
  readonly markerSize?: number | undefined;
  /** True by default. */
  readonly legend?: boolean | undefined;
}

const MILLI = 1000;

/** Dots joined by a thin line. */
function curve(
  x: readonly number[],
  y: readonly number[],
  series: number,
  label?: FigureText,
  radius = 2,
): Mark[] {
  const color = seriesColor(series);
  return [
    { kind: "line", x, y, color, width: 0.8, opacity: 0.6 },
    { kind: "dots", x, y, color, radius, label },
  ];
}

/**
 * J against distance, with a series for each model and pair of species.
 * @example plotExchange(model, { invertSign: true, half: true })
 */
export function plotExchange(
  models: SpinModel | readonly SpinModel[],
  options: ExchangePlotOptions = {},
): Figure {
  const list = [models].flat();
  const { labels, invertSign, half, exchangeRange = [], markerSize = 5, legend = true } = options;
  checkArgument(
    (labels ?? list).length === list.length,
    `${list.length} models need ${list.length} labels`,
  );
  checkArgument(
    markerSize > 0 && markerSize <= 50,
    "the marker size must be above 0 and at most 50",
  );
  const factor = MILLI * (invertSign ? -1 : 1) * (half ? 0.5 : 1);
  const warnings = new Set<string>();
  const series = list.flatMap((model, index) => {
    const { species } = model.basis.structure;
    const groups = new Map<string, { x: number[]; y: number[] }>();
    for (const pair of pairInteractions(model, options)) {
      const name = pair.atoms
        .map((atom) => species[atom])
        .sort()
        .join("–");
      const group = groups.get(name) ?? { x: [], y: [] };
      group.x.push(pair.distance);
      group.y.push(factor * pair.exchange);
      groups.set(name, group);
      for (const warning of pair.warnings) warnings.add(warning);
    }
    const own = labels?.[index] ?? (list.length > 1 ? `Model ${index + 1}` : undefined);
    return Array.from(groups, ([name, points]) => ({
      ...points,
      label: own === undefined ? name : groups.size > 1 ? `${own}, ${name}` : own,
    }));
  });
  checkArgument(series.length > 0, "there is no bilinear pair interaction to draw");

  const across = rangeOf(
    series.flatMap(({ x }) => x),
    0.06,
  );
  const upright = rangeOf([0, ...series.flatMap(({ y }) => y)], 0.08);
  const [low, high] = upright.map((end, n) => MILLI * (exchangeRange[n] ?? end / MILLI));
  checkArgument(low < high, `the axis of J cannot run from ${low} to ${high} meV`);
  const quantity = [
    { text: invertSign ? "−" : "" },
    italic("J"),
    subscript("ij"),
    { text: `${half ? "/2" : ""} (meV)` },
  ];
  const panel: Panel = {
    ...frameOf(options, 320, 240),
    x: { range: across, label: "Distance (Å)" },
    y: { range: [low, high], label: quantity.filter(({ text }) => text) },
    marks: [
      { kind: "line", x: across, y: [0, 0], color: FAINT, width: 0.6 },
      ...series.flatMap(({ x, y, label }, n) =>
        curve(x, y, n, legend ? label : undefined, markerSize / 2),
      ),
    ],
  };
  return createFigure([[panel]], [...warnings]);
}

/** From 0 to a little above the highest value. */
function axisFromZero(values: readonly number[], label: FigureText): PlotAxis {
  const highest = rangeOf([0, ...values], 0.06)[1];
  return { range: [-0.03 * highest, highest], label };
}

/** Two panels that share the figure's width, and have its title above the first. */
function sideBySide(
  options: FigureOptions,
  panels: readonly Pick<Panel, "x" | "y" | "marks">[],
): Panel[][] {
  const { width, height, title } = frameOf(options, 520, 220);
  const titles = [title, title === undefined ? undefined : " "];
  return [panels.map((panel, n) => ({ ...panel, width: width / 2, height, title: titles[n] }))];
}

/**
 * The coefficients' relative error and the energies' RMSE against the size of the training set.
 * @example plotSpinConvergence(scanSpinConvergence(system, configurations, [5, 10, 20]))
 */
export function plotSpinConvergence(scan: SpinConvergence, options: FigureOptions = {}): Figure {
  const { model, points, warnings } = Object(scan) as Partial<SpinConvergence>;
  checkArgument(
    model !== undefined && points !== undefined,
    "expected the result of scanSpinConvergence",
  );
  const sizes = points.map(({ size }) => size);
  const x = { range: rangeOf(sizes, 0.05), label: "Training configurations" };
  const panelOf = (values: readonly number[], label: string, series: number) => ({
    x,
    y: axisFromZero(values, label),
    marks: curve(sizes, values, series),
  });
  const panels = [
    panelOf(
      points.map((point) => 100 * point.relativeError),
      "Error of the coefficients (%)",
      0,
    ),
    panelOf(
      points.map((point) => MILLI * point.energyRmse),
      "Energy RMSE, all data (meV)",
      1,
    ),
  ];
  return createFigure(sideBySide(options, panels), warnings);
}

/** An order parameter that is nowhere farther than this from the magnetisation would only hide it. */
const SAME_CURVE = 0.05;

/**
 * The magnetisation and the heat capacity against temperature, with the ordering temperature.
 * @example plotSpinMonteCarlo(runSpinMonteCarlo(model))
 */
export function plotSpinMonteCarlo(run: SpinMonteCarlo, options: FigureOptions = {}): Figure {
  const { spinCount, points, ordering, warnings } = Object(run) as Partial<SpinMonteCarlo>;
  checkArgument(
    spinCount !== undefined && points !== undefined,
    "expected the result of runSpinMonteCarlo",
  );
  const temperatures = points.map((point) => point.temperature);
  const x = { range: rangeOf(temperatures, 0.04), label: "Temperature (K)" };
  const withTransition = (y: PlotAxis, marks: Mark[]) => {
    if (ordering === undefined) return { x, y, marks };
    const at = ordering.temperature;
    const line: Mark = {
      kind: "line",
      x: [at, at],
      y: y.range,
      color: INK,
      width: 0.6,
      dashed: true,
    };
    return { x, y, marks: [line, ...marks] };
  };
  const differs = points.some(
    (point) => Math.abs(point.orderParameter - point.magnetization) > SAME_CURVE,
  );
  const order = [
    ...curve(
      temperatures,
      points.map((point) => point.magnetization),
      0,
      differs ? "Magnetisation" : undefined,
    ),
    ...(differs
      ? curve(
          temperatures,
          points.map((point) => point.orderParameter),
          2,
          "Order parameter",
        )
      : []),
  ];
  if (ordering) {
    const at = ordering.temperature;
    const texts = [`${Number(at.toPrecision(3))} K`];
    const side = at - x.range[0] > 4 * (x.range[1] - at) ? "left" : "right";
    order.push({ kind: "text", x: [at], y: [0.97], texts, side, color: INK });
  }
  const capacities = points.map((point) => point.heatCapacity);
  const bars: Mark = {
    kind: "line",
    x: temperatures.flatMap((at) => [at, at, NaN]),
    y: points.flatMap(({ heatCapacity: c, heatCapacityError: error }) => [
      c - error,
      c + error,
      NaN,
    ]),
    color: seriesColor(1),
    width: 0.6,
  };
  const capacityLabel = [
    { text: "Heat capacity (" },
    italic("k"),
    subscript("B"),
    { text: " per spin)" },
  ];
  const panels = [
    withTransition(
      axisFromZero([1], differs ? "Share of saturation" : "Reduced magnetisation"),
      order,
    ),
    withTransition(axisFromZero(bars.y, capacityLabel), [
      bars,
      ...curve(temperatures, capacities, 1),
    ]),
  ];
  return createFigure(sideBySide(options, panels), warnings);
}
