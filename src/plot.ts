export { plotBadelfSites, plotBadelfSlice, type BadelfSelectOption } from "./plot/badelf-sites.ts";
export {
  plotBandAlignment,
  type AlignedMaterial,
  type BandAlignmentPlotOptions,
} from "./plot/band-alignment.ts";
export { plotBands, type BandPlotOptions } from "./plot/bands.ts";
export { plotBasinSlice, type BasinSliceOptions } from "./plot/basin-slice.ts";
export type { BasinStyleOptions } from "./plot/basin-styles.ts";
export { plotBasins, type BasinPlotOptions } from "./plot/basins.ts";
export { plotBifurcationTree, type BifurcationPlotOptions } from "./plot/bifurcation.ts";
export { plotConvergence, type ConvergenceStep } from "./plot/convergence.ts";
export { plotBandsAndDos, plotDos, type DosPlotOptions } from "./plot/dos.ts";
export { plotErrorHistory, type ErrorHistory } from "./plot/error-history.ts";
export { combineFigures, createFigure, type CombineOptions } from "./plot/figure.ts";
export { plotFilterFit } from "./plot/filter-fit.ts";
export { plotFit, type FitPlotOptions } from "./plot/fit.ts";
export { toHtml } from "./plot/html.ts";
export { plotIsosurface, type IsosurfacePlotOptions } from "./plot/isosurface.ts";
export { plotMode } from "./plot/mode.ts";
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
export { plotLearning } from "./plot/on-the-fly.ts";
export { plotParity, type ParityOptions, type ParitySeries } from "./plot/parity.ts";
export {
  plotGammaModes,
  plotPhononBands,
  plotPhononDos,
  type FrequencyUnit,
  type PhononBandsPlotOptions,
  type PhononPlotOptions,
} from "./plot/phonons.ts";
export { toPlotly, type PlotlyFigure } from "./plot/plotly/plotly.ts";
export { toPng, type PngOptions } from "./plot/png.ts";
export type { PointDensityOptions } from "./plot/point-density.ts";
export {
  plotPotentialStep,
  plotProfile,
  plotWorkFunction,
  type ProfilePlotOptions,
  type WorkFunctionPlotOptions,
} from "./plot/profile.ts";
export {
  plotEquationOfState,
  plotHarmonicThermodynamics,
  plotYoungsModulus,
} from "./plot/properties.ts";
export { plotSearch } from "./plot/search.ts";
export { plotDynamics, plotRelaxation, type DynamicsSample } from "./plot/simulation.ts";
export { plotSlice, plotStm, type SlicePlotOptions } from "./plot/slice.ts";
export {
  plotMomentHistogram,
  plotSpinParity,
  type MomentHistogramPlotOptions,
  type SpinParityPlotOptions,
} from "./plot/spin-data.ts";
export {
  plotExchange,
  plotSpinConvergence,
  plotSpinMonteCarlo,
  type ExchangePlotOptions,
} from "./plot/spin-model.ts";
export { plotSpinTexture, type SpinTexturePlotOptions } from "./plot/spin-texture.ts";
export { plotStructure, type StructurePlotOptions } from "./plot/structure.ts";
export { toSvg } from "./plot/svg/svg.ts";
export {
  plotMeanSquaredDisplacement,
  plotPairCorrelation,
  plotThermalExpansion,
  type MsdPlotOptions,
  type PairCorrelationPlotOptions,
} from "./plot/trajectory.ts";
export { plotBrillouinZone, type ZonePlotOptions } from "./plot/zone.ts";
