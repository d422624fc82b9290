export {
  plotBandAlignment,
  type AlignedMaterial,
  type BandAlignmentPlotOptions,
} from "./plot/band-alignment.ts";
export { plotOnSitePotentials, type OnSitePlotOptions } from "./plot/on-site.ts";
export {
  plotPotentialStep,
  plotProfile,
  plotWorkFunction,
  type ProfilePlotOptions,
  type WorkFunctionPlotOptions,
} from "./plot/profile.ts";
