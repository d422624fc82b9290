// The neighbour search. Periodic images near the cell are made explicit, as sites of their own, so
// that neither the search nor a force kernel needs to know about the cell.

import { BravaisError } from "../core/errors.ts";
import { inverse, transformAll, type Matrix3 } from "../core/matrix.ts";
import { searchBins } from "../kernels/neighbours.ts";
import { binSites } from "./bins.ts";
import { imageBasis } from "./images.ts";
import { Lattice } from "./lattice.ts";
import { slabOf, type Share } from "./slabs.ts";
import type { Structure } from "./structure.ts";

/**
 * The first `atomCount` sites are the atoms, in an order that keeps near ones together, and the
 * rest are images. Site s is at the position of atom `atoms[s]` plus `shifts[3s … 3s + 2]` lattice
 * vectors. The neighbours of site s < `atomCount` are the sites `neighbours[p]` for p from
 * `starts[s]` up to `starts[s + 1]`: all that are in range, and perhaps a few just beyond it.
 */
export interface SiteList {
  readonly atomCount: number;
  readonly atoms: Int32Array;
  readonly shifts: Float64Array;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

type Atoms = Pick<Structure, "lattice" | "periodic" | "cartesian">;

const MAX_PAIRS = 100_000_000;
const MAX_IMAGES = 10_000_000;

/**
 * @param range - In Å.
 * @param half - List each pair once. Which half is kept depends on whole numbers alone.
 * @param share - Lists only a slab of at least one atom. The other atoms near it then count as
 *   images, and the lists of all the shares together hold each pair as often as the whole list does.
 */
export function listSites(structure: Atoms, range: number, half: boolean, share?: Share): SiteList {
  const unsorted = sitesNearCell(structure, range, half, share);
  const { atomCount } = unsorted;
  const { bins, order } = binSites(unsorted.positions, atomCount, range);
  const pairs = searchBins(bins, half, MAX_PAIRS);
  if (pairs === undefined) throw tooMany(range, `${MAX_PAIRS} pairs`);
  const atoms = new Int32Array(order.length);
  const shifts = new Float64Array(3 * order.length);
  const { steps, coefficients } = unsorted;
  const [[p0, p1, p2], [q0, q1, q2], [r0, r1, r2]] = coefficients;
  for (let site = 0; site < order.length; site++) {
    const from = order[site];
    const u = steps[3 * from];
    const v = steps[3 * from + 1];
    const w = steps[3 * from + 2];
    atoms[site] = unsorted.atoms[from];
    shifts[3 * site] = u * p0 + v * q0 + w * r0;
    shifts[3 * site + 1] = u * p1 + v * q1 + w * r1;
    shifts[3 * site + 2] = u * p2 + v * q2 + w * r2;
  }
  return { atomCount, atoms, shifts, ...pairs };
}

function tooMany(range: number, limit: string): Error {
  return new BravaisError("too-large", `a cutoff of ${range} Å gives more than ${limit}`);
}

/**
 * For each atom and axis of the reduced basis: the cell that it is in, and its first and last image
 * within range of the home cell or the slab, counted from the one inside. `most` bounds the number
 * of sites.
 */
function imageSpans(
  { cartesian, periodic }: Atoms,
  basis: Matrix3,
  range: number,
  half: boolean,
  share?: Share,
) {
  const cells = transformAll(cartesian, inverse(basis));
  const spans = new Int32Array(2 * cells.length);
  const { heights } = new Lattice(basis);
  const slab = share && slabOf(cells, heights, periodic, share);
  // A little more than the range, so that rounding at the cell's face cannot lose a pair.
  const margins = heights.map((height) => (range / height + 1e-6) * (1 + 1e-6));
  const [lows, highs] = [margins.map((margin) => -margin), margins.map((margin) => 1 + margin)];
  const cut = slab?.axis ?? -1;
  if (slab)
    [lows[cut], highs[cut]] = [slab.bounds[0] - margins[cut], slab.bounds[1] + margins[cut]];
  let most = 0;
  for (let start = 0; start < cells.length; start += 3) {
    let images = 1;
    for (let axis = 0, i = start; axis < 3; axis++, i++) {
      const reduced = cells[i];
      if (!Number.isFinite(reduced))
        throw new BravaisError("missing-data", "a position is NaN or infinite");
      cells[i] = periodic[axis] ? Math.floor(reduced) : 0;
      if (periodic[axis]) {
        const lowest = Math.ceil(cells[i] - reduced + lows[axis]);
        const first = half && axis === 2 && lowest < 0 ? 0 : lowest;
        const last = Math.floor(cells[i] - reduced + highs[axis]);
        spans[2 * i] = first;
        spans[2 * i + 1] = last;
        images *= last < first ? 0 : last - first + 1;
      } else if (axis === cut && (reduced < lows[axis] || reduced > highs[axis])) {
        spans[2 * i + 1] = -1;
        images = 0;
      }
    }
    most += images;
  }
  if (most - cells.length / 3 <= MAX_IMAGES) return { cells, spans, most, slab };
  throw tooMany(range, `${MAX_IMAGES} periodic images`);
}

/** The atoms, wrapped into the reduced cell, and then their images. `steps` are in its basis. */
function sitesNearCell(structure: Atoms, range: number, half: boolean, share?: Share) {
  const { cartesian } = structure;
  const { basis, coefficients } = imageBasis(structure);
  const { cells, spans, most, slab } = imageSpans(structure, basis, range, half, share);
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = basis;
  const atoms = new Int32Array(most);
  const steps = new Float64Array(3 * most);
  const positions = new Float64Array(3 * most);
  const atomCount = slab?.atomCount ?? (cartesian.length / 3) | 0;
  let [centres, count] = [0, atomCount];
  for (let atom = 0, i = 0; i < cartesian.length; atom++, i += 3) {
    const side = slab ? slab.sides[atom] : 0;
    for (let w = spans[2 * i + 4]; w <= spans[2 * i + 5]; w++) {
      for (let v = spans[2 * i + 2]; v <= spans[2 * i + 3]; v++) {
        for (let u = spans[2 * i]; u <= spans[2 * i + 1]; u++) {
          const sign = w || side || v || u;
          if (half && sign < 0) continue;
          const site = sign === 0 ? centres++ : count++;
          const p = (steps[3 * site] = u - cells[i]);
          const q = (steps[3 * site + 1] = v - cells[i + 1]);
          const r = (steps[3 * site + 2] = w - cells[i + 2]);
          atoms[site] = atom;
          positions[3 * site] = cartesian[i] + (p * ax + q * bx + r * cx);
          positions[3 * site + 1] = cartesian[i + 1] + (p * ay + q * by + r * cy);
          positions[3 * site + 2] = cartesian[i + 2] + (p * az + q * bz + r * cz);
        }
      }
    }
  }
  return { atomCount, atoms, steps, coefficients, positions: positions.subarray(0, 3 * count) };
}
