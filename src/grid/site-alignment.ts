// Band edges measured from the potential at empty places in the same cell.

import { checkArgument } from "../core/errors.ts";
import type { Vector3 } from "../core/vector.ts";
import { nearestAtomSearch } from "../structure/nearest-atom.ts";
import {
  checkEdges,
  energiesBelow,
  warningsOf,
  type BandEdges,
  type IonisationEnergies,
} from "./band-edges.ts";
import { boxAverage, type BoxAverage, type BoxOptions } from "./box-average.ts";
import { checkKnown, checkPotential } from "./plateau.ts";
import { SURFACE_REACH } from "./vacuum-faces.ts";
import type { GridShape, VolumetricGrid } from "./volumetric-grid.ts";

export interface SiteOptions extends BoxOptions {
  /** Of the box at a site, in points along a, b and c; 2×2×2 by default. */
  readonly size?: GridShape | undefined;
  /** The most that a flat box may have, in eV²; 10⁻⁴ by default. */
  readonly maxVariance?: number | undefined;
}

/** The potential in the box at a site. */
export interface SiteAverage extends BoxAverage {
  /** From the site to the nearest atom, in Å. */
  readonly clearance: number;
}

export interface InterstitialAlignment {
  /** The mean over the sites, in eV. */
  readonly reference: number;
  /** The valence band maximum minus the reference, in eV. */
  readonly vbm: number;
  /** The conduction band minimum, likewise. */
  readonly cbm: number;
  readonly sites: readonly SiteAverage[];
  readonly warnings: readonly string[];
}

export interface PoreAlignment extends IonisationEnergies {
  /** The potential in the pore, which stands for the vacuum level, in eV. */
  readonly reference: number;
  readonly site: SiteAverage;
  /** False if the potential is not flat there, or the pore too narrow; see `warnings`. */
  readonly plateau: boolean;
  readonly warnings: readonly string[];
}

/**
 * Band edges on a scale that like crystals share: that of their interstitial potential.
 * @param edges - From the run that wrote the potential.
 * @param sites - Fractional. Each is its box's lowest corner, unless `centred` is set.
 * @see W. R. Frensley and H. Kroemer, J. Vac. Sci. Technol. 13, 810 (1976)
 * @example interstitialAlignment(potential, bandExtrema(run.bands), [[0.5, 0.5, 0.5]]).vbm
 */
export function interstitialAlignment(
  potential: VolumetricGrid,
  edges: BandEdges,
  sites: readonly Vector3[],
  options: SiteOptions = {},
): InterstitialAlignment {
  const { averages, doubts } = measureSites(potential, sites, options);
  checkEdges(edges);
  const reference = averages.reduce((total, { mean }) => total + mean, 0) / averages.length;
  return {
    reference,
    vbm: edges.vbm - reference,
    cbm: edges.cbm - reference,
    sites: averages,
    warnings: [...warningsOf(potential, edges), ...doubts],
  };
}

/**
 * The ionisation potential and the electron affinity of a porous crystal, with the potential in
 * the middle of a pore as the vacuum level. Check `plateau`.
 * @param edges - From the run that wrote the potential.
 * @param position - Fractional. It is the box's lowest corner, unless `centred` is set.
 * @see K. T. Butler, C. H. Hendon and A. Walsh, J. Am. Chem. Soc. 136, 2703 (2014)
 */
export function poreAlignment(
  potential: VolumetricGrid,
  edges: BandEdges,
  position: Vector3,
  options: SiteOptions = {},
): PoreAlignment {
  const { averages, doubts } = measureSites(potential, [position], options);
  checkEdges(edges);
  const [site] = averages;
  // A small box is flat at any maximum of the potential, however far that is below the vacuum.
  if (site.clearance < SURFACE_REACH) {
    doubts.push(
      `an atom is ${site.clearance.toFixed(1)} Å from the site, too near for a vacuum level`,
    );
  }
  return {
    ...energiesBelow(site.mean, edges),
    reference: site.mean,
    site,
    plateau: doubts.length === 0,
    warnings: [...warningsOf(potential, edges), ...doubts],
  };
}

function measureSites(potential: VolumetricGrid, sites: readonly Vector3[], options: SiteOptions) {
  const { size = [2, 2, 2], maxVariance = 1e-4 } = options;
  checkPotential(potential, "an alignment");
  checkArgument(sites.length > 0, "an alignment needs at least one site");
  checkArgument(maxVariance >= 0, `the largest variance cannot be ${maxVariance}`);
  const { structure } = potential;
  const nearestAtom = nearestAtomSearch(structure);
  const averages = sites.map((site): SiteAverage => {
    const box = boxAverage(potential, site, size, options);
    checkKnown(box.mean, `average at (${site.join(", ")})`);
    return { ...box, clearance: nearestAtom(structure.lattice.toCartesian(site)).distance };
  });
  const doubts = averages.flatMap(({ variance }, n) =>
    variance > maxVariance
      ? `the potential is not flat at (${sites[n].join(", ")}): its variance is ${variance.toExponential(1)} eV²`
      : [],
  );
  return { averages, doubts };
}
