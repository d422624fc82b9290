// The frames of a file, streamed into an analysis.

import type { Command } from "commander";
import {
  BravaisError,
  readExtxyzFrames,
  readVasprunSteps,
  readXdatcarFrames,
  type FileStream,
  type FrameOptions,
  type FrameSource,
  type ReadOptions,
  type TrajectoryFrame,
} from "../../index.ts";
import { formatOf, readFile } from "../files.ts";
import { fileIn } from "../folder.ts";
import { framesOption, refuse, type FrameRange } from "../options.ts";
import { RUN_FILES } from "../runs.ts";
import { readFrames, speciesOption, type StructureInputOptions } from "../structures.ts";

export interface FrameInputOptions extends StructureInputOptions {
  readonly frames?: FrameRange;
}

export function frameInput(command: Command): Command {
  return command
    .argument("[path]", "an XDATCAR, vasprun.xml or other file with frames, or a folder", ".")
    .addOption(framesOption())
    .addOption(speciesOption());
}

/** A file whose frames can be gone through as often as needed, without being held. */
export class FrameFile {
  readonly file: string;
  readonly warnings = new Set<string>();
  readonly #options: FrameInputOptions;
  #range: FrameOptions | undefined;

  constructor(path: string, options: FrameInputOptions) {
    this.file = fileIn(path, "XDATCAR", "trajectory.xyz", ...RUN_FILES, "CONTCAR", "POSCAR");
    this.#options = options;
  }

  async analyse<T extends { readonly warnings: readonly string[] }>(
    analysis: (frames: FrameSource, range: FrameOptions) => T | Promise<T>,
  ): Promise<T> {
    const range = (this.#range ??= await this.#findRange());
    const result = await this.#pass((frames) => analysis(frames, range));
    for (const warning of result.warnings) this.warnings.add(warning);
    return result;
  }

  /** Counting from the end takes a pass of its own. */
  async #findRange(): Promise<FrameOptions> {
    const [first, last, stride] = this.#options.frames ?? [1, -1, 1];
    const count = first < 0 || last < -1 ? await this.#pass(countFrames) : Infinity;
    const [from, to] = [first, last].map((n) => (n > 0 ? n - 1 : count + n));
    if (from < 0 || to < 0)
      throw new BravaisError(
        "missing-data",
        `there is no frame ${Math.min(first, last)}; the file has ${count}`,
      );
    if (to < from) refuse("--frames ends before it begins");
    return { from, to: to === Infinity ? undefined : to + 1, stride };
  }

  async #pass<T>(use: (frames: FrameSource) => T | Promise<T>): Promise<T> {
    const { species } = this.#options;
    const { format } = formatOf(this.file);
    if (species && format !== "xdatcar" && format !== "poscar")
      refuse(`${this.file}: --species is not for a ${format} file`);
    const onWarning = (warning: string) => this.warnings.add(warning);
    const streamed = (read: (stream: FileStream, options: ReadOptions) => FrameSource) =>
      readFile(this.file, async (stream, common) => {
        const options = { ...common, onWarning, ...(species && { species }) };
        return use(read(stream, options));
      });
    if (format === "xdatcar") return streamed(readXdatcarFrames);
    if (format === "vasprun") return streamed(readVasprunSteps);
    if (format === "xyz" || format === "extxyz") return streamed(xyzFrames);
    const { frames, warnings } = await readFrames(this.file, { ...(species && { species }) });
    warnings.forEach(onWarning);
    return use(frames);
  }
}

/** With the times and temperatures that `bravais md` writes. */
async function* xyzFrames(
  stream: FileStream,
  options: ReadOptions,
): AsyncGenerator<TrajectoryFrame> {
  const numeric = (value: unknown) => (typeof value === "number" ? value : undefined);
  for await (const { structure, energy, info } of readExtxyzFrames(stream, options))
    yield {
      structure,
      energy,
      time: numeric(info.time_fs),
      temperature: numeric(info.temperature),
    };
}

async function countFrames(frames: FrameSource): Promise<number> {
  const iterator =
    Symbol.iterator in frames ? frames[Symbol.iterator]() : frames[Symbol.asyncIterator]();
  let count = 0;
  while (!(await iterator.next()).done) count++;
  return count;
}
