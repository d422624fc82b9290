import type { Vector3 } from "../../core/vector.ts";

/** x and y in samples from the top left corner, the depth towards the viewer, and a colour's channels. */
export type Corner = readonly [
  x: number,
  y: number,
  depth: number,
  red: number,
  green: number,
  blue: number,
];

/** A picture that is painted from back to front, with gaps for nearer things that are drawn elsewhere. */
export class Canvas {
  readonly #width: number;
  readonly #height: number;
  /** Red, green and blue times the opacity, and the opacity. */
  readonly #samples: Uint8ClampedArray;
  readonly #obstacles: Float32Array;
  /** Where the current row meets a triangle's two sides. */
  readonly #ends = [new Float64Array(6), new Float64Array(6)];

  /** The size is in samples, and even: four make a pixel. */
  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
    this.#samples = new Uint8ClampedArray(4 * width * height);
    this.#obstacles = new Float32Array(width * height).fill(-Infinity);
  }

  /** Keeps whatever is behind a ball from being painted. */
  reserveBall([x, y, depth]: Vector3, radius: number): void {
    const [left, right] = within(x - radius, x + radius, this.#width);
    const [top, bottom] = within(y - radius, y + radius, this.#height);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const front =
          depth + Math.sqrt(radius ** 2 - (column + 0.5 - x) ** 2 - (row + 0.5 - y) ** 2);
        const at = row * this.#width + column;
        if (front > this.#obstacles[at]) this.#obstacles[at] = front;
      }
    }
  }

  /** Triangles that share an edge compute it alike, so each sample along it is painted exactly once. */
  paintTriangle(corners: readonly [Corner, Corner, Corner], opacity: number): void {
    let [top, middle, bottom] = corners;
    if (top[1] > middle[1]) [top, middle] = [middle, top];
    if (middle[1] > bottom[1]) [middle, bottom] = [bottom, middle];
    if (top[1] > middle[1]) [top, middle] = [middle, top];
    const [long, short] = this.#ends;
    const [first, last] = within(top[1], bottom[1], this.#height);
    for (let row = first; row < last; row++) {
      const y = row + 0.5;
      cross(top, bottom, y, long);
      if (y < middle[1]) cross(top, middle, y, short);
      else cross(middle, bottom, y, short);
      if (long[0] < short[0]) this.#paintRow(row, long, short, opacity);
      else this.#paintRow(row, short, long, opacity);
    }
  }

  #paintRow(row: number, from: Float64Array, to: Float64Array, opacity: number): void {
    const samples = this.#samples;
    const [left, right] = within(from[0], to[0], this.#width);
    for (let column = left; column < right; column++) {
      const t = (column + 0.5 - from[0]) / (to[0] - from[0]);
      const at = row * this.#width + column;
      if (from[2] + t * (to[2] - from[2]) < this.#obstacles[at]) continue;
      for (let channel = 0; channel < 4; channel++) {
        const own =
          channel < 3 ? from[3 + channel] + t * (to[3 + channel] - from[3 + channel]) : 255;
        samples[4 * at + channel] += opacity * (own - samples[4 * at + channel]);
      }
    }
  }

  /** Red, green, blue and opacity at half the size, which smooths the edges. */
  pixels(): Uint8ClampedArray {
    const [samples, rowLength] = [this.#samples, 4 * this.#width];
    const sumAt = (at: number) =>
      samples[at] + samples[at + 4] + samples[at + rowLength] + samples[at + rowLength + 4];
    const pixels = new Uint8ClampedArray(samples.length / 4);
    for (let row = 0, out = 0; row < this.#height; row += 2) {
      for (let at = row * rowLength; at < (row + 1) * rowLength; at += 8, out += 4) {
        const cover = sumAt(at + 3);
        if (cover === 0) continue;
        for (let channel = 0; channel < 3; channel++)
          pixels[out + channel] = (255 * sumAt(at + channel)) / cover;
        pixels[out + 3] = cover / 4;
      }
    }
    return pixels;
  }
}

/** The samples whose middles lie from `low` up to `high`, as the first and the one after the last. */
function within(low: number, high: number, count: number): [number, number] {
  return [Math.max(0, Math.ceil(low - 0.5)), Math.min(count, Math.ceil(high - 0.5))];
}

function cross(upper: Corner, lower: Corner, y: number, out: Float64Array): void {
  const t = (y - upper[1]) / (lower[1] - upper[1]);
  for (let n = 0; n < 6; n++) out[n] = upper[n] + t * (lower[n] - upper[n]);
}
