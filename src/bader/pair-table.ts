/** Numbers unordered pairs of whole numbers as they come. A `Map` holds too few, and is slow. */
export class PairTable {
  /** The lower and the higher member of each pair. */
  readonly first: number[] = [];
  readonly second: number[] = [];
  #slots = new Int32Array(1024).fill(-1);

  /** The pair's number, which is the next one if it is new. */
  indexOf(a: number, b: number): number {
    const slot = this.#slotOf(Math.min(a, b), Math.max(a, b));
    if (this.#slots[slot] >= 0) return this.#slots[slot];
    const index = this.first.push(Math.min(a, b)) - 1;
    this.second.push(Math.max(a, b));
    this.#slots[slot] = index;
    if (2 * index > this.#slots.length) this.#grow();
    return index;
  }

  #slotOf(low: number, high: number): number {
    const slots = this.#slots;
    const hash = Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      slot &= slots.length - 1;
      const index = slots[slot];
      if (index < 0 || (this.first[index] === low && this.second[index] === high)) return slot;
    }
  }

  #grow(): void {
    this.#slots = new Int32Array(4 * this.#slots.length).fill(-1);
    this.first.forEach(
      (low, index) => (this.#slots[this.#slotOf(low, this.second[index])] = index),
    );
  }
}
