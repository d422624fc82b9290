// BadELF's sites, drawn as Bader's atoms are.

import type { BadelfResult } from "../bader/elf/results.ts";
import { checkSelection, type BadelfSelection } from "../bader/elf/shares.ts";
import { withElectrides } from "../bader/elf/geometry.ts";
import type { BaderPartition } from "../bader/result.ts";
import { checkArgument } from "../core/errors.ts";
import { vectorAt } from "../core/vector.ts";
import type { GridSlice } from "../grid/slice.ts";
import { plotBasinSlice, type BasinSliceOptions } from "./basin-slice.ts";
import { plotBasins, type BasinPlotOptions } from "./basins.ts";
import type { Figure } from "./model.ts";

export interface BadelfSelectOption {
  /** The sites to draw; all by default. */
  readonly select?: BadelfSelection | undefined;
}

/**
 * Each site's region as a closed surface. An electride site has the symbol e.
 * @example plotBadelfSites(badelf(rho, elf), { select: { electrides: [0] } })
 */
export function plotBadelfSites(
  result: BadelfResult,
  options: Omit<BasinPlotOptions, "select"> & BadelfSelectOption = {},
): Figure {
  return plotBasins(asPartition(result), { ...options, select: sitesOf(result, options) });
}

/**
 * The sites' regions in colour on a plane, under the contour lines of a slice, evenly spaced.
 * @example plotBadelfSlice(result, sliceGrid(result.elf, "c", 0.5))
 */
export function plotBadelfSlice(
  result: BadelfResult,
  slice: GridSlice,
  options: Omit<BasinSliceOptions, "select"> & BadelfSelectOption = {},
): Figure {
  const { scale = "linear" } = options;
  const partition = asPartition(result);
  return plotBasinSlice(partition, slice, { ...options, scale, select: sitesOf(result, options) });
}

function sitesOf(result: BadelfResult, { select }: BadelfSelectOption) {
  if (select === undefined) return undefined;
  const { atoms = [], electrides = [] } = checkSelection(result, select);
  return { atoms: [...atoms, ...electrides.map((site) => result.atoms.length + site)] };
}

/** With the electride sites as further atoms, and no list of basins. */
function asPartition(result: BadelfResult): BaderPartition {
  checkArgument(
    (result as Partial<BadelfResult> | undefined)?.siteLabels !== undefined,
    "expected the result of badelf, or one spin's of badelfBySpin",
  );
  const { atoms, electrides, density, siteLabels, vacuum, total, warnings } = result;
  const structure = withElectrides(density.structure, electrides);
  const sites = [...atoms, ...electrides].map(({ electrons, volume, charge }, site) => {
    const [symbol, cartesian] = [structure.species[site], vectorAt(structure.cartesian, site)];
    return { symbol, cartesian, electrons, volume, charge, surfaceDistance: undefined };
  });
  return {
    method: "weight",
    atoms: sites,
    basins: [],
    basinCount: 0,
    attractors: [],
    vacuum,
    total,
    warnings,
    density: density.with({ structure }),
    reference: result.elf,
    vacuumDensity: undefined,
    atomLabels: siteLabels,
    basinLabels: siteLabels,
  };
}
