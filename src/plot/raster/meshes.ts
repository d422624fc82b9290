// Surfaces are painted into one picture, which lies over the balls and lines and has gaps where those
// are in front. As vector art, a fine mesh would take megabytes and show a seam at every edge.

import { checkArgument } from "../../core/errors.ts";
import { addScaled, dot, norm, normalize, subtract, type Vector3 } from "../../core/vector.ts";
import { layOut } from "../layout.ts";
import { drawnPoints, pointAt, rangeOf, stretchesOf, styleAt } from "../marks.ts";
import type { ImageMark, Mark, MeshMark, Panel } from "../model.ts";
import { Canvas, type Corner } from "./canvas.ts";
import { encodePng } from "./encode-png.ts";

const PIXELS_PER_POINT = 300 / 72;
const MAX_SIDE_PIXELS = 2000;

/** From above the viewer's left shoulder, as the balls are lit. */
const LIGHT = normalize([-0.4, 0.5, 0.8]);
const HALFWAY = normalize(addScaled(LIGHT, [0, 0, 1], 1));

/**
 * @param meshes - In the camera's coordinates, like `others`: z is towards the viewer.
 * @param panel - The flat panel that the picture goes into.
 */
export function paintMeshes(
  meshes: readonly MeshMark[],
  others: readonly Mark[],
  panel: Panel,
): ImageMark {
  const [placed] = layOut({ rows: [[panel]] }).panels;
  const pointsPerUnit = placed.box.width / (placed.panel.x.range[1] - placed.panel.x.range[0]);
  const [[left, right], [bottom, top]] = (["x", "y"] as const).map((axis) =>
    rangeOf(meshes.flatMap((mesh) => mesh[axis])),
  );
  const pixelsPerUnit = Math.min(
    PIXELS_PER_POINT * pointsPerUnit,
    MAX_SIDE_PIXELS / Math.max(right - left, top - bottom),
  );
  const [width, height] = [right - left, top - bottom].map((side) =>
    Math.ceil(side * pixelsPerUnit),
  );
  const unit = 2 * pixelsPerUnit;
  const place = ([x, y, z]: Vector3): Vector3 => [unit * (x - left), unit * (top - y), unit * z];

  const canvas = new Canvas(2 * width, 2 * height);
  for (const mark of others) reserve(canvas, mark, place, unit, unit / pointsPerUnit);
  const triangles = meshes.flatMap((mesh) => {
    const corners = litCorners(mesh, place);
    const { triangles: own, opacity = 1 } = mesh;
    const list = [];
    for (let n = 0; n < own.length; n += 3) {
      const triangle = [corners[own[n]], corners[own[n + 1]], corners[own[n + 2]]] as const;
      const depth = triangle[0][2] + triangle[1][2] + triangle[2][2];
      list.push({ triangle, depth, opacity });
    }
    return list;
  });
  triangles.sort((p, q) => p.depth - q.depth);
  for (const { triangle, opacity } of triangles) canvas.paintTriangle(triangle, opacity);
  return {
    kind: "image",
    x: [left, left + width / pixelsPerUnit],
    y: [top - height / pixelsPerUnit, top],
    color: meshes[0].color,
    png: encodePng(canvas.pixels(), width, height),
  };
}

/** `unit` and `point` are the samples in a unit of the axes and in a point of the page. */
function reserve(
  canvas: Canvas,
  mark: Mark,
  place: (point: Vector3) => Vector3,
  unit: number,
  point: number,
): void {
  const at = (i: number) => place(pointAt(mark, i));
  if (mark.kind === "balls" || mark.kind === "dots") {
    const scale = mark.kind === "balls" ? unit : point;
    for (const i of drawnPoints(mark)) canvas.reserveBall(at(i), scale * styleAt(mark.radius, i));
  } else if (mark.kind === "line") {
    const radius = (point * (mark.width ?? 1.2)) / 2;
    for (const i of stretchesOf(mark).flatMap((stretch) => stretch.slice(1))) {
      const [start, span] = [at(i - 1), subtract(at(i), at(i - 1))];
      const count = Math.ceil(norm(span) / Math.max(1, radius / 2));
      for (let n = 0; n <= count; n++)
        canvas.reserveBall(addScaled(start, span, n / count), radius);
    }
  }
}

/** By the model of J. F. Blinn, Comput. Graph. 11, 192 (1977). The inside of a surface is darker. */
function litCorners(mesh: MeshMark, place: (point: Vector3) => Vector3): Corner[] {
  checkArgument(
    /^#[\da-f]{6}$/i.test(mesh.color),
    `a surface's colour is written as #rrggbb, not "${mesh.color}"`,
  );
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(mesh.color.slice(at, at + 2), 16));
  return mesh.x.map((_, i) => {
    const normal = pointAt(mesh.normals, i);
    const facing = dot(normal, LIGHT);
    const shade = 0.55 + (facing > 0 ? 0.5 * facing : -0.25 * facing);
    const gloss = 90 * Math.max(0, dot(normal, HALFWAY)) ** 40;
    const lit = (channel: number) => Math.min(255, shade * channel + gloss);
    return [...place(pointAt(mesh, i)), lit(red), lit(green), lit(blue)];
  });
}
