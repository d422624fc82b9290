import ndarray, { type NdArray } from "ndarray";
import ops from "ndarray-ops";
import { allocate } from "../core/allocate.ts";
import { checkArgument } from "../core/errors.ts";
import { product, rowMajor, type StridedArray } from "../core/strided.ts";
import type { Bands } from "../electronic/bands.ts";
import { VolumetricGrid, type VolumetricGridData } from "../grid/volumetric-grid.ts";
import type { Trajectory } from "../structure/trajectory.ts";

/** An array of the package ndarray. */
export type View = NdArray<Float64Array>;

/** An ndarray of any type of number, or any other object laid out like one. */
export interface StridedView {
  readonly data: ArrayLike<number>;
  readonly shape: readonly number[];
  /** They may be negative or zero. */
  readonly stride: readonly number[];
  readonly offset?: number | undefined;
}

/**
 * A view of the same memory, so do not write to it: a grid's total by (i, j, k), the energies of
 * bands by (spin, k, band), a trajectory's fractional positions by (frame, atom, axis), or any
 * strided array by its own axes.
 * @example toNdarray(rho).pick(null, null, 0) // the plane k = 0
 */
export function toNdarray(value: VolumetricGrid | Bands | Trajectory | StridedArray): View {
  checkArgument(Object(value) === value, "expected a grid, bands, a trajectory or a strided array");
  if ("component" in value) {
    return ndarray(value.values, [...value.shape], firstFastest(value.shape));
  }
  const array =
    "energies" in value ? value.energies : "fractional" in value ? value.fractional : value;
  return checkedView(array) as View;
}

const firstFastest = (shape: readonly number[]) =>
  shape.map((_, axis) => product(shape.slice(0, axis)));

/** ndarray checks no bounds, so a view that reaches outside its data would give `undefined`. */
export function checkedView(view: StridedView): NdArray {
  const { data, shape, stride, offset = 0 } = Object(view) as Partial<StridedView>;
  checkArgument(
    data !== undefined &&
      shape !== undefined &&
      stride?.length === shape.length &&
      [offset, ...shape, ...stride].every(Number.isInteger) &&
      shape.every((length) => length >= 0),
    "expected a strided view, with data and whole numbers as its shape and stride",
  );
  const reach = (pick: (a: number, b: number) => number) =>
    shape.reduce((index, length, axis) => index + pick(0, (length - 1) * stride[axis]), offset);
  checkArgument(
    shape.includes(0) || (reach(Math.min) >= 0 && reach(Math.max) < data.length),
    `the view of shape [${shape.join(", ")}] reaches outside its ${data.length} numbers`,
  );
  return ndarray(data as number[], [...shape], [...stride], offset);
}

/** A new array, with the last index fastest unless the strides say otherwise. */
export function emptyView(shape: readonly number[], stride?: number[]): View {
  return ndarray(allocate(product(shape), "the array"), [...shape], stride);
}

export function copyOf(view: StridedView, order: "first-fastest" | "last-fastest"): View {
  const source = checkedView(view);
  const { shape } = source;
  const copy = emptyView(shape, order === "first-fastest" ? firstFastest(shape) : undefined);
  if (shape.length === 0) copy.set(source.get());
  else if (copy.size > 0) ops.assign(copy, source);
  return copy;
}

/** A copy of any view as one of the library's arrays, with the last index fastest. */
export function fromNdarray(view: StridedView): StridedArray {
  const { data, shape } = copyOf(view, "last-fastest");
  return rowMajor(data, shape);
}

/**
 * A grid with a copy of a view's values, whose three axes run along a, b and c.
 * @param like - The cell that the view covers and what it holds. Another grid will do.
 * @example gridFromNdarray(toNdarray(rho).step(2, 2, 2), rho) // every second point
 */
export function gridFromNdarray(
  view: StridedView,
  like: Pick<VolumetricGridData, "structure" | "kind" | "componentName" | "warnings">,
): VolumetricGrid {
  const { data, shape } = copyOf(view, "first-fastest");
  checkArgument(shape.length === 3, `a grid has three axes, and the view has ${shape.length}`);
  const { structure, kind, componentName, warnings } = Object(like) as Partial<typeof like>;
  checkArgument(
    structure !== undefined && kind !== undefined,
    "a grid needs a structure and a kind",
  );
  const [nx, ny, nz] = shape;
  return new VolumetricGrid({
    structure,
    kind,
    componentName,
    warnings,
    shape: [nx, ny, nz],
    values: data,
  });
}
