export { plotBands, type BandPlotOptions } from "./plot/bands.ts";
export { plotBandsAndDos, plotDos, type DosPlotOptions } from "./plot/dos.ts";
export { plotSpinTexture, type SpinTexturePlotOptions } from "./plot/spin-texture.ts";
export { plotStructure, type StructurePlotOptions } from "./plot/structure.ts";
export { plotBrillouinZone, type ZonePlotOptions } from "./plot/zone.ts";

export { combineFigures, createFigure, type CombineOptions } from "./plot/figure.ts";
export type {
  AreaMark,
  ArrowsMark,
  ColorKey,
  Coordinates,
  Figure,
  FigureOptions,
  FigureText,
  LineMark,
  Mark,
  Panel,
  PlotAxis,
  PointsMark,
  TextMark,
  TextRun,
  Tick,
  View,
} from "./plot/model.ts";

export { toHtml } from "./plot/html.ts";
export { toPlotly, type PlotlyFigure } from "./plot/plotly/plotly.ts";
export { toPng, type PngOptions } from "./plot/png.ts";
export { toSvg } from "./plot/svg/svg.ts";
export * from "./plot-averages.ts";
export * from "./plot-slices.ts";
