import { inverse, transform, transformAll, type Matrix3 } from "../core/matrix.ts";
import { dot, type Vector3 } from "../core/vector.ts";
import { Lattice } from "./lattice.ts";
import { reduceBasis, surroundingSteps } from "./reduce.ts";
import type { Structure } from "./structure.ts";

export interface NearestAtom {
  readonly atom: number;
  /** In Å. */
  readonly distance: number;
}

/** Distances within this many Å are equal, and the first atom wins however the cell is turned. */
const TIE = 1e-9;

/**
 * Makes a search for the atom nearest to a Cartesian point, by the true minimum image. It can be told
 * an atom to pass over.
 */
export function nearestAtomSearch(
  structure: Structure,
): (point: Vector3, except?: number) => NearestAtom {
  const { basis } = reduceBasis(structure.lattice.matrix);
  const toReduced = inverse(basis);
  const atoms = transformAll(structure.cartesian, toReduced);
  const [ha, hb, hc] = new Lattice(basis).heights;
  const shortestLength = shortestLengthOf(basis);
  let previous = 0;

  return (point, except = -1) => {
    const place = transform(point, toReduced);
    const distanceTo = (atom: number, limit: number) => {
      const a = wrap(place[0] - atoms[3 * atom]);
      const b = wrap(place[1] - atoms[3 * atom + 1]);
      const c = wrap(place[2] - atoms[3 * atom + 2]);
      // No image is nearer than the lattice planes through it are, which rules out most atoms.
      const isFar =
        Math.abs(a) * ha > limit || Math.abs(b) * hb > limit || Math.abs(c) * hc > limit;
      return isFar || atom === except ? Infinity : shortestLength(a, b, c);
    };
    // Points tend to come in order, so the last answer is a good first bound.
    const bound = distanceTo(previous, Infinity) + 2 * TIE;
    let [nearest, least] = [-1, Infinity];
    for (let atom = 0; 3 * atom < atoms.length; atom++) {
      const distance = distanceTo(atom, Math.min(bound, least));
      if (!(distance < least - TIE)) continue;
      nearest = previous = atom;
      least = distance;
    }
    return { atom: nearest, distance: least };
  };
}

/** As `minimumImageOf`, but from coordinates in a reduced basis to a length, and with no garbage. */
function shortestLengthOf(basis: Matrix3): (a: number, b: number, c: number) => number {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = basis;
  const images = surroundingSteps().map((step) => transform(step, basis));
  // One of each opposite pair, with half its length squared.
  const walls = Float64Array.from(
    images.slice(0, 13).flatMap((r) => [...r, (dot(r, r) / 2) * (1 + 1e-12)]),
  );
  return (a, b, c) => {
    let x = a * ax + b * bx + c * cx;
    let y = a * ay + b * by + c * cy;
    let z = a * az + b * bz + c * cz;
    for (let n = 0; n < walls.length; n += 4) {
      const along = x * walls[n] + y * walls[n + 1] + z * walls[n + 2];
      if (!(Math.abs(along) > walls[n + 3])) continue;
      x -= Math.sign(along) * walls[n];
      y -= Math.sign(along) * walls[n + 1];
      z -= Math.sign(along) * walls[n + 2];
      n = -4; // start again from the nearer image
    }
    return Math.sqrt(x * x + y * y + z * z);
  };
}

function wrap(difference: number): number {
  return difference - Math.round(difference);
}
