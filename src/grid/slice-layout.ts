import { allocate } from "../core/allocate.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { addScaled, scale, type Vector3 } from "../core/vector.ts";
import { drawnVectors, type Plane, type PlaneNormal } from "./plane.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

/** Where the points of a slice are. */
export interface SliceLayout extends Plane {
  /** Points along u and v. */
  readonly shape: readonly [number, number];
  /**
   * The lattice vector that is cut, if u and v are the other two. The slice is then periodic, and
   * point (i, j) is at (i/N₁) u + (j/N₂) v. Otherwise the points include the far edges.
   */
  readonly cut: "a" | "b" | "c" | undefined;
}

export function latticeLayout(
  { structure, shape }: VolumetricGrid,
  axis: 0 | 1 | 2,
  fraction: number,
  normal?: PlaneNormal,
): SliceLayout {
  const { matrix } = structure.lattice;
  const [first, second] = [0, 1, 2].filter((other) => other !== axis);
  const edges = [matrix[first], matrix[second]] as const;
  return {
    origin: scale(matrix[axis], fraction),
    edges,
    vectors: drawnVectors(edges, normal),
    shape: [shape[first], shape[second]],
    cut: (["a", "b", "c"] as const)[axis],
  };
}

/** The number of steps along u and v. */
export function stepsOf({ shape, cut }: SliceLayout): readonly [number, number] {
  return cut ? shape : [shape[0] - 1, shape[1] - 1];
}

/** Evaluates a function of the Cartesian position at each point of a slice. */
export function mapPoints(
  layout: SliceLayout,
  valueAt: (point: Vector3) => number,
  task: TaskOptions = {},
): Float64Array {
  const {
    origin,
    edges: [u, v],
    shape: [columns, rows],
  } = layout;
  const steps = stepsOf(layout);
  const values = allocate(columns * rows, `a ${columns}×${rows} slice`);
  for (let j = 0; j < rows; j++) {
    checkpoint(task, j, rows);
    const start = addScaled(origin, v, j / steps[1]);
    for (let i = 0; i < columns; i++)
      values[i + columns * j] = valueAt(addScaled(start, u, i / steps[0]));
  }
  checkpoint(task, rows, rows);
  return values;
}
