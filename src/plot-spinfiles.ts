export {
  plotMomentHistogram,
  plotSpinParity,
  type MomentHistogramPlotOptions,
  type SpinParityPlotOptions,
} from "./plot/spin-data.ts";
