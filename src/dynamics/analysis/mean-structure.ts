import { diagonal, multiply, transpose } from "../../core/matrix.ts";
import { Lattice } from "../../structure/lattice.ts";
import type { Structure } from "../../structure/structure.ts";
import { addMatrix, scaleMatrix } from "../strains.ts";
import {
  analyseFrames,
  type Accumulator,
  type FrameResult,
  type FrameSource,
  type TrajectoryFrame,
} from "./frames.ts";
import { Unwrapper, type UnwrapOptions } from "./unwrap.ts";

export interface MeanStructureOptions extends UnwrapOptions {
  /** Whether to hold the centre of mass where it is in the first frame; false by default. */
  readonly removeDrift?: boolean | undefined;
}

export interface MeanStructure {
  /** The mean fractional coordinates, not wrapped, in the cell of the mean lattice vectors. */
  readonly structure: Structure;
  /** For each atom, √⟨u²⟩ about its mean position, in Å. */
  readonly rmsDisplacements: Float64Array;
  readonly frameCount: number;
  readonly warnings: readonly string[];
}

/** In Å. Crystals melt at about half of this. */
const WANDERING = 1;

/** By this share the mean cell may be smaller than the cells are on average. */
const SHRINKAGE = 0.005;

/**
 * The time average of a structure, following each atom across the cell's faces. It holds no frames.
 * @example writePoscar(meanStructure(trajectory, { from: 1000 }).structure)
 */
export function meanStructure<Source extends FrameSource>(
  frames: Source,
  options: MeanStructureOptions = {},
): FrameResult<Source, MeanStructure> {
  const known = ["removeDrift", "unwrap"];
  return analyseFrames(frames, options, known, (first) => accumulator(first, options));
}

function accumulator(
  start: TrajectoryFrame,
  options: MeanStructureOptions,
): Accumulator<MeanStructure> {
  const first = start.structure;
  const path = new Unwrapper(start, options);
  // Of the fractional displacements from the first frame: their sums, and those of their products.
  const sums = new Float64Array(3 * first.atomCount);
  const products = new Float64Array(9 * first.atomCount);
  let [cellSum, volumeSum, frameCount] = [diagonal([0, 0, 0]), 0, 0];
  return {
    follow: path.follow,
    add({ structure: { lattice } }) {
      let moves = path.fractional.map((value, i) => value - first.fractional[i]);
      const drift = options.removeDrift && path.centreOf(moves);
      if (drift) moves = moves.map((value, i) => value - drift[i % 3]);
      for (let i = 0; i < moves.length; i++) {
        sums[i] += moves[i];
        for (let k = 0; k < 3; k++) products[3 * i + k] += moves[i] * moves[i - (i % 3) + k];
      }
      cellSum = addMatrix(cellSum, lattice.matrix, 1);
      volumeSum += lattice.volume;
      frameCount++;
    },
    finish() {
      const lattice = new Lattice(scaleMatrix(cellSum, 1 / frameCount));
      const metric = multiply(lattice.matrix, transpose(lattice.matrix)).flat();
      const means = sums.map((total) => total / frameCount);
      const rmsDisplacements = new Float64Array(first.atomCount).map((_, atom) => {
        const covariance = (n: number) =>
          products[9 * atom + n] / frameCount -
          means[3 * atom + Math.floor(n / 3)] * means[3 * atom + (n % 3)];
        const variance = metric.reduce((total, g, n) => total + g * covariance(n), 0);
        return Math.sqrt(Math.max(0, variance));
      });
      const fractional = means.map((move, i) => first.fractional[i] + move);
      const { warnings } = path;
      const wanderers = rmsDisplacements.filter((rms) => rms > WANDERING).length;
      if (wanderers > 0) {
        warnings.push(
          `${wanderers} of the ${first.atomCount} atoms stray more than ${WANDERING} Å from their mean positions, which therefore mean little: they diffuse, or the whole drifts or turns`,
        );
      }
      if (lattice.volume < ((1 - SHRINKAGE) * volumeSum) / frameCount)
        warnings.push("the cell turns or changes its shape, so the mean cell is too small");
      const structure = first.with({ lattice, fractional, velocities: undefined });
      return { structure, rmsDisplacements, frameCount, warnings };
    },
  };
}
