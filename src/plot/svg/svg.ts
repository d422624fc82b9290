import { scaleLinear } from "d3-scale";
import { flatten } from "../camera.ts";
import { INK } from "../colors.ts";
import { layOut, ticksAlong, type PlacedPanel } from "../layout.ts";
import type { Figure, Tick } from "../model.ts";
import { textWidth } from "../text.ts";
import { LINE_HEIGHT, drawColorKey, drawLegend } from "./keys.ts";
import { drawMark, type Mapping } from "./marks.ts";
import { FONT_SIZE, pathData, rounded, tag, text, uprightText } from "./markup.ts";

const TICK_LENGTH = 3;

/** The figure as an SVG file. It needs no DOM, and a 3-D panel is drawn from its `view`. */
export function toSvg(figure: Figure): string {
  const rows = figure.rows.map((row) => row.map((panel) => (panel.z ? flatten(panel) : panel)));
  const { width, height, panels } = layOut({ rows });
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width: `${rounded(width)}pt`,
    height: `${rounded(height)}pt`,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    "font-family": "Arimo, Arial, Helvetica, sans-serif",
    "font-size": FONT_SIZE,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  };
  const page = tag("rect", { width, height, fill: "#fff" });
  return `${tag("svg", attributes, ["", page, ...panels.map(drawPanel), ""].join("\n"))}\n`;
}

function drawPanel(placed: PlacedPanel): string {
  const { panel, box, headWidth, titleY } = placed;
  const { left, top, width, height } = box;
  const mapping: Mapping = {
    x: scaleLinear(panel.x.range, [left, left + width]),
    y: scaleLinear(panel.y.range, [top + height, top]),
  };
  const marks = panel.marks.map((mark) => drawMark(mark, mapping)).join("\n");
  // An inner svg clips without an id, which two figures on one page would share.
  const viewBox = [left, top, width, height].map(rounded).join(" ");
  return [
    panel.bare
      ? marks
      : tag("svg", { x: left, y: top, width, height, viewBox }, marks) + drawAxes(placed, mapping),
    drawLegend(panel, box, headWidth),
    panel.colorKey ? drawColorKey(panel.colorKey, box) : "",
    panel.title ? text(panel.title, left, titleY, "start", { "font-size": FONT_SIZE + 1 }) : "",
  ].join("\n");
}

function drawAxes({ panel: { x, y }, box }: PlacedPanel, mapping: Mapping): string {
  const { left, top, width, height } = box;
  const [right, bottom] = [left + width, top + height];
  const [xTicks, yTicks] = [ticksAlong(x, width), ticksAlong(y, height)];
  const strokes = [
    `${pathData([
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ])}Z`,
    ...xTicks.map(({ at }) => `M${rounded(mapping.x(at))},${rounded(bottom)}v-${TICK_LENGTH}`),
    ...yTicks.map(
      ({ at }) =>
        `M${rounded(left)},${rounded(mapping.y(at))}h${TICK_LENGTH}M${rounded(right)},${rounded(mapping.y(at))}h-${TICK_LENGTH}`,
    ),
  ];
  const labelsWidth = FONT_SIZE * Math.max(0, ...yTicks.map(({ label }) => textWidth(label)));
  const centres = spreadLabels(xTicks, mapping.x);
  return [
    tag("path", {
      d: strokes.join(""),
      fill: "none",
      stroke: INK,
      "stroke-width": 0.7,
      "stroke-linejoin": "miter",
    }),
    ...(x.shared
      ? []
      : xTicks.map(({ label }, i) =>
          text(label, centres[i], bottom + 0.65 * LINE_HEIGHT, "middle"),
        )),
    ...(y.shared ? [] : yTicks.map(({ at, label }) => text(label, left - 4, mapping.y(at), "end"))),
    x.label ? text(x.label, left + width / 2, bottom + 1.7 * LINE_HEIGHT, "middle") : "",
    y.label ? uprightText(y.label, left - labelsWidth - 8 - LINE_HEIGHT / 2, top + height / 2) : "",
  ].join("");
}

/** Nudges labels apart that would overlap, as those of a path's short segments do. */
function spreadLabels(ticks: readonly Tick[], toPage: (value: number) => number): number[] {
  const centres = ticks.map(({ at }) => toPage(at));
  const halves = ticks.map(({ label }) => (FONT_SIZE * textWidth(label)) / 2 + 1);
  for (let round = 0; round < 20; round++) {
    for (let i = 1; i < centres.length; i++) {
      const overlap = halves[i - 1] + halves[i] - Math.abs(centres[i] - centres[i - 1]);
      if (overlap <= 0) continue;
      centres[i - 1] -= overlap / 2;
      centres[i] += overlap / 2;
    }
  }
  return centres;
}
