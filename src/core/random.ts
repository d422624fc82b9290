import { checkArgument } from "./errors.ts";

/** Scrambles 32 bits so that nearby inputs give unrelated outputs (the finaliser of MurmurHash3). */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const rotateLeft = (bits: number, by: number) => (bits << by) | (bits >>> (32 - by));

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

  /** From 0 up to, not including, 1. */
  uniform(): number {
    return ((this.#next() >>> 5) * 2 ** 26 + (this.#next() >>> 6)) / 2 ** 53;
  }

  /** With mean 0 and standard deviation 1 (Box and Muller). */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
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
