// The bands themselves: plain lines, dots for weights, or coloured lines.

import { checkArgument } from "../core/errors.ts";
import { indices, valueAt, type StridedArray } from "../core/strided.ts";
import { kpointsOfBands, type Bands } from "../electronic/bands.ts";
import type { BandWeights } from "../electronic/project.ts";
import {
  DIVERGING,
  FAINT,
  INK,
  MIX_COLORS,
  SEQUENTIAL,
  mixColors,
  scaleColor,
  seriesColor,
} from "./colors.ts";
import { rangeOf } from "./marks.ts";
import type { ColorKey, LineMark, Mark } from "./model.ts";

export type BandStyle = "fat" | "rgb";

export interface BandData {
  readonly bands: Bands;
  readonly weights: readonly BandWeights[];
  readonly zero: number;
  /** Bands that stay outside it are left out. */
  readonly range: readonly [number, number];
  /** The one spin channel to draw. */
  readonly channel?: number | undefined;
}

/** The states of one spin along its lines; `undefined` where a line breaks. */
type Trail = readonly (
  { readonly spin: number; readonly k: number; readonly band: number } | undefined
)[];

/** The radius in points of the largest dot. Areas are proportional to weights. */
const LARGEST_DOT = 4;

export function bandMarks(
  data: BandData,
  style: BandStyle,
): { marks: Mark[]; colorKey?: ColorKey } {
  const { bands, weights, zero } = data;
  const { distances } = kpointsOfBands(bands);
  const trails = trailsOf(data);
  const lines = trails.map((trail, spin): LineMark => ({
    kind: "line",
    x: trail.map((state) => (state ? distances[state.k] : NaN)),
    y: valuesAlong(trail, bands.energies).map((energy) => energy - zero),
    color: seriesColor(spin),
    dashed: spin === 1,
    label:
      trails.length === 2 && data.channel !== 1 - spin ? ["Spin up", "Spin down"][spin] : undefined,
  }));
  if (weights.length === 0) return { marks: lines };

  // [curve][spin][point]
  const values = weights.map((curve) => trails.map((trail) => valuesAlong(trail, curve.weights)));
  const [least, most] = rangeOf([0, ...values.flat(2)]);
  const largest = Math.max(-least, most);
  if (style === "fat") {
    const thin = lines.map((line) => ({ ...line, color: INK, width: 0.6 }));
    return { marks: [...thin, ...fatDots(lines, weights, values, largest)] };
  }

  checkArgument(
    weights.length <= 3,
    `colours can show three curves at most, and the selection has ${weights.length}`,
  );
  const isSigned = least < -0.01 * largest;
  const colorKey: ColorKey =
    weights.length === 1
      ? {
          kind: "scale",
          label: `Weight of ${weights[0].label}`,
          range: [isSigned ? -largest : 0, largest],
          colors: isSigned ? DIVERGING : SEQUENTIAL,
        }
      : {
          kind: "mix",
          labels: weights.map(({ label }) => label),
          colors: weights.length === 2 ? [MIX_COLORS[0], MIX_COLORS[2]] : MIX_COLORS,
        };
  const colorOf = (parts: number[]) =>
    colorKey.kind === "mix"
      ? mixColors(colorKey.colors, parts.map(Math.abs))
      : scaleColor(
          colorKey.colors,
          (parts[0] - colorKey.range[0]) / (colorKey.range[1] - colorKey.range[0]),
        );
  const marks = lines.flatMap((line, spin) => [
    // Gives the legend a neutral sample of each spin's line.
    ...(line.label ? [{ ...line, x: [], y: [], color: FAINT }] : []),
    {
      ...line,
      label: undefined,
      width: 1.8,
      color: line.x.map((_, i) => colorOf(values.map((curve) => curve[spin][i]))),
    },
  ]);
  return { marks, colorKey };
}

function trailsOf({ bands, zero, range, channel }: BandData): Trail[] {
  const [spins, kpoints, bandCount] = bands.energies.shape;
  const breaks = new Set(kpointsOfBands(bands).breaks);
  return indices(spins).map((spin) =>
    indices(channel === 1 - spin ? 0 : bandCount).flatMap((band) => {
      const energies = indices(kpoints).map((k) => valueAt(bands.energies, spin, k, band) - zero);
      if (
        !energies.some((energy) => energy >= range[0]) ||
        !energies.some((energy) => energy <= range[1])
      )
        return [];
      return [
        ...indices(kpoints).flatMap((k) => [
          ...(breaks.has(k) ? [undefined] : []),
          { spin, k, band },
        ]),
        undefined,
      ];
    }),
  );
}

function valuesAlong(trail: Trail, array: StridedArray): number[] {
  return trail.map((state) => (state ? valueAt(array, state.spin, state.k, state.band) : NaN));
}

/** Each curve's dots, and the negative weights of a difference apart from its positive ones. */
function fatDots(
  lines: readonly LineMark[],
  weights: readonly BandWeights[],
  values: readonly number[][][],
  largest: number,
): Mark[] {
  const [x, y] = [lines.flatMap((line) => line.x), lines.flatMap((line) => line.y)];
  let spare = weights.length;
  const series = weights.flatMap(({ label }, curve) => {
    const own = values[curve].flat();
    // A curve has the colour of its place in the selection, as in a density of states beside it.
    const color = seriesColor(curve);
    if (!own.some((weight) => weight < -0.01 * largest)) return [{ label, own, color }];
    return [
      { label: `${label} > 0`, own, color },
      { label: `${label} < 0`, own: own.map((weight) => -weight), color: seriesColor(spare++) },
    ];
  });
  // The curves lie in rings, the first outermost, so that none hides another.
  const within = (first: number) =>
    x.map((_, i) =>
      series.slice(first).reduce((sum, { own }) => sum + (own[i] > 0 ? own[i] : 0), 0),
    );
  const fullest = rangeOf([0, ...within(0)])[1];
  return series.map(({ label, own, color }, index) => {
    const shown = indices(own.length).filter((i) => own[i] > 0.002 * fullest);
    const areas = within(index);
    const radius = shown.map((i) => LARGEST_DOT * Math.sqrt(areas[i] / fullest));
    return {
      kind: "dots",
      x: shown.map((i) => x[i]),
      y: shown.map((i) => y[i]),
      radius,
      color,
      label,
    };
  });
}
