// Single numbers that describe a grid.

import { checkArgument } from "../core/errors.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { checkPosition } from "./box-average.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

/** Each is 1/N for a uniform grid of N points and 1 for a single point, so it depends on the grid. */
export interface InverseParticipationRatio {
  /** Σv²/(Σv)², for values that are |ψ|², as in PARCHG. */
  readonly ofDensity: number;
  /** Σv⁴/(Σv²)², for values that are ψ. MacroDensity applies this one to densities. */
  readonly ofAmplitude: number;
}

/** How localised a state is. */
export function inverseParticipationRatio(grid: VolumetricGrid): InverseParticipationRatio {
  checkGrid(grid);
  const { values } = grid;
  let squares = 0;
  let fourths = 0;
  for (let i = 0; i < values.length; i++) {
    const square = values[i] * values[i];
    squares += square;
    fourths += square * square;
  }
  const total = grid.mean() * values.length;
  return { ofDensity: squares / total ** 2, ofAmplitude: fourths / squares ** 2 };
}

/** The volume that belongs to one point, in Å³. */
export function voxelVolume(grid: VolumetricGrid): number {
  checkGrid(grid);
  return grid.structure.lattice.volume / grid.pointCount;
}

/** The indices (i, j, k) within the cell of the point nearest along each axis to a fractional position. */
export function nearestGridPoint(grid: VolumetricGrid, position: Vector3): Vector3 {
  checkGrid(grid);
  checkPosition(position);
  return vectorFrom((d) => modulo(Math.round(position[d] * grid.shape[d]), grid.shape[d]));
}

/** How many values are at or above a cutoff; NaN if the grid holds one. */
export function countAtLeast(grid: VolumetricGrid, cutoff: number): number {
  checkGrid(grid);
  checkArgument(Number.isFinite(cutoff), `the cutoff must be a number, not ${cutoff}`);
  const { values } = grid;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] >= cutoff) count++;
    else if (Number.isNaN(values[i])) return NaN;
  }
  return count;
}
