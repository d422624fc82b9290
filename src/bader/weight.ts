// The weight method: M. Yu and D. R. Trinkle, J. Chem. Phys. 134, 064111 (2011).
//
// A point's share in a basin is the flux-weighted mean of the shares of the neighbours above it.
// The integrals follow without storing any share: each point hands all that it holds to those
// neighbours, in proportion to the flux, and the maxima end up with their basins' totals. A point
// is ready once all neighbours below have handed over, so no sorting is needed either.

import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Stencil } from "./stencil.ts";

/** Receives a maximum's flat index with its basin's sum of values and its size in points. */
export type BasinVisitor = (maximum: number, total: number, points: number) => void;

/** Marks in `above` a point some of whose neighbours lie across a face of the cell. */
const WRAPS = 1 << 15;

/** Marks in `waiting` a point that is never ready. No point has this many neighbours. */
const VACUUM = 0x80;

/**
 * Integrates `values` over the basins of `reference`, in 19 bytes a point whatever their number.
 * Points with a reference at or below `vacuum` belong to no basin.
 */
export function integrateBasins(
  stencil: Stencil,
  reference: Float64Array,
  values: Float64Array,
  vacuum: number,
  visit: BasinVisitor,
  task: TaskOptions,
): void {
  const flow = new Flow(stencil, reference, values, visit);
  const [, ny, nz] = stencil.shape;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) flow.compareRow(j, k, vacuum);
    checkpoint(task, k + 1, 4 * nz);
  }
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) flow.drainRow(j, k);
    checkpoint(task, nz + 3 * (k + 1), 4 * nz);
  }
}

class Flow {
  readonly #stencil: Stencil;
  readonly #reference: Float64Array;
  readonly #values: Float64Array;
  readonly #visit: BasinVisitor;
  /** For each point, bit n is set if neighbour n is above it. Of equal points, the first is above. */
  readonly #above: Uint16Array;
  /** For each point, how many neighbours below have yet to hand over. */
  readonly #waiting: Uint8Array;
  /** For each point, the sum of values and the size that it has been handed. */
  readonly #received: Float64Array;
  /** Points that the sweep has passed and that have since become ready. */
  #ready = new Int32Array(1024);
  readonly #targets = new Int32Array(16);
  readonly #fluxes = new Float64Array(16);

  constructor(
    stencil: Stencil,
    reference: Float64Array,
    values: Float64Array,
    visit: BasinVisitor,
  ) {
    this.#stencil = stencil;
    this.#reference = reference;
    this.#values = values;
    this.#visit = visit;
    this.#above = new Uint16Array(reference.length);
    this.#waiting = new Uint8Array(reference.length);
    this.#received = new Float64Array(2 * reference.length);
  }

  /** Finds, for each point of a row along a, the neighbours above and the count of those below. */
  compareRow(j: number, k: number, vacuum: number): void {
    const { shape, steps, wrapped, margins } = this.#stencil;
    const [nx, ny, nz] = shape;
    const reference = this.#reference;
    const above = this.#above;
    const waiting = this.#waiting;
    const row = nx * (j + ny * k);
    const alongA = wrapped[0];
    for (let n = 0; n < steps.length; n++) {
      const otherRow = wrapped[1][16 * j + n] + wrapped[2][16 * k + n];
      for (let i = 0; i < nx; i++) {
        const point = row + i;
        const other = otherRow + alongA[16 * i + n];
        const here = reference[point];
        const there = reference[other];
        const isAbove = +(there > here) | (+(there === here) & +(other < point));
        above[point] |= isAbove << n;
        waiting[point] += (isAbove ^ 1) & +(there > vacuum) & +(other !== point);
      }
    }
    const rowWraps = Math.min(j, ny - 1 - j) < margins[1] || Math.min(k, nz - 1 - k) < margins[2];
    for (let i = 0; i < nx; i++) {
      if (rowWraps || Math.min(i, nx - 1 - i) < margins[0]) above[row + i] |= WRAPS;
      if (reference[row + i] <= vacuum) waiting[row + i] = VACUUM;
    }
  }

  /** Drains each ready point of a row, and after it the earlier points that this makes ready. */
  drainRow(j: number, k: number): void {
    const [nx, ny] = this.#stencil.shape;
    const row = nx * (j + ny * k);
    for (let sweep = row; sweep < row + nx; sweep++) {
      if (this.#waiting[sweep] !== 0) continue;
      this.#ready[0] = sweep;
      for (let count = 1; count > 0;) count = this.#drain(this.#ready[count - 1], count - 1, sweep);
    }
  }

  /** Hands a point's holdings upwards, and returns the new number of ready points. */
  #drain(point: number, readyCount: number, sweep: number): number {
    const received = this.#received;
    const total = received[2 * point] + this.#values[point];
    const size = received[2 * point + 1] + 1;
    const count = this.#findTargets(point);
    if (count === 0) {
      this.#visit(point, total, size);
      return readyCount;
    }
    if (readyCount + count > this.#ready.length) this.#growReady();

    const fluxes = this.#fluxes;
    let outflow = 0;
    for (let n = 0; n < count; n++) outflow += fluxes[n];
    if (outflow === 0) {
      fluxes.fill(1); // a plateau: equal shares
      outflow = count;
    }
    const waiting = this.#waiting;
    const ready = this.#ready;
    for (let n = 0; n < count; n++) {
      const target = this.#targets[n];
      const share = fluxes[n] / outflow;
      received[2 * target] += share * total;
      received[2 * target + 1] += share * size;
      ready[readyCount] = target;
      readyCount += +(--waiting[target] === 0) & +(target < sweep);
    }
    return readyCount;
  }

  /** Lists the neighbours above a point with the flux to each, and returns their number. */
  #findTargets(point: number): number {
    const { shape, offsets, conductances, wrapped } = this.#stencil;
    const reference = this.#reference;
    const here = reference[point];
    const above = this.#above[point];
    const wraps = above >= WRAPS;
    let i = 0;
    let j = 0;
    let k = 0;
    if (wraps) {
      const row = (point / shape[0]) | 0;
      i = point - row * shape[0];
      k = (row / shape[1]) | 0;
      j = row - k * shape[1];
    }
    let count = 0;
    for (let rest = above & ~WRAPS; rest !== 0; rest &= rest - 1) {
      const n = 31 - Math.clz32(rest & -rest);
      const target = wraps
        ? wrapped[0][16 * i + n] + wrapped[1][16 * j + n] + wrapped[2][16 * k + n]
        : point + offsets[n];
      this.#targets[count] = target;
      this.#fluxes[count++] = conductances[n] * (reference[target] - here);
    }
    return count;
  }

  #growReady(): void {
    const larger = new Int32Array(2 * this.#ready.length);
    larger.set(this.#ready);
    this.#ready = larger;
  }
}
