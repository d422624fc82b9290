// A supercell cannot tell an atom from its images, so a pair stands for the bonds to the nearest.

import { transform } from "../core/matrix.ts";
import { addScaled, norm, subtract, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import { imageBasis, minimumImageOf } from "../structure/images.ts";
import type { Structure } from "../structure/structure.ts";

/** The vectors, in Å, from atoms to the nearest images of others. */
export class PairImages {
  readonly #cartesian: Float64Array;
  readonly #shortest: (separation: Vector3) => Vector3;
  readonly #steps: Vector3[];

  constructor(structure: Structure) {
    const { basis } = imageBasis(structure);
    this.#cartesian = structure.cartesian;
    this.#shortest = minimumImageOf(structure);
    // Even in a reduced basis, two equally near images can be two cells apart, as in fcc.
    this.#steps = Array.from({ length: 125 }, (_, n) =>
      vectorFrom((axis) => (Math.floor(n / 5 ** axis) % 5) - 2),
    )
      .filter((step) => step.every((cells, axis) => cells === 0 || structure.periodic[axis]))
      .map((step) => transform(step, basis));
  }

  distance(from: number, to: number): number {
    return norm(this.#nearest(from, to));
  }

  /** All that are at most `slack` longer than the nearest, shortest first. */
  within(from: number, to: number, slack: number): Vector3[] {
    const nearest = this.#nearest(from, to);
    const [x, y, z] = nearest;
    const limit = (norm(nearest) + slack) ** 2;
    return this.#steps
      .filter((step) => (x + step[0]) ** 2 + (y + step[1]) ** 2 + (z + step[2]) ** 2 <= limit)
      .map((step) => addScaled(nearest, step, 1))
      .sort((a, b) => norm(a) - norm(b));
  }

  #nearest(from: number, to: number): Vector3 {
    return this.#shortest(subtract(vectorAt(this.#cartesian, to), vectorAt(this.#cartesian, from)));
  }
}

/** In Å. An atom that is off its place by the tolerance nears one image as it leaves the other. */
export const slackOf = (tolerance: number) => 2 * tolerance;

/** In Å, so that rounding does not decide about a cutoff that is exactly a distance. */
export const CUTOFF_SLACK = 1e-8;
