// The folder of a run. Each file is replaced whole, or grows and is cut back to the checkpoint, so
// that the run can be killed at any moment.

import { appendFileSync, existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { statSync, truncateSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  parseCheckpoint,
  parseExtxyz,
  writeAcePotential,
  writeCheckpoint,
  writeExtxyz,
  type LearningDecision,
  type LearningOptions,
  type LearningState,
  type LearningStep,
  type Structure,
  type TrainingFrame,
} from "../../index.ts";
import { withLock } from "../batch/lock.ts";
import { refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import type { PotentialChoice } from "../potentials.ts";
import type { External } from "./external.ts";

export interface Settings {
  readonly options: LearningOptions;
  /** None for a run that only predicts. */
  readonly reference: (External & PotentialChoice) | undefined;
  readonly interval: number;
}

interface Saved {
  readonly formatVersion: number;
  readonly settings: Settings;
  readonly progress?: { dynamics: unknown; state: LearningState; sizes: number[] } | undefined;
}

const [SAVED, START, TRAINING] = ["learning.json", "start.extxyz", "training.extxyz"];
const GROWING = ["decisions.jsonl", "trajectory.extxyz"];

const textOf = (frames: readonly TrainingFrame[]) =>
  writeExtxyz(
    frames.map(({ structure, energy, freeEnergy, forces, stress, group }) => ({
      ...{ structure, energy, freeEnergy, info: group === undefined ? {} : { config_type: group } },
      forces: forces && Float64Array.from(forces),
      stress: stress && Float64Array.from(stress),
    })),
  );

const POTENTIAL = "potential.json";

/** Refuses to have a table or a figure written over one of the run's own files. */
export function checkNotOwn(folder: string, outputs: readonly (string | undefined)[]): void {
  const own = [SAVED, START, TRAINING, POTENTIAL, ...GROWING].map((name) => resolve(folder, name));
  for (const path of outputs)
    if (path !== undefined && own.includes(resolve(path)))
      refuse(`${path} belongs to the run; name another file to write`);
}

/** Keeps a second run out of the folder while `work` lasts. */
export function withFolder<T>(folder: string, isNew: boolean, work: () => Promise<T>): Promise<T> {
  const saved = join(folder, SAVED);
  if (statSync(folder, { throwIfNoEntry: false })?.isFile()) refuse(`${folder} is not a folder`);
  if (isNew) mkdirSync(folder, { recursive: true });
  else if (!existsSync(saved)) refuse(`${folder} has no ${SAVED} to resume from`);
  return withLock(saved, work);
}

export class Store {
  readonly folder: string;
  readonly start: Structure;
  /** The stored data, and then each sample. */
  frames: readonly TrainingFrame[];
  readonly resume: LearningOptions["resume"];
  readonly #sizes: readonly number[];
  #training: string;
  #saved: Saved;

  static create({
    folder,
    start,
    frames,
    settings,
  }: Pick<Store, "folder" | "start" | "frames" | "settings">): Store {
    if (readdirSync(folder).some((name) => name !== `${SAVED}.lock`))
      refuse(`${folder} is not empty; name another folder, or go on with --resume`);
    writeOutput(join(folder, START), writeExtxyz(start));
    writeOutput(join(folder, TRAINING), frames.length > 0 ? textOf(frames) : "");
    writeOutput(join(folder, SAVED), JSON.stringify({ formatVersion: 1, settings }));
    return new Store(folder);
  }

  constructor(folder: string) {
    this.folder = folder;
    this.#saved = this.#readSaved();
    const { progress } = this.#saved;
    const framesIn = (name: string) => parseExtxyz(this.#read(name), { name: join(folder, name) });
    this.start = framesIn(START)[0].structure;
    this.#training = this.#read(TRAINING);
    this.frames = this.#training ? framesIn(TRAINING) : [];
    this.resume = progress && {
      frame: parseCheckpoint(JSON.stringify(progress.dynamics), { name: join(folder, SAVED) }),
      state: progress.state,
    };
    this.#sizes = progress?.sizes ?? [0, 0];
  }

  get settings(): Settings {
    return this.#saved.settings;
  }

  /** Stores them at once, since the next step may fail. */
  changeSettings(settings: Settings): void {
    this.#write({ settings });
  }

  /** Drops what was logged after the checkpoint, and returns the decisions up to it. */
  rewind(): LearningDecision[] {
    GROWING.forEach((name, n) => {
      const path = join(this.folder, name);
      appendFileSync(path, "");
      if (statSync(path).size < this.#sizes[n]) refuse(`${path} is shorter than the run left it`);
      truncateSync(path, this.#sizes[n]);
    });
    const lines = this.#read(GROWING[0]).split("\n").slice(0, -1);
    return lines.map((line, n) => {
      const decision = objectIn(line) as Partial<LearningDecision>;
      if (decision.step !== n) refuse(`${join(this.folder, GROWING[0])}:${n + 1} is damaged`);
      return decision as LearningDecision;
    });
  }

  addSample(frame: TrainingFrame): void {
    this.frames = [...this.frames, frame];
    this.#training += textOf([frame]);
    writeOutput(join(this.folder, TRAINING), this.#training);
  }

  addStep({ frame, decision }: LearningStep): void {
    const [log, trajectory] = GROWING.map((name) => join(this.folder, name));
    appendFileSync(log, `${JSON.stringify(decision)}\n`);
    const { step, time, structure } = frame;
    if (step % this.settings.interval === 0)
      appendFileSync(trajectory, writeExtxyz({ structure, info: { step, time } }));
  }

  /** For the step that was added last. */
  save({ frame, state, potential }: LearningStep): void {
    const sizes = GROWING.map((name) => statSync(join(this.folder, name)).size);
    const progress = { dynamics: JSON.parse(writeCheckpoint(frame)) as unknown, state, sizes };
    writeOutput(join(this.folder, POTENTIAL), writeAcePotential(potential));
    this.#write({ progress });
  }

  #write(changes: Partial<Saved>): void {
    this.#saved = { ...this.#saved, ...changes };
    writeOutput(join(this.folder, SAVED), JSON.stringify(this.#saved));
  }

  #read(name: string): string {
    return readFileSync(join(this.folder, name), "utf8");
  }

  #readSaved(): Saved {
    const [path, training] = [SAVED, TRAINING].map((name) => join(this.folder, name));
    const saved = objectIn(this.#read(SAVED)) as Partial<Saved>;
    const { formatVersion, settings, progress } = saved;
    if (formatVersion !== undefined && formatVersion !== 1)
      refuse(`${path} is of format version ${formatVersion}, and this version reads 1`);
    const hasProgress = !progress || (isObject(progress.state) && Array.isArray(progress.sizes));
    if (!formatVersion || !isObject(settings?.options) || !hasProgress)
      refuse(`${path} is damaged; start a new run with --data ${training}`);
    return saved as Saved;
  }
}

const isObject = (value: unknown) => typeof value === "object" && value !== null;

/** Empty if the text is not JSON. */
function objectIn(text: string): object {
  try {
    return Object(JSON.parse(text.trim())) as object;
  } catch {
    return {};
  }
}
