export { comparePlane } from "./compare";
export { labelMaximum, labelRun, prepareLabels, shareRun } from "./descend";
export { drainPlane, leftBehind } from "./drain";
export { CONDUCTANCES, OFFSETS, STEPS, prepare, reference, states, values } from "./state";
