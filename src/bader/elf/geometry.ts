// What the ELF analysis asks about the sites around a point.

import { inverse, transform, transformAll } from "../../core/matrix.ts";
import { indices } from "../../core/strided.ts";
import { addScaled, norm, vectorAt, vectorFrom, type Vector3 } from "../../core/vector.ts";
import { Lattice } from "../../structure/lattice.ts";
import { nearestAtomSearch } from "../../structure/nearest-atom.ts";
import { reduceBasis } from "../../structure/reduce.ts";
import { Structure } from "../../structure/structure.ts";

/** One periodic image of a site, as seen from a point. */
export interface SiteImage {
  readonly site: number;
  /** From the point to the image, in Å. */
  readonly vector: Vector3;
  readonly distance: number;
}

/** The images within a radius, in Å, of a Cartesian point, the nearest first. */
export type ImageSearch = (point: Vector3, radius: number) => SiteImage[];

export function imageSearch({ lattice, cartesian, atomCount }: Structure): ImageSearch {
  const { basis } = reduceBasis(lattice.matrix);
  const toReduced = inverse(basis);
  const sites = transformAll(cartesian, toReduced);
  const { heights } = new Lattice(basis);
  return (point, radius) => {
    const [x, y, z] = transform(point, toReduced);
    const [ra, rb, rc] = heights.map((height) => radius / height);
    const images: SiteImage[] = [];
    for (let site = 0; site < atomCount; site++) {
      const [a, b, c] = [sites[3 * site] - x, sites[3 * site + 1] - y, sites[3 * site + 2] - z];
      for (let i = Math.ceil(-ra - a); i + a <= ra; i++) {
        for (let j = Math.ceil(-rb - b); j + b <= rb; j++) {
          for (let k = Math.ceil(-rc - c); k + c <= rc; k++) {
            const vector = transform([i + a, j + b, k + c], basis);
            const distance = norm(vector);
            if (distance <= radius) images.push({ site, vector, distance });
          }
        }
      }
    }
    return images.sort((p, q) => p.distance - q.distance);
  };
}

/** The nearest `count` images, and all others up to a share farther than the last of these. */
export function nearestImages(
  search: ImageSearch,
  point: Vector3,
  count: number,
  share: number,
): SiteImage[] {
  for (let radius = 3; ; radius *= 1.5) {
    const images = search(point, radius);
    const reach = (images.at(count - 1)?.distance ?? Infinity) * (1 + share) + SAME_DISTANCE;
    if (reach <= radius) return images.filter(({ distance }) => distance <= reach);
  }
}

/** In Å. Six decimals in a file move distances that symmetry makes equal by less than this. */
export const SAME_DISTANCE = 1e-4;

/** The atoms, followed by the electride sites under the symbol e. */
export function withElectrides(
  { lattice, species, fractional }: Structure,
  sites: readonly { readonly fractional: Vector3 }[],
): Structure {
  return new Structure({
    lattice,
    species: [...species, ...sites.map(() => "e")],
    fractional: [...fractional, ...sites.flatMap((site) => site.fractional)],
  });
}

/** In Å: no point is farther than this from its nearest site. It is too large by about 1 Å. */
export function coveringRadius(structure: Structure): number {
  const { basis } = reduceBasis(structure.lattice.matrix);
  const counts = basis.map((vector) => Math.ceil(norm(vector)));
  const nearest = nearestAtomSearch(structure);
  let radius = 0;
  for (const i of indices(counts[0]))
    for (const j of indices(counts[1]))
      for (const k of indices(counts[2])) {
        const point = transform([i / counts[0], j / counts[1], k / counts[2]], basis);
        radius = Math.max(radius, nearest(point).distance);
      }
  // In any lattice, half the root of the summed squares of a basis reaches every point.
  return radius + norm(vectorFrom((axis) => norm(basis[axis]) / counts[axis])) / 2;
}

/** In Å; how far the positions of features, and of atoms shifted by them, can be off. */
const SAME_PLACE = 0.1;

/** Makes a test of whether a fractional vector takes every atom to one of its own kind. */
export function translationTest(structure: Structure): (vector: Vector3) => boolean {
  const { lattice, species, cartesian } = structure;
  const search = imageSearch(structure);
  const landing = (atom: number, shift: Vector3) =>
    search(addScaled(vectorAt(cartesian, atom), shift, 1), SAME_PLACE).find(
      ({ site }) => species[site] === species[atom],
    );
  // A translation is known by where it takes the first atom.
  const verdicts = new Map<number, boolean>();
  return (vector) => {
    const rough = lattice.toCartesian(vector);
    const first = landing(0, rough);
    if (first === undefined) return false;
    const shift = addScaled(rough, first.vector, 1);
    const verdict = verdicts.get(first.site) ?? species.every((_, atom) => landing(atom, shift));
    verdicts.set(first.site, verdict);
    return verdict;
  };
}
