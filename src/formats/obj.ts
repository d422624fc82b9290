import { checkArgument } from "../core/errors.ts";
import type { Isosurface } from "../grid/isosurface.ts";
import { checkTriangleCount } from "../numeric/triangle-mesh.ts";

/** About 400 MB of text, near the longest string that Node.js can hold. */
const MAX_TRIANGLES = 5_000_000;

export interface WriteObjOptions {
  /** Whether to close each surface on the cell's faces; true by default. */
  readonly caps?: boolean | undefined;
}

/**
 * Isosurfaces as a Wavefront OBJ file, for Blender, ParaView or MeshLab: one object each, in Å and
 * with normals. Vertices at the same place are merged, so that a capped surface is watertight.
 */
export function writeObj(
  surfaces: Isosurface | readonly Isosurface[],
  options: WriteObjOptions = {},
): string {
  const { caps = true } = options;
  const all = [surfaces].flat();
  checkArgument(
    all.every((surface) => "caps" in surface),
    "writeObj takes what isosurface returns",
  );
  const partsOf = (surface: Isosurface) => (caps ? [surface, surface.caps] : [surface]);
  checkTriangleCount(all.flatMap(partsOf), MAX_TRIANGLES, "an OBJ file");
  const lines = ["# Lengths are in angstroms."];
  let [pointCount, normalCount] = [0, 0];
  for (const surface of all) {
    lines.push(`o level_${surface.level}`);
    const known = new Map<string, number>();
    for (const { vertices, normals, triangles } of partsOf(surface)) {
      const points = Array.from({ length: vertices.length / 3 }, (_, vertex) => {
        const place = decimals(vertices, vertex, 6);
        if (!known.has(place)) {
          lines.push(`v ${place}`);
          known.set(place, ++pointCount);
        }
        return known.get(place);
      });
      for (const vertex of points.keys()) lines.push(`vn ${decimals(normals, vertex, 4)}`);
      for (let t = 0; t < triangles.length; t += 3) {
        const corners = [triangles[t], triangles[t + 1], triangles[t + 2]];
        if (new Set(corners.map((vertex) => points[vertex])).size < 3) continue;
        lines.push(
          `f ${corners.map((vertex) => [points[vertex], normalCount + vertex + 1].join("//")).join(" ")}`,
        );
      }
      normalCount += points.length;
    }
  }
  return `${lines.join("\n")}\n`;
}

function decimals(flat: Float64Array, index: number, count: number): string {
  const rounded = (axis: number) => Math.round(flat[3 * index + axis] * 10 ** count) / 10 ** count;
  return `${rounded(0)} ${rounded(1)} ${rounded(2)}`;
}
