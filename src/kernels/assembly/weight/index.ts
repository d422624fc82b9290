export { GEOMETRY, prepareSurface } from "../shared/surface";
export { comparePlane } from "./compare";
export { labelMaximum, labelRun, prepareLabels, shareRun, surfaceDistance } from "./descend";
export { drainPlane, leftBehind } from "./drain";
export { CONDUCTANCES, OFFSETS, STEPS, prepare, reference, states, values } from "./state";
