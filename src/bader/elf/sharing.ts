// The zero-flux partition: whose each feature is.

import { BravaisError } from "../../core/errors.ts";
import { electronegativity } from "./chemistry.ts";
import { SAME_DISTANCE, imageSearch, nearestImages, type SiteImage } from "./geometry.ts";
import type { SiteRadii } from "./radii.ts";
import type { ElfFeature } from "./results.ts";

/**
 * How a covalent or metallic feature is divided among the sites around it: by ELF radius over
 * distance, equally, by 1/distance, by Pauling's electronegativity, or all to the nearest.
 */
export type FeatureSharing = "radius" | "equal" | "distance" | "electronegativity" | "nearest";

export const SHARINGS: readonly FeatureSharing[] = [
  "radius",
  "equal",
  "distance",
  "electronegativity",
  "nearest",
];

/** A site's part in a feature. A site has one for each of its images around the feature. */
export interface Claim extends SiteImage {
  readonly share: number;
}

export interface SharingRules {
  readonly sharing: FeatureSharing;
  readonly coordination: number;
  /** The sites from this one on are electrides. */
  readonly atomCount: number;
}

/** Makes a function that divides a feature which no site owns. */
export function featureDivider(
  { sites, radii }: SiteRadii,
  { sharing, coordination, atomCount }: SharingRules,
): (feature: ElfFeature) => Claim[] {
  const search = imageSearch(sites);
  const searchAtoms = imageSearch(sites.select([...sites.species.keys()].slice(0, atomCount)));
  const weightOf = ({ site, distance }: SiteImage, nearest: number): number => {
    const reach = Math.max(distance, SAME_DISTANCE);
    if (sharing === "radius") return radii[site] / reach;
    if (sharing === "distance") return 1 / reach;
    if (sharing === "nearest") return Number(distance <= nearest + EQUALLY_NEAR);
    if (sharing === "equal") return 1;
    // An electride site is the anion that hydrogen would be in its place.
    const symbol = site < atomCount ? sites.species[site] : "H";
    const value = electronegativity(symbol);
    if (value !== undefined) return value;
    const message = `${symbol} has no Pauling electronegativity; share the features in another way`;
    throw new BravaisError("missing-data", message);
  };

  return ({ type, fractional }) => {
    const position = sites.lattice.toCartesian(fractional);
    const around =
      type === "covalent"
        ? nearestImages(searchAtoms, position, 2, 0)
        : nearestImages(search, position, 1, coordination);
    const weights = around.map((image) => weightOf(image, around[0].distance));
    const total = weights.reduce((a, b) => a + b);
    return around
      .map((image, n) => ({ ...image, share: weights[n] / total }))
      .filter(({ share }) => share > 0);
  };
}

/** In Å. A feature's position is no surer than this, and a tie must not break the symmetry. */
const EQUALLY_NEAR = 0.01;
