// Where each panel's frame lies on the page, for every renderer.

import { ticksOf } from "./marks.ts";
import type { Figure, Panel, PlotAxis, Tick } from "./model.ts";
import { LINE_HEIGHT, colorKeyWidth, legendLines } from "./svg/keys.ts";
import { FONT_SIZE, type Box } from "./svg/markup.ts";
import { textWidth } from "./text.ts";

export interface PlacedPanel {
  readonly panel: Panel;
  /** Inside the axes. */
  readonly box: Box;
  /** The page's room for the legend and the title, from the box's left edge on. */
  readonly headWidth: number;
  readonly titleY: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly panels: readonly PlacedPanel[];
}

const PADDING = 5;

/** The ticks for an axis that is about this long on the page. */
export function ticksAlong(axis: PlotAxis, length: number): readonly Tick[] {
  return ticksOf(axis, Math.max(2, Math.min(7, Math.round(length / 40))));
}

function labelsWidth(axis: PlotAxis, length: number): number {
  return axis.shared
    ? 0
    : FONT_SIZE * Math.max(0, ...ticksAlong(axis, length).map(({ label }) => textWidth(label)));
}

/** How far the label of the last tick reaches past the end of a horizontal axis. */
function overhang(axis: PlotAxis, length: number): number {
  const [from, to] = axis.range;
  const reaches = ticksAlong(axis, length).map(
    ({ at, label }) => (FONT_SIZE * textWidth(label)) / 2 - (length * (to - at)) / (to - from),
  );
  return Math.max(0, ...reaches.filter(Number.isFinite));
}

function marginsOf(panel: Panel, listsKey: boolean) {
  const { x, y, bare, title, colorKey, width, height } = panel;
  const left =
    PADDING + (bare ? 0 : labelsWidth(y, height - 50) + 4 + (y.label ? LINE_HEIGHT + 4 : 0));
  const headWidth = width - left - PADDING;
  const headLines =
    Math.max(legendLines(panel, headWidth).length, listsKey && colorKey?.kind === "mix" ? 1 : 0) +
    (title ? 1 : 0);
  return {
    left,
    headWidth,
    right: Math.max(
      PADDING + (colorKey ? colorKeyWidth(colorKey) : 3),
      bare ? 0 : overhang(x, headWidth - 3) + 1,
    ),
    top: PADDING + 3 + headLines * LINE_HEIGHT,
    bottom: PADDING + (bare ? 0 : LINE_HEIGHT + (x.label ? LINE_HEIGHT + 1 : 0)),
  };
}

/**
 * The panels of a row share their top and bottom margins, so that their frames line up.
 * @param listsKey - Whether a key of mixed colours goes into the legend, for want of a triangle.
 */
export function layOut({ rows }: Figure, listsKey = false): Layout {
  const panels: PlacedPanel[] = [];
  let [pageWidth, rowTop] = [0, 0];
  for (const row of rows) {
    const margins = row.map((panel) => marginsOf(panel, listsKey));
    const [top, bottom] = (["top", "bottom"] as const).map((side) =>
      Math.max(...margins.map((margin) => margin[side])),
    );
    const rowHeight = Math.max(...row.map(({ height }) => height));
    let cellLeft = 0;
    row.forEach((panel, column) => {
      const { left, right, headWidth } = margins[column];
      const room = {
        left: cellLeft + left,
        top: rowTop + top,
        width: Math.max(10, panel.width - left - right),
        height: Math.max(10, rowHeight - top - bottom),
      };
      panels.push({
        panel: panel.equalAspect && !panel.z ? withEqualAspect(panel, room) : panel,
        box: room,
        headWidth,
        titleY: rowTop + PADDING + LINE_HEIGHT / 2,
      });
      cellLeft += panel.width;
    });
    pageWidth = Math.max(pageWidth, cellLeft);
    rowTop += rowHeight;
  }
  return { width: pageWidth, height: rowTop, panels };
}

/** Widens one range about its middle until a unit is as long on both axes. */
function withEqualAspect(panel: Panel, { width, height }: Box): Panel {
  const span = ({ range }: PlotAxis) => range[1] - range[0];
  const perPoint = Math.max(span(panel.x) / width, span(panel.y) / height);
  const widened = (axis: PlotAxis, length: number): PlotAxis => {
    const extra = (perPoint * length - span(axis)) / 2;
    return { ...axis, range: [axis.range[0] - extra, axis.range[1] + extra] };
  };
  return { ...panel, x: widened(panel.x, width), y: widened(panel.y, height) };
}
