import { inverse, transform, transformAll } from "../core/matrix.ts";
import { norm, type Vector3 } from "../core/vector.ts";
import { minimumImageOf } from "./images.ts";
import { Lattice } from "./lattice.ts";
import { reduceBasis } from "./reduce.ts";
import type { Structure } from "./structure.ts";

export interface NearestAtom {
  readonly atom: number;
  /** In Å. */
  readonly distance: number;
}

/** Distances within this many Å are equal, and the first atom wins however the cell is turned. */
const TIE = 1e-9;

/** Makes a search for the atom nearest to a Cartesian point, by the true minimum image. */
export function nearestAtomSearch(structure: Structure): (point: Vector3) => NearestAtom {
  const { basis } = reduceBasis(structure.lattice.matrix);
  const toReduced = inverse(basis);
  const atoms = transformAll(structure.cartesian, toReduced);
  const [ha, hb, hc] = new Lattice(basis).heights;
  const shortest = minimumImageOf({ lattice: structure.lattice, periodic: [true, true, true] });

  return (point) => {
    const [x, y, z] = transform(point, toReduced);
    let nearest = { atom: -1, distance: Infinity };
    for (let atom = 0; atom < structure.atomCount; atom++) {
      const a = wrap(x - atoms[3 * atom]);
      const b = wrap(y - atoms[3 * atom + 1]);
      const c = wrap(z - atoms[3 * atom + 2]);
      // No image is nearer than the lattice planes through it are, which rules out most atoms.
      if (Math.max(Math.abs(a) * ha, Math.abs(b) * hb, Math.abs(c) * hc) > nearest.distance)
        continue;
      const distance = norm(shortest(transform([a, b, c], basis)));
      if (distance < nearest.distance - TIE) nearest = { atom, distance };
    }
    return nearest;
  };
}

function wrap(difference: number): number {
  return difference - Math.round(difference);
}
