// Periodic images: the basis in which they are easy to find, and the nearest one.

import { inverse, matrixFrom, transform } from "../core/matrix.ts";
import { rowMajor, type StridedArray } from "../core/strided.ts";
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../core/vector.ts";
import { allocate } from "../core/allocate.ts";
import { reduceBasis, surroundingSteps, type ReducedBasis } from "./reduce.ts";
import { checkAtoms, type Structure } from "./structure.ts";

/**
 * The periodic vectors made as short as can be. Each open axis gets a unit vector at right angles
 * to all the others, which takes no part in the reduction.
 */
export function imageBasis({
  lattice,
  periodic,
}: Pick<Structure, "lattice" | "periodic">): ReducedBasis {
  const rows: Vector3[] = [...lattice.matrix];
  const open = [0, 1, 2].filter((axis) => !periodic[axis]);
  if (open.length > 1) {
    const other = rows[3 - open[0] - open[1]];
    rows[open[0]] = normalize(
      addScaled(rows[open[0]], other, -dot(rows[open[0]], other) / dot(other, other)),
    );
  }
  for (const axis of open.slice(open.length > 1 ? 1 : 0)) {
    rows[axis] = normalize(cross(rows[(axis + 1) % 3], rows[(axis + 2) % 3]));
  }
  return reduceBasis(matrixFrom((axis) => rows[axis]));
}

/** Makes a function from a Cartesian separation to the shortest of its images. */
export function minimumImageOf(
  structure: Pick<Structure, "lattice" | "periodic">,
): (separation: Vector3) => Vector3 {
  const { periodic } = structure;
  const { basis } = imageBasis(structure);
  const toReduced = inverse(basis);
  const neighbours = surroundingSteps()
    .filter((step) => step.every((n, axis) => n === 0 || periodic[axis]))
    .map((step) => transform(step, basis));
  return (separation) => {
    const cells = transform(separation, toReduced);
    let shortest = subtract(
      separation,
      transform(
        vectorFrom((axis) => (periodic[axis] ? Math.round(cells[axis]) : 0)),
        basis,
      ),
    );
    // Rounding alone can end outside the Wigner-Seitz cell, even in a reduced basis.
    for (;;) {
      const current = shortest;
      const beyond = neighbours.find((r) => 2 * dot(current, r) > dot(r, r) * (1 + 1e-12));
      if (beyond === undefined) return shortest;
      shortest = subtract(shortest, beyond);
    }
  };
}

/** The shortest vector, in Å, from one atom to any image of another. It is right in skewed cells too. */
export function displacementBetween(structure: Structure, from: number, to: number): Vector3 {
  checkAtoms(structure, [from, to]);
  const { cartesian } = structure;
  return minimumImageOf(structure)(subtract(vectorAt(cartesian, to), vectorAt(cartesian, from)));
}

/** The minimum-image distance between two atoms, in Å. */
export function distanceBetween(structure: Structure, first: number, second: number): number {
  return norm(displacementBetween(structure, first, second));
}

/** All minimum-image distances, [atom, atom], in Å. For many atoms use a neighbour list. */
export function distanceMatrix(structure: Structure): StridedArray {
  const { cartesian, atomCount } = structure;
  const shortest = minimumImageOf(structure);
  const distances = allocate(atomCount ** 2, "the matrix of distances");
  for (let i = 0; i < atomCount; i++) {
    for (let j = 0; j < i; j++) {
      const distance = norm(shortest(subtract(vectorAt(cartesian, j), vectorAt(cartesian, i))));
      distances[i * atomCount + j] = distances[j * atomCount + i] = distance;
    }
  }
  return rowMajor(distances, [atomCount, atomCount]);
}
