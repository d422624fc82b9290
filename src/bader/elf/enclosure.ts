// Which domains surround which nuclei. Finite domains and the voids between them nest like the skins
// of an onion. When two of a kind join, the narrower cannot have been the outer one, so the pass
// between them lies in the skin around it. Going from skin to skin finds all that surround a point.

import type { Vector3 } from "../../core/vector.ts";
import { branchAt, isFinitePart, sweepDown, type Branch, type Sweep } from "./sweep.ts";
import { findWatershed } from "./watershed.ts";

/** From this level down, a branch and its ancestors surround the atom. */
export interface Enclosure {
  readonly level: number;
  readonly atom: number;
}

/** Voids connect through faces only, so that none leaks through a wall of 26-connected points. */
const FACE_STEPS: readonly Vector3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

/**
 * For the branches at which it happens, the atoms that come to be surrounded, the highest first.
 * @param nuclei - Each atom's grid point.
 */
export function findEnclosures(
  domains: Sweep,
  nuclei: readonly number[],
): Map<Branch, Enclosure[]> {
  const { values, shape } = domains;
  const depths = values.map((value) => -value);
  const voids = sweepDown(findWatershed(depths, shape, FACE_STEPS));
  const enclosures = new Map<Branch, Enclosure[]>();

  nuclei.forEach((nucleus, atom) => {
    const left = new Set<Branch>();
    const [inDomains, inVoids] = [new Set([nucleus]), new Set([nucleus])];
    const pending: [Sweep, number][] = [
      [domains, nucleus],
      [voids, nucleus],
    ];
    for (const [sweep, point] of pending) {
      const branch = branchAt(sweep, point);
      if (sweep === domains) {
        if (!enclosures.has(branch)) enclosures.set(branch, []);
        enclosures.get(branch)?.push({ level: values[point], atom });
      }
      const [other, seen] = sweep === domains ? [voids, inVoids] : [domains, inDomains];
      for (const wall of wallsAround(branch, left)) {
        if (!seen.has(wall)) pending.push([other, wall]);
        seen.add(wall);
      }
    }
  });
  for (const list of enclosures.values()) list.sort((a, b) => b.level - a.level);
  return enclosures;
}

/** The passes by which a finite part, as it grows, breaks through what is around it. */
function* wallsAround(start: Branch, left: Set<Branch>): Generator<number> {
  for (let part = start; part.parent && isFinitePart(part) && !left.has(part); part = part.parent) {
    left.add(part);
    const { children, point } = part.parent;
    const isOuter = children.some(
      (other) => other !== part && isFinitePart(other) && other.width < part.width,
    );
    if (!isOuter) yield point;
  }
}
