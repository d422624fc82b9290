import { BravaisError } from "../core/errors.ts";
import { cross, dot, norm, subtract, vectorAt } from "../core/vector.ts";

/** Triangles that share their vertices. */
export interface TriangleMesh {
  /** Flat: x, y and z of each. */
  readonly vertices: Float64Array;
  /** Flat: a unit vector for each vertex, pointing outwards. */
  readonly normals: Float64Array;
  /** Flat: three vertices for each, anticlockwise as seen from outside. */
  readonly triangles: Uint32Array;
}

/** Refuses meshes that would not fit into one string, or into the heap as a figure. */
export function checkTriangleCount(
  meshes: readonly TriangleMesh[],
  limit: number,
  what: string,
): void {
  const count = meshes.reduce((sum, { triangles }) => sum + triangles.length / 3, 0);
  if (count <= limit) return;
  const message = `${what} holds ${limit} triangles at most, not ${count}; use a coarser grid or fewer cells`;
  throw new BravaisError("too-large", message);
}

/** The area, and the volume of the cones from the origin: that inside, once a surface is closed. */
export function measureMesh({ vertices, triangles }: TriangleMesh): {
  area: number;
  volume: number;
} {
  let [area, volume] = [0, 0];
  for (let t = 0; t < triangles.length; t += 3) {
    const first = vectorAt(vertices, triangles[t]);
    const doubled = cross(
      subtract(vectorAt(vertices, triangles[t + 1]), first),
      subtract(vectorAt(vertices, triangles[t + 2]), first),
    );
    area += norm(doubled) / 2;
    volume += dot(first, doubled) / 6;
  }
  return { area, volume };
}
