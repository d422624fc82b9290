import { VACUUM, wrapIndex } from "../bader/landscape.ts";
import type { BaderPartition } from "../bader/result.ts";
import { BravaisError } from "../core/errors.ts";
import { addScaled, type Vector3 } from "../core/vector.ts";
import type { GridSlice } from "../grid/slice.ts";
import type { GridShape } from "../grid/volumetric-grid.ts";
import { drawnRegions, type BasinStyleOptions } from "./basin-styles.ts";
import { INK, mixColors } from "./colors.ts";
import { bandEdges } from "./contour-levels.ts";
import { contourOf, fieldOf, type Field } from "./contours.ts";
import { createFigure } from "./figure.ts";
import type { Figure, Mark } from "./model.ts";
import { drawSlice, type SlicePlotOptions } from "./slice.ts";

export interface BasinSliceOptions
  extends BasinStyleOptions, Omit<SlicePlotOptions, "arrows" | "palette"> {}

/**
 * The atoms' regions in colour on a plane, under the contour lines of a slice, which are spaced by
 * factors unless the values have a sign. The boundaries are smoothed over about one grid step.
 * @example plotBasinSlice(partition, sliceGrid(partition.density, "c", 0.5), { supercell: 2 })
 */
export function plotBasinSlice(
  partition: BaderPartition,
  slice: GridSlice,
  options: BasinSliceOptions = {},
): Figure {
  const { labels, regions } = drawnRegions(partition, options);
  const { structure, shape } = partition.density;
  const { rows, warnings = [] } = drawSlice(slice, slice, options, INK, (_, repeats) => {
    if (!slice.structure.lattice.equals(structure.lattice))
      throw new BravaisError("incompatible", "the slice is of another cell than the partition");
    const field = fieldOf(slice, repeats);
    const [columns, lines] = field.shape;
    const contests = field.values.map((_, n) => {
      const alongU = (repeats[0] * (n % columns)) / (columns - 1);
      const alongV = (repeats[1] * Math.floor(n / columns)) / (lines - 1);
      const place = addScaled(
        addScaled(slice.origin, slice.edges[0], alongU),
        slice.edges[1],
        alongV,
      );
      return contestAt(structure.lattice.toFractional(place), labels, shape);
    });
    const present = new Set(contests.map(({ winner }) => winner));
    const shapes = regions
      .filter(({ index }) => present.has(index))
      .map(({ index, color, label }) => {
        const values = contests.map(({ winner, lead }) => (winner === index ? lead : -lead));
        const tint = mixColors([color, "#ffffff"], [2, 3]);
        return { ...contourOf({ ...field, values }, 0), color: tint, label };
      });
    return {
      marks: [
        ...shapes.map(({ area, color, label }): Mark => ({ kind: "area", ...area, color, label })),
        ...(options.lines === false ? [] : contourLines(slice, field, options)),
        ...shapes.map(({ line }): Mark => ({ kind: "line", ...line, color: INK, width: 0.8 })),
      ],
    };
  });
  return createFigure(rows, [...new Set([...partition.warnings, ...warnings])]);
}

function contourLines(slice: GridSlice, field: Field, options: BasinSliceOptions): Mark[] {
  const { signed } = slice.quantity;
  const { scale = signed ? "linear" : "log" } = options;
  return bandEdges(slice.values, signed, { ...options, scale })
    .slice(1, -1)
    .map((level) => ({
      kind: "line",
      ...contourOf(field, level).line,
      color: INK,
      width: 0.3,
      opacity: 0.45,
      dashed: level < 0,
    }));
}

/** The label that the 4×4×4 grid points around a place vote for, and its lead over the next. */
function contestAt(fractional: Vector3, labels: Int32Array, shape: GridShape) {
  const [as, bs, cs] = shape.map((count, axis) => splineWeights(fractional[axis] * count, count));
  const votes = new Map<number, number>();
  for (const c of cs) {
    for (const b of bs) {
      for (const a of as) {
        const label = labels[a.index + shape[0] * (b.index + shape[1] * c.index)];
        votes.set(label, (votes.get(label) ?? 0) + a.weight * b.weight * c.weight);
      }
    }
  }
  const [[winner, most], [, next] = [VACUUM, 0]] = [...votes].sort((p, q) => q[1] - p[1]);
  // A dead heat must not count as inside every region.
  return { winner, lead: Math.max(most - next, 1e-9) };
}

/** The cubic B-spline, which smooths where an interpolating one would follow each stair. */
function splineWeights(position: number, count: number) {
  return [-1, 0, 1, 2].map((offset) => {
    const index = Math.floor(position) + offset;
    const distance = Math.abs(position - index);
    const weight = ((2 - distance) ** 3 - 4 * Math.max(0, 1 - distance) ** 3) / 6;
    return { index: wrapIndex(index, count), weight };
  });
}
