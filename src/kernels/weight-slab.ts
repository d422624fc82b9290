// The weight method on a range of planes: all of them, or one thread's. The kernel has addresses for
// the whole grid, but only the planes that it touches take up memory.

import { surfaceSearch, tooLargeForKernel, type Labelling } from "./basins.ts";
import { startKernel, type WeightKernel } from "./weight-instance.ts";
import type { BasinProblem } from "./weight.ts";

/** Three numbers for each basin: its maximum, its sum and its size. */
export type BasinRows = ArrayLike<number>;

/** What a slab has handed to the points of a plane beyond it, as four numbers for each. */
export interface Handover {
  readonly plane: number;
  readonly entries: Float64Array;
}

export type PlaneRange = readonly [from: number, to: number];

/** As in the kernel's state.ts and descend.ts. */
const DONE = 15;
const UNSEEN = -2;

export class WeightSlab {
  readonly #problem: BasinProblem;
  readonly #range: PlaneRange;
  readonly #separate: boolean;
  readonly #kernel: WeightKernel;
  readonly #area: number;
  /** The most planes between neighbours. */
  readonly #depth: number;
  readonly #loaded = new Set<number>();
  /** The planes whose comparisons no labelling has overwritten. */
  readonly #compared = new Set<number>();
  #basins: number[] = [];
  #handed: number[] = [];
  #extendReach: ((point: number) => void) | undefined;

