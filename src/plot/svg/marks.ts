import { INK } from "../colors.ts";
import { drawnPoints, imageAddress, stretchesOf, styleAt } from "../marks.ts";
import type {
  ArrowsMark,
  Coordinates,
  ImageMark,
  LineMark,
  Mark,
  PointsMark,
  TextMark,
} from "../model.ts";
import { pathData, tag, text } from "./markup.ts";

/** From the data to the page. */
export interface Mapping {
  readonly x: (value: number) => number;
  readonly y: (value: number) => number;
}

type Place = (coordinates: Coordinates, index: number) => [number, number];

export function drawMark(mark: Mark, mapping: Mapping): string {
  const place: Place = ({ x, y }, i) => [mapping.x(x[i]), mapping.y(y[i])];
  switch (mark.kind) {
    case "line":
      return drawLine(mark, place);
    case "area":
      return tag("path", {
        d: outline(mark, place),
        fill: styleAt(mark.color, 0),
        "fill-opacity": mark.opacity,
      });
    case "dots":
      return drawPoints(mark, place, 1);
    case "balls":
      return drawPoints(mark, place, Math.abs(mapping.x(1) - mapping.x(0)));
    case "arrows":
      return drawArrows(mark, place);
    case "text":
      return drawTexts(mark, place);
    case "image":
      return drawImage(mark, place);
    case "mesh":
      // The camera has turned it into an image, and left this for the legend.
      return "";
  }
}

function drawImage(mark: ImageMark, place: Place): string {
  const [[left, bottom], [right, top]] = [place(mark, 0), place(mark, 1)];
  return tag("image", {
    x: left,
    y: top,
    width: right - left,
    height: bottom - top,
    preserveAspectRatio: "none",
    opacity: mark.opacity,
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    "xlink:href": imageAddress(mark),
  });
}

function outline(mark: Mark, place: Place): string {
  return stretchesOf(mark)
    .map((stretch) => pathData(stretch.map((i) => place(mark, i))))
    .join("");
}

function drawLine(mark: LineMark, place: Place): string {
  const { color, width = 1.2, dashed, opacity } = mark;
  const style = {
    fill: "none",
    "stroke-width": width,
    "stroke-opacity": opacity,
    "stroke-dasharray": dashed ? "3.5 2.5" : undefined,
    "stroke-linecap": dashed ? "butt" : undefined,
  };
  if (typeof color === "string")
    return tag("path", { d: outline(mark, place), stroke: color, ...style });
  // Each point colours the half of the line on either side of it.
  const pieces = stretchesOf(mark).flatMap((stretch) =>
    stretch.map((i, n) => {
      const [x, y] = place(mark, i);
      const halfway = (other = i) => [
        (x + place(mark, other)[0]) / 2,
        (y + place(mark, other)[1]) / 2,
      ];
      return tag("path", {
        d: pathData([halfway(stretch[n - 1]), [x, y], halfway(stretch[n + 1])]),
        stroke: color[i],
      });
    }),
  );
  return tag("g", style, pieces.join(""));
}

function drawPoints(mark: PointsMark, place: Place, unit: number): string {
  const circles = drawnPoints(mark).map((i) => {
    const [cx, cy] = place(mark, i);
    const r = unit * styleAt(mark.radius, i);
    const fill = styleAt(mark.color, i);
    if (mark.kind === "dots") return tag("circle", { cx, cy, r, fill });
    const shine = tag("circle", {
      cx: cx - 0.3 * r,
      cy: cy - 0.3 * r,
      r: 0.3 * r,
      fill: "#fff",
      "fill-opacity": 0.4,
    });
    return tag("circle", { cx, cy, r, fill, stroke: INK, "stroke-width": 0.5 }) + shine;
  });
  return tag("g", { "fill-opacity": mark.opacity }, circles.join(""));
}

function drawArrows(mark: ArrowsMark, place: Place): string {
  const { width = 1 } = mark;
  const arrows = drawnPoints(mark).map((i) => {
    const [[x0, y0], [x1, y1]] = [place(mark, i), place(mark.tips, i)];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const color = styleAt(mark.color, i);
    if (!(length > width)) return tag("circle", { cx: x0, cy: y0, r: width, fill: color });
    const head = Math.min(4.5 * width, 0.6 * length);
    const [u, v] = [(head * (x1 - x0)) / length, (head * (y1 - y0)) / length];
    const barb = (side: number) => [x1 - u + 0.42 * side * v, y1 - v - 0.42 * side * u];
    const shaft = tag("path", {
      d: pathData([
        [x0, y0],
        [x1 - u, y1 - v],
      ]),
      stroke: color,
    });
    return shaft + tag("path", { d: pathData([[x1, y1], barb(1), barb(-1)]), fill: color });
  });
  return tag("g", { "stroke-width": width, opacity: mark.opacity }, arrows.join(""));
}

const SIDES = {
  centre: [0, 0, "middle"],
  left: [-5, 0, "end"],
  right: [5, 0, "start"],
  above: [0, -9, "middle"],
  below: [0, 9, "middle"],
} as const;

function drawTexts(mark: TextMark, place: Place): string {
  const [dx, dy, anchor] = SIDES[mark.side ?? "centre"];
  const texts = drawnPoints(mark).map((i) => {
    const [x, y] = place(mark, i);
    // A white rim keeps it readable over lines.
    const rim = {
      stroke: "#fff",
      "stroke-width": 2,
      "stroke-opacity": 0.85,
      "paint-order": "stroke",
    };
    return text(mark.texts[i], x + dx, y + dy, anchor, { fill: styleAt(mark.color, i), ...rim });
  });
  return texts.join("");
}
