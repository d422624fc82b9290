import type { TaskOptions } from "../core/progress.ts";
import { ascend } from "../kernels/ascent.ts";
import { weightBasins, type WeightBasins } from "../kernels/weight.ts";
import { fluxProblem, VACUUM, voxelMatrix, withVacuum, type Landscape } from "./landscape.ts";
import type { BaderMethod } from "./result.ts";

/** What every method gives. */
export type Division = Omit<WeightBasins, "share">;

/** Divides a landscape into basins, and sums fields over them. */
export function divide(
  landscape: Landscape,
  method: BaderMethod,
  fields: readonly Float64Array[],
  task: TaskOptions,
): Division {
  if (method === "weight") return weightBasins(fluxProblem(landscape), fields, task);
  const { shape } = landscape;
  const nearGrid = method === "neargrid";
  const voxel = voxelMatrix(landscape);
  const { maxima, labels, label } = ascend(
    { shape, voxel, nearGrid, ...withVacuum(landscape) },
    task,
  );
  const tallies = fields.map((field) => tally(field, labels, maxima.length));
  return {
    maxima,
    sizes: tallies[0].sizes,
    sums: tallies.map(({ sums }) => sums),
    label,
  };
}

/** Run by run, which is quicker and rounds less than point by point. */
function tally(field: Float64Array, labels: Int32Array, count: number) {
  const [sums, sizes] = [new Float64Array(count), new Float64Array(count)];
  for (let start = 0, end = 0; start < labels.length; start = end) {
    const label = labels[start];
    const limit = Math.min(start + 256, labels.length);
    let total = 0;
    for (; end < limit && labels[end] === label; end++) total += field[end];
    if (label === VACUUM) continue;
    sums[label] += total;
    sizes[label] += end - start;
  }
  return { sums, sizes };
}
