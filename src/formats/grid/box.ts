// XSF and GULP give values over a box with both ends included, which may or may not be the cell.

import { matrixFrom, type Matrix3 } from "../../core/matrix.ts";
import { product } from "../../core/strided.ts";
import { norm, scale, subtract, vectorAt, vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { GridKind } from "../../grid/components.ts";
import { VolumetricGrid, type GridShape } from "../../grid/volumetric-grid.ts";
import { Structure, type AxisFlags } from "../../structure/structure.ts";

/** Atoms in a cell, or a molecule with none. */
export interface PlacedAtoms {
  readonly species: readonly string[];
  readonly cartesian: readonly number[] | Float64Array;
  readonly cell: Matrix3 | undefined;
  readonly periodic: AxisFlags;
}

export interface Box {
  readonly origin: Vector3;
  /** From the first point to the last along each axis. */
  readonly spans: Matrix3;
  readonly counts: GridShape;
  /** First index fastest. */
  readonly values: Float64Array;
}

/** In Å. Some programs print the spans with four decimals. */
const SAME_VECTOR = 5e-4;

/** Of the largest value. Some programs print five digits, and round the two faces differently. */
const SAME_VALUE = 2e-4;

/** The periodic part of a closed box. Any other box becomes a cell of its own, one step longer. */
export function gridOfBox(
  atoms: PlacedAtoms,
  box: Box,
  kind: GridKind,
  warnings: readonly string[],
): VolumetricGrid {
  const { cell, species } = atoms;
  const { origin, spans, counts } = box;
  const isCell = (vectors: Matrix3) =>
    cell?.every((vector, axis) => norm(subtract(vector, vectors[axis])) < SAME_VECTOR) ?? false;
  const extended = matrixFrom((axis) => scale(spans[axis], counts[axis] / (counts[axis] - 1)));
  const isClosed = isCell(spans) && facesRepeat(box);
  // ASE writes the points of one period, but gives the cell and one step more as their span.
  const shortened = matrixFrom((axis) => scale(spans[axis], counts[axis] / (counts[axis] + 1)));
  const isOfAse = norm(origin) === 0 && isCell(shortened);
  const fillsCell = cell !== undefined && (isClosed || isOfAse || isCell(extended));
  const structure = new Structure({
    species,
    cartesian: species.map((_, atom) => subtract(vectorAt(atoms.cartesian, atom), origin)),
    lattice: fillsCell ? cell : extended,
    periodic: fillsCell && atoms.periodic,
  });
  const doubt = isCell(spans)
    ? "the grid spans the cell, but its last planes do not repeat the first"
    : "the grid covers a box that is not the cell";
  const outcome = "its own cell is that box and one step more, with only the listed atoms";
  return new VolumetricGrid({
    structure,
    kind,
    ...(isClosed ? withoutLastPlanes(box) : { shape: counts, values: box.values }),
    warnings: cell && !fillsCell ? [...warnings, `${doubt}; ${outcome}`] : warnings,
  });
}

function facesRepeat({ counts, values }: Box): boolean {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  }
  return counts.every((count, axis) => {
    const stride = product(counts.slice(0, axis));
    const across = stride * (count - 1);
    for (let start = 0; start < values.length; start += stride * count) {
      for (let i = start; i < start + stride; i++) {
        if (Math.abs(values[i] - values[i + across]) > SAME_VALUE * largest) return false;
      }
    }
    return true;
  });
}

function withoutLastPlanes({ counts, values }: Box): { shape: GridShape; values: Float64Array } {
  const shape = vectorFrom((axis) => counts[axis] - 1);
  const [nx, ny, nz] = shape;
  const kept = new Float64Array(product(shape));
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const start = counts[0] * (j + counts[1] * k);
      kept.set(values.subarray(start, start + nx), nx * (j + ny * k));
    }
  }
  return { shape, values: kept };
}
