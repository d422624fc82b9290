// Basins by steepest ascent, in which each point belongs wholly to one maximum.
// On-grid: G. Henkelman, A. Arnaldsson and H. Jónsson, Comput. Mater. Sci. 36, 354 (2006).
// Near-grid: W. Tang, E. Sanville and G. Henkelman, J. Phys.: Condens. Matter 21, 084204 (2009).

import { inverse, multiply, transform, transpose, type Matrix3 } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { norm, vectorFrom, type Vector3 } from "../core/vector.ts";
import { surfaceSearch, tooLargeForKernel, type Labelling, type SurfaceExports } from "./basins.ts";
import binary from "./generated/ascent.ts";
import { compileKernel } from "./load.ts";

export interface AscentProblem {
  readonly shape: Vector3;
  /** One grid step along each axis, as rows. */
  readonly voxel: Matrix3;
  readonly reference: Float64Array;
  /** Points whose reference is at most this belong to no basin. */
  readonly vacuum: number;
  /** Whether to go on from the on-grid method to the near-grid one. */
  readonly nearGrid: boolean;
}

export interface Ascent {
  /** Flat indices, rising. */
  readonly maxima: Int32Array;
  /** For each point, its place among the maxima, or −1 in the vacuum. A view of the kernel's memory. */
  readonly labels: Int32Array;
  /** Gives each point the label of its basin. Each call voids the labels of the last. */
  readonly label: (labelOfBasin: Int32Array) => Labelling;
}

type Global = "INVERSE_LENGTHS" | "METRIC" | "reference" | "labels" | "pending" | "maximumCount";
type Pass = (k: number, vacuum: number) => void;

type Exports = Record<Global, { readonly value: number }> &
  Record<"steepestPlane" | "followPlane" | "rimPlane" | "refinePlane", Pass> &
  SurfaceExports & {
    readonly prepareRims: (basins: number) => number;
    readonly prepare: (nx: number, ny: number, nz: number) => number;
  };

let compiled: WebAssembly.Module | undefined;

/** Labels every point, in 17 bytes a point. */
export function ascend(problem: AscentProblem, task: TaskOptions): Ascent {
  const { shape, voxel, reference, vacuum, nearGrid } = problem;
  // An instance of its own, since only then is its memory given back.
  const instance = new WebAssembly.Instance((compiled ??= compileKernel(binary)));
  const kernel = instance.exports as unknown as Exports;
  if (!kernel.prepare(...shape)) throw tooLargeForKernel(shape);

  const put = (name: Global, values: ArrayLike<number>) => {
    new Float64Array(kernel.memory.buffer, kernel[name].value >>> 0, values.length).set(values);
  };
  const integers = (name: Global, count: number) =>
    new Int32Array(kernel.memory.buffer, kernel[name].value >>> 0, count);
  const inverseLength = (n: number) => {
    const step = vectorFrom((axis) => (Math.floor(n / 3 ** (2 - axis)) % 3) - 1);
    return step.some(Boolean) ? 1 / norm(transform(step, voxel)) : 0;
  };
  put(
    "INVERSE_LENGTHS",
    new Float64Array(27).map((_, n) => inverseLength(n)),
  );
  put("METRIC", inverse(multiply(voxel, transpose(voxel))).flat());
  put("reference", reference);

  // The costs are in proportion to the passes' usual times.
  const total = (nearGrid ? 20 : 3) * shape[2];
  let done = 0;
  const sweep = (pass: Pass, cost: number) => {
    for (let k = 0; k < shape[2]; k++) {
      pass(k, vacuum);
      checkpoint(task, (done += cost), total);
    }
  };
  sweep(kernel.steepestPlane, 2);
  const maxima = integers("pending", kernel.maximumCount.value).slice();
  sweep(kernel.followPlane, 1);
  if (nearGrid) {
    if (!kernel.prepareRims(maxima.length)) throw tooLargeForKernel(shape);
    sweep(kernel.rimPlane, 1);
    sweep(kernel.refinePlane, 16);
  }
  const labels = integers("labels", reference.length);
  const label = (labelOfBasin: Int32Array) => {
    const grouped = integers("pending", labels.length);
    for (let point = 0; point < labels.length; point++)
      grouped[point] = labels[point] < 0 ? -1 : labelOfBasin[labels[point]];
    return { all: () => grouped, surfaceDistance: surfaceSearch(kernel, problem, grouped) };
  };
  return { maxima, labels, label };
}
