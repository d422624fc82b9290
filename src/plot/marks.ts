// Helpers for making and taking apart marks.

import { scaleLinear } from "d3-scale";
import { indices } from "../core/strided.ts";
import type { Vector3 } from "../core/vector.ts";
import type { Coordinates, ImageMark, Mark, PlotAxis, Tick } from "./model.ts";

export function coordinatesOf(points: readonly Vector3[]): Coordinates {
  const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  return { x, y, z };
}

/** Several lines or polygons as the coordinates of one mark. */
export function pathsOf(paths: readonly (readonly Vector3[])[]): Coordinates {
  return coordinatesOf(paths.flatMap((path): Vector3[] => [...path, [NaN, NaN, NaN]]));
}

export function pointAt({ x, y, z }: Coordinates, index: number): Vector3 {
  return [x[index], y[index], z ? z[index] : 0];
}

export function isDrawn(coordinates: Coordinates, index: number): boolean {
  return pointAt(coordinates, index).every(Number.isFinite);
}

export function drawnPoints(coordinates: Coordinates): number[] {
  return indices(coordinates.x.length).filter((index) => isDrawn(coordinates, index));
}

/** The indices of each unbroken stretch. */
export function stretchesOf(coordinates: Coordinates): number[][] {
  const stretches: number[][] = [];
  for (const index of drawnPoints(coordinates)) {
    const last = stretches.at(-1);
    if (last?.at(-1) === index - 1) last.push(index);
    else stretches.push([index]);
  }
  return stretches;
}

export function imageAddress({ png }: ImageMark): string {
  return `data:image/png;base64,${png}`;
}

/** A style that is one value or one for each point, at a point. */
export function styleAt<T extends string | number>(style: T | readonly T[], index: number): T {
  return typeof style === "object" ? style[index] : style;
}

/** From the least to the greatest finite value, widened by a share of that on each side. */
export function rangeOf(values: Iterable<number>, margin = 0): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  if (least > most) return [0, 1];
  const padding = most - least > 1e-9 ? margin * (most - least) : 0.5;
  return [least - padding, most + padding];
}

/** Axes that hold all of some marks. */
export function axesAround(
  marks: readonly Mark[],
  margin: number,
): { x: PlotAxis; y: PlotAxis; z: PlotAxis } {
  const along = (axis: number) =>
    marks.flatMap((mark) =>
      drawnPoints(mark).flatMap((i) => {
        const at = pointAt(mark, i)[axis];
        if (mark.kind === "balls")
          return [at - styleAt(mark.radius, i), at + styleAt(mark.radius, i)];
        return mark.kind === "arrows" ? [at, pointAt(mark.tips, i)[axis]] : [at];
      }),
    );
  const [x, y, z] = [0, 1, 2].map((axis) => ({ range: rangeOf(along(axis), margin) }));
  return { x, y, z };
}

/** An axis's own ticks, or about `count` round numbers. */
export function ticksOf({ range, ticks }: PlotAxis, count: number): readonly Tick[] {
  if (ticks) return ticks;
  const scale = scaleLinear().domain(range);
  const format = scale.tickFormat(count, "f");
  return scale.ticks(count).map((at) => ({ at, label: format(at) }));
}
