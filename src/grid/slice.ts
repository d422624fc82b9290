import { allocate } from "../core/allocate.ts";
import { checkArgument, checkChoice } from "../core/errors.ts";
import { inverse, transform } from "../core/matrix.ts";
import type { TaskOptions } from "../core/progress.ts";
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  vectorFrom,
  type Vector3,
} from "../core/vector.ts";
import { axisIndex, type Axis } from "../structure/lattice.ts";
import type { Structure } from "../structure/structure.ts";
import { isMagnetic } from "./components.ts";
import { interpolateGrid, type InterpolationOptions } from "./interpolate.ts";
import { inDrawing, planeBasis, type PlaneNormal } from "./plane.ts";
import { modulo, roundHalfToEven } from "../numeric/whole-numbers.ts";
import { chooseComponent, type ComponentOptions } from "./choose-component.ts";
import { quantityOf, type SignedQuantity } from "./quantity.ts";
import { latticeLayout, mapPoints, type SliceLayout } from "./slice-layout.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

/** A function sampled over a parallelogram. */
export interface GridSlice extends SliceLayout {
  readonly structure: Structure;
  /** First index fastest. */
  readonly values: Float64Array;
  readonly quantity: SignedQuantity;
  /** If the grid is magnetic: x and y in the drawing for each point. A collinear m is (0, m). */
  readonly arrows:
    { readonly vectors: Float64Array; readonly quantity: SignedQuantity } | undefined;
  readonly warnings: readonly string[];
}

/** A plane of a grid's own points. */
export interface LatticeSlice extends GridSlice {
  /** Which one, from 0. */
  readonly planeIndex: number;
}

export interface SliceOptions extends ComponentOptions {
  /** Draws the plane in the other two Cartesian coordinates. By default u points to the right. */
  readonly normal?: PlaneNormal | undefined;
}

/**
 * The plane of grid points nearest to a fractional coordinate, with the other two lattice vectors in
 * order as u and v. Nothing is interpolated, and the conventions are py4vasp's.
 * @example sliceGrid(rho, "c", 0.5, { component: "m" })
 */
export function sliceGrid(
  grid: VolumetricGrid,
  cut: Axis,
  fraction: number,
  options: SliceOptions = {},
): LatticeSlice {
  const axis = axisIndex(cut);
  checkArgument(Number.isFinite(fraction), `the fraction must be a number, not ${fraction}`);
  const chosen = chooseComponent(grid, options);
  const count = grid.shape[axis];
  const planeIndex = modulo(roundHalfToEven(fraction * count), count);
  const layout = latticeLayout(grid, axis, planeIndex / count, options.normal);
  return { ...sampleSlice(grid, chosen, layout), planeIndex };
}

export interface SliceThroughOptions extends ComponentOptions, InterpolationOptions, TaskOptions {
  /** How far the slice reaches beyond the three points, in Å; 2 by default. */
  readonly margin?: number | undefined;
  /** The most distance between samples, in Å; half the grid's smallest step by default. */
  readonly step?: number | undefined;
}

/**
 * An interpolated rectangle in the plane of three points. The second is drawn to the right of the
 * first, and the third above them.
 * @example sliceGridThrough(rho, [[0, 0, 0], [1, 1, 0], [0, 0, 1]], { margin: 0 }) // (1 −1 0)
 */
export function sliceGridThrough(
  grid: VolumetricGrid,
  points: readonly [Vector3, Vector3, Vector3],
  options: SliceThroughOptions = {},
): GridSlice {
  const chosen = chooseComponent(grid, options);
  const { lattice } = grid.structure;
  const finest = Math.min(...lattice.lengths.map((length, axis) => length / grid.shape[axis]));
  const { coordinates = "fractional", margin = 2, step = finest / 2 } = options;
  checkChoice("the option coordinates", coordinates, ["fractional", "cartesian"]);
  checkArgument(margin >= 0 && margin < Infinity, `the margin must be 0 or more, not ${margin}`);
  checkArgument(step > 0, `the step must be positive, not ${step}`);
  checkArgument(
    (points.length as number) === 3 && points.every((point) => Number.isFinite(norm(point))),
    "a plane needs three points of three numbers",
  );
  const [first, second, third] = points.map((point) =>
    coordinates === "cartesian" ? point : lattice.toCartesian(point),
  );
  const [base, side] = [subtract(second, first), subtract(third, first)];
  const normal = cross(base, side);
  checkArgument(
    norm(normal) > COLLINEAR * norm(base) * norm(side),
    "the three points lie on one line, and so fix no plane",
  );
  const [right, up] = [normalize(base), normalize(cross(normal, base))];
  const left = Math.min(0, dot(side, right)) - margin;
  const width = Math.max(norm(base), dot(side, right)) + margin - left;
  const height = dot(side, up) + 2 * margin;
  const edges = [scale(right, width), scale(up, height)] as const;
  const countAlong = (length: number) => Math.max(1, Math.ceil(length / step - 1e-9)) + 1;
  const layout: SliceLayout = {
    origin: addScaled(addScaled(first, right, left), up, -margin),
    edges,
    vectors: [
      [width, 0],
      [0, height],
    ],
    shape: [countAlong(width), countAlong(height)],
    cut: undefined,
  };
  return sampleSlice(grid, chosen, layout, options);
}

/** The sine of an angle that the rounding of a file's coordinates can make out of a straight line. */
const COLLINEAR = 1e-4;

function sampleSlice(
  grid: VolumetricGrid,
  { field, quantity }: ReturnType<typeof chooseComponent>,
  layout: SliceLayout,
  { method, signal, onProgress }: SliceThroughOptions = {},
): GridSlice {
  const sample = (own: VolumetricGrid, task: TaskOptions = { signal }) =>
    mapPoints(layout, interpolateGrid(own, { method, coordinates: "cartesian" }), task);
  const values = sample(field, { signal, onProgress });
  const vectors = arrowsOf(grid, layout, sample);
  const arrows = vectors && { vectors, quantity: { ...quantityOf(grid.kind, "m"), signed: true } };
  const { structure, warnings } = grid;
  return { ...layout, structure, values, quantity, arrows, warnings };
}

function arrowsOf(
  grid: VolumetricGrid,
  layout: SliceLayout,
  sample: (component: VolumetricGrid) => Float64Array,
): Float64Array | undefined {
  const names = [grid.componentName, ...grid.components].filter(isMagnetic);
  const isCollinear = names.includes("m");
  if (!isCollinear && names.length < 3) return undefined;
  const parts = names.map((name) => sample(grid.component(name)));
  const toPlane = inverse(planeBasis(layout));
  const arrows = allocate(2 * parts[0].length, "the arrows");
  for (let p = 0; p < parts[0].length; p++) {
    if (isCollinear) {
      arrows[2 * p + 1] = parts[0][p];
    } else {
      const [alpha, beta] = transform(
        vectorFrom((axis) => parts[axis][p]),
        toPlane,
      );
      arrows.set(inDrawing(layout.vectors, alpha, beta), 2 * p);
    }
  }
  return arrows;
}
