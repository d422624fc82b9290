import type { FigureText, Mark, Panel } from "./model.ts";
import { runsOf } from "./text.ts";

export function plainText(text: FigureText): string {
  return runsOf(text)
    .map((run) => run.text)
    .join("");
}

/** The first mark with each label. */
export function legendMarks({ marks }: Panel): (Mark & { readonly label: FigureText })[] {
  const seen = new Set<string>();
  return marks.flatMap((mark) => {
    const { label } = mark;
    if (label === undefined || seen.has(plainText(label))) return [];
    seen.add(plainText(label));
    return { ...mark, label };
  });
}
