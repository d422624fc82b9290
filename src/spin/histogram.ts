import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { norm, vectorAt } from "../core/vector.ts";
import { sum } from "../numeric/sum.ts";
import type { SpinConfiguration } from "./configuration.ts";
import { checkIndices, checkMoments } from "./sampling.ts";

export interface MomentHistogramOptions {
  /** From 0; all by default. */
  readonly atoms?: readonly number[] | undefined;
  /** Of each set, from 0; all by default. */
  readonly configurations?: readonly number[] | undefined;
  /** In μB; 0 by default. */
  readonly lower?: number | undefined;
  /** In μB; by default 1 more than the largest moment. */
  readonly upper?: number | undefined;
  /** In μB; by default 2·IQR/∛n of all the values (Freedman and Diaconis). */
  readonly binWidth?: number | undefined;
}

/** The sizes of moments, in μB. The statistics are of all of them, also those outside the bins. */
export interface MomentDistribution {
  readonly count: number;
  readonly mean: number;
  /** With the divisor n − 1, in μB²; NaN for one value. */
  readonly variance: number;
  readonly deviation: number;
  readonly min: number;
  readonly max: number;
  /** The edge that is nearest to the most values. */
  readonly mode: number;
  /** In each bin, which holds its lower edge but not its upper. */
  readonly counts: readonly number[];
}

export interface MomentHistogram {
  /** In μB; one more than there are bins. */
  readonly edges: Float64Array;
  readonly binWidth: number;
  readonly sets: readonly MomentDistribution[];
  readonly pooled: MomentDistribution;
  readonly warnings: readonly string[];
}

type MomentSet = readonly Pick<SpinConfiguration, "moments">[];

const MAX_BINS = 1e6;

/** In μB. An EMBSET has seven decimals, so a smaller spread is rounding. */
const LEAST_SPREAD = 1e-6;

/**
 * The distribution of |m| in each set of configurations, and in all together, on the same bins.
 * @example momentHistogram([parseEmbset(bytes)], { atoms: [0, 1] }).pooled.mean
 */
export function momentHistogram(
  sets: readonly MomentSet[],
  options: MomentHistogramOptions = {},
): MomentHistogram {
  checkArgument(
    sets.length > 0 && sets.every((set) => Array.isArray(set)),
    "expected a list of sets of configurations, such as [parseEmbset(bytes)]",
  );
  const sizes = sets.map((set) => sizesOf(set, options));
  const all = Float64Array.from(sizes.flatMap((own) => Array.from(own))).sort();
  const { lower = 0, upper = all[all.length - 1] + 1 } = options;
  const { binWidth = Math.max(automaticWidth(all), (2 * (upper - lower)) / MAX_BINS) } = options;
  checkArgument(lower < upper, `the bounds must rise, not go from ${lower} to ${upper}`);
  checkArgument(binWidth > 0 && binWidth < Infinity, `a bin cannot be ${binWidth} wide`);
  const bins = Math.max(1, Math.ceil((upper - lower) / binWidth - 1e-9));
  checkArgument(bins <= MAX_BINS, `${bins} bins are too many; widen them, or narrow the bounds`);
  const edges = Float64Array.from({ length: bins + 1 }, (_, n) => lower + n * binWidth);

  const distribution = (sorted: Float64Array): MomentDistribution => {
    const counts = new Array<number>(bins).fill(0);
    const nearest = new Array<number>(bins + 1).fill(0);
    for (const size of sorted) {
      const place = (size - lower) / binWidth;
      // A value on an edge belongs above it, whichever way the division rounds.
      const bin = Math.floor(place + 1e-9);
      if (bin >= 0 && bin < bins) counts[bin]++;
      nearest[Math.max(0, Math.min(bins, Math.round(place)))]++;
    }
    const mode = edges[nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)))];
    return { ...statisticsOf(sorted), mode, counts };
  };
  const pooled = distribution(all);
  const outside = pooled.counts.reduce((rest, count) => rest - count, all.length);
  const warnings =
    outside > 0 ? [`the bins leave out ${outside} of the ${all.length} moments`] : [];
  return { edges, binWidth, sets: sizes.map(distribution), pooled, warnings };
}

function sizesOf(set: MomentSet, options: MomentHistogramOptions): Float64Array {
  const { configurations = indices(set.length) } = options;
  checkIndices(configurations, set.length, "configuration");
  const sizes = [...new Set(configurations)].flatMap((n) => {
    const { moments } = set[n];
    checkMoments(moments);
    const { atoms = indices(moments.length / 3) } = options;
    checkIndices(atoms, moments.length / 3, "atom");
    return [...new Set(atoms)].map((atom) => norm(vectorAt(moments, atom)));
  });
  checkArgument(sizes.length > 0, "there is no moment to count");
  return Float64Array.from(sizes).sort();
}

function statisticsOf(sorted: Float64Array) {
  const count = sorted.length;
  const mean = sum(sorted) / count;
  const variance = sum(sorted.map((size) => (size - mean) ** 2)) / (count - 1);
  const [min, max] = [sorted[0], sorted[count - 1]];
  return { count, mean, variance, deviation: Math.sqrt(variance), min, max };
}

/** Freedman and Diaconis's rule, or if the quartiles coincide, Scott's. */
function automaticWidth(sorted: Float64Array): number {
  const quantile = (share: number) => {
    const place = (sorted.length - 1) * share;
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (place % 1) * (above - below);
  };
  const [range, { deviation }] = [quantile(0.75) - quantile(0.25), statisticsOf(sorted)];
  if (range > LEAST_SPREAD) return (2 * range) / Math.cbrt(sorted.length);
  return deviation > LEAST_SPREAD ? (3.49 * deviation) / Math.cbrt(sorted.length) : 0.1;
}
