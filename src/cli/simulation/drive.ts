import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { DynamicsError, type DynamicsFrame } from "../../index.ts";
import { rowOf, type Row } from "./log.ts";
import type { RunFolder } from "./run-folder.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** In ms: how often signals are looked for, and the least time between checkpoints. */
const BREATH = 50;
const SAVE_GAP = 2000;

/** A large checkpoint waits this many times as long as it took to write. */
const SAVE_PATIENCE = 50;

/** The most steps between the frames at which a run can be stopped. */
const MOST_STEPS_UNSEEN = 25;

/** The longest stride that meets every multiple of the interval, and still lets a run stop soon. */
export function strideFor(interval: number): number {
  let stride = Math.min(interval, MOST_STEPS_UNSEEN);
  while (interval % stride !== 0) stride--;
  return stride;
}

export interface Course {
  readonly frames: AsyncIterable<DynamicsFrame>;
  readonly interval: number;
  /** It grows by a row for each multiple of the interval. */
  readonly rows: Row[];
  readonly folder: RunFolder | undefined;
  /** The frame that a resumed run starts after. */
  readonly resumed: DynamicsFrame | undefined;
}

export interface Outcome {
  readonly last: DynamicsFrame;
  readonly status: "finished" | "interrupted" | "blown-up";
  readonly error?: DynamicsError;
}

/** Makes the first frame now, so that a run that cannot start fails before anything is written. */
export async function begun(
  frames: Iterator<DynamicsFrame, void> | AsyncIterator<DynamicsFrame, void>,
): Promise<AsyncIterable<DynamicsFrame>> {
  // A blow-up is an outcome of the run, for `drive` to report.
  const first = (async () => frames.next())();
  await first.catch((error: unknown) => {
    if (!(error instanceof DynamicsError)) throw error;
  });
  return (async function* () {
    try {
      for (let step = await first; !step.done; step = await frames.next()) yield step.value;
    } finally {
      await frames.return?.();
    }
  })();
}

/** Runs to the end, a signal or a blow-up, and leaves the folder at the last good frame. */
export async function drive({ frames, interval, rows, folder, resumed }: Course): Promise<Outcome> {
  let signal: (typeof SIGNALS)[number] | undefined;
  const stop = (name: typeof signal) => (signal = name);
  for (const name of SIGNALS) process.once(name, stop);
  let last = resumed;
  let error: DynamicsError | undefined;
  let [nextBreath, nextSave] = [0, 0];
  try {
    for await (last of frames) {
      if (last.step % interval === 0) {
        rows.push(rowOf(last));
        folder?.addRow(rows[rows.length - 1]);
        folder?.addFrame(last);
      }
      const now = performance.now();
      if (now >= nextSave) {
        folder?.save(last);
        nextSave = now + Math.max(SAVE_GAP, SAVE_PATIENCE * (performance.now() - now));
      }
      if (now < nextBreath) continue;
      await setImmediate();
      nextBreath = now + BREATH;
      if (signal) break;
    }
  } catch (thrown) {
    if (!(thrown instanceof DynamicsError)) throw thrown;
    [error, last] = [thrown, thrown.lastFrame];
  }
  if (!last) throw new Error("the run gave no frame");
  folder?.save(last);
  folder?.close();
  for (const name of SIGNALS) process.off(name, stop);
  if (error) return { last, status: "blown-up", error };
  if (signal) process.exitCode = 128 + constants.signals[signal];
  return { last, status: signal ? "interrupted" : "finished" };
}
