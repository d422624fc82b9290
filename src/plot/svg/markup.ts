import { INK } from "../colors.ts";
import type { FigureText } from "../model.ts";
import { escapeText, runsOf } from "../text.ts";

export const FONT_SIZE = 10;

/** A rectangle on the page. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** A hundredth of a point is finer than any printer. */
export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

/** @param content - Markup that is already safe. */
export function tag(name: string, attributes: Attributes, content = ""): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined
      ? ""
      : ` ${key}="${escapeText(String(typeof value === "number" ? rounded(value) : value))}"`,
  );
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

export function pathData(points: readonly (readonly number[])[]): string {
  return `M${points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join(" ")}`;
}

const RISES = { italic: 0, subscript: -0.25, superscript: 0.4 };

/** Text whose letters' middle is at y. */
export function text(
  content: FigureText,
  x: number,
  y: number,
  anchor: "start" | "middle" | "end",
  more: Attributes = {},
): string {
  // By dy, since not every program that draws SVG knows baseline-shift.
  let level = 0;
  const spans = runsOf(content).map(({ text: letters, style }) => {
    const rise = style ? RISES[style] * FONT_SIZE : 0;
    const dy = level - rise || undefined;
    level = rise;
    const attributes = {
      dy,
      "font-size": rise ? 0.72 * FONT_SIZE : undefined,
      "font-style": style === "italic" ? style : undefined,
    };
    return style || dy ? tag("tspan", attributes, escapeText(letters)) : escapeText(letters);
  });
  return tag(
    "text",
    { x, y: y + 0.35 * FONT_SIZE, "text-anchor": anchor, fill: INK, ...more },
    spans.join(""),
  );
}

/** Text that reads upwards, centred on a point. */
export function uprightText(content: FigureText, x: number, y: number): string {
  return text(content, 0, 0, "middle", {
    transform: `translate(${rounded(x)} ${rounded(y)}) rotate(-90)`,
  });
}
