import { setflStyle } from "./eam.ts";
import { maiseKind } from "./maise.ts";
import type { PotentialStyle } from "./read.ts";
import { wordsOf, type PotentialText } from "./words.ts";

/** Tells the style from the shape of the content. A file's name can only rule one out. */
export function detectStyle(text: PotentialText): PotentialStyle {
  const { scanner, lines } = text;
  if (maiseKind(text)) return "maise";
  if (
    lines
      .find((line) => line.text.trim())
      ?.text.trimStart()
      .startsWith("{")
  )
    return "ace";
  // With 0 for a number and A for any other word.
  const shapeOf = (from: number, to: number) =>
    lines
      .slice(from, to)
      .map((line) =>
        wordsOf(line)
          .map((word) => (word.text ? "A" : "0"))
          .join(""),
      )
      .filter(Boolean);
  if (/^0A+ 00000/.test(shapeOf(3, 50).join(" "))) return setflStyle(text);
  if (/^00\S* 00000 0/.test(shapeOf(1, 50).join(" "))) return "eam";
  const entry = /^AAA(0+)(AAA|$)/.exec(shapeOf(0, 1000).join(""))?.[1];
  if (entry?.length === 11) return "sw";
  if (entry?.length === 14 && /\.gw(\.gz)?$/i.test(scanner.source ?? "")) {
    const details = { code: "unsupported", line: 0 } as const;
    throw scanner.error("Gao and Weber's form has Tersoff's columns, but is not read", details);
  }
  if (entry?.length === 14) return "tersoff";
  throw scanner.error("the kind of potential is not known", {
    line: 0,
    hint:
      entry === undefined
        ? "The styles eam, eam/alloy, eam/fs, sw, tersoff, ace and maise are read; naming one shows what does not fit."
        : `Its first entry has ${entry.length} numbers, where sw has 11 and tersoff 14.`,
  });
}
