import { checkArgument, checkChoice } from "../core/errors.ts";
import { transformAll } from "../core/matrix.ts";
import { norm, subtract, vectorAt, type Vector3 } from "../core/vector.ts";
import type { Lattice } from "../structure/lattice.ts";
import { findBreaks } from "./path-breaks.ts";

/** How the points came about: along lines, as one of three kinds of mesh, or as a list. */
export type KPointMode = "line" | "gamma" | "monkhorst-pack" | "automatic" | "explicit";

const MODES: readonly KPointMode[] = ["line", "gamma", "monkhorst-pack", "automatic", "explicit"];

/** What a {@link KPointPath} is made from. */
export interface KPointPathData {
  /** The crystal's lattice, in real space. */
  readonly lattice: Lattice;
  readonly points: ArrayLike<number>;
  /** Equal by default. */
  readonly weights?: ArrayLike<number> | undefined;
  /** `explicit` by default. */
  readonly mode?: KPointMode | undefined;
  readonly pointsPerSegment?: number | undefined;
  readonly mesh?: Vector3 | undefined;
}

/** The k-points of a calculation in their order: a band path, a mesh or a list. */
export class KPointPath {
  readonly lattice: Lattice;
  /** Flat (3N), in fractions of the reciprocal vectors. */
  readonly points: Float64Array;
  /** As given; those of vasprun.xml add up to 1. */
  readonly weights: Float64Array;
  readonly mode: KPointMode;
  /** In line mode, the points of each segment, both ends included. */
  readonly pointsPerSegment: number | undefined;
  /** A mesh's divisions of the three reciprocal vectors. */
  readonly mesh: Vector3 | undefined;
  #distances: Float64Array | undefined;

  constructor({
    lattice,
    points,
    weights,
    mode = "explicit",
    pointsPerSegment,
    mesh,
  }: KPointPathData) {
    const count = points.length / 3;
    checkArgument(Number.isInteger(count), "k-points need three coordinates each");
    checkArgument((weights?.length ?? count) === count, `${count} k-points need ${count} weights`);
    checkChoice("the mode", mode, MODES);
    checkArgument(
      pointsPerSegment === undefined ||
        (Number.isInteger(pointsPerSegment) && pointsPerSegment > 0),
      "pointsPerSegment must be a positive whole number",
    );
    this.lattice = lattice;
    this.points = new Float64Array(points);
    this.weights = weights ? new Float64Array(weights) : new Float64Array(count).fill(1 / count);
    this.mode = mode;
    this.pointsPerSegment = pointsPerSegment;
    this.mesh = mesh;
  }

  get count(): number {
    return this.weights.length;
  }

  /** Flat (3N), in 1/Å, with the factor 2π. */
  get cartesian(): Float64Array {
    return transformAll(this.points, this.lattice.reciprocalMatrix);
  }

  /**
   * The indices of the points to which the path jumps, as from K to U. In a hybrid run, which lists
   * a weighted mesh and then the path at weight zero, every point up to the path's first is one.
   */
  get breaks(): number[] {
    return findBreaks(this);
  }

  /** For each point, the length of the path up to it in 1/Å. A jump adds nothing. */
  get distances(): Float64Array {
    if (this.#distances) return this.#distances;
    const { cartesian } = this;
    const breaks = new Set(this.breaks);
    const distances = new Float64Array(this.count);
    for (let k = 1; k < distances.length; k++) {
      const step = norm(subtract(vectorAt(cartesian, k), vectorAt(cartesian, k - 1)));
      distances[k] = distances[k - 1] + (breaks.has(k) ? 0 : step);
    }
    return (this.#distances = distances);
  }
}
