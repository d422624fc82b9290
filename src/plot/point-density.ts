import { checkArgument, checkChoice } from "../core/errors.ts";
import { SEQUENTIAL, scaleColor } from "./colors.ts";
import type { ColorKey } from "./model.ts";

/** Matplotlib's scales of even lightness, short of the yellow that white paper drowns. */
const COLOR_MAPS = {
  viridis: SEQUENTIAL,
  plasma: ["#0d0887", "#6300a7", "#a51f99", "#d5536f", "#f58b47", "#fcce25"],
  inferno: ["#000004", "#390963", "#84206b", "#ca404a", "#f68013", "#f6d746"],
  magma: ["#000004", "#331067", "#7c2382", "#c73d73", "#f9795d", "#fecf92"],
  cividis: ["#00224e", "#2f426d", "#5e626e", "#868379", "#b4a76f", "#e5cf52"],
};

type ColorMapName = keyof typeof COLOR_MAPS;

/** How points are coloured by how crowded they are. */
export interface PointDensityOptions {
  /** Along each axis; 64 by default. */
  readonly bins?: number | undefined;
  /** `viridis` by default. The ending `_r` reverses one. */
  readonly colorMap?: ColorMapName | `${ColorMapName}_r` | undefined;
}

const MAX_BINS = 1000;

/** Counts points in square bins over a range, which must hold them all. */
export function pointDensity(
  points: readonly (readonly number[])[],
  [from, to]: readonly [number, number],
  { bins = 64, colorMap = "viridis" }: PointDensityOptions,
) {
  checkArgument(
    Number.isInteger(bins) && bins >= 1 && bins <= MAX_BINS,
    `the density needs 1 to ${MAX_BINS} bins, not ${bins}`,
  );
  const name = colorMap.replace(/_r$/, "") as ColorMapName;
  checkChoice("the colour map", name, Object.keys(COLOR_MAPS));
  const colors = name === colorMap ? COLOR_MAPS[name] : COLOR_MAPS[name].toReversed();
  const along = (at: number) => Math.min(bins - 1, Math.floor((bins * (at - from)) / (to - from)));
  const binOf = ([x, y]: readonly number[]) => bins * along(x) + along(y);
  const counts = new Int32Array(bins * bins);
  for (const point of points) counts[binOf(point)]++;
  const most = counts.reduce((a, b) => Math.max(a, b), 1);
  const countAt = (point: readonly number[]) => counts[binOf(point)];
  const colorKey: ColorKey = { kind: "scale", label: "Points in a bin", range: [0, most], colors };
  return {
    colorKey,
    /** Some of the points, with those of crowded bins on top. */
    dotsOf(chosen: readonly (readonly number[])[]) {
      const sorted = chosen.toSorted((a, b) => countAt(a) - countAt(b));
      return {
        x: sorted.map(([x]) => x),
        y: sorted.map(([, y]) => y),
        color: sorted.map((point) => scaleColor(colors, countAt(point) / most)),
      };
    },
  };
}
