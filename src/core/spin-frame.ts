import { checkArgument } from "./errors.ts";
import type { Matrix3 } from "./matrix.ts";
import { cross, norm, normalize, type Vector3 } from "./vector.ts";

/** The rows are VASP's three spin axes: x, y and z turned about y and then z until z is SAXIS. */
export function spinFrame(saxis: Vector3): Matrix3 {
  checkArgument(norm(saxis) > 0 && norm(saxis) < Infinity, `SAXIS is ${String(saxis)}`);
  // Adding 0 clears a negative zero, which would turn the frame by half a circle.
  const azimuth = Math.atan2(saxis[1] + 0, saxis[0] + 0);
  const second: Vector3 = [-Math.sin(azimuth), Math.cos(azimuth), 0];
  return [cross(second, normalize(saxis)), second, normalize(saxis)];
}
