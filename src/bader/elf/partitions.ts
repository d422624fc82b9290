// The three ways to divide the cell among atoms and electride sites.

import { inverse, transform } from "../../core/matrix.ts";
import { dot, subtract, vectorFrom } from "../../core/vector.ts";
import { linearCombination } from "../../numeric/sum.ts";
import { reduceBasis } from "../../structure/reduce.ts";
import { basinWeights } from "../basins.ts";
import { VACUUM, gridCoordinates } from "../landscape.ts";
import type { Workings } from "./analysis.ts";
import { divideByPlanes } from "./planes.ts";
import { SHARED, type SiteRadii } from "./radii.ts";
import type { Claim } from "./sharing.ts";

export interface Partition {
  /** For each site; in Å³ for the volumes. */
  readonly electrons: Float64Array;
  readonly volumes: Float64Array;
  readonly labels: Int32Array;
  /** Some sites' share of each point, from 0 to 1. */
  readonly weightsOf: (sites: ReadonlySet<number>) => Float64Array;
}

/** Each point's share in the features, times a factor for each. */
function featureWeights(workings: Workings, factorOf: (feature: number) => number): Float64Array {
  return basinWeights(workings.landscape, (basin) => factorOf(workings.featureOfBasin[basin]));
}

/** @param claims - On each feature. */
export function partitionByFlux(
  workings: Workings,
  claims: readonly (readonly Claim[])[],
  siteCount: number,
): Partition {
  const [electrons, volumes] = [new Float64Array(siteCount), new Float64Array(siteCount)];
  workings.analysis.features.forEach((feature, index) => {
    for (const { site, share } of claims[index]) {
      electrons[site] += share * feature.electrons;
      volumes[site] += share * feature.volume;
    }
  });
  const shareOf = (chosen: ReadonlySet<number>) => (feature: number) =>
    claims[feature].reduce((total, claim) => total + (chosen.has(claim.site) ? claim.share : 0), 0);
  return {
    electrons,
    volumes,
    labels: claimantLabels(workings, claims),
    weightsOf: (chosen) => featureWeights(workings, shareOf(chosen)),
  };
}

/** A shared feature is divided by amount, not by place. Its points are labelled by the nearest claimant. */
function claimantLabels({ analysis, density }: Workings, claims: readonly (readonly Claim[])[]) {
  const { shape, structure } = density;
  const { basis } = reduceBasis(structure.lattice.matrix);
  const toReduced = inverse(basis);
  return analysis.featureLabels.map((feature, point) => {
    if (feature === VACUUM) return VACUUM;
    const claimants = claims[feature];
    if (claimants.length === 1) return claimants[0].site;
    const steps = gridCoordinates(point, shape);
    const { fractional } = analysis.features[feature];
    const apart = vectorFrom((axis) => steps[axis] / shape[axis] - fractional[axis]);
    const cells = transform(structure.lattice.toCartesian(apart), toReduced);
    const place = transform(
      vectorFrom((axis) => cells[axis] - Math.round(cells[axis])),
      basis,
    );
    let [least, nearest] = [Infinity, VACUUM];
    for (const { site, vector } of claimants) {
      const way = subtract(vector, place);
      if (dot(way, way) < least) [least, nearest] = [dot(way, way), site];
    }
    return nearest;
  });
}

/**
 * Planes divide all but the features that are kept whole.
 * @param kept - The features of the sites that follow those with planes.
 */
export function partitionByPlanes(
  workings: Workings,
  radii: SiteRadii,
  kept: readonly number[],
): Partition {
  const { analysis, density } = workings;
  const { shape, values, structure } = density;
  const { atomCount: planeSites } = radii.sites;
  const keepers = analysis.features.map(() => SHARED);
  kept.forEach((feature, n) => (keepers[feature] = planeSites + n));
  const freeShares = () =>
    kept.length > 0
      ? featureWeights(workings, (feature) => Number(keepers[feature] === SHARED))
      : new Float64Array(values.length).map((_, point) =>
          Number(analysis.featureLabels[point] >= 0),
        );

  const voxel = structure.lattice.volume / values.length;
  const electrons = new Float64Array(planeSites + kept.length);
  const volumes = new Float64Array(electrons.length);
  const labels = analysis.featureLabels.map((feature) =>
    feature === VACUUM ? VACUUM : keepers[feature],
  );
  const free = freeShares();
  divideByPlanes(radii, shape, (start, end, sites) => {
    let [total, points] = [0, 0];
    for (let point = start; point < end; point++) {
      total += free[point] * values[point];
      points += free[point];
      if (labels[point] === SHARED) labels[point] = sites[0];
    }
    for (const site of sites) {
      electrons[site] += (total * voxel) / sites.length;
      volumes[site] += (points * voxel) / sites.length;
    }
  });
  for (const feature of kept) {
    electrons[keepers[feature]] = analysis.features[feature].electrons;
    volumes[keepers[feature]] = analysis.features[feature].volume;
  }

  const weightsOf = (chosen: ReadonlySet<number>) => {
    const weights = freeShares();
    divideByPlanes(radii, shape, (start, end, sites) => {
      const share = sites.filter((site) => chosen.has(site)).length / sites.length;
      for (let point = start; point < end; point++) weights[point] *= share;
    });
    if (!kept.some((feature) => chosen.has(keepers[feature]))) return weights;
    const own = featureWeights(workings, (feature) => Number(chosen.has(keepers[feature])));
    return linearCombination(1, weights, 1, own);
  };
  return { electrons, volumes, labels, weightsOf };
}
