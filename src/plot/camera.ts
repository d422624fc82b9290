// A 3-D panel as a flat one: seen from far away, with what is nearer drawn later.

import { matrixFrom, type Matrix3 } from "../core/matrix.ts";
import { addScaled, cross, dot, vectorFrom, type Vector3 } from "../core/vector.ts";
import { FAINT, INK } from "./colors.ts";
import { legendMarks } from "./legend.ts";
import {
  axesAround,
  coordinatesOf,
  drawnPoints,
  pathsOf,
  pointAt,
  stretchesOf,
  styleAt,
  ticksOf,
} from "./marks.ts";
import type { Coordinates, Mark, Panel, PlotAxis, View } from "./model.ts";
import { paintMeshes } from "./raster/meshes.ts";

export const DEFAULT_VIEW: View = { azimuthDegrees: 25, elevationDegrees: 18 };

/** The directions to the right, up and towards the viewer, as rows. */
export function cameraOf({ azimuthDegrees, elevationDegrees }: View): Matrix3 {
  const [azimuth, elevation] = [azimuthDegrees, elevationDegrees].map(
    (angle) => (angle * Math.PI) / 180,
  );
  const toViewer: Vector3 = [
    Math.cos(elevation) * Math.cos(azimuth),
    Math.cos(elevation) * Math.sin(azimuth),
    Math.sin(elevation),
  ];
  const right: Vector3 = [-Math.sin(azimuth), Math.cos(azimuth), 0];
  return [right, cross(toViewer, right), toViewer];
}

/** The camera that looks down along a direction, with z up on the page, or y if that cannot be. */
export function cameraAlong(direction: Vector3): Matrix3 {
  const [x, y, z] = direction;
  const azimuth = Math.hypot(x, y) < 1e-6 * Math.abs(z) ? -Math.PI / 2 : Math.atan2(y, x);
  return cameraOf({
    azimuthDegrees: (azimuth * 180) / Math.PI,
    elevationDegrees: (Math.atan2(z, Math.hypot(x, y)) * 180) / Math.PI,
  });
}

export function flatten(
  panel: Panel,
  camera: Matrix3 = cameraOf(panel.view ?? DEFAULT_VIEW),
): Panel {
  const { width, height, title, colorKey, x, y, z = x } = panel;
  const axes = [x, y, z];
  // Axes of different quantities are each stretched to the side of a cube.
  const sizes = axes.map(({ range }) => (panel.equalAspect ? 1 : range[1] - range[0]));
  const lens = matrixFrom((row) => vectorFrom((axis) => camera[row][axis] / sizes[axis]));
  const project = (coordinates: Coordinates, chosen: readonly number[]) =>
    chosen.map((i) => vectorFrom((row) => dot(lens[row], pointAt(coordinates, i))));

  const solid = [
    ...(panel.bare ? [] : axisMarks(axes, camera)),
    ...panel.marks.filter(({ kind }) => kind !== "mesh"),
  ];
  const pieces = solid.flatMap((mark) =>
    piecesOf(mark).map((chosen) => {
      const points = project(mark, chosen);
      const depth =
        mark.kind === "text"
          ? Infinity
          : points.reduce((sum, point) => sum + point[2], 0) / points.length;
      const flat = (list: Vector3[]) => ({ ...coordinatesOf(list), z: undefined });
      const piece: Mark = { ...mark, ...flat(points), color: styleAt(mark.color, chosen[0]) };
      if (piece.kind === "text")
        return { depth, mark: { ...piece, texts: [piece.texts[chosen[0]]] } };
      if (piece.kind === "arrows")
        return { depth, mark: { ...piece, tips: flat(project(piece.tips, chosen)) } };
      return {
        depth,
        mark: "radius" in piece ? { ...piece, radius: styleAt(piece.radius, chosen[0]) } : piece,
      };
    }),
  );
  // Empty copies come first, so that the legend keeps its order.
  const none = { x: [], y: [], z: undefined };
  const legend = legendMarks(panel).map((mark) => ({
    ...mark,
    ...none,
    ...(mark.kind === "mesh" && { triangles: [], normals: none }),
  }));
  const sorted = pieces
    .sort((a, b) => Number(a.depth > b.depth) - Number(a.depth < b.depth))
    .map(({ mark }) => mark);
  const marks = [...legend, ...sorted];
  const seen = (coordinates: Coordinates, through = lens) =>
    transformCoordinates(coordinates, through);
  const meshes = panel.marks
    .filter((mark) => mark.kind === "mesh")
    .map((mark) => ({ ...mark, ...seen(mark), normals: seen(mark.normals, camera) }));
  const around = axesAround([...marks, ...meshes], panel.bare ? 0.05 : 0.08);
  const flat = {
    width,
    height,
    title,
    colorKey,
    x: around.x,
    y: around.y,
    marks,
    equalAspect: true,
    bare: true,
  };
  if (meshes.length === 0) return flat;
  const image = paintMeshes(
    meshes,
    solid.map((mark) => ({ ...mark, ...seen(mark) })),
    flat,
  );
  const firstText = marks.findIndex(({ kind }, n) => kind === "text" && n >= legend.length);
  return { ...flat, marks: marks.toSpliced(firstText < 0 ? marks.length : firstText, 0, image) };
}

