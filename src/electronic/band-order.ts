import { indices, rowMajor, take, valueAt, type StridedArray } from "../core/strided.ts";
import type { Bands } from "./bands.ts";

/**
 * The levels of each spin and k-point in rising order, with their occupations and projections. A
 * level that moves into a window of projections from outside it has NaN there.
 */
export function sortLevels(bands: Bands): Bands {
  const { energies, occupations, projections } = bands;
  const [spins, kpoints, bandCount] = energies.shape;
  const orders = indices(spins).map((spin) =>
    indices(kpoints).map((k) => {
      const levels = indices(bandCount).map((band) => valueAt(energies, spin, k, band));
      return indices(bandCount).sort((i, j) => levels[i] - levels[j]);
    }),
  );
  if (orders.flat().every((order) => order.every((band, rank) => band === rank))) return bands;

  const reorder = (array: StridedArray, firstBand = 0): StridedArray => {
    const { data, shape, stride } = take(array, []);
    const sorted = new Float64Array(data.length).fill(NaN);
    for (let component = 0; component < shape[0]; component++) {
      // The four components of a non-collinear run share one set of levels.
      orders[component % spins].forEach((order, k) => {
        const start = (band: number) => component * stride[0] + k * stride[1] + band * stride[2];
        for (let rank = 0; rank < shape[2]; rank++) {
          const band = order[firstBand + rank] - firstBand;
          if (band >= 0 && band < shape[2])
            sorted.set(data.subarray(start(band), start(band + 1)), start(rank));
        }
      });
    }
    return rowMajor(sorted, shape);
  };
  return {
    ...bands,
    energies: reorder(energies),
    occupations: occupations && reorder(occupations),
    projections: projections && { ...projections, ...reorder(projections, projections.firstBand) },
  };
}
