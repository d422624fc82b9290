export { comparePlane } from "./compare";
export { labelRun, prepareLabels, shareRun } from "./descend";
export { drainPlane, leftBehind } from "./drain";
export { CONDUCTANCES, OFFSETS, STEPS, prepare, reference, states, values } from "./state";
