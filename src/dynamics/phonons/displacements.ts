// The independent force calculations of a phonon run.

import { BravaisError, checkArgument } from "../../core/errors.ts";
import type { Matrix3 } from "../../core/matrix.ts";
import { scale, type Vector3 } from "../../core/vector.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkMovable, checkNoOthers, checkPositive } from "../checks.ts";
import { orthonormal } from "../constraints.ts";
import { IDENTITY } from "../strains.ts";

export interface DisplacementOptions {
  /** Three counts or an integer matrix. By default the cell itself, which is exact at Γ alone. */
  readonly supercell?: Vector3 | Matrix3 | undefined;
  /** How far each atom is moved, either way, in Å; 0.01 by default. */
  readonly displacement?: number | undefined;
}

/** One way in which an atom of the cell may move. */
export interface FreeDirection {
  readonly atom: number;
  /** A Cartesian unit vector. Those of one atom are at right angles. */
  readonly direction: Vector3;
}

/** One job: the supercell with one atom moved. */
export interface AtomDisplacement {
  /** In the supercell. */
  readonly atom: number;
  /** Cartesian, in Å. */
  readonly vector: Vector3;
}

export interface DisplacementPlan {
  readonly structure: Structure;
  /** The copies of each atom follow each other, the atom itself first. */
  readonly supercell: Structure;
  /** Three for each atom, unless selective dynamics leaves fewer. */
  readonly directions: readonly FreeDirection[];
  /** Forth and back along each direction. They can be computed in any order, anywhere. */
  readonly displacements: readonly AtomDisplacement[];
}

/**
 * The displacements whose forces give the force constants: six for each atom of the cell that may
 * move freely. Symmetry is not used.
 * @example
 * const plan = phononDisplacements(primitive, { supercell: [3, 3, 3] });
 * const forces = plan.displacements.map((_, n) => forcesOn(displacedStructure(plan, n)));
 * const constants = forceConstantsFromForces(plan, forces);
 */
export function phononDisplacements(
  structure: Structure,
  options: DisplacementOptions = {},
): DisplacementPlan {
  checkNoOthers(options, ["supercell", "displacement"]);
  const { supercell: size = [1, 1, 1], displacement = 0.01 } = options;
  checkMovable(structure);
  checkPositive("the displacement", displacement);
  const supercell = structure.with({ velocities: undefined }).supercell(size);
  const openAxes = structure.lattice.matrix.filter((_, axis) => !structure.periodic[axis]);
  checkArgument(
    openAxes.every((open) =>
      supercell.lattice.matrix.some((row) => row.every((x, axis) => x === open[axis])),
    ),
    "a supercell cannot repeat the structure along an open axis",
  );
  const directions = freeDirections(structure);
  if (directions.length === 0)
    throw new BravaisError("incompatible", "selective dynamics fixes every atom");
  const copies = supercell.atomCount / structure.atomCount;
  const displacements = directions.flatMap(({ atom, direction }) =>
    [displacement, -displacement].map((u) => ({
      atom: atom * copies,
      vector: scale(direction, u),
    })),
  );
  return { structure, supercell, directions, displacements };
}

/** As in a relaxation, an atom moves in the line or plane of its free lattice vectors. */
export function freeDirections(structure: Structure): FreeDirection[] {
  const { species, selectiveDynamics, lattice } = structure;
  return species.flatMap((_, atom) => {
    const free = lattice.matrix.filter((_, axis) => selectiveDynamics?.[atom][axis] ?? true);
    const units = free.length === 3 ? IDENTITY : orthonormal(free);
    return units.map((direction) => ({ atom, direction }));
  });
}

/** The supercell with the displacement of this index, from 0. */
export function displacedStructure(plan: DisplacementPlan, index: number): Structure {
  const { supercell, displacements } = plan;
  checkArgument(
    Number.isInteger(index) && index in displacements,
    `there is no displacement ${index}; indices run from 0 to ${displacements.length - 1}`,
  );
  return supercell.with({ cartesian: displacedPositions(supercell, displacements[index]) });
}

export function displacedPositions(
  { cartesian }: Structure,
  { atom, vector }: AtomDisplacement,
): Float64Array {
  const positions = cartesian.slice();
  vector.forEach((x, axis) => (positions[3 * atom + axis] += x));
  return positions;
}
