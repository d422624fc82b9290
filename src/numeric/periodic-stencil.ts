/** `linear` never overshoots; `cubic` has a continuous slope and an error of order h⁴. */
export type InterpolationMethod = "linear" | "cubic";

export const INTERPOLATION_METHODS: readonly InterpolationMethod[] = ["linear", "cubic"];

/** Closer than this many steps to a sample is on it, so that rounding brings in no neighbour. */
const ON_SAMPLE = 1e-9;

/** The samples of a periodic sequence that give its value at a point, and their weights. */
export class PeriodicStencil {
  readonly indices = new Int32Array(6);
  readonly weights = new Float64Array(6);
  /** How many of them are in use. */
  size = 0;
  readonly #period: number;
  readonly #isCubic: boolean;

  constructor(period: number, method: InterpolationMethod) {
    this.#period = period;
    this.#isCubic = method === "cubic";
  }

  /** @param position - In steps from the first sample. */
  moveTo(position: number): this {
    const below = Math.floor(position + ON_SAMPLE);
    const t = position - below;
    const size = t < ON_SAMPLE ? 1 : this.#isCubic ? 6 : 2;
    const reach = (size - 1) >> 1;
    const period = this.#period;
    let index = (((below - reach) % period) + period) % period;
    for (let n = 0; n < size; n++) {
      const distance = Math.abs(t + reach - n);
      this.indices[n] = index;
      this.weights[n] = size === 1 ? 1 : size === 2 ? 1 - distance : cubicKernel(distance);
      index = index + 1 === period ? 0 : index + 1;
    }
    this.size = size;
    return this;
  }
}

/**
 * Cubic convolution on six points, which reproduces any cubic. Unlike a spline it is local: it needs
 * no pass over the data, and a cusp or a NaN is felt for three steps only.
 * @see R. G. Keys, IEEE Trans. Acoust. Speech Signal Process. 29, 1153 (1981)
 */
function cubicKernel(s: number): number {
  if (s < 1) return ((4 * s - 7) * s * s + 3) / 3;
  if (s < 2) return (((-7 * s + 36) * s - 59) * s + 30) / 12;
  return (((s - 8) * s + 21) * s - 18) / 12;
}
