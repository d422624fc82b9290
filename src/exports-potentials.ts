export type { Evaluation, Potential } from "./potentials/potential.ts";
