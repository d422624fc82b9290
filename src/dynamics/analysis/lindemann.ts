import { BravaisError } from "../../core/errors.ts";
import { transformAll } from "../../core/matrix.ts";
import { subtract, vectorAt } from "../../core/vector.ts";
import { minimumImageOf } from "../../structure/images.ts";
import { neighbourList, type NeighbourList } from "../../structure/neighbours.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkPositive } from "../checks.ts";
import {
  analyseFrames,
  checkFrameCount,
  type Accumulator,
  type FrameResult,
  type FrameSource,
  type TrajectoryFrame,
} from "./frames.ts";
import { Unwrapper, type UnwrapOptions } from "./unwrap.ts";

export interface LindemannOptions extends UnwrapOptions {
  /**
   * Use only the pairs that are closer than this in the first frame, in Å. The index then does not
   * fall with the size of the system, and takes a time proportional to it. All pairs by default.
   */
  readonly cutoff?: number | undefined;
}

export interface LindemannIndex {
  readonly index: number;
  /** The index of the frames up to each one, which shows whether it has settled. */
  readonly history: Float64Array;
  /** For each atom, the mean over its pairs; NaN if it has none. */
  readonly byAtom: Float64Array;
  readonly pairCount: number;
  readonly frameCount: number;
  readonly warnings: readonly string[];
}

/** 1.6 GB: all pairs of 10 000 atoms. */
const MAX_PAIRS = 50_000_000;

/**
 * The mean over pairs of √(⟨r²⟩ − ⟨r⟩²) / ⟨r⟩. In a periodic cell each pair is that of the nearest
 * images in the first frame, followed across the faces. It holds two sums a pair, and no frames.
 * @see R. S. Berry and others, Adv. Chem. Phys. 70B, 75 (1988)
 * @example lindemannIndex(trajectory, { cutoff: 3.1 }).index
 */
export function lindemannIndex<Source extends FrameSource>(
  frames: Source,
  options: LindemannOptions = {},
): FrameResult<Source, LindemannIndex> {
  checkPositive("the cutoff", options.cutoff ?? 1);
  const known = ["cutoff", "unwrap"];
  return analyseFrames(frames, options, known, (first) => accumulator(first, options));
}

function accumulator(
  start: TrajectoryFrame,
  options: LindemannOptions,
): Accumulator<LindemannIndex> {
  const first = start.structure;
  const { atomCount } = first;
  const { starts, neighbours, shifts } =
    options.cutoff === undefined
      ? allPairs(first)
      : neighbourList(first, options.cutoff, { half: true });
  const pairCount = neighbours.length;
  if (pairCount === 0)
    throw new BravaisError("missing-data", "there is no pair of atoms to follow");
  const path = new Unwrapper(start, options);
  // Welford's running mean and sum of squared deviations, which do not cancel.
  const [means, deviations] = [new Float64Array(pairCount), new Float64Array(pairCount)];
  const history: number[] = [];
  let frameCount = 0;
  return {
    follow: path.follow,
    add({ structure: { lattice } }) {
      const at = transformAll(path.fractional, lattice.matrix);
      const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = lattice.matrix;
      const share = 1 / ++frameCount;
      let total = 0;
      for (let atom = 0; atom < atomCount; atom++) {
        for (let pair = starts[atom], i = 3 * atom; pair < starts[atom + 1]; pair++) {
          const j = 3 * neighbours[pair];
          const u = shifts[3 * pair];
          const v = shifts[3 * pair + 1];
          const w = shifts[3 * pair + 2];
          const distance = Math.sqrt(
            (at[j] - at[i] + u * ax + v * bx + w * cx) ** 2 +
              (at[j + 1] - at[i + 1] + u * ay + v * by + w * cy) ** 2 +
              (at[j + 2] - at[i + 2] + u * az + v * bz + w * cz) ** 2,
          );
          const change = distance - means[pair];
          means[pair] += share * change;
          deviations[pair] += change * (distance - means[pair]);
          total += Math.sqrt(deviations[pair] * share) / means[pair];
        }
      }
      history.push(total / pairCount);
    },
    finish() {
      checkFrameCount(frameCount, 2, "a Lindemann index");
      const [sums, counts] = [new Float64Array(atomCount), new Float64Array(atomCount)];

      for (let atom = 0; atom < atomCount; atom++) {
        for (let pair = starts[atom]; pair < starts[atom + 1]; pair++) {
          const ratio = Math.sqrt(deviations[pair] / frameCount) / means[pair];

          for (const end of [atom, neighbours[pair]]) {
            sums[end] += ratio;
            counts[end]++;
          }
        }
      }
      const byAtom = sums.map((total, atom) => total / counts[atom]);
      const [index, { warnings }] = [history[frameCount - 1], path];
      return {
        index,
        history: Float64Array.from(history),
        byAtom,
        pairCount,
        frameCount,
        warnings,
      };
    },
  };
}

function allPairs(structure: Structure): Omit<NeighbourList, "distances"> {
  const { atomCount, cartesian, lattice, periodic } = structure;
  const count = (atomCount * (atomCount - 1)) / 2;
  if (count > MAX_PAIRS) {
    const message = `${atomCount} atoms have too many pairs to follow; give a cutoff`;
    throw new BravaisError("too-large", message);
  }
  const starts = new Int32Array(atomCount + 1);
  const [neighbours, shifts] = [new Int32Array(count), new Int32Array(3 * count)];
  const shortest = periodic.includes(true) && minimumImageOf(structure);
  for (let atom = 0, pair = 0; atom < atomCount; starts[++atom] = pair) {
    for (let other = atom + 1; other < atomCount; other++, pair++) {
      neighbours[pair] = other;
      if (!shortest) continue;
      const separation = subtract(vectorAt(cartesian, other), vectorAt(cartesian, atom));
      const shift = lattice.toFractional(subtract(shortest(separation), separation));
      shifts.set(shift.map(Math.round), 3 * pair);
    }
  }
  return { starts, neighbours, shifts };
}
