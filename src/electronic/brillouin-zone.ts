import { checkArgument } from "../core/errors.ts";
import { inverse, transform } from "../core/matrix.ts";
import {
  addScaled,
  dot,
  scale,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../core/vector.ts";
import type { Lattice } from "../structure/lattice.ts";
import { reduceBasis, surroundingSteps } from "../structure/reduce.ts";
import { wignerSeitzCell } from "../structure/wigner-seitz.ts";

/** A point that the shape of the zone singles out. */
export interface ZonePoint {
  /** Γ, the centre of a face, the middle of an edge, or a vertex. */
  readonly kind: "center" | "face" | "edge" | "vertex";
  /** In fractions of the reciprocal vectors. */
  readonly fractional: Vector3;
  /** In 1/Å, with the factor 2π. */
  readonly cartesian: Vector3;
}

/** The first Brillouin zone as a polyhedron. */
export interface BrillouinZone {
  /** Cartesian, in 1/Å, with the factor 2π. */
  readonly vertices: Vector3[];
  /** Indices into `vertices`, anticlockwise as seen from outside. */
  readonly faces: number[][];
  /** Pairs of indices into `vertices`, each edge once. */
  readonly edges: [number, number][];
  /** Γ, then one point for each face, edge and vertex, in their order. */
  readonly specialPoints: ZonePoint[];
}

/** The wave vectors that are nearer to Γ than to any other point of the reciprocal lattice. */
export function brillouinZone(lattice: Lattice): BrillouinZone {
  const { reciprocalMatrix } = lattice;
  const { vertices, faces } = wignerSeitzCell(reciprocalMatrix);
  const edges = faces
    .flatMap((face) => face.map((from, i): [number, number] => [from, face[(i + 1) % face.length]]))
    .filter(([from, to]) => from < to);
  const toFractional = inverse(reciprocalMatrix);
  const middleOf = (kind: ZonePoint["kind"], corners: readonly number[]): ZonePoint => {
    const cartesian = corners.reduce<Vector3>(
      (sum, corner) => addScaled(sum, vertices[corner], 1 / corners.length),
      [0, 0, 0],
    );
    return { kind, fractional: transform(cartesian, toFractional), cartesian };
  };
  const specialPoints: ZonePoint[] = [
    { kind: "center", fractional: [0, 0, 0], cartesian: [0, 0, 0] },
    ...faces.map((face) => middleOf("face", face)),
    ...edges.map((edge) => middleOf("edge", edge)),
    ...vertices.map((_, vertex) => middleOf("vertex", [vertex])),
  ];
  return { vertices, faces, edges, specialPoints };
}

/** A point beyond a face by less than this share of its distance is on it, to eight decimals. */
const ON_THE_SURFACE = 1 + 1e-7;

/**
 * Moves each point by a reciprocal lattice vector into the first Brillouin zone. Points inside it
 * or on its surface stay where they are.
 * @param points - Flat (3N), in fractions of the reciprocal vectors, as is the result.
 */
export function foldIntoZone(lattice: Lattice, points: ArrayLike<number>): Float64Array {
  const folded = new Float64Array(points);
  checkArgument(
    folded.length % 3 === 0 && folded.every(Number.isFinite),
    "k-points need three finite coordinates each, in one flat list",
  );
  const { reciprocalMatrix } = lattice;
  const { basis, coefficients } = reduceBasis(reciprocalMatrix);
  const toReduced = inverse(coefficients);
  const neighbours = surroundingSteps().map((step) => {
    const vector = transform(step, basis);
    return { step: transform(step, coefficients), normal: scale(vector, 2 / dot(vector, vector)) };
  });
  const stepBack = (point: Vector3) => {
    const k = transform(point, reciprocalMatrix);
    return neighbours.find(({ normal }) => dot(k, normal) > ON_THE_SURFACE)?.step;
  };
  for (let index = 0; index < folded.length / 3; index++) {
    let point = vectorAt(folded, index);
    if (!stepBack(point)) continue;
    const reduced = transform(point, toReduced);
    const cell = vectorFrom((axis) => Math.round(reduced[axis]));
    point = subtract(point, transform(cell, coefficients));
    for (let step = stepBack(point); step; step = stepBack(point)) point = subtract(point, step);
    folded.set(point, 3 * index);
  }
  return folded;
}
