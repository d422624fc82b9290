// A pair potential whose φ(r) is worked out in JavaScript, for many distances at a time.

import type { SiteList } from "../structure/sites.ts";
import type { Range } from "./range.ts";
import type { ForceKernel, SiteArrays } from "./term.ts";

/** φ in eV and φ′ in eV/Å at the first `count` distances. They hold until the next call. */
export type PairFunction = (
  distances: Float64Array,
  count: number,
) => readonly [Float64Array, Float64Array];

export const BATCH_LENGTH = 1024;

/** The pairs of one kind that wait to be worked out. */
class Batch {
  readonly limit: number;
  readonly #evaluate: PairFunction;
  readonly #range: Range;
  readonly #shift: number;
  readonly #distances = new Float64Array(BATCH_LENGTH);
  readonly #ends = new Int32Array(2 * BATCH_LENGTH);
  #count = 0;

  constructor(evaluate: PairFunction, range: Range) {
    this.#evaluate = evaluate;
    this.#range = range;
    this.limit = range.cutoff * range.cutoff;
    this.#shift = range.shift ? evaluate(Float64Array.of(range.cutoff), 1)[0][0] : 0;
  }

  /** `from` and `to` index the sites' arrays. */
  add(from: number, to: number, distance: number, sites: SiteArrays): void {
    this.#distances[this.#count] = distance;
    this.#ends[2 * this.#count] = from;
    this.#ends[2 * this.#count + 1] = to;
    if (++this.#count === BATCH_LENGTH) this.apply(sites);
  }

  apply({ positions, forces }: SiteArrays): void {
    const { cutoff, taperFrom } = this.#range;
    const [values, slopes] = this.#evaluate(this.#distances, this.#count);
    for (let n = 0; n < this.#count; n++) {
      const r = this.#distances[n];
      let energy = values[n] - this.#shift;
      let slope = slopes[n];
      if (r > taperFrom && taperFrom < cutoff) {
        const rate = Math.PI / (cutoff - taperFrom);
        const taper = (1 + Math.cos(rate * (r - taperFrom))) / 2;
        slope = slope * taper - (energy * rate * Math.sin(rate * (r - taperFrom))) / 2;
        energy *= taper;
      }
      const from = this.#ends[2 * n];
      const to = this.#ends[2 * n + 1];
      const pull = slope / r;
      for (let i = 0; i < 3; i++) {
        const force = pull * (positions[to + i] - positions[from + i]);
        forces[from + i] += force;
        forces[to + i] -= force;
      }
      forces[from + 3] += energy / 2;
      forces[to + 3] += energy / 2;
    }
    this.#count = 0;
  }
}

/** @param pairs - By ordered pair of types. The kernel is for a half list. */
export function pairFunctionKernel(
  pairs: readonly (readonly [PairFunction, Range] | undefined)[],
): ForceKernel {
  const typeCount = Math.sqrt(pairs.length);
  const batches = pairs.map((pair) => pair && new Batch(...pair));
  let loaded: { list: SiteList; types: Int32Array; sites: SiteArrays };
  return {
    load(list, types) {
      const size = 4 * list.atoms.length;
      const sites = { positions: new Float64Array(size), forces: new Float64Array(size) };
      loaded = { list, types: list.atoms.map((atom) => types[atom]), sites };
      return sites;
    },
    run() {
      const { list, types, sites } = loaded;
      const { atomCount, starts, neighbours } = list;
      const { positions } = sites;
      for (let centre = 0; centre < atomCount; centre++) {
        for (let pair = starts[centre]; pair < starts[centre + 1]; pair++) {
          const other = neighbours[pair];
          const x = positions[4 * other] - positions[4 * centre];
          const y = positions[4 * other + 1] - positions[4 * centre + 1];
          const z = positions[4 * other + 2] - positions[4 * centre + 2];
          const squared = x * x + y * y + z * z;
          const batch = batches[types[centre] * typeCount + types[other]];
          if (batch && squared < batch.limit)
            batch.add(4 * centre, 4 * other, Math.sqrt(squared), sites);
        }
      }
      for (const batch of batches) batch?.apply(sites);
      return [];
    },
  };
}
