export { plotConvergence, type ConvergenceStep } from "./plot/convergence.ts";
