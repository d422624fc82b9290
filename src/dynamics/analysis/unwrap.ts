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
    const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = lattice.matrix;
    const surelyShortest = this.#unwraps ? (Math.min(...lattice.heights) / 2) ** 2 : Infinity;
    let shortest: ((separation: Vector3) => Vector3) | undefined;
    let longest = 0;
    for (let i = 0; i < now.length; i += 3) {
      let a = now[i] - before[i];
      let b = now[i + 1] - before[i + 1];
      let c = now[i + 2] - before[i + 2];
      a -= wrapA * Math.floor(a + 0.5);
      b -= wrapB * Math.floor(b + 0.5);
      c -= wrapC * Math.floor(c + 0.5);
      let x = a * ax + b * bx + c * cx;
      let y = a * ay + b * by + c * cy;
      let z = a * az + b * bz + c * cz;
      // In a skewed cell, rounding can miss the shortest way.
      if (x * x + y * y + z * z > surelyShortest) {
        [x, y, z] = (shortest ??= minimumImageOf(structure))([x, y, z]);
        [a, b, c] = lattice.toFractional([x, y, z]);
      }
      longest = Math.max(longest, x * x + y * y + z * z);
      fractional[i] += a;
      fractional[i + 1] += b;
      fractional[i + 2] += c;
      displacements[i] += x;
      displacements[i + 1] += y;
      displacements[i + 2] += z;
    }
    this.#longestStep = Math.max(this.#longestStep, Math.sqrt(longest));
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