  /** @param separate - Whether any field but the reference will be drained. */
  constructor(problem: BasinProblem, range: PlaneRange, separate: boolean) {
    this.#problem = problem;
    this.#range = range;
    this.#separate = separate;
    this.#area = problem.shape[0] * problem.shape[1];
    this.#depth = Math.max(0, ...problem.neighbours.map(({ step }) => Math.abs(step[2])));
    this.#kernel = startKernel(problem, separate, {
      visitBasin: (maximum, total, size) => this.#basins.push(maximum, total, size),
      handOver: (point, givers, total, size) => this.#handed.push(point, givers, total, size),
      extendReach: (point) => this.#extendReach?.(point),
    });
  }

  /**
   * Drains all that waits for no other slab. It yields the work done, up to five units a plane:
   * draining takes about four times as long as comparing.
   * @param values - A field on this slab's planes, unless the reference is the only one.
   */
  *drain(values: Float64Array | undefined): Generator<number> {
    const [from, to] = this.#range;
    this.#basins = [];
    if (values && this.#separate) this.#doubles("values").set(values, from * this.#area);
    for (const k of this.#planesBeyond()) this.#states().fill(DONE, ...this.#run(k));
    for (let k = from; k < to; k++) {
      this.#compare(k);
      yield k - from + 1;
    }
    let swept = 0;
    do {
      this.#kernel.leftBehind.value = 0;
      for (let k = from; k < to; k++) {
        this.#sweep(k);
        yield to - from + 4 * Math.min(++swept, to - from);
      }
    } while (this.#kernel.leftBehind.value);
  }

  /** Takes what other slabs have handed over, and drains all that was waiting for it. */
  receive(handovers: readonly Handover[]): void {
    const kernel = this.#kernel;
    for (const { entries: e } of handovers) {
      for (let i = 0; i < e.length; i += 4)
        this.#check(kernel.receive(e[i], e[i + 1], e[i + 2], e[i + 3]));
    }
    while (kernel.leftBehind.value) {
      kernel.leftBehind.value = 0;
      for (let k = this.#range[0]; k < this.#range[1]; k++) this.#sweep(k);
    }
  }

  /** What has gathered for other slabs since the last call. */
  collect(): Handover[] {
    return this.#planesBeyond().flatMap((plane) => {
      this.#handed = [];
      this.#kernel.collectRun(...this.#run(plane));
      return this.#handed.length > 0 ? [{ plane, entries: new Float64Array(this.#handed) }] : [];
    });
  }

  /** Those whose maxima lie in this slab, for the field last drained. */
  basins(): BasinRows {
    return new Float64Array(this.#basins);
  }

  /**
   * Labels anywhere in the grid. Each call voids the labels of the last.
   * @param maxima - Of the whole grid, rising.
   */
  label(maxima: Int32Array, labelOfBasin: Int32Array, signal?: AbortSignal) {
    const [kernel, problem] = [this.#kernel, this.#problem];
    const count = labelOfBasin.reduce((most, label) => Math.max(most, label + 1), 0);
    this.#check(kernel.prepareLabels(problem.reference.length, count));
    this.#seed(maxima, (basin) => labelOfBasin[basin], signal);
    const labels = this.#states();
    const ofPlanes = ([from, to]: PlaneRange) => {
      for (let k = from; k < to; k++) kernel.labelRun(...this.#run(k));
      return labels.subarray(from * this.#area, to * this.#area);
    };
    const labelling: Labelling = {
      all: () => ofPlanes([0, problem.shape[2]]),
      surfaceDistance: surfaceSearch(kernel, problem, labels),
    };
    return { ...labelling, ofPlanes };
  }

  /** Each point's shares in the basins times their factors, added up. */
  share(maxima: Int32Array, factorOfBasin: ArrayLike<number>, signal?: AbortSignal): Float64Array {
    this.#seed(maxima, () => 0, signal);
    const shares = this.#doubles("values").fill(0);
    maxima.forEach((point, basin) => (shares[point] = factorOfBasin[basin]));
    for (let k = 0; k < this.#problem.shape[2]; k++) this.#kernel.shareRun(...this.#run(k));
    return shares.slice();
  }

  /** Has each plane made ready for labelling when the kernel first comes near it. */
  #seed(maxima: Int32Array, labelOf: (basin: number) => number, signal: AbortSignal | undefined) {
    const [kernel, area, planes] = [this.#kernel, this.#area, this.#problem.shape[2]];
    const firstBasins = new Int32Array(planes + 1);
    for (const point of maxima) firstBasins[Math.floor(point / area) + 1]++;
    for (let k = 0; k < planes; k++) firstBasins[k + 1] += firstBasins[k];
    const seeded = new Set<number>();
    const seedAround = (middle: number) => {
      signal?.throwIfAborted();
      for (const k of this.#planesAround(middle, middle + 1)) {
        if (seeded.has(k)) continue;
        if (!this.#compared.has(k)) this.#compare(k);
        this.#compared.delete(k);
        seeded.add(k);
        this.#states().fill(UNSEEN, ...this.#run(k));
        for (let basin = firstBasins[k]; basin < firstBasins[k + 1]; basin++)
          kernel.labelMaximum(maxima[basin], labelOf(basin));
      }
    };
    let [start, length] = [this.#range[0], 0];
    this.#extendReach = (point) => {
      const ahead = this.#wrap(Math.floor(point / area) - start);
      const goesUp = ahead - length < planes - ahead || start + ahead < this.#range[1];
      if (goesUp) while (length <= ahead) seedAround(start + length++);
      else
        for (let n = ahead; n < planes; n++, length++) seedAround((start = this.#wrap(start - 1)));
      kernel.setReach(start * area, length * area, planes * area);
    };
    kernel.setReach(0, 0, 0);
  }

  #compare(plane: number): void {
    for (const k of this.#planesAround(plane, plane + 1)) {
      if (this.#loaded.has(k)) continue;
      const [from, to] = this.#run(k);
      this.#doubles("reference").set(this.#problem.reference.subarray(from, to), from);
      this.#loaded.add(k);
    }
    this.#kernel.comparePlane(plane);
    this.#compared.add(plane);
  }

  #sweep(k: number): void {
    this.#check(this.#kernel.drainRun(...this.#run(k), 0));
  }

  #check(hadRoom: number): void {
    if (!hadRoom) throw tooLargeForKernel(this.#problem.shape);
  }

  /** A range of planes, and those that hold its points' neighbours. */
  #planesAround(from: number, to: number): number[] {
    const length = Math.min(to - from + 2 * this.#depth, this.#problem.shape[2]);
    return Array.from({ length }, (_, n) => this.#wrap(from - this.#depth + n));
  }

  #planesBeyond(): number[] {
    const [from, to] = this.#range;
    return this.#planesAround(from, to).filter((k) => k < from || k >= to);
  }

  #wrap(plane: number): number {
    const planes = this.#problem.shape[2];
    return ((plane % planes) + planes) % planes;
  }

  #run(plane: number): [from: number, to: number] {
    return [plane * this.#area, (plane + 1) * this.#area];
  }

  // Views are made afresh, since the memory may have grown.
  #doubles(name: "reference" | "values"): Float64Array {
    const { memory, [name]: address } = this.#kernel;
    return new Float64Array(memory.buffer, address.value >>> 0, this.#problem.reference.length);
  }

  #states(): Int32Array {
    const { memory, states } = this.#kernel;
    return new Int32Array(memory.buffer, states.value >>> 0, this.#problem.reference.length);
  }
}
