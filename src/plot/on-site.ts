import { checkArgument, checkChoice } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import type { OnSitePotential } from "../grid/on-site.ts";
import { seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { pathsOf, ticksOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Panel } from "./model.ts";

export interface OnSitePlotOptions extends FigureOptions {
  /** `ball` by default. */
  readonly average?: "ball" | "box" | undefined;
  /** 15 by default. */
  readonly bins?: number | undefined;
  /** That of the values' axis; by default for a potential in eV. */
  readonly label?: FigureText | undefined;
}

/** The least span of an axis, in eV, so that rounding noise does not pass for a spread. */
const MIN_SPAN = 0.1;

const COLUMNS = 3;

/**
 * A histogram of on-site potentials for each species; `width` and `height` are the whole figure's.
 * @example plotOnSitePotentials(onSitePotentials(potential, { species: "O" }))
 */
export function plotOnSitePotentials(
  sites: readonly OnSitePotential[],
  options: OnSitePlotOptions = {},
): Figure {
  const { average = "ball", bins = 15, label = "On-site potential (eV)" } = options;
  checkChoice("the average", average, ["ball", "box"]);
  checkArgument(
    Number.isInteger(bins) && bins > 0 && bins <= 1000,
    `use 1 to 1000 bins, not ${bins}`,
  );
  const known = sites.filter((site) => Number.isFinite(site[average]));
  checkArgument(known.length > 0, "there is no on-site potential to draw");
  const species = [...new Set(known.map((site) => site.species))];
  const columns = Math.min(species.length, COLUMNS);
  const rowCount = Math.ceil(species.length / columns);
  const { width, height, title } = frameOf(options, Math.max(250, 200 * columns), 180 * rowCount);
  const panels = species.map((symbol, n): Panel => {
    const values = known.filter((site) => site.species === symbol).map((site) => site[average]);
    const { edges, counts } = histogram(values, bins);
    const bars = counts.flatMap((count, bin) =>
      count > 0 ? [barOver(edges[bin], edges[bin + 1], count)] : [],
    );
    const { x, y } = pathsOf(bars);
    const margin = 0.08 * (edges[bins] - edges[0]);
    const across = [edges[0] - margin, edges[bins] + margin] as const;
    const range = [0, 1.1 * Math.max(...counts)] as const;
    const ticks = ticksOf({ range }, 4).filter(({ at }) => Number.isInteger(at));
    return {
      width: width / columns,
      height: height / rowCount,
      title: n === 0 ? title : undefined,
      x: { range: across, ticks: ticksOf({ range: across }, 3), label },
      y: { range, ticks: ticks.map(({ at }) => ({ at, label: String(at) })), label: "Atoms" },
      marks: [{ kind: "area", x, y, color: seriesColor(n), label: symbol }],
    };
  });
  const rows = indices(rowCount).map((row) => panels.slice(row * columns, (row + 1) * columns));
  const missing = sites.length - known.length;
  return createFigure(rows, missing > 0 ? [`${missing} atoms with NaN are left out`] : []);
}

function histogram(values: readonly number[], bins: number) {
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const span = Math.max(most - least, MIN_SPAN);
  const start = (least + most - span) / 2;
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) {
    counts[Math.max(0, Math.min(bins - 1, Math.floor((bins * (value - start)) / span)))]++;
  }
  return { edges: indices(bins + 1).map((bin) => start + (span * bin) / bins), counts };
}

/** A little narrower than its bin, so that neighbours stay apart. */
function barOver(from: number, to: number, count: number) {
  const [left, right] = [from + 0.05 * (to - from), to - 0.05 * (to - from)];
  return [
    [left, 0, 0],
    [left, count, 0],
    [right, count, 0],
    [right, 0, 0],
  ] as const;
}
