// One pass over frames, whether they are in memory, being computed or being read.

import { BravaisError, checkArgument } from "../../core/errors.ts";
import { indicesIn, type IndexRange } from "../../core/index-range.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { sum } from "../../numeric/sum.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkNoOthers } from "../checks.ts";

/** A frame of our dynamics, a step of a vasprun.xml or a frame of an XYZ file. */
export interface TrajectoryFrame {
  readonly structure: Structure;
  /** In fs. */
  readonly time?: number | undefined;
  /** The potential energy of the cell, in eV. */
  readonly energy?: number | undefined;
  /** In K. */
  readonly temperature?: number | undefined;
}

/** Frames of one set of atoms: a `Trajectory`, a list, a run's iterator or a streaming reader. */
export type FrameSource =
  Iterable<Structure | TrajectoryFrame> | AsyncIterable<Structure | TrajectoryFrame>;

/** What an analysis returns: its result, or for a stream a promise of it. */
export type FrameResult<Source extends FrameSource, Result> =
  Source extends Iterable<unknown> ? Result : Promise<Result>;

/** The frames to use. Only in an array or a `Trajectory` can an index count from the end. */
export interface FrameOptions extends IndexRange, TaskOptions {}

/** An analysis in progress. */
export interface Accumulator<Result> {
  /** Sees every frame within the range, also those that the stride leaves out, before `add` does. */
  readonly follow?: (structure: Structure) => void;
  add(frame: TrajectoryFrame): void;
  finish(): Result;
}

/**
 * @param known - The names of the analysis's own options.
 * @param start - Is given the first frame of the range.
 */
export function analyseFrames<Source extends FrameSource, Result>(
  source: Source,
  options: FrameOptions,
  known: readonly string[],
  start: (first: TrajectoryFrame) => Accumulator<Result>,
): FrameResult<Source, Result> {
  checkNoOthers(options, [...known, "from", "to", "stride", "onProgress", "signal"]);
  const frames: unknown = source;
  checkArgument(
    typeof frames === "object" &&
      frames !== null &&
      (Symbol.iterator in frames || Symbol.asyncIterator in frames),
    "expected frames: a Trajectory, a list such as [structure] or run.steps, or a stream of them",
  );
  const pass = new Pass(options, countOf(source), start);
  const result = Symbol.iterator in source ? pass.over(source) : pass.overStream(source);
  return result as FrameResult<Source, Result>;
}

function countOf(source: FrameSource): number | undefined {
  if (Array.isArray(source)) return source.length;
  return "frameCount" in source ? Number(source.frameCount) : undefined;
}

class Pass<Result> {
  readonly #range: { readonly from: number; readonly to: number; readonly stride: number };
  readonly #task: TaskOptions;
  readonly #count: number | undefined;
  readonly #start: (first: TrajectoryFrame) => Accumulator<Result>;
  #running: { readonly first: Structure; readonly accumulator: Accumulator<Result> } | undefined;
  #seen = 0;

  constructor(
    options: FrameOptions,
    count: number | undefined,
    start: (first: TrajectoryFrame) => Accumulator<Result>,
  ) {
    indicesIn(options, 0); // checks the range
    const { from = 0, to = count ?? Infinity, stride = 1 } = options;
    checkArgument(
      count !== undefined || (from >= 0 && to >= 0),
      "the length of a stream is unknown, so from and to cannot count from its end",
    );
    const absolute = (index: number) => (index < 0 ? Math.max(0, (count ?? 0) + index) : index);
    this.#range = { from: absolute(from), to: absolute(to), stride };
    this.#task = options;
    this.#count = count;
    this.#start = start;
  }

  over(frames: Iterable<Structure | TrajectoryFrame>): Result {
    for (const frame of frames) if (!this.#take(frame)) break;
    return this.#finish();
  }

  async overStream(frames: AsyncIterable<Structure | TrajectoryFrame>): Promise<Result> {
    for await (const frame of frames) if (!this.#take(frame)) break;
    return this.#finish();
  }

  /** Returns whether more frames are wanted. */
  #take(item: Structure | TrajectoryFrame): boolean {
    const { from, to, stride } = this.#range;
    const index = this.#seen++;
    if (index >= from && index < to) {
      const frame = frameOf(item, index);
      const { structure } = frame;
      checkAtomsOf(structure, this.#running?.first ?? structure, index);
      const { accumulator } = (this.#running ??= {
        first: structure,
        accumulator: this.#start(frame),
      });
      accumulator.follow?.(structure);
      if ((index - from) % stride === 0) accumulator.add(frame);
    }
    checkpoint(this.#task, this.#seen, this.#count && Math.min(this.#count, to));
    return this.#seen < to;
  }

  #finish(): Result {
    if (this.#running) return this.#running.accumulator.finish();
    const message =
      this.#seen === 0
        ? "there are no frames; an iterator or a stream can be used only once"
        : `the range holds none of the ${this.#count ?? this.#seen} frames`;
    throw new BravaisError("missing-data", message);
  }
}

function frameOf(item: Structure | TrajectoryFrame, index: number): TrajectoryFrame {
  checkArgument(
    typeof item === "object" && ("structure" in item || "lattice" in item),
    `frame ${index + 1} is no structure and holds none`,
  );
  return "structure" in item ? item : { structure: item };
}

function checkAtomsOf(structure: Structure, first: Structure, index: number): void {
  const { species, fractional } = structure;
  checkArgument(species.length > 0, `frame ${index + 1} has no atoms`);
  if (species !== first.species && species.join() !== first.species.join()) {
    const message = `frame ${index + 1} (${structure.formula}) does not have the atoms of the first (${first.formula}) in the same order`;
    throw new BravaisError("incompatible", message);
  }
  if (Number.isFinite(sum(fractional))) return;
  throw new BravaisError("missing-data", `a position in frame ${index + 1} is NaN or infinite`);
}

export function checkFrameCount(count: number, least: number, what: string): void {
  if (count >= least) return;
  throw new BravaisError("missing-data", `${what} needs ${least} frames or more, not ${count}`);
}
