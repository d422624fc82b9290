export { plotBifurcationTree, type BifurcationPlotOptions } from "./plot/bifurcation.ts";