function transformCoordinates(coordinates: Coordinates, rows: Matrix3): Coordinates {
  const [x, y, z] = rows.map((row) =>
    coordinates.x.map((_, i) => dot(row, pointAt(coordinates, i))),
  );
  return { x, y, z };
}

/** The indices of the parts that are sorted by depth: segments, polygons or single points. */
function piecesOf(mark: Mark): number[][] {
  if (mark.kind === "area") return stretchesOf(mark);
  if (mark.kind === "line")
    return stretchesOf(mark).flatMap((stretch) => stretch.slice(1).map((i) => [i - 1, i]));
  return drawnPoints(mark).map((i) => [i]);
}

/** The floor of the box with x and y along its near edges, and z upright at its left corner. */
function axisMarks(axes: readonly PlotAxis[], [right, , toViewer]: Matrix3): Mark[] {
  const at = (shares: Vector3) =>
    vectorFrom((i) => axes[i].range[0] + shares[i] * (axes[i].range[1] - axes[i].range[0]));
  const side = (component: number) => (component > 0 ? 1 : 0);
  const corners: Vector3[] = [
    [0, side(toViewer[1]), 0],
    [side(toViewer[0]), 0, 0],
    [side(-right[0]), side(-right[1]), 0],
  ];
  const floor: Vector3[] = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
    [0, 0, 0],
  ];
  const marks = axes.flatMap((axis, index): Mark[] => {
    const outwards =
      index === 2
        ? vectorFrom((i) => -right[i])
        : vectorFrom((i) => (i === 1 - index ? 2 * corners[index][i] - 1 : 0));
    const place = (share: number, away: number) =>
      at(
        addScaled(
          vectorFrom((i) => (i === index ? share : corners[index][i])),
          outwards,
          away,
        ),
      );
    const ticks = ticksOf(axis, 4).map(({ at: value, label }) => ({
      share: (value - axis.range[0]) / (axis.range[1] - axis.range[0]),
      label,
    }));
    return [
      {
        kind: "line",
        ...pathsOf([
          [place(0, 0), place(1, 0)],
          ...ticks.map(({ share }) => [place(share, 0), place(share, 0.03)]),
        ]),
        color: INK,
        width: 0.7,
      },
      {
        kind: "text",
        ...coordinatesOf(ticks.map(({ share }) => place(share, 0.15))),
        texts: ticks.map(({ label }) => label),
        color: INK,
      },
      {
        kind: "text",
        ...coordinatesOf([index === 2 ? place(1.12, 0) : place(0.5, 0.45)]),
        texts: [axis.label ?? ""],
        color: INK,
      },
    ];
  });
  return [{ kind: "line", ...coordinatesOf(floor.map(at)), color: FAINT, width: 0.5 }, ...marks];
}
