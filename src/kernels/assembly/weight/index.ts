export { comparePlane } from "./compare";
export { drainPlane, leftBehind } from "./drain";
export { CONDUCTANCES, OFFSETS, STEPS, prepare, reference, values } from "./state";
