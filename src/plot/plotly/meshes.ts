import { indices } from "../../core/strided.ts";
import type { Vector3 } from "../../core/vector.ts";
import { coordinatesOf, pointAt } from "../marks.ts";
import type { MeshMark } from "../model.ts";
import type { PlotlyObject } from "./traces.ts";

export function surfaceTrace(mark: MeshMark): PlotlyObject {
  const { triangles, color, opacity } = mark;
  const vertices = mark.x.map((_, i) => pointAt(mark, i));
  const faces = indices(triangles.length / 3).map((n) => triangles.slice(3 * n, 3 * n + 3));
  return {
    ...indexedMesh(vertices, faces, color, opacity),
    // Plotly takes the normals of small triangles for zero unless told otherwise.
    lighting: {
      ambient: 0.5,
      diffuse: 0.5,
      specular: 0.2,
      vertexnormalsepsilon: 0,
      facenormalsepsilon: 0,
    },
    lightposition: { x: -4e4, y: 5e4, z: -8e4 },
    hoverinfo: "skip",
  };
}

export function meshOf(
  polygons: readonly (readonly Vector3[])[],
  color: string,
  opacity: number | undefined,
): PlotlyObject {
  let count = 0;
  const faces = polygons.map((polygon) => polygon.map(() => count++));
  return {
    ...indexedMesh(polygons.flat(), faces, color, opacity),
    flatshading: true,
    hoverinfo: "skip",
  };
}

export function indexedMesh(
  vertices: readonly Vector3[],
  faces: readonly (readonly number[])[],
  color: string,
  opacity: number | undefined,
): PlotlyObject {
  const triangles = faces.flatMap((face) =>
    face.slice(2).map((corner, n) => [face[0], face[n + 1], corner]),
  );
  const [i, j, k] = [0, 1, 2].map((corner) => triangles.map((triangle) => triangle[corner]));
  const short = vertices.map(([x, y, z]): Vector3 => [
    Number(x.toPrecision(6)),
    Number(y.toPrecision(6)),
    Number(z.toPrecision(6)),
  ]);
  return { type: "mesh3d", ...coordinatesOf(short), i, j, k, color, opacity };
}
