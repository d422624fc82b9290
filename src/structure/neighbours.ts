import { checkArgument } from "../core/errors.ts";
import { listSites } from "./sites.ts";
import type { Structure } from "./structure.ts";

export interface NeighbourOptions {
  /** List each pair once, under its lower index, and not under both atoms. */
  readonly half?: boolean | undefined;
}

/**
 * The pairs of atom i are those from `starts[i]` up to `starts[i + 1]`, in no particular order. Pair
 * p leads to the position of atom `neighbours[p]` plus `shifts[3p … 3p + 2]` lattice vectors.
 */
export interface NeighbourList {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** Flat; they hold for the positions as they are, wrapped or not. */
  readonly shifts: Int32Array;
  /** In Å. */
  readonly distances: Float64Array;
}

/**
 * Every periodic image of every atom within a cutoff of each atom, its own images too, in a time
 * proportional to the number of atoms. Open axes have no images.
 * @param cutoff - In Å; a pair at just this distance is left out.
 * @example const { starts, distances } = neighbourList(structure, 3.0);
 */
export function neighbourList(
  structure: Structure,
  cutoff: number,
  options: NeighbourOptions = {},
): NeighbourList {
  checkArgument(
    Number.isFinite(cutoff) && cutoff > 0,
    `the cutoff must be a positive length in Å, not ${cutoff}`,
  );
  const sites = listSites(structure, cutoff, false);
  const { atomCount, cartesian } = structure;
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = structure.lattice.matrix;
  const half = options.half ?? false;
  const siteOf = new Int32Array(atomCount);
  for (let site = 0; site < atomCount; site++) siteOf[sites.atoms[site]] = site;

  const capacity = sites.neighbours.length;
  const starts = new Int32Array(atomCount + 1);
  const neighbours = new Int32Array(capacity);
  const shifts = new Int32Array(3 * capacity);
  const distances = new Float64Array(capacity);
  let count = 0;
  for (let atom = 0; atom < atomCount; atom++) {
    const centre = siteOf[atom];
    for (let pair = sites.starts[centre]; pair < sites.starts[centre + 1]; pair++) {
      const site = sites.neighbours[pair];
      const other = sites.atoms[site];
      const u = sites.shifts[3 * site] - sites.shifts[3 * centre];
      const v = sites.shifts[3 * site + 1] - sites.shifts[3 * centre + 1];
      const w = sites.shifts[3 * site + 2] - sites.shifts[3 * centre + 2];
      // Which half of a pair is kept depends on whole numbers alone, never on coordinates.
      if (half && (other - atom || u || v || w) < 0) continue;
      // Measured so that both directions round alike, and a pair at the cutoff is in both or neither.
      const x = cartesian[3 * other] - cartesian[3 * atom] + (u * ax + v * bx + w * cx);
      const y = cartesian[3 * other + 1] - cartesian[3 * atom + 1] + (u * ay + v * by + w * cy);
      const z = cartesian[3 * other + 2] - cartesian[3 * atom + 2] + (u * az + v * bz + w * cz);
      const distance = Math.sqrt(x * x + y * y + z * z);
      if (distance >= cutoff) continue;
      neighbours[count] = other;
      // Most shifts of a large cell are zero, and pages that are never written cost nothing.
      if (u !== 0 || v !== 0 || w !== 0) {
        shifts[3 * count] = u;
        shifts[3 * count + 1] = v;
        shifts[3 * count + 2] = w;
      }
      distances[count++] = distance;
    }
    starts[atom + 1] = count;
  }
  return {
    starts,
    neighbours: neighbours.subarray(0, count),
    shifts: shifts.subarray(0, 3 * count),
    distances: distances.subarray(0, count),
  };
}
