import { BravaisError, checkArgument } from "../../core/errors.ts";
import { sum } from "../../numeric/sum.ts";
import { checkCount, checkNoOthers } from "../checks.ts";
import {
  analyseFrames,
  checkFrameCount,
  type FrameOptions,
  type FrameResult,
  type FrameSource,
} from "./frames.ts";

export interface BlockAverageOptions {
  /** Into how many stretches the samples are cut; 10 by default. */
  readonly blocks?: number | undefined;
}

/** In the unit of the samples. */
export interface BlockAverage {
  readonly mean: number;
  /** One standard error of the mean, from the scatter of the blocks' means. */
  readonly error: number;
  /** Of the samples themselves. */
  readonly standardDeviation: number;
  /** How many samples are worth one that is independent. */
  readonly inefficiency: number;
  readonly warnings: readonly string[];
}

const DEFAULT_BLOCKS = 10;

/** A block should hold at least so many independent samples. */
const LEAST_INDEPENDENT = 3;

/**
 * The mean of a correlated series, with an error that allows for the correlation.
 * @see H. Flyvbjerg and H. G. Petersen, J. Chem. Phys. 91, 461 (1989)
 * @example blockAverage(run.steps.map((step) => step.energy))
 */
export function blockAverage(
  samples: Iterable<number>,
  options: BlockAverageOptions = {},
): BlockAverage {
  checkNoOthers(options, ["blocks"]);
  const { blocks = DEFAULT_BLOCKS } = options;
  checkCount("blocks", blocks, 2);
  const values = Float64Array.from(samples, (x) => (typeof x === "number" ? x : NaN));
  const count = values.length;
  checkArgument(count >= blocks, `${blocks} blocks need as many samples or more, not ${count}`);
  const missing = values.findIndex((value) => !Number.isFinite(value));
  if (missing >= 0)
    throw new BravaisError("missing-data", `sample ${missing + 1} is not a finite number`);

  // Counting from the first sample gives a constant series an error of exactly zero.
  const offsets = values.map((value) => value - values[0]);
  const mean = sum(offsets) / count;
  const variance = sum(offsets.map((value) => (value - mean) ** 2)) / (count - 1);
  const edge = (block: number) => Math.floor((block * count) / blocks);
  let scatter = 0;
  for (let block = 0; block < blocks; block++) {
    const length = edge(block + 1) - edge(block);
    scatter += length * (sum(offsets, edge(block), edge(block + 1)) / length - mean) ** 2;
  }
  const error = Math.sqrt(scatter / (blocks - 1) / count);
  const inefficiency = variance > 0 ? (count * error ** 2) / variance : 1;
  const isShort = variance > 0 && count / blocks < LEAST_INDEPENDENT * inefficiency;
  return {
    mean: values[0] + mean,
    error,
    standardDeviation: Math.sqrt(variance),
    inefficiency,
    warnings: isShort
      ? [
          "the blocks are too short to be independent, or the series drifts: the error may be larger",
        ]
      : [],
  };
}

export interface FrameAveragesOptions extends FrameOptions, BlockAverageOptions {}

export interface FrameAverages {
  /** In Å³. */
  readonly volume: BlockAverage;
  /** Of a, b and c, in Å. */
  readonly lengths: readonly BlockAverage[];
  /** α, β and γ. */
  readonly anglesDegrees: readonly BlockAverage[];
  /** The potential energy of the cell in eV, if every frame has one. */
  readonly energy: BlockAverage | undefined;
  /** In K, if every frame has one. */
  readonly temperature: BlockAverage | undefined;
  readonly atomCount: number;
  readonly frameCount: number;
  readonly warnings: readonly string[];
}

/**
 * Block averages of the cell, the energy and the temperature. It holds nine numbers a frame.
 * @example const { mean, error } = frameAverages(trajectory, { from: 1000 }).volume;
 */
export function frameAverages<Source extends FrameSource>(
  frames: Source,
  options: FrameAveragesOptions = {},
): FrameResult<Source, FrameAverages> {
  const { blocks = DEFAULT_BLOCKS } = options;
  checkCount("blocks", blocks, 2);
  return analyseFrames(frames, options, ["blocks"], ({ structure: { atomCount } }) => {
    const names = ["the volume", "a", "b", "c", "α", "β", "γ", "the energy", "the temperature"];
    const series = names.map((): number[] => []);
    return {
      add({ structure: { lattice }, energy = NaN, temperature = NaN }) {
        const row = [lattice.volume, ...lattice.lengths, ...lattice.anglesDegrees];
        [...row, energy, temperature].forEach((value, n) => series[n].push(value));
      },
      finish() {
        const frameCount = series[0].length;
        checkFrameCount(frameCount, blocks, `an average over ${blocks} blocks`);
        const cell = series.slice(0, 7).map((values) => blockAverage(values, { blocks }));
        const [energy, temperature] = series
          .slice(7)
          .map((list) =>
            list.every(Number.isFinite) ? blockAverage(list, { blocks }) : undefined,
          );
        const all = [...cell, energy, temperature];
        const doubtful = names.filter((_, n) => all[n]?.warnings.length && !isRounding(all[n]));
        const [doubt] = all.flatMap((average) => average?.warnings ?? []);
        return {
          volume: cell[0],
          lengths: cell.slice(1, 4),
          anglesDegrees: cell.slice(4),
          energy,
          temperature,
          atomCount,
          frameCount,
          warnings: doubtful.length > 0 ? [`for ${doubtful.join(", ")}: ${doubt}`] : [],
        };
      },
    };
  });
}

/** As of the angles of a cell that only breathes. */
const isRounding = ({ mean, standardDeviation }: BlockAverage) =>
  standardDeviation < 1e-6 * Math.abs(mean);
