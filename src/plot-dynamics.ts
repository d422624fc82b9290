export { plotDynamics, plotRelaxation, type DynamicsSample } from "./plot/simulation.ts";
