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
  displayModeBar: false,
  showTips: false,
};

let loading: Promise<void> | undefined;

export const loadPlotly = () => (loading ??= runPlotly());

/** The room that a figure will have with no table beside it. The stage itself may be hidden. */
export function figureSize(): Size {
  return [byId("results").clientWidth, byId("plot").clientHeight || 480];
}

/** @param subject - While it stays the same, a 3-D figure stays as the user has turned it. */
export async function showFigure({ data, layout }: PlotlyFigure, subject: string): Promise<void> {
  await loadPlotly();
  const { clientWidth: width, clientHeight: height } = byId("plot");
  const uirevision = "scene" in layout ? subject : undefined;
  await Plotly.react(
    byId("plot"),
    themed(data),
    { ...themed(layout), width, height, uirevision },
    CONFIG,
  );
}
