// The folder of a run. Each file is replaced whole, or grows and is cut back to the checkpoint, so
// that the run can be killed at any moment.

import { appendFileSync, existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { statSync, truncateSync } from "node:fs";
import { join } from "node:path";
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

export class Store {
  settings: Settings;
  readonly folder: string;
  readonly start: Structure;
  readonly frames: readonly TrainingFrame[];
  readonly resume: LearningOptions["resume"];
  readonly #sizes: readonly number[];
  #training: string;

  static create(
    folder: string,
    start: Structure,
    frames: readonly TrainingFrame[],
    settings: Settings,
  ): Store {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).length > 0)
      refuse(`${folder} is not empty; name another folder, or go on with --resume`);
    writeOutput(join(folder, START), writeExtxyz(start));
    writeOutput(join(folder, TRAINING), frames.length > 0 ? textOf(frames) : "");
    writeOutput(join(folder, SAVED), JSON.stringify({ formatVersion: 1, settings }));
    return new Store(folder);
  }

  constructor(folder: string) {
    this.folder = folder;
    if (!existsSync(join(folder, SAVED))) refuse(`${folder} has no ${SAVED} to resume from`);
    const { formatVersion, settings, progress } = this.#readSaved();
    if (formatVersion !== 1) refuse(`this version cannot read ${join(folder, SAVED)}`);
    const framesIn = (name: string) => parseExtxyz(this.#read(name), { name: join(folder, name) });
    this.settings = settings;
    this.start = framesIn(START)[0].structure;
    this.#training = this.#read(TRAINING);
    this.frames = this.#training ? framesIn(TRAINING) : [];
    this.resume = progress && {
      frame: parseCheckpoint(JSON.stringify(progress.dynamics), { name: join(folder, SAVED) }),
      state: progress.state,
    };
    this.#sizes = progress?.sizes ?? [0, 0];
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
    return lines.map((line) => JSON.parse(line) as LearningDecision);
  }

  addSample(frame: TrainingFrame): void {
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
    const saved: Saved = { formatVersion: 1, settings: this.settings, progress };
    writeOutput(join(this.folder, "potential.json"), writeAcePotential(potential));
    writeOutput(join(this.folder, SAVED), JSON.stringify(saved));
  }

  #read(name: string): string {
    return readFileSync(join(this.folder, name), "utf8");
  }

  #readSaved(): Saved {
    const text = this.#read(SAVED);
    try {
      return Object(JSON.parse(text)) as Saved;
    } catch {
      return refuse(`${join(this.folder, SAVED)} is damaged; start a run with --data ${TRAINING}`);
    }
  }
}
