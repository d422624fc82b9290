import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { transformAll } from "../core/matrix.ts";
import { norm, subtract, vectorAt, type Vector3 } from "../core/vector.ts";
import type { Lattice } from "../structure/lattice.ts";
import { coincide, findBreaks, findSegmentEnds } from "./path-breaks.ts";
import {
  SAME_DISTANCE,
  checkIndices,
  mergeTicks,
  tidyLabels,
  type KPointLabel,
  type PathTick,
} from "./path-labels.ts";
import { selectPoints } from "./path-select.ts";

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
  readonly labels?: readonly KPointLabel[] | undefined;
  /** The indices of the points to which the path jumps. Found from the points by default. */
  readonly breaks?: readonly number[] | undefined;
}

/** One straight line of a path. */
export interface PathSegment {
  /** The indices of the points at its two ends. */
  readonly first: number;
  readonly last: number;
  /** Its points, both ends included. */
  readonly count: number;
  /** In 1/Å. */
  readonly length: number;
}

/** The k-points of a calculation in their order: a band path, a mesh or a list. */
export class KPointPath {
  readonly lattice: Lattice;
  /** Flat (3N), in fractions of the reciprocal vectors. */
  readonly points: Float64Array;
  /** As given; those of vasprun.xml add up to 1. */
  readonly weights: Float64Array;
  readonly mode: KPointMode;
  /** In line mode, the points of each segment, both ends included, if all have the same count. */
  readonly pointsPerSegment: number | undefined;
  /** A mesh's divisions of the three reciprocal vectors. */
  readonly mesh: Vector3 | undefined;
  /** The named points in order. `\Gamma`, `GAMMA` and `G` are all spelled `Γ`. */
  readonly labels: readonly KPointLabel[];
  readonly #breaks: readonly number[] | undefined;
  #distances: Float64Array | undefined;

  constructor({
    lattice,
    points,
    weights,
    mode = "explicit",
    pointsPerSegment,
    mesh,
    labels = [],
    breaks,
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
    checkIndices(breaks ?? [], count);
    this.lattice = lattice;
    this.points = new Float64Array(points);
    this.weights = weights ? new Float64Array(weights) : new Float64Array(count).fill(1 / count);
    this.mode = mode;
    this.pointsPerSegment = pointsPerSegment;
    this.mesh = mesh;
    this.labels = tidyLabels(labels, this.points);
    this.#breaks = breaks && [...new Set(breaks)].filter((k) => k > 0).sort((i, j) => i - j);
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
    return this.#breaks ? [...this.#breaks] : findBreaks(this);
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

  /** The length of the whole path in 1/Å, without its jumps. */
  get length(): number {
    return this.distances.at(-1) ?? 0;
  }

  /** The marks for a plot: one at each end of a segment and at each named point. */
  get ticks(): PathTick[] {
    return mergeTicks(findSegmentEnds(this, this.breaks), this.distances, this.labels);
  }

  /** The straight lines from each tick to the next. */
  get segments(): PathSegment[] {
    const { distances } = this;
    const ends = findSegmentEnds(this, this.breaks);
    return ends
      .slice(1)
      .map((last, n) => {
        const first = ends[n];
        return { first, last, count: last - first + 1, length: distances[last] - distances[first] };
      })
      .filter(({ length }) => length > SAME_DISTANCE);
  }

  /**
   * A copy with some fields replaced; `undefined` removes an optional one. A new lattice keeps the
   * fractional coordinates. New points keep only the lattice, as nothing else would belong.
   */
  with(changes: Partial<KPointPathData>): KPointPath {
    const { lattice, points, weights, mode, pointsPerSegment, mesh, labels } = this;
    const kept = changes.points
      ? {}
      : { weights, mode, pointsPerSegment, mesh, labels, breaks: this.#breaks };
    return new KPointPath({ lattice, points, ...kept, ...changes });
  }

  /**
   * The points at these indices, in this order, with their weights and labels. Leaving out points
   * within a segment keeps the path whole; leaving out a corner or a segment makes a jump.
   */
  select(indices: readonly number[]): KPointPath {
    checkIndices(indices, this.count);
    return this.with(selectPoints(this, indices));
  }

  /**
   * This path and then another, as from a path split over several runs. It jumps between the two
   * unless the second begins where the first ends. The weights stay as they are.
   */
  concat(other: KPointPath): KPointPath {
    if (!this.lattice.equals(other.lattice)) {
      throw new BravaisError("incompatible", "paths in different lattices cannot be joined");
    }
    if (this.count === 0 || other.count === 0) return this.count === 0 ? other : this;
    const { count, pointsPerSegment } = this;
    const points = Float64Array.from([...this.points, ...other.points]);
    const seam = coincide(points, count - 1, count) ? [] : [count];
    return this.with({
      points,
      weights: [...this.weights, ...other.weights],
      mode: this.mode === "line" && other.mode === "line" ? "line" : "explicit",
      pointsPerSegment: pointsPerSegment === other.pointsPerSegment ? pointsPerSegment : undefined,
      labels: [
        ...this.labels,
        ...other.labels.map(({ index, label }) => ({ index: index + count, label })),
      ],
      breaks: [...this.breaks, ...seam, ...other.breaks.map((k) => k + count)],
    });
  }
}

/** The indices of a segment's points. */
export function pointsOfSegment({ first, count }: PathSegment): number[] {
  return Array.from({ length: count }, (_, n) => first + n);
}
