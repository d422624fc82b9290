// A periodic field reduced to its peaks and the passes between them. Every point has a rising path to
// its peak, so this small graph has the connectivity of {value ≥ f} at every level f.

import type { Vector3 } from "../../core/vector.ts";
import type { GridShape } from "../../grid/volumetric-grid.ts";
import { wrapIndex } from "../landscape.ts";
import { PairTable } from "../pair-table.ts";

/** A lattice translation as one integer, in which translations can be added and subtracted. */
export type Cell = number;

const CELL_BITS = 10;
const cellOfAxis = (axis: number): Cell => 1 << (CELL_BITS * axis);

/** The count of cells along a. */
export const cellsAlongA = (cell: Cell) => (cell << (32 - CELL_BITS)) >> (32 - CELL_BITS);

export function unpackCell(cell: Cell): Vector3 {
  const rest = (cell - cellsAlongA(cell)) >> CELL_BITS;
  return [cellsAlongA(cell), cellsAlongA(rest), (rest - cellsAlongA(rest)) >> CELL_BITS];
}

/** The highest way from one hill to an image of another, or of itself. */
export interface Pass {
  readonly from: number;
  readonly to: number;
  /** Where that image's peak is. */
  readonly cell: Cell;
  /** The lowest point on the way, and its value. */
  point: number;
  level: number;
}

export interface Watershed {
  readonly shape: GridShape;
  readonly values: Float64Array;
  /** The highest point of each hill. */
  readonly peaks: readonly number[];
  /** For each point, its hill, and the cell of the peak that it climbs to. */
  readonly hills: Int32Array;
  readonly cells: Int32Array;
  /** The highest first. */
  readonly passes: readonly Pass[];
}

/**
 * Of two equal points, the one with the lower index is the higher.
 * @param steps - To a point's neighbours, in opposite pairs, with no component beyond ±1.
 */
export function findWatershed(
  values: Float64Array,
  shape: GridShape,
  steps: readonly Vector3[],
): Watershed {
  const isAbove = (p: number, q: number) =>
    values[p] > values[q] || (values[p] === values[q] && p < q);

  const next = new Int32Array(values.length).map((_, point) => point);
  const cells = new Int32Array(values.length);
  forEachRun(shape, steps, (start, end, offset, cell) => {
    for (let point = start; point < end; point++) {
      if (!isAbove(point + offset, next[point])) continue;
      next[point] = point + offset;
      cells[point] = cell;
    }
  });
  const { peaks, hills } = climb(next, cells);

  const [pairs, images] = [new PairTable(), new PairTable()];
  const passes: Pass[] = [];
  const forwards = steps.filter(([i, j, k]) => (k || j || i) > 0);
  forEachRun(shape, forwards, (start, end, offset, shift) => {
    for (let here = start; here < end; here++) {
      const there = here + offset;
      const a = hills[here];
      const b = hills[there];
      const apart = shift + cells[there] - cells[here];
      if (a === b && apart === 0) continue;
      const cell = a <= b ? apart : -apart;
      const point = isAbove(here, there) ? there : here;
      // Made negative, a cell cannot be mistaken for the number of a pair.
      const index = images.indexOf(pairs.indexOf(a, b), cell - cellOfAxis(3));
      const level = values[point];
      if (index === passes.length)
        passes.push({ from: Math.min(a, b), to: Math.max(a, b), cell, point, level });
      const pass = passes[index];
      if (level < pass.level || (level === pass.level && point > pass.point)) continue;
      pass.point = point;
      pass.level = level;
    }
  });
  passes.sort((p, q) => q.level - p.level || p.point - q.point);
  return { shape, values, peaks, hills, cells, passes };
}

/** Follows the steps to the peaks, adding up the cells that are crossed. */
function climb(next: Int32Array, cells: Int32Array): Pick<Watershed, "peaks" | "hills"> {
  const hills = new Int32Array(next.length).fill(-1);
  const peaks: number[] = [];
  const path: number[] = [];
  for (let start = 0; start < next.length; start++) {
    let [point, length] = [start, 0];
    for (; hills[point] < 0 && next[point] !== point; point = next[point]) path[length++] = point;
    if (hills[point] < 0) hills[point] = peaks.push(point) - 1;
    while (length > 0) {
      point = path[--length];
      hills[point] = hills[next[point]];
      cells[point] += cells[next[point]];
    }
  }
  return { peaks, hills };
}

/** Visits stretches of points whose neighbours by one step have a common offset and cell. */
function forEachRun(
  [nx, ny, nz]: GridShape,
  steps: readonly Vector3[],
  visit: (start: number, end: number, offset: number, cell: Cell) => void,
): void {
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = nx * (j + ny * k);
      for (const step of steps) {
        const [di, b, c] = [step[0], j + step[1], k + step[2]];
        const offset = nx * (wrapIndex(b, ny) + ny * wrapIndex(c, nz)) - row + di;
        const cell = Math.floor(b / ny) * cellOfAxis(1) + Math.floor(c / nz) * cellOfAxis(2);
        visit(row + Math.max(0, -di), row + nx - Math.max(0, di), offset, cell);
        if (di === 0) continue;
        const edge = di < 0 ? row : row + nx - 1;
        visit(edge, edge + 1, offset - di * nx, cell + di);
      }
    }
  }
}
