import { transformAll } from "../../core/matrix.ts";
import type { Lattice } from "../../structure/lattice.ts";

/**
 * To Å/fs from lattice vectors per time step, the unit of a POSCAR's `Direct` velocities and of
 * all those in vasprun.xml.
 */
export function fromDirectVelocities(
  direct: Float64Array,
  lattice: Lattice,
  timeStep: number,
): Float64Array {
  return transformAll(direct, lattice.matrix).map((distance) => distance / timeStep);
}
