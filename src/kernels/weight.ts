// The weight method: M. Yu and D. R. Trinkle, J. Chem. Phys. 134, 064111 (2011).
//
// A point's share in a basin is the flux-weighted mean of the shares of the neighbours above it.
// The integrals follow without storing any share: each point hands all that it holds to those
// neighbours, in proportion to the flux, and the maxima end up with their basins' totals. A point
// is ready once all neighbours below have handed over, so no sorting is needed either.

import { BravaisError } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Vector3 } from "../core/vector.ts";
import binary from "./generated/weight.ts";
import { compileKernel } from "./load.ts";

/** A neighbour with which a grid point's Voronoi cell shares a face. */
export interface FluxNeighbour {
  /** In grid steps. */
  readonly step: Vector3;
  /** The face's area over the distance to the neighbour. */
  readonly conductance: number;
}

export interface BasinProblem {
  readonly shape: Vector3;
  /** At most 14, in opposite pairs. */
  readonly neighbours: readonly FluxNeighbour[];
  /** Makes the basins, and must be finite. */
  readonly reference: Float64Array;
  /** Is summed over them. */
  readonly values: Float64Array;
  /** Points whose reference is at most this belong to no basin. */
  readonly vacuum: number;
}

/** Receives a maximum's flat index with its basin's sum of values and its size in points. */
export type BasinVisitor = (maximum: number, total: number, points: number) => void;

type Global = "STEPS" | "CONDUCTANCES" | "OFFSETS" | "reference" | "values" | "leftBehind";

type Exports = Record<Global, { readonly value: number }> & {
  readonly memory: WebAssembly.Memory;
  readonly prepare: (
    nx: number,
    ny: number,
    nz: number,
    neighbours: number,
    separate: boolean,
  ) => number;
  readonly comparePlane: (k: number, vacuum: number) => void;
  readonly drainPlane: (k: number) => number;
};

let compiled: WebAssembly.Module | undefined;

/** Visits every basin, in 14 bytes a point (22 with a separate reference) whatever their number. */
export function integrateBasins(
  problem: BasinProblem,
  visitBasin: BasinVisitor,
  task: TaskOptions,
): void {
  const { shape, neighbours, reference, values, vacuum } = problem;
  const [nx, ny, nz] = shape;
  // An instance of its own, since only then is its memory given back.
  const instance = new WebAssembly.Instance((compiled ??= compileKernel(binary)), {
    drain: { visitBasin },
  });
  const kernel = instance.exports as unknown as Exports;
  const outOfMemory = () =>
    new BravaisError(
      "too-large",
      `Bader analysis of a ${shape.join("×")} grid does not fit the 4 GB that WebAssembly can use`,
    );
  if (!kernel.prepare(nx, ny, nz, neighbours.length, values !== reference)) throw outOfMemory();

  const { buffer } = kernel.memory;
  const doubles = (name: Global) => new Float64Array(buffer, kernel[name].value >>> 0);
  const integers = (name: Global) =>
    new Int32Array(buffer, kernel[name].value, 3 * neighbours.length);
  const forwards = (step: Vector3) =>
    step.map((n, axis) => ((n % shape[axis]) + shape[axis]) % shape[axis]);
  integers("STEPS").set(neighbours.flatMap(({ step }) => forwards(step)));
  integers("OFFSETS").set(neighbours.map(({ step: [i, j, k] }) => i + nx * (j + ny * k)));
  doubles("CONDUCTANCES").set(neighbours.map(({ conductance }) => conductance));
  doubles("reference").set(reference);
  if (values !== reference) doubles("values").set(values);

  // Draining takes about four times as long as comparing.
  for (let k = 0; k < nz; k++) {
    kernel.comparePlane(k, vacuum);
    checkpoint(task, k + 1, 5 * nz);
  }
  let swept = 0;
  do {
    for (let k = 0; k < nz; k++) {
      if (!kernel.drainPlane(k)) throw outOfMemory();
      checkpoint(task, nz + 4 * Math.min(++swept, nz), 5 * nz);
    }
  } while (kernel.leftBehind.value);
}
