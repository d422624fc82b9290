import { scaleLinear } from "d3-scale";
import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { indices } from "../core/strided.ts";

export interface LevelOptions {
  /** About how many bands of colour, or the rising values at their edges. */
  readonly levels?: number | readonly number[] | undefined;
  /** The values that the bands span; those beyond get the end colours. By default all, centred on 0 if signed. */
  readonly range?: readonly [number, number] | undefined;
  /** `log` spaces the bands by factors, over five decades at most unless `range` is given. */
  readonly scale?: "linear" | "log" | undefined;
}

const MAX_BANDS = 256;
const LOG_DEPTH = 1e-5;

/** The least and the greatest value that is not NaN. */
export function extremesOf(values: Float64Array): [number, number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) throw new BravaisError("missing-data", "the slice holds only NaN");
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

/** The edges of the bands, rising: round numbers, unless they are given. */
export function bandEdges(
  values: Float64Array,
  signed: boolean,
  options: LevelOptions,
): readonly number[] {
  const { levels = 14, range, scale = "linear" } = options;
  const [least, most] = extremesOf(values);
  checkChoice("the scale", scale, ["linear", "log"]);
  if (typeof levels === "object") {
    checkArgument(
      levels.length > 1 && levels.length <= MAX_BANDS + 1 && rises(levels),
      `a list of levels is 2 to ${MAX_BANDS + 1} rising numbers`,
    );
    checkArgument(
      !range && !options.scale,
      "a list of levels leaves no room for a range or a scale",
    );
    return levels;
  }
  checkArgument(
    Number.isInteger(levels) && levels > 0 && levels <= MAX_BANDS,
    `the count of levels is 1 to ${MAX_BANDS}, not ${levels}`,
  );
  checkArgument(
    !range || ((range.length as number) === 2 && rises(range)),
    "a range is two rising numbers",
  );
  if (scale === "log") {
    const [low, high] = range ?? [Math.max(lowPercentile(values), LOG_DEPTH * most), most];
    checkArgument(
      low > 0 && (!signed || !!range),
      "a log scale needs positive values, or a positive range",
    );
    return logEdges(low, high, levels, range !== undefined);
  }
  const reach = Math.max(most, -least);
  const [low, high] = range ?? (signed ? [-reach, reach] : [least, most]);
  // Rounding noise on a constant is not drawn as if it were a pattern.
  if (!range && high - low <= 1e-9 * reach)
    return [low - (reach || 1) / 100, high + (reach || 1) / 100];
  const axis = scaleLinear().domain([low, high]);
  const ticks = (range ? axis : axis.nice(levels)).ticks(levels);
  const [first, last] = axis.domain();
  const edges = [first, ...ticks.filter((tick) => tick > first && tick < last), last];
  if (range || signed || edges.length < 4) return edges;
  // A trace of overshoot, as below the zero of a vacuum, earns no band of its own.
  const slack = 0.98 * (edges[1] - edges[0]);
  return edges.filter((edge) => edge > least - slack && edge < most + slack);
}

/** Unlike the least value, it ignores the few points at a nucleus where a pseudo-density dips. */
function lowPercentile(values: Float64Array): number {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted[Math.floor(sorted.length / 100)];
}

function rises(values: readonly number[]): boolean {
  return values.every((value, n) => Number.isFinite(value) && (n === 0 || value > values[n - 1]));
}

/** Round numbers that divide a decade into nearly equal factors. */
const DECADES = [
  [1],
  [1, 3],
  [1, 2, 5],
  [1, 1.5, 2, 3, 5, 7],
  [1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8],
];

function logEdges(low: number, high: number, count: number, isExact: boolean): number[] {
  const wanted = count / Math.max(1e-3, Math.log10(high / low));
  const steps =
    DECADES.find(({ length }) => 1.4 * length > wanted) ??
    indices(Math.round(wanted)).map((n) => 10 ** (n / Math.round(wanted)));
  const lowest = Math.floor(Math.log10(low));
  const all = indices(Math.ceil(Math.log10(high)) - lowest + 2).flatMap((n) =>
    steps.map((step) => Number(`${step}e${lowest + n}`)),
  );
  const inner = all.filter((edge) => edge > low && edge < high);
  if (isExact) return [low, ...inner, high];
  return [
    all.findLast((edge) => edge <= low) ?? low,
    ...inner,
    all.find((edge) => edge >= high && edge > low) ?? high,
  ];
}
