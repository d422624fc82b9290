export type { CellFreedom } from "./dynamics/relax/landscape.ts";
export { relax } from "./dynamics/relax/relax.ts";
export type {
  RelaxOptions,
  Relaxation,
  RelaxationFrame,
  RelaxationStatus,
  RelaxationStep,
} from "./dynamics/relax/types.ts";
export type { Minimizer } from "./numeric/minimize/descend.ts";
