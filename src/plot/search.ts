import { KINDS } from "../learning/fit/observations.ts";
import type { WeightSearch } from "../learning/search/search.ts";
import type { GeneticResult } from "../numeric/genetic.ts";
import { FAINT, INK, seriesColor } from "./colors.ts";
import { createFigure, frameOf } from "./figure.ts";
import { countAxis, curve } from "./histories.ts";
import { rangeOf } from "./marks.ts";
import type { Figure, FigureOptions, FigureText, Mark } from "./model.ts";
import { italic } from "./text.ts";

const NAMES = { energy: "Energy", force: "Force", stress: "Stress" };

/**
 * The objective against the generation. A search for weights also gets a panel with the errors of
 * the best member, as shares of those before the search.
 * @example plotSearch(optimizeWeights(frames, { basis: "small" }))
 */
export function plotSearch(
  search: Pick<GeneticResult, "history"> | Pick<WeightSearch, "history" | "trials" | "initial">,
  options: FigureOptions = {},
): Figure {
  const { history } = search;
  const x = history.map((_, generation) => generation);
  const level = (value: number, label?: string): Mark => ({
    kind: "line",
    x: [-0.5, x.length - 0.5],
    y: [value, value],
    color: FAINT,
    dashed: true,
    label,
  });
  const objective = [
    curve({ x, y: history.map(({ best }) => best), color: INK, label: "Best" }),
    curve({ x, y: history.map(({ median }) => median), color: seriesColor(3), label: "Median" }),
  ];
  const contents: [FigureText, Mark[]][] = [["Objective", objective]];
  if ("trials" in search) {
    const { trials, initial } = search;
    const leaders = history.map(({ best }) => trials.find((trial) => trial.objective === best));
    const shares = KINDS.flatMap((kind, n) => {
      const y = leaders.map((trial) => (100 * (trial?.[kind] ?? NaN)) / (initial[kind] ?? NaN));
      return y.some(Number.isFinite)
        ? curve({ x, y, color: seriesColor(n), label: NAMES[kind] })
        : [];
    });
    contents[0] = [
      [{ text: "Objective " }, italic("J")],
      [...objective, level(initial.objective, "Initial")],
    ];
    contents.push(["MAE of the best (% of initial)", [level(100), ...shares]]);
  }

  const { width, height, title } = frameOf(options, 250 * contents.length, 190);
  const panels = contents.map(([label, marks], n) => ({
    width: width / contents.length,
    height,
    title: n === 0 ? title : undefined,
    x: countAxis(x, "Generation"),
    y: {
      range: rangeOf(
        marks.flatMap(({ y }) => y),
        0.06,
      ),
      label,
    },
    marks,
  }));
  return createFigure([panels]);
}
