import type { FigureText, TextRun } from "./model.ts";

export function runsOf(text: FigureText): readonly TextRun[] {
  return typeof text === "string" ? [{ text }] : text;
}

export const italic = (text: string): TextRun => ({ text, style: "italic" });
export const subscript = (text: string): TextRun => ({ text, style: "subscript" });

/** A k-point's name, with the index of `X_1`, `X_{1}` or `X1` set low. */
export function kpointText(label: string): FigureText {
  return label
    .split(/_\{(\w+)\}|_([a-z\d]+)|(?<=\p{L})(\d+)/u)
    .flatMap((piece: string | undefined, i) => {
      if (!piece) return [];
      return i % 4 === 0 ? { text: piece } : subscript(piece);
    });
}

/** The label of an axis of wave vectors: k with an index, in 1/Å. */
export function wavevectorLabel(index: string): FigureText {
  return [
    italic("k"),
    subscript(index),
    { text: " (Å" },
    { text: "−1", style: "superscript" },
    { text: ")" },
  ];
}

/** For XML and HTML alike, without the characters that XML forbids. */
export function escapeText(text: string): string {
  return text
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

/** About how wide a text is in a sans-serif font, in units of the font's size. */
export function textWidth(text: FigureText): number {
  let width = 0;
  for (const { text: letters, style } of runsOf(text)) {
    for (const letter of letters) {
      const own = /[ijlftr.,:;|()/ I-]/.test(letter) ? 0.3 : /[A-Zmw]/.test(letter) ? 0.72 : 0.56;
      width += style?.endsWith("script") ? 0.7 * own : own;
    }
  }
  return width;
}
