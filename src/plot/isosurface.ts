import { checkArgument } from "../core/errors.ts";
import type { CellRange } from "../grid/cell-range.ts";
import { tileGrid } from "../grid/edits.ts";
import {
  isosurface,
  isosurfaceLevels,
  type Isosurface,
  type IsosurfaceOptions,
} from "../grid/isosurface.ts";
import type { VolumetricGrid } from "../grid/volumetric-grid.ts";
import { checkTriangleCount, type TriangleMesh } from "../numeric/triangle-mesh.ts";
import { seriesColor } from "./colors.ts";
import { createFigure } from "./figure.ts";
import type { Coordinates, Figure, MeshMark } from "./model.ts";
import { sceneFigure } from "./scene.ts";
import { structureMarks, type StructurePlotOptions } from "./structure.ts";
import { numberText, unitText } from "./value-text.ts";

export interface IsosurfacePlotOptions extends StructurePlotOptions, IsosurfaceOptions {
  /** One level, which signed data get with both signs, or a list of exactly those to draw. See `isosurfaceLevels`. */
  readonly level?: number | readonly number[] | undefined;
  readonly supercell?: CellRange | undefined;
  /** As #rrggbb, one for each level; by default orange, and blue for a negative level. */
  readonly surfaceColors?: readonly string[] | undefined;
  /** From 0 to 1. By default 0.6, but 1 with both signs, whose colours would mix. */
  readonly opacity?: number | undefined;
  /** Whether to close the surfaces on the cell's faces; true by default. */
  readonly caps?: boolean | undefined;
}

/** Of the balls of a structure's figure: small enough not to swallow a surface around a nucleus. */
const BALL_SIZE = 0.65;

const MAX_TRIANGLES = 3_000_000;

const POSITIVE_COLORS = [4, 1, 3].map(seriesColor);
const NEGATIVE_COLORS = [5, 0, 2].map(seriesColor);

/**
 * Isosurfaces inside the structure, in two colours for signed data.
 * @example plotIsosurface(rho, { component: "m", level: 0.05 })
 */
export function plotIsosurface(grid: VolumetricGrid, options: IsosurfacePlotOptions = {}): Figure {
  const { level, supercell, component, caps = true, surfaceColors = [] } = options;
  const levels = typeof level === "object" ? level : isosurfaceLevels(grid, { component, level });
  const hasBothSigns = levels.some((own) => own < 0) && levels.some((own) => own > 0);
  const { opacity = hasBothSigns ? 1 : 0.6 } = options;
  checkArgument(
    opacity > 0 && opacity <= 1,
    `the opacity must be above 0 and at most 1, not ${opacity}`,
  );
  const shown = supercell ? tileGrid(grid, supercell) : grid;
  const surfaces = levels.map((own) => isosurface(shown, own, options));
  const partsOf = (surface: Isosurface) => (caps ? [surface, surface.caps] : [surface]);
  checkTriangleCount(surfaces.flatMap(partsOf), MAX_TRIANGLES, "a figure");
  const meshes = surfaces.flatMap((surface, n) => {
    const palette = surface.level < 0 ? NEGATIVE_COLORS : POSITIVE_COLORS;
    const rank = levels.slice(0, n).filter((other) => other < 0 === surface.level < 0).length;
    const { name, unit } = surface.quantity;
    const value = numberText(surface.level);
    const style = {
      color: surfaceColors.at(n) ?? palette[rank % palette.length],
      opacity,
      label: unit ? [...value, { text: " " }, ...unitText(unit)] : [{ text: `${name} ` }, ...value],
    };
    return partsOf(surface)
      .filter(({ triangles }) => triangles.length > 0)
      .map((mesh) => meshMark(mesh, style));
  });
  const { structure } = shown;
  const { rows } = sceneFigure(
    [...structureMarks(structure, options, BALL_SIZE), ...meshes],
    structure.lattice,
    options,
  );
  return createFigure(rows, [...new Set(surfaces.flatMap(({ warnings }) => warnings))]);
}

export function meshMark(
  { vertices, normals, triangles }: TriangleMesh,
  style: Pick<MeshMark, "color" | "opacity" | "label">,
): MeshMark {
  return {
    kind: "mesh",
    ...columnsOf(vertices),
    normals: columnsOf(normals),
    triangles: Array.from(triangles),
    ...style,
  };
}

function columnsOf(flat: Float64Array): Coordinates {
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Array.from({ length: flat.length / 3 }, (_, n) => flat[3 * n + axis]),
  );
  return { x, y, z };
}
