import { checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { checkGrid, checkSameGrid, type VolumetricGrid } from "../grid/volumetric-grid.ts";
import { basinWeights } from "./basins.ts";
import { landscapeOf } from "./inputs.ts";
import type { BaderPartition } from "./result.ts";

/** Some of a partition's atoms, or some of its basins, counted from 0. */
export type BaderSelection =
  | { readonly atoms: readonly number[]; readonly basins?: undefined }
  | { readonly basins: readonly number[]; readonly atoms?: undefined };

export interface BaderShareOptions extends TaskOptions {
  /** The grid to take the share of, with all its spin components; the partition's density by default. */
  readonly field?: VolumetricGrid | undefined;
}

/**
 * The part of the density that belongs to some atoms or basins, as a grid that is zero elsewhere. It
 * integrates to their electrons: under the weight method, points on the boundary count in part.
 * @example writeChgcar(baderShare(baderPartition(rho), { atoms: [0] }))
 */
export function baderShare(
  partition: BaderPartition,
  selection: BaderSelection,
  options: BaderShareOptions = {},
): VolumetricGrid {
  const { labels, members } = selectedLabels(partition, selection);
  const { field = partition.density } = options;
  checkGrid(field);
  checkSameGrid(partition.density, field);
  const chosen = new Set(members);
  const factorAt = (point: number) => Number(chosen.has(labels[point]));
  const landscape = landscapeOf(partition.reference, partition.vacuumDensity);
  const weights =
    partition.method === "weight"
      ? basinWeights(landscape, (_, maximum) => factorAt(maximum), options)
      : new Float64Array(labels.length).map((_, point) => factorAt(point));
  const shares = Object.entries(field.storedComponents).map(
    ([name, values]) =>
      [name, weights.map((weight, point) => weight && weight * values[point])] as const,
  );
  return field.with({ values: Object.fromEntries(shares) });
}

/** Checks a selection, and gives the labels that it speaks of. */
export function selectedLabels(partition: BaderPartition, { atoms, basins }: BaderSelection) {
  checkArgument("atomLabels" in partition, "expected a partition, as baderPartition gives it");
  const members = atoms ?? basins;
  checkArgument(
    typeof members === "object" && !(atoms && basins),
    "select a list of atoms or one of basins, such as { atoms: [0] }",
  );
  const [what, count] = atoms ? ["atom", partition.atoms.length] : ["basin", partition.basinCount];
  for (const index of members) {
    checkArgument(
      Number.isInteger(index) && index >= 0 && index < count,
      `there is no ${what} with the index ${index}; they run from 0 to ${count - 1}`,
    );
  }
  return { labels: atoms ? partition.atomLabels : partition.basinLabels, members };
}
