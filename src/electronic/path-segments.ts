import type { KPointPath } from "./kpoint-path.ts";
import { SAME_DISTANCE } from "./path-labels.ts";

/**
 * The indices of each straight stretch of two or more points, along which a band is smooth. A
 * corner that is listed only once belongs to both of its stretches.
 */
export function straightSegments({ distances, ticks, count }: KPointPath): number[][] {
  const segments: number[][] = [[0]];
  for (let k = 1, tick = 0; k < count; k++) {
    if (distances[k] - distances[k - 1] <= SAME_DISTANCE) {
      segments.push([k]);
      continue;
    }
    segments[segments.length - 1].push(k);
    while (tick < ticks.length && ticks[tick].distance < distances[k] - SAME_DISTANCE) tick++;
    if (tick < ticks.length && ticks[tick].distance <= distances[k] + SAME_DISTANCE)
      segments.push([k]);
  }
  return segments.filter(({ length }) => length > 1);
}
