// The folder of a run. The trajectory and the log grow a frame at a time. The checkpoint is replaced
// whole, and holds their lengths, so a resumed run cuts off what a killed one wrote after it.

import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import {
  ParseError,
  parseCheckpoint,
  writeCheckpoint,
  writeExtxyz,
  writePoscar,
  writeXdatcar,
  type DynamicsFrame,
} from "../../index.ts";
import { refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import type { PotentialChoice } from "../potentials.ts";
import { logHeader, logLine, parseLog, type Row } from "./log.ts";

export const CHECKPOINT = "checkpoint.json";
export const LOG = "log.csv";

/** For the last structure. A POSCAR would lose the open axes. */
const FINALS = { periodic: "CONTCAR", open: "final.xyz" };
const finalOf = ({ structure }: DynamicsFrame) =>
  structure.periodic.every(Boolean) ? FINALS.periodic : FINALS.open;

export const TRAJECTORIES = { xdatcar: "XDATCAR", extxyz: "trajectory.xyz" };

export type TrajectoryFormat = keyof typeof TRAJECTORIES;

/** What the command adds to a checkpoint, under the key `command`. Add, but never change. */
export interface RunNotes {
  readonly potential: PotentialChoice;
  readonly format: TrajectoryFormat;
  readonly interval: number;
  readonly trajectoryInterval: number;
  /** The last digits depend on it; 1 if it is missing. */
  readonly threads?: number;
}

interface StoredNotes extends RunNotes {
  /** In bytes: of the log, and of the trajectory. */
  readonly lengths: readonly number[];
}

export interface SavedRun {
  readonly frame: DynamicsFrame;
  readonly notes: StoredNotes;
}

export function readSavedRun(folder: string): SavedRun {
  const source = join(folder, CHECKPOINT);
  if (!existsSync(source)) refuse(`${folder} has no ${CHECKPOINT}; name the folder that -o made`);
  // Not through parseFile, which would protect the file from being replaced by the next checkpoint.
  const text = readFileSync(source, "utf8");
  const frame = parseCheckpoint(text, { name: source });
  const notes = Object((JSON.parse(text.trim()) as { command?: unknown }).command) as StoredNotes;
  const counts = [notes.interval, notes.trajectoryInterval, notes.lengths].flat();
  const isWhole = counts.length === 4 && counts.every((n) => Number.isInteger(n) && n > 0);
  if (!isWhole || !Object.hasOwn(TRAJECTORIES, notes.format) || typeof notes.potential !== "object")
    throw new ParseError("this checkpoint was not written by bravais md", { source });
  return { frame, notes };
}

export class RunFolder {
  readonly path: string;
  readonly #notes: RunNotes;
  readonly #growing: readonly string[];
  readonly #files: readonly number[];

  private constructor(path: string, notes: RunNotes) {
    this.path = path;
    this.#notes = notes;
    this.#growing = growingFiles(path, notes);
    this.#files = this.#growing.map((file) => openSync(file, "a"));
  }

  /** It never writes over another run, be it ours or VASP's. */
  static create(path: string, notes: RunNotes): RunFolder {
    if (existsSync(join(path, CHECKPOINT)))
      refuse(
        `${path} holds a run; go on with "bravais md ${path} --resume", or name another folder`,
      );
    const taken = [
      ...Object.values(FINALS).map((name) => join(path, name)),
      ...growingFiles(path, notes),
    ].find((file) => existsSync(file));
    if (taken) refuse(`${taken} exists; name another folder`);
    if (statSync(path, { throwIfNoEntry: false })?.isFile()) refuse(`${path} is no folder`);
    mkdirSync(path, { recursive: true });
    const folder = new RunFolder(path, notes);
    writeFileSync(folder.#files[0], logHeader());
    return folder;
  }

  /** With the rows that are in its log. */
  static reopen(path: string, { lengths, ...notes }: StoredNotes): [RunFolder, Row[]] {
    const files = growingFiles(path, notes);
    files.forEach((file, n) => {
      if (statSync(file).size >= lengths[n]) return;
      const details = { code: "truncated", source: file } as const;
      throw new ParseError("the file is shorter than at the checkpoint", details);
    });
    const rows = parseLog(readFileSync(files[0]).toString("utf8", 0, lengths[0]), files[0]);
    files.forEach((file, n) => {
      truncateSync(file, lengths[n]);
    });
    return [new RunFolder(path, notes), rows];
  }

  namesAt(frame: DynamicsFrame): string[] {
    return [TRAJECTORIES[this.#notes.format], LOG, finalOf(frame), CHECKPOINT];
  }

  addRow(row: Row): void {
    writeFileSync(this.#files[0], logLine(row));
  }

  addFrame(frame: DynamicsFrame): void {
    const { format, trajectoryInterval } = this.#notes;
    const { step, time, temperature, settings } = frame;
    if (step % trajectoryInterval !== 0) return;
    const text =
      format === "extxyz"
        ? writeExtxyz({ ...frame, info: { step, time_fs: time, temperature } })
        : xdatcarBlock(frame, step / trajectoryInterval + 1, step === 0 || !!settings.barostat);
    writeFileSync(this.#files[1], text);
  }

  /** The frame must be the last that was added, or a later one. */
  save(frame: DynamicsFrame): void {
    for (const file of this.#files) fsyncSync(file);
    const notes = { ...this.#notes, lengths: this.#growing.map((file) => statSync(file).size) };
    const text = `{"command":${JSON.stringify(notes)},${writeCheckpoint(frame).slice(1)}`;
    writeOutput(join(this.path, CHECKPOINT), text);
    const final = finalOf(frame);
    writeOutput(
      join(this.path, final),
      final === FINALS.open ? writeExtxyz(frame) : writePoscar(frame.structure),
    );
  }

  close(): void {
    for (const file of this.#files) closeSync(file);
  }
}

function growingFiles(path: string, { format }: RunNotes): string[] {
  return [join(path, LOG), join(path, TRAJECTORIES[format])];
}

function xdatcarBlock({ structure }: DynamicsFrame, number: number, withHeader: boolean): string {
  const text = writeXdatcar([structure]);
  const mark = text.lastIndexOf("Direct configuration=");
  const [header, atoms] = [text.slice(0, mark), text.slice(text.indexOf("\n", mark))];
  return `${withHeader ? header : ""}Direct configuration= ${String(number).padStart(5)}${atoms}`;
}
