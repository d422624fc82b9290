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
export { DynamicsError } from "./dynamics/md/error.ts";
export { resumeDynamics, runDynamics } from "./dynamics/md/run.ts";
export { temperatureLadder } from "./dynamics/md/settings.ts";
export {
  beginDynamicsStep,
  startDynamics,
  stepDynamics,
  type PendingStep,
} from "./dynamics/md/step.ts";
export type {
  Barostat,
  BarostatSettings,
  DynamicsFrame,
  DynamicsOptions,
  DynamicsSettings,
  DynamicsSetup,
  Ensemble,
  ResumeDynamicsOptions,
  Thermostat,
  ThermostatSettings,
} from "./dynamics/md/types.ts";
export { parseCheckpoint, writeCheckpoint } from "./formats/checkpoint.ts";
