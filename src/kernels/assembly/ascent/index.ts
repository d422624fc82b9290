export { refinePlane } from "./refine";
export { INVERSE_LENGTHS, METRIC, labels, pending, prepare, reference } from "./state";
export { followPlane, maximumCount, steepestPlane } from "./steepest";
