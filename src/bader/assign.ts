// From the maxima that a method finds to the basins and atoms of a result.

import { norm, subtract, vectorAt, vectorFrom } from "../core/vector.ts";
import { minimumImageOf } from "../structure/images.ts";
import { nearestAtomSearch } from "../structure/nearest-atom.ts";
import { basinTable } from "./basins.ts";
import type { BaderInputs } from "./inputs.ts";
import { gridCoordinates } from "./landscape.ts";
import { mergeBasins, sumByGroup } from "./merge.ts";
import type { Division } from "./methods.ts";
import { refineMaxima } from "./refine.ts";
import type { BaderBasin, BaderRegion } from "./result.ts";

/** The basins after any merging. */
export interface Assignment {
  /** For each maximum of the method, its basin. */
  readonly basinOf: Int32Array;
  /** For each basin, its highest point. */
  readonly maxima: Int32Array;
  /** For each basin, its atom. */
  readonly atoms: Int32Array;
  /** For each basin, 1 if it is far from every nucleus. */
  readonly isStray: Uint8Array;
}

/** Each maximum goes to the atom nearest to its grid point, as in the other programs. */
export function assignBasins(inputs: BaderInputs, division: Division): Assignment {
  const { landscape, persistence, attractorDistance } = inputs;
  const { lattice, shape } = landscape;
  const { maxima } = division;
  const nearestAtom = nearestAtomSearch(inputs.charge.structure);
  const isStray = new Uint8Array(maxima.length);
  const atoms = maxima.map((point, basin) => {
    const steps = gridCoordinates(point, shape);
    const place = lattice.toCartesian(vectorFrom((axis) => steps[axis] / shape[axis]));
    const { atom, distance } = nearestAtom(place);
    isStray[basin] = Number(distance > attractorDistance);
    return atom;
  });
  const basinOf = maxima.map((_, basin) => basin);
  if (persistence === undefined) return { basinOf, maxima, atoms, isStray };

  const labels = division.label(basinOf).all();
  const nuclei = atoms.map((atom, basin) => (isStray[basin] ? -1 : atom));
  const basins = { ...basinTable(landscape, division), labels };
  const merged = mergeBasins(landscape, basins, { persistence, nuclei });
  // A merged basin belongs to the nucleus that it holds, or else to the atom of its highest part.
  const owners = merged.maxima.map((point) => atoms[labels[point]]);
  const strays = new Uint8Array(owners.length).fill(1);
  nuclei.forEach((atom, part) => {
    if (atom < 0) return;
    owners[merged.mergedInto[part]] = atom;
    strays[merged.mergedInto[part]] = 0;
  });
  return { basinOf: merged.mergedInto, maxima: merged.maxima, atoms: owners, isStray: strays };
}

/** Adds up a division's basins in groups, and makes a function from a group to its region. */
export function regionsOf(
  { landscape, names }: BaderInputs,
  { sizes, sums }: Division,
  groups: Int32Array,
  count: number,
) {
  const voxel = landscape.lattice.volume / landscape.reference.length;
  const [volumes, ...integrals] = [sizes, ...sums].map((column) =>
    sumByGroup(column, groups, count).map((total) => total * voxel),
  );
  const regionAt = (group: number) =>
    regionFrom(
      names,
      integrals.map((column) => column[group]),
      volumes[group],
    );
  return { electrons: integrals[0], regionAt };
}

/** @param integrals - Of the charge, and then of the fields with these names. */
export function regionFrom(
  names: readonly string[],
  [electrons, ...others]: readonly number[],
  volume: number,
): BaderRegion {
  if (names.length === 0) return { electrons, volume };
  const integrals = Object.fromEntries(names.map((name, n) => [name, others[n]]));
  return { electrons, volume, integrals };
}

/** The basins that are large enough to list. */
export function listBasins(inputs: BaderInputs, division: Division, assignment: Assignment) {
  const { landscape, minBasinElectrons } = inputs;
  const { lattice, reference } = landscape;
  const { basinOf, maxima, atoms, isStray } = assignment;
  const { electrons, regionAt } = regionsOf(inputs, division, basinOf, maxima.length);
  const peakOf = (basin: number) => reference[maxima[basin]];
  const listed = maxima
    .map((_, basin) => basin)
    .filter((basin) => Math.abs(electrons[basin]) >= minBasinElectrons)
    .sort((a, b) => atoms[a] - atoms[b] || peakOf(b) - peakOf(a) || maxima[a] - maxima[b]);

  const places = refineMaxima(
    landscape,
    listed.map((basin) => maxima[basin]),
  );
  const shortest = minimumImageOf({ lattice, periodic: [true, true, true] });
  const basins = Array.from(listed, (basin, n): BaderBasin => {
    const fractional = vectorAt(places, n);
    const cartesian = lattice.toCartesian(fractional);
    const atom = atoms[basin];
    const nucleus = vectorAt(inputs.charge.structure.cartesian, atom);
    const distance = norm(shortest(subtract(cartesian, nucleus)));
    return { ...regionAt(basin), fractional, cartesian, peak: peakOf(basin), atom, distance };
  });
  return {
    basins,
    attractors: [...listed.keys()].filter((n) => isStray[listed[n]]),
    strayElectrons: electrons.reduce((total, own, basin) => total + isStray[basin] * own, 0),
    /** For each of `basins`, its index in the assignment. */
    listed,
  };
}
