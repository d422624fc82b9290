// The legend above a panel, and the colour key beside it.

import { indices } from "../../core/strided.ts";
import { INK, mixColors, scaleColor } from "../colors.ts";
import { legendMarks } from "../legend.ts";
import { styleAt, ticksOf } from "../marks.ts";
import type { ColorKey, Mark, Panel, Tick } from "../model.ts";
import { textWidth } from "../text.ts";
import { FONT_SIZE, pathData, tag, text, uprightText, type Box } from "./markup.ts";

export const LINE_HEIGHT = 1.35 * FONT_SIZE;

const SAMPLE_WIDTH = 14;
const BAR_WIDTH = 8;
const TRIANGLE_SIDE = 44;
const KEY_GAP = 8;

/** The legend's entries in lines of at most `width`, each with its offset in its line. */
export function legendLines(panel: Panel, width: number) {
  const lines: { offset: number; mark: ReturnType<typeof legendMarks>[number] }[][] = [];
  let offset = Infinity;
  for (const mark of legendMarks(panel)) {
    const own = SAMPLE_WIDTH + 4 + FONT_SIZE * textWidth(mark.label);
    if (offset + own > width) {
      lines.push([]);
      offset = 0;
    }
    lines[lines.length - 1].push({ offset, mark });
    offset += own + 10;
  }
  return lines;
}

/** Draws the legend with its last line just above the box. */
export function drawLegend(panel: Panel, box: Box, width: number): string {
  const entries = legendLines(panel, width).flatMap((line, n, lines) =>
    line.map(({ offset, mark }) => {
      const [x, y] = [box.left + offset, box.top - 2 - (lines.length - n - 0.5) * LINE_HEIGHT];
      return drawSample(mark, x, y) + text(mark.label, x + SAMPLE_WIDTH + 4, y, "start");
    }),
  );
  return entries.join("");
}

function drawSample(mark: Mark, x: number, y: number): string {
  const color = styleAt(mark.color, 0);
  if (mark.kind === "dots" || mark.kind === "balls") {
    const stroke = mark.kind === "balls" ? INK : undefined;
    return tag("circle", {
      cx: x + SAMPLE_WIDTH - 4,
      cy: y,
      r: 4,
      fill: color,
      "fill-opacity": mark.opacity,
      stroke,
      "stroke-width": 0.5,
    });
  }
  if (["area", "mesh", "image"].includes(mark.kind))
    return tag("rect", {
      x,
      y: y - 4,
      width: SAMPLE_WIDTH,
      height: 8,
      fill: color,
      "fill-opacity": mark.opacity,
    });
  const dashes = mark.kind === "line" && mark.dashed ? "3.5 2.5" : undefined;
  return tag("path", {
    d: pathData([
      [x, y],
      [x + SAMPLE_WIDTH, y],
    ]),
    stroke: color,
    "stroke-width": 1.6,
    "stroke-dasharray": dashes,
    "stroke-linecap": "butt",
  });
}

/** The labels along a bar, at shares of its height. */
function barTicks(key: ColorKey): Tick[] {
  if (key.kind === "mix") return key.labels.map((label, i) => ({ at: 1 - i, label }));
  if (key.kind === "bands")
    return key.ticks.map(({ at, label }) => ({ at: at / key.colors.length, label }));
  const [low, high] = key.range;
  return ticksOf({ range: key.range }, 4).map(({ at, label }) => ({
    at: (at - low) / (high - low),
    label,
  }));
}

const widest = (labels: readonly Tick["label"][]) =>
  FONT_SIZE * Math.max(0, ...labels.map(textWidth));

export function colorKeyWidth(key: ColorKey | undefined): number {
  if (key === undefined) return 0;
  if (key.kind === "mix" && key.labels.length === 3) {
    return (
      KEY_GAP +
      Math.max(
        TRIANGLE_SIDE + widest(key.labels.slice(1)),
        widest(key.labels.slice(0, 1)),
        2 * widest(key.labels.slice(1)) + 6,
      )
    );
  }
  return (
    KEY_GAP +
    BAR_WIDTH +
    4 +
    widest(barTicks(key).map(({ label }) => label)) +
    { mix: 0, scale: LINE_HEIGHT, bands: LINE_HEIGHT + 2 }[key.kind]
  );
}

/** Draws the key to the right of the box. */
export function drawColorKey(key: ColorKey, box: Box): string {
  const left = box.left + box.width + KEY_GAP;
  const width = colorKeyWidth(key) - KEY_GAP;
  if (key.kind === "mix" && key.labels.length === 3)
    return drawTriangle(key, left + width / 2, box.top + LINE_HEIGHT, width);
  const height = Math.min(box.height, 120);
  const top = box.top + (box.height - height) / 2;
  const colors = key.kind === "mix" ? key.colors.toReversed() : key.colors;
  const count = key.kind === "bands" ? colors.length : 60;
  const strips = indices(count).map((n) =>
    tag("rect", {
      x: left,
      y: top + (height * n) / count,
      width: BAR_WIDTH,
      height: (height * Math.min(2, count - n)) / count,
      fill:
        key.kind === "bands" ? colors[count - 1 - n] : scaleColor(colors, 1 - (n + 0.5) / count),
    }),
  );
  const labels = barTicks(key).map(({ at, label }) =>
    text(label, left + BAR_WIDTH + 4, top + height * (1 - at), "start"),
  );
  const title =
    key.kind !== "mix"
      ? uprightText(key.label, left + width - FONT_SIZE / 2, top + height / 2)
      : "";
  return [...strips, ...labels, title].join("");
}

/** Each corner is one part alone: the first at the top, then left and right. */
function drawTriangle(
  { labels, colors }: ColorKey & { kind: "mix" },
  middle: number,
  top: number,
  room: number,
): string {
  const steps = 16;
  const height = (TRIANGLE_SIDE * Math.sqrt(3)) / 2;
  const corner = (row: number, n: number) => [
    middle + (TRIANGLE_SIDE * (n - row / 2)) / steps,
    top + (height * row) / steps,
  ];
  // A row's strip is painted from the left, each cell over the rest, so that no seam shows.
  const cells = indices(steps).flatMap((row) =>
    indices(row + 1).map((n) => {
      const fill = mixColors(colors, [steps - 1 - row, row - n, n]);
      return tag("path", {
        d: `${pathData([corner(row, n), corner(row + 1, n), corner(row + 1, row + 1), corner(row, row)])}Z`,
        fill,
        stroke: fill,
        "stroke-width": 0.3,
      });
    }),
  );
  const below = top + height + 0.8 * FONT_SIZE;
  return (
    cells.join("") +
    text(labels[0], middle, top - 0.8 * FONT_SIZE, "middle") +
    text(labels[1], middle - room / 2, below, "start") +
    text(labels[2], middle + room / 2, below, "end")
  );
}
