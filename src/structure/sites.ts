// The neighbour search. Periodic images near the cell are made explicit, as sites of their own, so
// that neither the search nor a force kernel needs to know about the cell.

import { BravaisError } from "../core/errors.ts";
import { inverse, transformAll } from "../core/matrix.ts";
import { searchBins } from "../kernels/neighbours.ts";
import { binSites } from "./bins.ts";
import { imageBasis } from "./images.ts";
import { Lattice } from "./lattice.ts";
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
 */
export function listSites(structure: Atoms, range: number, half: boolean): SiteList {
  const atomCount = structure.cartesian.length / 3;
  const unsorted = sitesNearCell(structure, range, half);
  const { bins, order } = binSites(unsorted.positions, atomCount, range);
  const pairs = searchBins(bins, half, MAX_PAIRS);
  if (pairs === undefined) throw tooMany(range, `${MAX_PAIRS} pairs`);
  const atoms = new Int32Array(order.length);
  const shifts = new Float64Array(3 * order.length);
  for (let site = 0; site < order.length; site++) {
    const from = order[site];
    atoms[site] = unsorted.atoms[from];
    for (let i = 0; i < 3; i++) shifts[3 * site + i] = unsorted.shifts[3 * from + i];
  }
  return { atomCount, atoms, shifts, ...pairs };
}

function tooMany(range: number, limit: string): Error {
  return new BravaisError("too-large", `a cutoff of ${range} Å gives more than ${limit}`);
}

/** The atoms, wrapped into the reduced cell, and then their images within range of that cell. */
function sitesNearCell(structure: Atoms, range: number, half: boolean) {
  const { cartesian, periodic } = structure;
  const atomCount = cartesian.length / 3;
  const { basis, coefficients } = imageBasis(structure);
  const reduced = transformAll(cartesian, inverse(basis));
  // A little more than the range, so that rounding at the cell's face cannot lose a pair.
  const margins = new Lattice(basis).heights.map((height) => (range / height + 1e-6) * (1 + 1e-6));

  // For each atom and axis: the cell that it is in, and the first and last image counted from there.
  const cells = new Float64Array(3 * atomCount);
  const firsts = new Float64Array(3 * atomCount);
  const lasts = new Float64Array(3 * atomCount);
  let most = 0;
  for (let atom = 0; atom < atomCount; atom++) {
    let images = 1;
    for (let axis = 0, i = 3 * atom; axis < 3; axis++, i++) {
      if (!Number.isFinite(reduced[i]))
        throw new BravaisError("missing-data", "a position is NaN or infinite");
      if (!periodic[axis]) continue;
      cells[i] = Math.floor(reduced[i]);
      firsts[i] = half && axis === 2 ? 0 : Math.ceil(cells[i] - reduced[i] - margins[axis]);
      lasts[i] = Math.floor(cells[i] - reduced[i] + 1 + margins[axis]);
      images *= lasts[i] - firsts[i] + 1;
    }
    most += images;
  }
  if (!(most - atomCount <= MAX_IMAGES)) throw tooMany(range, `${MAX_IMAGES} periodic images`);

  const atoms = new Int32Array(most);
  const steps = new Float64Array(3 * most);
  let count = atomCount;
  for (let atom = 0, i = 0; atom < atomCount; atom++, i += 3) {
    for (let w = firsts[i + 2]; w <= lasts[i + 2]; w++) {
      for (let v = firsts[i + 1]; v <= lasts[i + 1]; v++) {
        for (let u = firsts[i]; u <= lasts[i]; u++) {
          const sign = w || v || u;
          if (half && sign < 0) continue;
          const site = sign === 0 ? atom : count++;
          atoms[site] = atom;
          steps[3 * site] = u - cells[i];
          steps[3 * site + 1] = v - cells[i + 1];
          steps[3 * site + 2] = w - cells[i + 2];
        }
      }
    }
  }
  const used = steps.subarray(0, 3 * count);
  const positions = transformAll(used, basis);
  for (let site = 0; site < count; site++)
    for (let i = 0; i < 3; i++) positions[3 * site + i] += cartesian[3 * atoms[site] + i];
  return { atoms, positions, shifts: transformAll(used, coefficients) };
}
