import { indices } from "../../core/strided.ts";
import {
  addScaled,
  cross,
  norm,
  normalize,
  scale,
  subtract,
  type Vector3,
} from "../../core/vector.ts";
import { INK } from "../colors.ts";
import { drawnPoints, isDrawn, pathsOf, pointAt, stretchesOf, styleAt } from "../marks.ts";
import type {
  ArrowsMark,
  Coordinates,
  FigureText,
  LineMark,
  Mark,
  Panel,
  PointsMark,
} from "../model.ts";
import { escapeText, runsOf } from "../text.ts";
import { indexedMesh, meshOf, surfaceTrace } from "./meshes.ts";

/** A trace or a layout, with the keys that Plotly documents. */
export type PlotlyObject = Record<string, unknown>;

/** Screen pixels for one point of the page. */
export const PIXELS_PER_POINT = 1.8;

const TAGS = { italic: "i", subscript: "sub", superscript: "sup" };
const POSITIONS = {
  left: "middle left",
  right: "middle right",
  above: "top center",
  below: "bottom center",
};

/** Plotly reads some HTML in text, links included. */
export function plotlyText(text: FigureText): string {
  return runsOf(text)
    .map(({ text: letters, style }) =>
      style ? `<${TAGS[style]}>${escapeText(letters)}</${TAGS[style]}>` : escapeText(letters),
    )
    .join("");
}

/** `null` breaks a line, and unlike NaN it survives JSON. */
function positions(coordinates: Coordinates, panel: Panel): PlotlyObject {
  const along = (axis: number) =>
    coordinates.x.map((_, i) => (isDrawn(coordinates, i) ? pointAt(coordinates, i)[axis] : null));
  return panel.z
    ? { type: "scatter3d", x: along(0), y: along(1), z: along(2) }
    : { type: "scatter", x: along(0), y: along(1) };
}

export function tracesOf(mark: Mark, panel: Panel): PlotlyObject[] {
  const { color, opacity } = mark;
  switch (mark.kind) {
    case "line":
      return lineTraces(mark, panel);
    case "area":
      if (panel.z)
        return [
          meshOf(
            stretchesOf(mark).map((stretch) => stretch.map((i) => pointAt(mark, i))),
            styleAt(color, 0),
            opacity,
          ),
        ];
      return [
        {
          ...positions(mark, panel),
          mode: "none",
          fill: "toself",
          fillcolor: styleAt(color, 0),
          opacity,
          hoverinfo: "skip",
        },
      ];
    case "dots": {
      const size = mark.x.map((_, i) => 2 * PIXELS_PER_POINT * styleAt(mark.radius, i));
      return [
        {
          ...positions(mark, panel),
          mode: "markers",
          marker: { color, size, opacity: opacity ?? 1, line: { width: 0 } },
        },
      ];
    }
    case "balls":
      return ballTraces(mark, panel);
    case "arrows":
      return arrowTraces(mark, panel);
    case "mesh":
      return panel.z
        ? [surfaceTrace(mark)]
        : tracesOf({ ...pathsOf([[]]), kind: "area", color, opacity }, panel);
    case "image":
      // It is part of the layout.
      return [];
    case "text":
      return [
        {
          ...positions(mark, panel),
          mode: "text",
          text: mark.texts.map(plotlyText),
          textfont: { color },
          textposition: mark.side ? POSITIONS[mark.side] : "middle center",
          hoverinfo: "skip",
        },
      ];
  }
}

function lineTraces(mark: LineMark, panel: Panel): PlotlyObject[] {
  const { color, opacity, width = 1.2, dashed } = mark;
  const line = {
    width: PIXELS_PER_POINT * width * (panel.z ? 1.5 : 1),
    dash: dashed ? "dash" : "solid",
  };
  if (typeof color === "string" || panel.z)
    return [{ ...positions(mark, panel), mode: "lines", line: { ...line, color }, opacity }];
  // A flat line has one colour in Plotly, so the segments are gathered by theirs.
  const segments = stretchesOf(mark).flatMap((stretch) =>
    stretch
      .slice(1)
      .map((i) => ({ color: color[i], path: [pointAt(mark, i - 1), pointAt(mark, i)] })),
  );
  return byColor(segments).map(([own, paths]) => ({
    ...positions(pathsOf(paths), panel),
    mode: "lines",
    line: { ...line, color: own },
    opacity,
  }));
}

