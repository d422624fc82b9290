import { searchSurface } from "../shared/surface";

export { GEOMETRY, prepareSurface } from "../shared/surface";
export { refinePlane, rimPlane } from "./refine";
export { INVERSE_LENGTHS, METRIC, labels, pending, prepare, prepareRims, reference } from "./state";
export { followPlane, maximumCount, steepestPlane } from "./steepest";

export function surfaceDistance(atom: i32, x: f64, y: f64, z: f64, reach: f64): f64 {
  return searchSurface(atom, x, y, z, reach, () => {
    // Every label is known by now.
  });
}
