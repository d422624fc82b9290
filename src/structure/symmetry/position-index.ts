import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import { wrapCoordinate } from "../lattice.ts";

/** A prime, so that special positions lie well inside their bins. */
const MAX_BINS = 101;

/** Finds what is at about a fractional position, across the cell's faces too, in constant time. */
export class PositionIndex<T> {
  readonly #reach: Vector3;
  readonly #counts: Vector3;
  readonly #bins = new Map<number, T[]>();

  /** @param reach - Along each axis, how far off an item may be. */
  constructor(reach: Vector3) {
    this.#reach = reach;
    this.#counts = vectorFrom((axis) =>
      Math.max(1, Math.min(MAX_BINS, Math.floor(0.5 / reach[axis]))),
    );
  }

  add(position: Vector3, item: T): void {
    const bin = this.#binOf(position);
    this.#bins.set(bin, [...(this.#bins.get(bin) ?? []), item]);
  }

  /** An item that passes the test. All those within reach are tried. */
  find(position: Vector3, test: (item: T) => boolean): T | undefined {
    for (let corner = 0; corner < 8; corner++) {
      const probe = vectorFrom(
        (axis) => position[axis] + (corner & (1 << axis) ? 1 : -1) * this.#reach[axis],
      );
      const found = this.#bins.get(this.#binOf(probe))?.find(test);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  #binOf(position: Vector3): number {
    const counts = this.#counts;
    return position.reduce(
      (bin, x, axis) =>
        bin * MAX_BINS + (Math.round(wrapCoordinate(x) * counts[axis]) % counts[axis]),
      0,
    );
  }
}
