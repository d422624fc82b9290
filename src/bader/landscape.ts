import { matrixFrom, transform, type Matrix3 } from "../core/matrix.ts";
import { norm, scale, type Vector3 } from "../core/vector.ts";
import type { GridShape } from "../grid/volumetric-grid.ts";
import type { BasinProblem } from "../kernels/weight.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import type { Lattice } from "../structure/lattice.ts";
import { surroundingSteps } from "../structure/reduce.ts";
import { wignerSeitzFacets } from "../structure/wigner-seitz.ts";

/** The values that make basins: a density, or the ELF. */
export interface Landscape {
  readonly lattice: Lattice;
  readonly shape: GridShape;
  /** Finite. */
  readonly reference: Float64Array;
  /** Points at which these values are at most the threshold belong to no basin. */
  readonly vacuum?: { readonly values: Float64Array; readonly threshold: number } | undefined;
}

/** The label of a point that belongs to no basin. */
export const VACUUM = -1;

/** One grid step along each axis, as rows in Å. */
export function voxelMatrix({ lattice, shape }: Landscape): Matrix3 {
  return matrixFrom((axis) => scale(lattice.matrix[axis], 1 / shape[axis]));
}

/** (i, j, k) of a flat index. */
export function gridCoordinates(point: number, [nx, ny]: GridShape): Vector3 {
  const row = Math.floor(point / nx);
  return [point % nx, row % ny, Math.floor(row / ny)];
}

/** A grid coordinate brought into the cell. */
export function wrapIndex(index: number, size: number): number {
  return index >= 0 && index < size ? index : modulo(index, size);
}

/** Makes a search for the steepest way up among a point's 26 neighbours; from a maximum, itself. */
export function steepestNeighbourSearch(landscape: Landscape): (point: number) => number {
  const { shape, reference } = landscape;
  const [nx, ny, nz] = shape;
  const voxel = voxelMatrix(landscape);
  const steps = surroundingSteps().map((step) => ({ step, length: norm(transform(step, voxel)) }));
  return (point) => {
    const [i, j, k] = gridCoordinates(point, shape);
    let [steepest, best] = [0, point];
    for (const { step, length } of steps) {
      const row = wrapIndex(j + step[1], ny) + ny * wrapIndex(k + step[2], nz);
      const other = wrapIndex(i + step[0], nx) + nx * row;
      const slope = (reference[other] - reference[point]) / length;
      if (slope > steepest) [steepest, best] = [slope, other];
    }
    return best;
  };
}

/** Flux runs through the Wigner-Seitz cell of the grid points, so skewed cells come out right. */
export function fluxProblem(landscape: Landscape): BasinProblem {
  const voxel = voxelMatrix(landscape);
  const neighbours = wignerSeitzFacets(voxel).map(({ step, area, distance }) => ({
    step,
    conductance: area / distance,
  }));
  return { shape: landscape.shape, voxel, neighbours, ...withVacuum(landscape) };
}

/** The kernels know the vacuum by the reference alone, so a mask from other values becomes −∞. */
export function withVacuum({ reference, vacuum }: Landscape) {
  if (!vacuum || vacuum.values === reference)
    return { reference, vacuum: vacuum?.threshold ?? -Infinity };
  const masked = reference.slice();
  for (let point = 0; point < masked.length; point++)
    if (vacuum.values[point] <= vacuum.threshold) masked[point] = -Infinity;
  return { reference: masked, vacuum: -Number.MAX_VALUE };
}

/** The index of the grid point nearest to a fractional position. */
export function gridPointAt(fractional: Vector3, shape: GridShape): number {
  const [i, j, k] = shape.map((n, axis) => wrapIndex(Math.round(fractional[axis] * n), n));
  return i + shape[0] * (j + shape[1] * k);
}

/** A field's integral over the vacuum, and the vacuum's volume. */
export function overVacuum({ lattice, vacuum }: Landscape, field: Float64Array) {
  const voxel = lattice.volume / field.length;
  let [total, points] = [0, 0];
  for (let point = 0; vacuum && point < field.length; point++) {
    if (vacuum.values[point] > vacuum.threshold) continue;
    total += field[point];
    points++;
  }
  return { integral: total * voxel, volume: points * voxel };
}
