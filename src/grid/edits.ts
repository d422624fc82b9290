// Edits that move a grid's values and its atoms together.

import { allocate } from "../core/allocate.ts";
import { BravaisError, checkChoice } from "../core/errors.ts";
import { inverse, multiply, type Matrix3 } from "../core/matrix.ts";
import { product } from "../core/strided.ts";
import { vectorFrom, type Vector3 } from "../core/vector.ts";
import {
  INTERPOLATION_METHODS,
  PeriodicStencil,
  type InterpolationMethod,
} from "../numeric/periodic-stencil.ts";
import { rotate, translate, wrapAtoms, type Direction } from "../structure/edits/geometry.ts";
import { cellsIn, type CellRange } from "./cell-range.ts";
import type { Components } from "./components.ts";
import { checkGrid, type GridShape, type VolumetricGrid } from "./volumetric-grid.ts";

/**
 * The grid of a supercell, with its atoms. The new origin is the corner of the range's first cell.
 * @example tileGrid(rho, [2, 2, 1]).integrate() // four times the electrons
 */
export function tileGrid(grid: VolumetricGrid, cells: CellRange): VolumetricGrid {
  checkGrid(grid);
  const { counts } = cellsIn(cells);
  const [nx, ny, nz] = grid.shape;
  const shape = vectorFrom((axis) => counts[axis] * grid.shape[axis]);
  const values = mapComponents(grid, (own) => {
    const tiled = allocate(product(shape), `a ${shape.join("×")} grid`);
    for (let k = 0, at = 0; k < shape[2]; k++) {
      for (let j = 0; j < shape[1]; j++) {
        const start = nx * ((j % ny) + ny * (k % nz));
        const row = own.subarray(start, start + nx);
        for (let copy = 0; copy < counts[0]; copy++, at += nx) tiled.set(row, at);
      }
    }
    return tiled;
  });
  return grid.with({ structure: grid.structure.supercell(counts), shape, values });
}

export interface ShiftGridOptions {
  /** The unit of the shift; `cartesian`, in Å, by default, as for `translate`. */
  readonly coordinates?: "fractional" | "cartesian" | undefined;
  /** For a shift that is no whole number of steps; `cubic` by default. */
  readonly method?: InterpolationMethod | undefined;
}

/**
 * Moves the values and the atoms within the cell, and wraps both. A shift by whole steps keeps every
 * number; any other is interpolated, which keeps the integral.
 * @example shiftGrid(potential, [0, 0, 0.5], { coordinates: "fractional" })
 */
export function shiftGrid(
  grid: VolumetricGrid,
  shift: Vector3,
  options: ShiftGridOptions = {},
): VolumetricGrid {
  checkGrid(grid);
  const { coordinates = "cartesian", method = "cubic" } = options;
  checkChoice("the method", method, INTERPOLATION_METHODS);
  const structure = wrapAtoms(translate(grid.structure, shift, { coordinates }));
  const fractional = coordinates === "cartesian" ? structure.lattice.toFractional(shift) : shift;
  const { shape } = grid;
  const values = mapComponents(grid, (own) =>
    fractional.reduce(
      (moved, share, axis) => (share === 0 ? moved : shiftAlong(moved, shape, axis, share, method)),
      own,
    ),
  );
  return grid.with({ structure, values });
}

function shiftAlong(
  values: Float64Array,
  shape: GridShape,
  axis: number,
  share: number,
  method: InterpolationMethod,
): Float64Array {
  const count = shape[axis];
  const stride = product(shape.slice(0, axis));
  const { indices, weights, size } = new PeriodicStencil(count, method).moveTo(-share * count);
  const shifted = allocate(values.length, "the shifted grid");
  // All the lines along the axis within one block turn together, as one ring of numbers.
  const block = count * stride;
  for (let start = 0; start < values.length; start += block) {
    for (let n = 0; n < size; n++) {
      const [weight, offset] = [weights[n], indices[n] * stride];
      const [wrap, end] = [start + block - offset, start + block];
      for (let at = start; at < wrap; at++) shifted[at] += weight * values[at + offset];
      for (let at = wrap; at < end; at++) shifted[at] += weight * values[at + offset - block];
    }
  }
  return shifted;
}

/**
 * Turns the cell with all that is in it, anticlockwise as seen from the axis's tip. Nothing is
 * interpolated. `mx`, `my` and `mz` turn as a Cartesian vector, which they are with the default SAXIS.
 * @example rotateGrid(rho, "z", 30)
 */
export function rotateGrid(
  grid: VolumetricGrid,
  axis: Direction,
  angleDegrees: number,
): VolumetricGrid {
  checkGrid(grid);
  const { storedComponents } = grid;
  const structure = rotate(grid.structure, axis, angleDegrees);
  const rotation = multiply(inverse(grid.structure.lattice.matrix), structure.lattice.matrix);
  // A lone component stays what it is only if its own axis does not move.
  const own = ["mx", "my", "mz"].indexOf(grid.componentName);
  if (own >= 0 && rotation[own][own] < 1 - 1e-12) {
    const message = `${grid.componentName} cannot be turned without the other components; turn the whole grid, and then select it`;
    throw new BravaisError("missing-data", message);
  }
  const values = { ...storedComponents, ...turnedVectors(storedComponents, rotation) };
  return grid.with({ structure, values });
}

function turnedVectors({ mx, my, mz }: Components, [x, y, z]: Matrix3): Components {
  if (!mx && !my && !mz) return {};
  if (!mx || !my || !mz) {
    throw new BravaisError("missing-data", "a vector can be turned only with all of mx, my and mz");
  }
  const turned = (j: number) => mx.map((_, p) => mx[p] * x[j] + my[p] * y[j] + mz[p] * z[j]);
  return { mx: turned(0), my: turned(1), mz: turned(2) };
}

function mapComponents(
  { storedComponents }: VolumetricGrid,
  change: (values: Float64Array) => Float64Array,
): Components {
  return Object.fromEntries(
    Object.entries(storedComponents).map(([name, values]) => [name, change(values)]),
  );
}
