import { scramble, type Random } from "../core/random.ts";
import type { Vector3 } from "../core/vector.ts";

/** Rises from 0 to 1 with no slope and no curvature at either end. */
const fade = (t: number) => t ** 3 * (10 + t * (6 * t - 15));

/**
 * The noise's variance over space for gradient components of variance 1: each of the three adds
 * 2∫(1 − fade)² t² dt, times 2∫(1 − fade)² dt for each of the other two axes.
 */
const VARIANCE = 3 * (535 / 9009) * (181 / 231) ** 2;

/**
 * A smooth random function with mean 0 and variance 1, of period 1 in each coordinate.
 * @param periods - The nodes along each axis, at which it has random gradients.
 * @see K. Perlin, ACM Trans. Graph. 21, 681 (2002)
 */
export function periodicNoise(
  periods: readonly number[],
  random: Random,
): (point: Vector3) => number {
  const key = Math.floor(random.uniform() * 2 ** 32);
  // The noise is zero at its nodes, which must not fall on a crystal's sites.
  const origin = periods.map(() => random.uniform());
  return (point) => {
    const scaled = point.map((x, axis) => (x - Math.floor(x)) * periods[axis] + origin[axis]);
    let value = 0;
    for (let corner = 0; corner < 8; corner++) {
      const node = scaled.map((x, axis) => Math.floor(x) + ((corner >> axis) & 1));
      let hash = node.reduce((bits, n, axis) => scramble(bits + (n % periods[axis])), key);
      let [weight, rise] = [1, 0];
      for (let axis = 0; axis < 3; axis++) {
        const offset = scaled[axis] - node[axis];
        hash = scramble(hash + 1);
        weight *= 1 - fade(Math.abs(offset));
        rise += offset * (hash / 2 ** 31) * Math.sqrt(3); // uniform, with variance 1
      }
      value += weight * rise;
    }
    return value / Math.sqrt(VARIANCE);
  };
}