/** Rounds colours to 16 levels a channel, which keeps the number of traces in the hundreds. */
function byColor(pieces: readonly { color: string; path: Vector3[] }[]): [string, Vector3[][]][] {
  const groups = new Map<string, Vector3[][]>();
  for (const { color, path } of pieces) {
    const coarse = color.replace(/^#(.).(.).(.).$/, "#$18$28$38");
    const group = groups.get(coarse) ?? [];
    groups.set(coarse, group);
    group.push(path);
  }
  return [...groups];
}

function arrowTraces(mark: ArrowsMark, panel: Panel): PlotlyObject[] {
  // Heads are shaped in units of the axes' lengths, so that they look right whatever the quantities.
  const spans = [panel.x, panel.y, panel.z ?? panel.x].map(({ range }) =>
    panel.equalAspect ? panel.x.range[1] - panel.x.range[0] : range[1] - range[0],
  );
  const stretch = (v: Vector3, power: number): Vector3 => [
    v[0] * spans[0] ** power,
    v[1] * spans[1] ** power,
    v[2] * spans[2] ** power,
  ];
  const arrows = drawnPoints(mark).flatMap((i) => {
    const [tail, tip] = [pointAt(mark, i), pointAt(mark.tips, i)];
    const shaft = stretch(subtract(tip, tail), -1);
    if (!(norm(shaft) > 0)) return [];
    const back = scale(normalize(shaft), -Math.min(0.025, 0.4 * norm(shaft)));
    const across = cross(back, Math.abs(back[2]) > 0.9 * norm(back) ? [1, 0, 0] : [0, 0, 1]);
    const barb = (side: number) =>
      addScaled(tip, stretch(addScaled(back, across, 0.45 * side), 1), 1);
    return { color: styleAt(mark.color, i), path: [tail, tip, barb(1), tip, barb(-1)] };
  });
  const width = PIXELS_PER_POINT * (mark.width ?? 1) * (panel.z ? 1.5 : 1);
  return byColor(arrows).map(([color, paths]) => ({
    ...positions(pathsOf(paths), panel),
    mode: "lines",
    line: { color, width },
    hoverinfo: "skip",
  }));
}

/** As shapes and not markers, so that they grow with the zoom. */
function ballTraces(mark: PointsMark, panel: Panel): PlotlyObject[] {
  const onBall = (i: number, around: number, down: number): Vector3 =>
    addScaled(
      pointAt(mark, i),
      [Math.sin(down) * Math.cos(around), Math.sin(down) * Math.sin(around), Math.cos(down)],
      styleAt(mark.radius, i),
    );
  if (mark.x.length === 0) {
    // A mark that only stands for its entry in the legend.
    return [
      {
        ...positions(pathsOf([[]]), panel),
        mode: "markers",
        marker: { color: mark.color, line: { color: INK, width: 1 } },
      },
    ];
  }
  const colors = [...new Set(drawnPoints(mark).map((i) => styleAt(mark.color, i)))];
  return colors.map((color) => {
    const balls = drawnPoints(mark).filter((i) => styleAt(mark.color, i) === color);
    if (!panel.z) {
      const circles = balls.map((i) =>
        indices(41).map((n) => onBall(i, (n * Math.PI) / 20, Math.PI / 2)),
      );
      return {
        ...positions(pathsOf(circles), panel),
        mode: "lines",
        fill: "toself",
        fillcolor: color,
        line: { color: INK, width: 1 },
      };
    }
    const [around, down] = [16, 9];
    const vertices = balls.flatMap((i) =>
      indices(around * down).map((n) =>
        onBall(
          i,
          (2 * Math.PI * (n % around)) / around,
          (Math.PI * Math.floor(n / around)) / (down - 1),
        ),
      ),
    );
    const quads = indices(vertices.length)
      .filter((n) => n % (around * down) < around * (down - 1))
      .map((n) => {
        const next = n - (n % around) + ((n + 1) % around);
        return [n, n + around, next + around, next];
      });
    return indexedMesh(vertices, quads, color, mark.opacity);
  });
}
