// From the grids to the bifurcation tree, whose leaves hold the weight method's basins.

import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { vectorAt } from "../../core/vector.ts";
import { surroundingSteps } from "../../structure/reduce.ts";
import { findBasins, type BasinTable } from "../basins.ts";
import { VACUUM, gridPointAt } from "../landscape.ts";
import { mergeBasins, relabel, sumByGroup } from "../merge.ts";
import { measureFeatures, type ElfJoin, type FeatureLevels } from "./depths.ts";
import { findEnclosures } from "./enclosure.ts";
import { translationTest } from "./geometry.ts";
import type { ElfInputs } from "./inputs.ts";
import { sweepDown } from "./sweep.ts";
import { bifurcationTree, domainsIn, isLeaf, type Domain } from "./tree.ts";
import { findWatershed } from "./watershed.ts";

export interface Topology {
  readonly root: Domain;
  /** One for each feature, the highest peak first; the lists below are in this order. */
  readonly leaves: readonly Domain[];
  readonly levels: readonly FeatureLevels[];
  readonly electrons: Float64Array;
  readonly volumes: Float64Array;
  readonly joins: readonly ElfJoin[];
  /** The feature of each point, and of each basin before merging. */
  readonly labels: Int32Array;
  readonly featureOfBasin: Int32Array;
}

/** The steps in which progress is reported: four here, the radii, and a partition. */
export const STAGES = 6;

export function findTopology(inputs: ElfInputs, task: TaskOptions): Topology {
  const { density, landscape, thresholds } = inputs;
  const { structure, shape } = density;
  const found = findBasins(landscape, [density.values], { signal: task.signal });
  checkpoint(task, 1, STAGES);
  const basins = mergeBasins(landscape, found, { persistence: thresholds.persistence });
  checkpoint(task, 2, STAGES);

  // In a vacuum the ELF is noise, which must connect nothing.
  const values = landscape.reference.map((value, point) =>
    basins.labels[point] === VACUUM ? 0 : value,
  );
  const sweep = sweepDown(findWatershed(values, shape, surroundingSteps()));
  checkpoint(task, 3, STAGES);
  const nuclei = structure.species.map((_, atom) =>
    gridPointAt(vectorAt(structure.fractional, atom), shape),
  );
  const hillOfBasin = truePeaks(basins, inputs).map((point) => sweep.hills[point]);
  const enclosures = findEnclosures(sweep, nuclei);
  const root = bifurcationTree(sweep, new Set(hillOfBasin), enclosures, thresholds);
  checkpoint(task, 4, STAGES);

  const leaves = domainsIn(root)
    .filter(isLeaf)
    .sort((a, b) => b.peak - a.peak || a.hills[0] - b.hills[0]);
  const featureOfHill = new Int32Array(sweep.peaks.length);
  leaves.forEach(({ hills }, feature) => {
    for (const hill of hills) featureOfHill[hill] = feature;
  });
  const features = hillOfBasin.map((hill) => featureOfHill[hill]);
  const hills = leaves.map((leaf) => leaf.hills);
  return {
    root,
    leaves,
    ...measureFeatures(sweep, hills, translationTest(structure)),
    electrons: sumByGroup(basins.integrals[0], features, leaves.length),
    volumes: sumByGroup(basins.volumes, features, leaves.length),
    labels: relabel(basins.labels, features),
    featureOfBasin: basins.mergedInto.map((basin) => features[basin]),
  };
}

/**
 * For each basin, the grid point of the peak that it counts for. Resampling adds ripples but no
 * knowledge, so peaks within one basin of the coarse ELF count for the highest of them.
 */
function truePeaks({ maxima, fractional }: BasinTable, inputs: ElfInputs): Int32Array {
  const { coarse, thresholds } = inputs;
  if (coarse === undefined) return maxima;
  const found = findBasins(coarse, [coarse.reference]);
  const { labels } = mergeBasins(coarse, found, { persistence: thresholds.persistence });
  const highest = new Map<number, number>();
  return maxima.map((point, basin) => {
    const label = labels[gridPointAt(vectorAt(fractional, basin), coarse.shape)];
    highest.set(label, highest.get(label) ?? point);
    return highest.get(label) ?? point;
  });
}
