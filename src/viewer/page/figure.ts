import type { PlotlyFigure } from "../../plot.ts";
import type { Size } from "../messages.ts";
import { byId } from "./dom.ts";
import { runPlotly } from "./parts.ts";
import { themed } from "./theme.ts";

declare const Plotly: {
  react(root: HTMLElement, data: object[], layout: object, config: object): Promise<unknown>;
};

const CONFIG = {
  displaylogo: false,
  modeBarButtons: [],
  displayModeBar: false,
  showTips: false,
};

let loading: Promise<void> | undefined;

export const loadPlotly = () => (loading ??= runPlotly());

export function figureSize(): Size {
  const { clientWidth, clientHeight } = byId("plot");
  return [clientWidth || 800, clientHeight || 480];
}

/** @param subject - While it stays the same, a 3-D figure stays as the user has turned it. */
export async function showFigure({ data, layout }: PlotlyFigure, subject: string): Promise<void> {
  await loadPlotly();
  const [width, height] = figureSize();
  const uirevision = "scene" in layout ? subject : undefined;
  await Plotly.react(byId("plot"), themed(data), { ...themed(layout), width, height, uirevision }, CONFIG);
}
