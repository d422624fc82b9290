import { addScaled, norm, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { wrapCoordinate, type Lattice } from "../../structure/lattice.ts";
import {
  applyOperation,
  periodicStep,
  type SymmetryOperation,
} from "../../structure/symmetry/operations.ts";
import { PositionIndex } from "../../structure/symmetry/position-index.ts";
import type { ListedAtom } from "./sites.ts";

/** One position in the cell, with the atoms that share it. */
export interface Site {
  readonly position: Vector3;
  readonly atoms: ListedAtom[];
}

/** Images of a third printed as 0.333 lie this far apart in a fractional coordinate. */
const SAME_FRACTION = 1.1e-3;

/** In Å. It keeps atoms apart in a cell so large that the fraction would not. */
const SAME_PLACE = 0.1;

/** Sums above 1 by less than this come from rounding. */
export const FULL_SITE = 1.02;

/** Every image of every atom, wrapped into the cell, in the order of the file. */
export function expandAtoms(
  atoms: readonly ListedAtom[],
  operations: readonly SymmetryOperation[],
  lattice: Lattice,
): Site[] {
  const coincide = (from: Vector3, to: Vector3) => {
    const step = periodicStep(from, to);
    return (
      step.every((x) => Math.abs(x) <= SAME_FRACTION) &&
      norm(lattice.toCartesian(step)) < SAME_PLACE
    );
  };
  // Fe2+ and Fe3+ can share a site, but some files list an atom as well as its images.
  const repeats = (atom: ListedAtom, other: ListedAtom) =>
    atom === other ||
    (atom.element === other.element &&
      (atom.occupancy + other.occupancy > FULL_SITE ||
        (atom.type === other.type && !coincide(atom.position, other.position))));

  const sites: Site[] = [];
  const index = new PositionIndex<Site>([SAME_FRACTION, SAME_FRACTION, SAME_FRACTION]);
  for (const atom of atoms) {
    const images = operations.map((operation) => applyOperation(operation, atom.position));
    const exact = meanPosition(
      atom.position,
      images.filter((image) => coincide(atom.position, image)),
    );
    for (const operation of operations) {
      const image = applyOperation(operation, exact);
      const position = vectorFrom((axis) => wrapCoordinate(image[axis]));
      const known = index.find(position, (site) => coincide(site.position, position));
      if (known === undefined) {
        const site = { position, atoms: [atom] };
        sites.push(site);
        index.add(position, site);
      } else if (!known.atoms.some((other) => repeats(atom, other))) known.atoms.push(atom);
    }
  }
  return sites;
}

/** The mean of the images that fall on an atom puts it exactly on its special position. */
function meanPosition(position: Vector3, images: readonly Vector3[]): Vector3 {
  return images.reduce(
    (mean, image) => addScaled(mean, periodicStep(position, image), 1 / images.length),
    position,
  );
}
