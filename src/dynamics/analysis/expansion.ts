import { BravaisError, checkArgument } from "../../core/errors.ts";
import { fitLine } from "../../numeric/line-fit.ts";
import { sum } from "../../numeric/sum.ts";
import { checkNoOthers, checkNotNegative, checkPositive } from "../checks.ts";

/** A number, or a mean with its standard error. */
export type Estimate = number | { readonly mean: number; readonly error: number };

/** One run at constant pressure. What `frameAverages` returns is one. */
export interface ExpansionPoint {
  /** In K. */
  readonly temperature: Estimate | undefined;
  /** In Å³. */
  readonly volume: Estimate;
  /** Of a, b and c, in Å. */
  readonly lengths?: readonly Estimate[] | undefined;
  readonly atomCount?: number | undefined;
}

export interface ThermalExpansionOptions {
  /** The temperature, in K, to whose size the slope is referred; the lowest by default. */
  readonly referenceTemperature?: number | undefined;
}

/** The line size(T) = size · (1 + coefficient · (T − reference temperature)). */
export interface ExpansionFit {
  /** In 1/K. */
  readonly coefficient: number;
  /** From the points' errors or their scatter about the line, whichever gives more. In 1/K. */
  readonly error: number | undefined;
  /** At the reference temperature, in Å³ or Å. */
  readonly size: number;
}

export interface ThermalExpansion {
  readonly volumetric: ExpansionFit;
  /** Of the cube root of the volume. */
  readonly linear: ExpansionFit;
  /** Of a, b and c, if every point has lengths. */
  readonly axes: readonly ExpansionFit[] | undefined;
  /** In K. */
  readonly referenceTemperature: number;
  /** The points, in K and Å³; an unknown error is 0. */
  readonly temperatures: Float64Array;
  readonly volumes: Float64Array;
  readonly volumeErrors: Float64Array;
  readonly warnings: readonly string[];
}

const meanOf = (value: Estimate) => (typeof value === "number" ? value : value.mean);
const errorOf = (value: Estimate) => (typeof value === "number" ? 0 : value.error);

/** The share of the whole change by which a point may miss the line, beyond three times its error. */
const BEND = 0.05;

/**
 * The mean coefficients of thermal expansion over a range of temperatures, from straight lines.
 * @example thermalExpansion(runs.map((frames) => frameAverages(frames, { from: 500 }))).linear
 */
export function thermalExpansion(
  points: readonly ExpansionPoint[],
  options: ThermalExpansionOptions = {},
): ThermalExpansion {
  checkNoOthers(options, ["referenceTemperature"]);
  const temperatures = Float64Array.from(points, ({ temperature }, n) => {
    checkArgument(temperature !== undefined, `point ${n + 1} has no temperature`);
    checkNotNegative(`the temperature of point ${n + 1}`, meanOf(temperature));
    return meanOf(temperature);
  });
  checkArgument(new Set(temperatures).size > 1, "an expansion needs two temperatures or more");
  if (new Set(points.flatMap(({ atomCount }) => atomCount ?? [])).size > 1)
    throw new BravaisError("incompatible", "the runs differ in their numbers of atoms");
  const { referenceTemperature = Math.min(...temperatures) } = options;
  checkNotNegative("referenceTemperature", referenceTemperature);

  const columnsOf = (sizes: readonly Estimate[]) => {
    for (const size of sizes) checkPositive("a volume or a length", meanOf(size));
    for (const size of sizes) checkNotNegative("an error", errorOf(size));
    return [Float64Array.from(sizes, meanOf), Float64Array.from(sizes, errorOf)] as const;
  };
  const heating = temperatures.map((temperature) => temperature - referenceTemperature);
  const [volumes, volumeErrors] = columnsOf(points.map(({ volume }) => volume));
  const edges = volumes.map(Math.cbrt);
  const edgeErrors = edges.map((edge, n) => volumeErrors[n] / (3 * edge ** 2));
  const lengths = points.flatMap((point) => (point.lengths ? [point.lengths] : []));
  const along = (axis: number) => fitOf(heating, ...columnsOf(lengths.map((all) => all[axis])));
  return {
    volumetric: fitOf(heating, volumes, volumeErrors),
    linear: fitOf(heating, edges, edgeErrors),
    axes: lengths.length === points.length ? [0, 1, 2].map(along) : undefined,
    referenceTemperature,
    temperatures,
    volumes,
    volumeErrors,
    warnings: warningsOf(heating, volumes, volumeErrors),
  };
}

function lineThrough(heating: Float64Array, sizes: Float64Array) {
  const line = fitLine(heating, sizes);
  return { ...line, misses: sizes.map((y, n) => y - line.intercept - line.slope * heating[n]) };
}

function fitOf(heating: Float64Array, sizes: Float64Array, errors: Float64Array): ExpansionFit {
  const { slope, intercept, levers, misses } = lineThrough(heating, sizes);
  const carried = Math.hypot(...levers.map((lever, n) => lever * errors[n]));
  const spare = sizes.length - 2;
  const scatter = spare && Math.hypot(...levers) * Math.sqrt(sum(misses.map((x) => x * x)) / spare);
  const error = spare || carried ? Math.max(carried, scatter) / intercept : undefined;
  return { coefficient: slope / intercept, error, size: intercept };
}

function warningsOf(heating: Float64Array, volumes: Float64Array, errors: Float64Array): string[] {
  const change = Math.max(...volumes) - Math.min(...volumes);
  if (change < 1e-9 * volumes[0])
    return ["the volume is the same at every temperature; was the cell free to change?"];
  const { misses } = lineThrough(heating, volumes);
  return misses.some((miss, n) => Math.abs(miss) > BEND * change + 3 * errors[n])
    ? ["the volume is not linear in the temperature, as across a transition; fit a narrower range"]
    : [];
}
