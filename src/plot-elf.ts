export { plotBifurcationTree, type BifurcationPlotOptions } from "./plot/bifurcation.ts";
export { plotBadelfSites, plotBadelfSlice, type BadelfSelectOption } from "./plot/badelf-sites.ts";
