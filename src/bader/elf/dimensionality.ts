import type { GridShape } from "../../grid/volumetric-grid.ts";
import { surroundingSteps } from "../../structure/reduce.ts";
import { sweepDown, type Branch } from "./sweep.ts";
import { findWatershed } from "./watershed.ts";

/** The electride's points with an ELF of at least f have this dimensionality for f up to `elfMax`. */
export interface DimensionalityRange {
  readonly dimensionality: number;
  readonly elfMax: number;
}

/**
 * For each site, the dimensionality of the network of electride points that it is part of, from
 * f = 0 up to its peak. Networks run through all the sites, so a supercell gives the same.
 * @param siteAt - For a grid point, its electride site, or a negative number.
 */
export function dimensionalityRanges(
  elf: Float64Array,
  shape: GridShape,
  siteAt: (point: number) => number,
  siteCount: number,
): DimensionalityRange[][] {
  if (siteCount === 0) return [];
  const summits = new Array<number>(siteCount).fill(-1);
  const values = elf.map((value, point) => {
    const site = siteAt(point);
    if (site >= 0 && (summits[site] < 0 || value > elf[summits[site]])) summits[site] = point;
    return site >= 0 ? value : -1;
  });
  const { branches, hills } = sweepDown(findWatershed(values, shape, surroundingSteps()));
  return summits.map((summit) => {
    const ranges: DimensionalityRange[] = [];
    let branch: Branch | undefined = branches[hills[summit]];
    for (; branch && branch.level >= 0; branch = branch.parent) {
      const range = { dimensionality: branch.periods.length, elfMax: branch.level };
      if (range.dimensionality === ranges.at(0)?.dimensionality) continue;
      // Symmetry closes the loops along several axes at one level.
      if (range.elfMax === ranges.at(0)?.elfMax) ranges.shift();
      ranges.unshift(range);
    }
    return ranges;
  });
}
