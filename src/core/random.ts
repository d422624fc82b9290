import { checkArgument } from "./errors.ts";

/** Scrambles 32 bits so that nearby inputs give unrelated outputs (the finaliser of MurmurHash3). */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const rotateLeft = (bits: number, by: number) => (bits << by) | (bits >>> (32 - by));

const LAYERS = 128;

/** Where the normal density's tail begins, and the area of each of 128 equal layers under it. */
const TAIL = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;

const bell = (x: number) => Math.exp(-0.5 * x * x);

let layerEdges: Float64Array | undefined;

/** The half widths of the layers, from the bottom one, which stands for the tail too. */
function makeLayerEdges(): Float64Array {
  const edges = new Float64Array(LAYERS + 1);
  edges.set([LAYER_AREA / bell(TAIL), TAIL]);
  for (let i = 2; i < LAYERS; i++)
    edges[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i - 1] + bell(edges[i - 1])));
  return edges;
}

/**
 * Seeded random numbers, the same in every runtime.
 * @see xoshiro128**: D. Blackman and S. Vigna, ACM Trans. Math. Softw. 47, 36 (2021)
 */
export class Random {
  readonly #state: Int32Array;

  constructor(seed: number) {
    checkArgument(Number.isSafeInteger(seed), `a seed must be a whole number, not ${seed}`);
    const high = scramble(Math.floor(seed / 2 ** 32));
    this.#state = Int32Array.from([1, 2, 3, 4], (n) =>
      scramble(scramble(seed + Math.imul(n, 0x9e3779b9)) ^ high),
    );
  }

  /** A generator that goes on from where another's {@link Random.state} was taken. */
  static fromState(state: readonly number[]): Random {
    checkArgument(
      state.length === 4 && state.every((word) => word === (word | 0)) && state.some(Boolean),
      "the state of the random numbers must be four 32-bit integers, not all zero",
    );
    const random = new Random(0);
    random.#state.set(state);
    return random;
  }

  /** A copy of all that the generator holds. */
  get state(): number[] {
    return Array.from(this.#state);
  }

  /** From 0 up to, not including, 1. */
  uniform(): number {
    return ((this.#next() >>> 5) * 2 ** 26 + (this.#next() >>> 6)) / 2 ** 53;
  }

  /** With mean 0 and standard deviation 1 (Box and Muller). */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /**
   * Fills an array with normal numbers, several times faster than {@link Random.normal} would.
   * @see The ziggurat: G. Marsaglia and W. W. Tsang, J. Stat. Softw. 5, 8 (2000)
   */
  fillNormal(out: Float64Array): Float64Array {
    const edges = (layerEdges ??= makeLayerEdges());
    for (let i = 0; i < out.length;) {
      // The layer and the place in it take separate bits.
      const bits = this.#next();
      const layer = bits & (LAYERS - 1);
      const x = (((bits >> 7) + 0.5) / 2 ** 24) * edges[layer];
      if (Math.abs(x) < edges[layer + 1]) out[i++] = x;
      else if (layer === 0) out[i++] = Math.sign(x) * this.#tail();
      else {
        const [bottom, top] = [bell(edges[layer]), bell(edges[layer + 1])];
        if (bottom + this.uniform() * (top - bottom) < bell(x)) out[i++] = x;
      }
    }
    return out;
  }

  /** A copy in a random order (Fisher and Yates). */
  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = Math.floor((i + 1) * this.uniform());
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }

  #tail(): number {
    for (;;) {
      const beyond = -Math.log(1 - this.uniform()) / TAIL;
      if (-2 * Math.log(1 - this.uniform()) > beyond ** 2) return TAIL + beyond;
    }
  }

  #next(): number {
    const s = this.#state;
    const result = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return result;
  }
}
