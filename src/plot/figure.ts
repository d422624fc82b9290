import { checkArgument } from "../core/errors.ts";
import type { Figure, FigureOptions, Panel } from "./model.ts";
import { toSvg } from "./svg/svg.ts";
import { runsOf } from "./text.ts";

/** Makes a figure from rows of panels, such as another figure's with some changes. */
export function createFigure(
  rows: readonly (readonly Panel[])[],
  warnings: readonly string[] = [],
): Figure {
  const figure: Figure = { rows, warnings };
  // Not enumerable, so that the figure stays plain data.
  return Object.defineProperty(figure, Symbol.for("Jupyter.display"), {
    value: () => ({ "image/svg+xml": toSvg(figure) }),
  });
}

/** The size and the title of a panel, from the options and its own defaults. */
export function frameOf(
  { title, ...size }: FigureOptions,
  defaultWidth: number,
  defaultHeight: number,
): Pick<Panel, "width" | "height" | "title"> {
  const { width = defaultWidth, height = defaultHeight } = size;
  checkArgument(
    [width, height].every((side) => side >= 80 && side <= 5000),
    "a figure's width and height must be 80 to 5000 points",
  );
  return { width, height, title };
}

export interface CombineOptions {
  /** Figures side by side before the next row begins; all by default. */
  readonly columns?: number | undefined;
  /** Whether to put (a), (b), … before each figure's title. */
  readonly letters?: boolean | undefined;
}

/**
 * Sets figures of one row each side by side, as the panels of one figure.
 * @example combineFigures([plotStructure(structure), plotBands(bands)], { letters: true })
 */
export function combineFigures(figures: readonly Figure[], options: CombineOptions = {}): Figure {
  const { columns = figures.length, letters = false } = options;
  checkArgument(
    figures.length > 0 && Number.isInteger(columns) && columns > 0,
    "combine one figure or more, in one column or more",
  );
  checkArgument(
    columns === 1 || figures.every(({ rows }) => rows.length === 1),
    "figures of several rows can only be stacked: use columns: 1",
  );
  const rows: Panel[][] = [];
  figures.forEach((figure, index) => {
    const [[first, ...beside], ...below] = figure.rows;
    const letter = { text: `(${String.fromCharCode(97 + (index % 26))}) ` };
    if (index % columns === 0) rows.push([]);
    rows[rows.length - 1].push(
      letters ? { ...first, title: [letter, ...runsOf(first.title ?? "")] } : first,
      ...beside,
    );
    rows.push(...below.map((row) => [...row]));
  });
  return createFigure(
    rows,
    figures.flatMap(({ warnings = [] }) => warnings),
  );
}
