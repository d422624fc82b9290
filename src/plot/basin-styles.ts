// What the two figures of Bader basins share.

import type { BaderPartition } from "../bader/result.ts";
import { selectedLabels, type BaderSelection } from "../bader/share.ts";
import { checkArgument } from "../core/errors.ts";
import { vectorAt, type Vector3 } from "../core/vector.ts";
import { seriesColor } from "./colors.ts";

export interface BasinStyleOptions {
  /** The atoms or the basins to draw; all atoms by default. */
  readonly select?: BaderSelection | undefined;
  /** As #rrggbb, one for each that is selected. By default each element has a colour, or each basin. */
  readonly basinColors?: readonly string[] | undefined;
}

export interface DrawnRegion {
  /** Its label on the grid. */
  readonly index: number;
  /** The nucleus, or the basin's maximum. */
  readonly centre: Vector3;
  readonly color: string;
  /** For the legend. */
  readonly label: string;
}

export function drawnRegions(partition: BaderPartition, options: BasinStyleOptions) {
  checkArgument("atomLabels" in partition, "expected a partition, as baderPartition gives it");
  const { select = { atoms: [...partition.atoms.keys()] }, basinColors } = options;
  const { labels, members } = selectedLabels(partition, select);
  checkArgument(
    basinColors === undefined ||
      (basinColors.length === members.length && basinColors.every((c) => /^#[\da-f]{6}$/i.test(c))),
    `basinColors are ${members.length} colours, written as #rrggbb`,
  );
  const { species, cartesian } = partition.density.structure;
  const symbols = [...new Set(species)];
  const regions = members.map((index, n): DrawnRegion => {
    if (select.atoms) {
      const symbol = species[index];
      return {
        index,
        centre: vectorAt(cartesian, index),
        color: basinColors?.[n] ?? seriesColor(symbols.indexOf(symbol)),
        label: basinColors ? `${symbol}${index + 1} basin` : `${symbol} basin`,
      };
    }
    const basin = partition.basins.at(index);
    checkArgument(basin !== undefined, `basin ${index} is too small to be listed, or drawn`);
    const color = basinColors?.[n] ?? seriesColor(n);
    return { index, centre: basin.cartesian, color, label: `Basin ${index + 1}` };
  });
  return { labels, regions };
}
