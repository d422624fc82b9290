import { extname } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import type * as Plot from "../plot.ts";
import { parseDirection, numbersOf } from "./options.ts";
import { writeOutput } from "./output.ts";
import { printWarnings } from "./terminal.ts";

export interface FigureFileOptions {
  readonly plot?: string[];
  readonly title?: string;
  readonly size?: [number, number];
}

type Renderer = (plot: typeof Plot, figure: Plot.Figure) => string | Promise<string | Uint8Array>;

const RENDERERS = new Map<string, Renderer>([
  [".png", (plot, figure) => plot.toPng(figure)],
  [".svg", (plot, figure) => plot.toSvg(figure)],
  [".html", (plot, figure) => plot.toHtml(figure)],
  [".json", (plot, figure) => JSON.stringify(plot.toPlotly(figure))],
]);

function rendererFor(path: string): Renderer {
  const renderer = RENDERERS.get(extname(path).toLowerCase());
  if (renderer) return renderer;
  throw new InvalidArgumentError(`Its name must end in ${[...RENDERERS.keys()].join(", ")}.`);
}

export function figureOptions(what: string): Option[] {
  const collect = (path: string, earlier: string[] = []) => (rendererFor(path), [...earlier, path]);
  return [
    new Option("--plot <file>", `draw ${what} as .png, .svg, .html or Plotly .json`).argParser(
      collect,
    ),
    new Option("--title <text>", "the figure's title"),
    new Option("--size <w,h>", "the figure's size in points").argParser(numbersOf(2)),
  ];
}

export function alongOption(): Option {
  const description = "draw in 2-D, looking down a, b, c, x, y, z or a vector";
  return new Option("--along <direction>", description).argParser(parseDirection);
}

/** Draws the figure if `--plot` asks for one. Only then is the plotting code loaded. */
export async function saveFigure(
  { plot: paths = [], title, size }: FigureFileOptions,
  draw: (plot: typeof Plot, frame: Plot.FigureOptions) => Plot.Figure,
  knownWarnings: readonly string[] = [],
): Promise<void> {
  if (paths.length === 0) return;
  const plot = await import("../plot.ts");
  const figure = draw(plot, { title, width: size?.[0], height: size?.[1] });
  for (const path of paths) writeOutput(path, await rendererFor(path)(plot, figure));
  printWarnings((figure.warnings ?? []).filter((warning) => !knownWarnings.includes(warning)));
}
