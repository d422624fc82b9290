export {
  plotBandAlignment,
  type AlignedMaterial,
  type BandAlignmentPlotOptions,
} from "./plot/band-alignment.ts";
export { plotBands, type BandPlotOptions } from "./plot/bands.ts";
export { plotBandsAndDos, plotDos, type DosPlotOptions } from "./plot/dos.ts";
export { combineFigures, createFigure, type CombineOptions } from "./plot/figure.ts";
export { plotFilterFit } from "./plot/filter-fit.ts";
export { toHtml } from "./plot/html.ts";
export { plotIsosurface, type IsosurfacePlotOptions } from "./plot/isosurface.ts";
export type {
  AreaMark,
  ArrowsMark,
  ColorKey,
  Coordinates,
  Figure,
  FigureOptions,
  FigureText,
  ImageMark,
  LineMark,
  Mark,
  MeshMark,
  Panel,
  PlotAxis,
  PointsMark,
  TextMark,
  TextRun,
  Tick,
  View,
} from "./plot/model.ts";
export { plotOnSitePotentials, type OnSitePlotOptions } from "./plot/on-site.ts";
export { toPlotly, type PlotlyFigure } from "./plot/plotly/plotly.ts";
export { toPng, type PngOptions } from "./plot/png.ts";
export {
  plotPotentialStep,
  plotProfile,
  plotWorkFunction,
  type ProfilePlotOptions,
  type WorkFunctionPlotOptions,
} from "./plot/profile.ts";
export { plotSlice, plotStm, type SlicePlotOptions } from "./plot/slice.ts";
export { plotSpinTexture, type SpinTexturePlotOptions } from "./plot/spin-texture.ts";
export { plotStructure, type StructurePlotOptions } from "./plot/structure.ts";
export { toSvg } from "./plot/svg/svg.ts";
export { plotBrillouinZone, type ZonePlotOptions } from "./plot/zone.ts";
export * from "./plot-bader.ts";
export * from "./plot-elf.ts";
export * from "./plot-potentials.ts";
export * from "./plot-maise.ts";
export * from "./plot-dynamics.ts";
export * from "./plot-phonons.ts";
export * from "./plot-ace.ts";
export * from "./plot-data.ts";
export * from "./plot-active.ts";
export * from "./plot-spinfiles.ts";
export * from "./plot-spinmodel.ts";
export * from "./plot-viewer.ts";
