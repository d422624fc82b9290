export { plotParity, type ParityOptions, type ParitySeries } from "./plot/parity.ts";
export { plotErrorHistory, type ErrorHistory } from "./plot/error-history.ts";
export { plotFit, type FitPlotOptions } from "./plot/fit.ts";
export { plotSearch } from "./plot/search.ts";
