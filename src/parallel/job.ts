/** Where one part of a job runs. Part 0 is the calling thread's. */
export interface Place {
  readonly part: number;
  readonly parts: number;
  /** Lets the next output take this array's memory along, in place of a copy. It is lost here. */
  readonly giveAway: (array: ArrayBufferView) => void;
  /** For a long piece to await now and then, so that the calling thread notices an abort. */
  readonly pause: () => Promise<void> | undefined;
}

/**
 * Work that threads can share. Setups, inputs and outputs cross between threads by structured
 * cloning, so they are plain data; an array on shared memory crosses without a copy.
 */
export interface Job<Setup, Input, Output> {
  /** By which a worker finds it in `jobs.ts`. */
  readonly name: string;
  /** Runs once for each part. What the returned function closes over is kept between calls. */
  readonly open: (setup: Setup, place: Place) => Handler<Input, Output>;
}

export type Handler<Input, Output> = (input: Input, piece: number) => Output | Promise<Output>;

/** The bounds of one of `pieces` nearly equal ranges that cover 0 … length. */
export function rangeOf(length: number, piece: number, pieces: number): [from: number, to: number] {
  return [Math.floor((length * piece) / pieces), Math.floor((length * (piece + 1)) / pieces)];
}
