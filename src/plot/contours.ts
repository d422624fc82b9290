import { contours } from "d3-contour";
import { indices } from "../core/strided.ts";
import { inDrawing, type Vector2 } from "../grid/plane.ts";
import type { GridSlice } from "../grid/slice.ts";
import { PeriodicStencil } from "../numeric/periodic-stencil.ts";
import type { Coordinates } from "./model.ts";

/** Samples over a parallelogram of the drawing, with its far edges. */
export interface Field {
  readonly values: readonly number[];
  readonly shape: readonly [number, number];
  readonly vectors: GridSlice["vectors"];
}

/** Along the longer side of a figure, enough for curves to look smooth. */
const SAMPLES = 200;

/**
 * What is drawn of a slice. A periodic one is repeated, and refined if it is coarse. The refined
 * values stay within those of the four samples around them, so that no contour is made up.
 */
export function fieldOf(
  { values, shape, vectors, cut }: GridSlice,
  repeats: readonly [number, number],
): Field {
  if (!cut) return { values: Array.from(values), shape, vectors };
  const [u, v] = [inDrawing(vectors, repeats[0], 0), inDrawing(vectors, 0, repeats[1])];
  const lengths = [u, v].map((edge) => Math.hypot(...edge));
  const [columns, rows] = shape.map((count, axis) => {
    const steps = count * repeats[axis];
    const factor = Math.ceil((SAMPLES * lengths[axis]) / Math.max(...lengths) / steps);
    return indices(steps * factor + 1).map((n) => ({
      cubic: new PeriodicStencil(count, "cubic").moveTo(n / factor),
      linear: new PeriodicStencil(count, "linear").moveTo(n / factor),
    }));
  });
  const weighted = (column: PeriodicStencil, row: PeriodicStencil) => {
    let [total, least, most] = [0, Infinity, -Infinity];
    for (let j = 0; j < row.size; j++) {
      for (let i = 0; i < column.size; i++) {
        const value = values[column.indices[i] + shape[0] * row.indices[j]];
        total += column.weights[i] * row.weights[j] * value;
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    return { total, least, most };
  };
  const refined = rows.flatMap((row) =>
    columns.map((column) => {
      const { total: linear, least, most } = weighted(column.linear, row.linear);
      const cubic = weighted(column.cubic, row.cubic).total;
      return Number.isNaN(cubic) ? linear : Math.min(most, Math.max(least, cubic));
    }),
  );
  return { values: refined, shape: [columns.length, rows.length], vectors: [u, v] };
}

/** The region at or above a level, and the part of its outline that is not on the field's rim. */
export function contourOf(field: Field, level: number): { area: Coordinates; line: Coordinates } {
  const {
    values,
    shape: [columns, rows],
    vectors,
  } = field;
  const rings = contours()
    .size([columns, rows])
    .contour(values as number[], level)
    .coordinates.flat();
  const [area, line]: Vector2[][] = [[], []];
  for (const ring of rings) {
    // d3 puts sample i at i + ½, and closes its rings half a step outside the field.
    const shares = ring.map(([x, y]) => [(x - 0.5) / (columns - 1), (y - 0.5) / (rows - 1)]);
    const clamp = (share: number) => Math.max(0, Math.min(1, share));
    const points = shares.map(([alpha, beta]) => inDrawing(vectors, clamp(alpha), clamp(beta)));
    const isInside = shares.map((pair) => pair.every((share) => share === clamp(share)));
    const tolerance = TOLERANCE * Math.max(...vectors.map((edge) => Math.hypot(...edge)));
    let kept = 0;
    points.forEach((point, n) => {
      const isTurn =
        n === 0 ||
        n === points.length - 1 ||
        isInside[n] !== isInside[n - 1] ||
        isInside[n] !== isInside[n + 1];
      if (!isTurn && isStraight(points, kept, n + 1, tolerance)) return;
      kept = n;
      area.push(point);
      line.push(isInside[n] ? point : BREAK);
    });
    area.push(BREAK);
    line.push(BREAK);
  }
  return { area: flatCoordinates(area), line: flatCoordinates(line) };
}

const BREAK: Vector2 = [NaN, NaN];

/** Points are dropped from a contour if that moves it by less than this share of the figure's size. */
const TOLERANCE = 2e-4;

function isStraight(
  points: readonly Vector2[],
  first: number,
  last: number,
  tolerance: number,
): boolean {
  const [[x0, y0], [x1, y1]] = [points[first], points[last]];
  const length = Math.hypot(x1 - x0, y1 - y0);
  for (let n = first + 1; n < last; n++) {
    const [x, y] = [points[n][0] - x0, points[n][1] - y0];
    const isOff = Math.abs(x * (y1 - y0) - y * (x1 - x0)) > tolerance * length;
    if (isOff || Math.hypot(x, y) > length) return false;
  }
  return true;
}

export function flatCoordinates(points: readonly Vector2[]): Coordinates {
  return { x: points.map(([x]) => x), y: points.map(([, y]) => y) };
}
