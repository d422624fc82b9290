import { cross, norm, type Vector3 } from "../core/vector.ts";
import { unitVector, type Direction } from "../structure/edits/geometry.ts";
import type { Lattice } from "../structure/lattice.ts";
import { DEFAULT_VIEW, cameraAlong, flatten } from "./camera.ts";
import { createFigure, frameOf } from "./figure.ts";
import { axesAround } from "./marks.ts";
import type { Figure, FigureOptions, Mark, Panel, View } from "./model.ts";

/** How an object in space is shown. */
export interface SceneOptions extends FigureOptions {
  /** Makes a 2-D figure, looking down this direction. Without it the figure is 3-D. */
  readonly along?: Direction | undefined;
  /** The view of a 3-D figure as SVG or PNG, and at first as HTML. */
  readonly view?: View | undefined;
}

/** A figure of marks in space, with no axes. */
export function sceneFigure(
  marks: readonly Mark[],
  lattice: Lattice,
  options: SceneOptions,
): Figure {
  const { along, view = DEFAULT_VIEW } = options;
  const panel: Panel = {
    ...frameOf(options, 280, 280),
    ...axesAround(marks, 0.03),
    view,
    equalAspect: true,
    bare: true,
    marks,
  };
  return createFigure([
    [along === undefined ? panel : flatten(panel, cameraAlong(unitVector(along, lattice)))],
  ]);
}

/** Whether a 2-D figure looks along a vector, to within 3°, so that it is seen as a point. */
export function isEndOn(vector: Vector3, lattice: Lattice, { along }: SceneOptions): boolean {
  if (along === undefined) return false;
  return norm(cross(vector, unitVector(along, lattice))) < 0.05 * norm(vector);
}

export const ORIGIN: Vector3 = [0, 0, 0];
