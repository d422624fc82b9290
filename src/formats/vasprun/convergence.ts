import { norm, vectorAt, vectorFrom } from "../../core/vector.ts";
import { numberTag } from "./header.ts";
import type { IonicStep, Tags } from "./vasprun.ts";

/** Forces are printed with eight decimals. */
const ROUNDING = 1e-7;

/** Whether an electronic loop ended before its limit, NELM. A single pass tells nothing. */
export function electronicConvergence(iterations: number, limit: number): boolean | undefined {
  return iterations > 0 && limit > 1 ? iterations < limit : undefined;
}

/**
 * Whether a relaxation met EDIFFG. The file does not say so, but VASP stops before NSW steps only
 * then or when told to, and a limit on the forces can be checked as well.
 */
export function ionicConvergence(
  parameters: Tags,
  last: IonicStep | undefined,
  stepCount: number,
  truncated: boolean,
): boolean | undefined {
  const [algorithm = -1, maxSteps = 0, limit = 0, freedom = 2] = [
    "IBRION",
    "NSW",
    "EDIFFG",
    "ISIF",
  ].map((name) => numberTag(parameters, name));
  if (algorithm < 1 || algorithm > 3 || maxSteps === 0) return undefined;
  if (truncated || last === undefined) return false;
  const stoppedEarly = stepCount < maxSteps;
  if (limit >= 0) return stoppedEarly;
  const atomsAreFixed = freedom >= 5 && freedom <= 7;
  const forcesAreSmall = atomsAreFixed || largestFreeForce(last) <= -limit + ROUNDING;
  // At the very last step, small forces settle it only if the cell was not relaxing too.
  return forcesAreSmall && (stoppedEarly || freedom <= 2);
}

/** Selective dynamics fixes fractional coordinates, so those parts of a force do not count. */
function largestFreeForce({ structure, forces }: IonicStep): number {
  const { lattice, selectiveDynamics, atomCount } = structure;
  let largest = 0;
  for (let atom = 0; atom < atomCount; atom++) {
    const along = lattice.toFractional(vectorAt(forces, atom));
    const free = vectorFrom((axis) =>
      selectiveDynamics?.[atom][axis] === false ? 0 : along[axis],
    );
    largest = Math.max(largest, norm(lattice.toCartesian(free)));
  }
  return largest;
}
