import { transform } from "../../core/matrix.ts";
import { norm, vectorAt, type Vector3 } from "../../core/vector.ts";
import { sum } from "../../numeric/sum.ts";
import { imageBasis, minimumImageOf } from "../../structure/images.ts";
import type { Structure } from "../../structure/structure.ts";
import { massesOf } from "../masses.ts";
import type { FrameOptions, TrajectoryFrame } from "./frames.ts";

export interface UnwrapOptions extends FrameOptions {
  /**
   * Whether each atom is taken to go the shortest way from one frame to the next, as it must if the
   * coordinates are wrapped. Frames that the stride leaves out are followed too. True by default,
   * except for the frames of `runDynamics`, which are never wrapped.
   */
  readonly unwrap?: boolean | undefined;
}

/** Of the shortest lattice vector. A step of half of it cannot be told from one the other way. */
const DOUBTFUL_STEP = 0.4;

/**
 * Follows atoms across the faces of a cell that may vary.
 * @see S. von Bülow, J. T. Bullerjahn and G. Hummer, J. Chem. Phys. 153, 021101 (2020)
 */
export class Unwrapper {
  /** Flat, without jumps. */
  readonly fractional: Float64Array;
  /** Flat, in Å: the sum of the steps, each in the cell of its time. The cell's breathing adds nothing. */
  readonly displacements: Float64Array;
  readonly #unwraps: boolean;
  readonly #shares: Float64Array;
  readonly #doubtful: number;
  #previous: Float64Array;
  #longestStep = 0;

  constructor(frame: TrajectoryFrame, options: UnwrapOptions) {
    const { structure: first } = frame;
    const isOurRun = "conservedEnergy" in frame;
    const { unwrap = !isOurRun } = options;
    const { fractional, periodic, species, hasElements } = first;
    this.fractional = fractional.slice();
    this.displacements = new Float64Array(fractional.length);
    this.#unwraps = unwrap && periodic.includes(true);
    this.#previous = fractional;
    const masses = massesOf(first, hasElements ? undefined : species.map(() => 1));
    const total = sum(masses);
    this.#shares = masses.map((mass) => mass / total);
    const repeats = imageBasis(first).basis.filter((_, axis) => periodic[axis]);
    this.#doubtful = this.#unwraps ? DOUBTFUL_STEP * Math.min(...repeats.map(norm)) : Infinity;
  }

  readonly follow = (structure: Structure): void => {
    const { fractional: now, lattice, periodic } = structure;
    const { fractional, displacements } = this;
    const before = this.#previous;
    const [wrapA, wrapB, wrapC] = periodic.map((repeats) => Number(repeats && this.#unwraps));
    const surelyShortest = this.#unwraps ? Math.min(...lattice.heights) / 2 : Infinity;
    let shortest: ((separation: Vector3) => Vector3) | undefined;
    for (let i = 0; i < now.length; i += 3) {
      const a = now[i] - before[i];
      const b = now[i + 1] - before[i + 1];
      const c = now[i + 2] - before[i + 2];
      let change: Vector3 = [
        a - wrapA * Math.round(a),
        b - wrapB * Math.round(b),
        c - wrapC * Math.round(c),
      ];
      let step = transform(change, lattice.matrix);
      // In a skewed cell, rounding can miss the shortest way.
      if (norm(step) > surelyShortest) {
        step = (shortest ??= minimumImageOf(structure))(step);
        change = lattice.toFractional(step);
      }
      this.#longestStep = Math.max(this.#longestStep, norm(step));
      for (let axis = 0; axis < 3; axis++) {
        fractional[i + axis] += change[axis];
        displacements[i + axis] += step[axis];
      }
    }
    this.#previous = now;
  };

  /** The mean of one vector for each atom, weighted by mass if the elements are known. */
  centreOf(vectors: Float64Array): Vector3 {
    const centre = new Float64Array(3);
    for (let atom = 0; atom < this.#shares.length; atom++) {
      for (let axis = 0; axis < 3; axis++)
        centre[axis] += this.#shares[atom] * vectors[3 * atom + axis];
    }
    return vectorAt(centre, 0);
  }

  get warnings(): string[] {
    if (this.#longestStep <= this.#doubtful) return [];
    return [
      `an atom moves ${this.#longestStep.toFixed(1)} Å between two frames, so its way through the cell's faces is in doubt. Save frames more often, or turn unwrapping off if they were never wrapped`,
    ];
  }
}
