import { toPlotly, type Figure, type PlotlyFigure } from "../../plot.ts";
import type { Size } from "../messages.ts";

/** As `toPlotly` draws. */
const PIXELS_PER_POINT = 1.8;
/** In points. */
const SMALLEST_PANEL = 80;

/** The figure at the size of its place on the page. */
export function toFittedPlotly(
  { rows }: Figure,
  size: Size,
  guides: readonly number[] = [],
): PlotlyFigure {
  const [width, height] = size.map((side) => side / PIXELS_PER_POINT);
  const fitted = rows.map((row) => {
    const total = row.reduce((sum, panel) => sum + panel.width, 0);
    return row.map((panel) => ({
      ...panel,
      width: Math.max(SMALLEST_PANEL, (panel.width * width) / total),
      height: Math.max(SMALLEST_PANEL, height / rows.length),
    }));
  });
  const { data, layout } = toPlotly({ rows: fitted });
  // Typed arrays reach the page as one copy, where plain ones would hold it up number by number.
  for (const trace of data.filter(({ type }) => type === "mesh3d")) {
    for (const key of ["x", "y", "z"]) trace[key] = Float32Array.from(trace[key] as number[]);
    for (const key of ["i", "j", "k"]) trace[key] = Uint32Array.from(trace[key] as number[]);
  }
  const line = { color: "#009e73", width: 1.5, dash: "dot" };
  const shapes = guides.map((x, n) => ({
    type: "line",
    x0: x,
    x1: x,
    y0: 0,
    y1: 1,
    yref: "y domain",
    line,
    label: {
      text: String(n + 1),
      font: { color: line.color },
      textangle: 0,
      textposition: "end",
      xanchor: "left",
      yanchor: "top",
    },
  }));
  return { data, layout: { ...layout, shapes } };
}
