export {
  plotMomentHistogram,
  plotSpinParity,
  type MomentHistogramPlotOptions,
  type SpinParityPlotOptions,
} from "./plot/spin-data.ts";
export type { PointDensityOptions } from "./plot/point-density.ts";
