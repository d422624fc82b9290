export { GEOMETRY, prepareSurface } from "../shared/surface";
export { comparePlane } from "./compare";
export {
  labelMaximum,
  labelRun,
  prepareLabels,
  setReach,
  shareRun,
  surfaceDistance,
} from "./descend";
export { collectRun, drainRun, leftBehind, receive } from "./drain";
export { CONDUCTANCES, OFFSETS, STEPS, prepare, reference, states, values } from "./state";
