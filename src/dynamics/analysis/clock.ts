import { BravaisError } from "../../core/errors.ts";

/** Finds the time between frames that tell theirs, and makes sure that it stays the same. */
export class Clock {
  /** In fs. */
  interval: number | undefined;
  #last: number | undefined;
  #stray: number | undefined;

  /** Whether the frame keeps the beat. Only the last may miss it, as the end of a run can. */
  accepts(time: number | undefined): boolean {
    if (this.#stray !== undefined) {
      const message = `the frames are not evenly spaced in time: that at ${this.#stray} fs follows one at ${this.#last ?? 0} fs`;
      throw new BravaisError("incompatible", message);
    }
    if (time !== undefined && this.#last !== undefined) {
      const gap = time - this.#last;
      const interval = this.interval ?? gap;
      if (!(Math.abs(gap - interval) < 1e-6 * interval)) this.#stray = time;
      if (this.#stray !== undefined) return false;
      this.interval = interval;
    }
    this.#last = time;
    return true;
  }

  get warnings(): string[] {
    return this.#stray === undefined
      ? []
      : [`the last frame, at ${this.#stray} fs, is out of step with the others and was left out`];
  }
}
