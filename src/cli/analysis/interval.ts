// The time between the frames of a file whose frames do not tell it.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { Vasprun } from "../../index.ts";
import { formatOf } from "../files.ts";
import { readRun } from "../runs.ts";
import { CHECKPOINT, LOG, TRAJECTORIES, readSavedRun } from "../simulation/run-folder.ts";

export interface KnownInterval {
  /** In fs. */
  readonly interval: number;
  readonly source: string;
}

export async function knownInterval(file: string): Promise<KnownInterval | undefined> {
  if (formatOf(file).format === "vasprun") {
    const run = await readRun(file, []);
    if (!(run instanceof Vasprun)) return undefined;
    // NBLOCK thins only the XDATCAR.
    const { IBRION, POTIM, ML_OUTBLOCK = 1 } = { ...run.incar, ...run.parameters };
    const hasEveryStep = IBRION === 0 && Number(ML_OUTBLOCK) === 1 && typeof POTIM === "number";
    return hasEveryStep && POTIM > 0 ? { interval: POTIM, source: "POTIM" } : undefined;
  }
  const folder = dirname(file);
  const isOurs = [LOG, CHECKPOINT].every((name) => existsSync(join(folder, name)));
  if (!isOurs || basename(file) !== TRAJECTORIES.xdatcar) return undefined;
  const { frame, notes } = readSavedRun(folder);
  return { interval: frame.settings.timeStep * notes.trajectoryInterval, source: CHECKPOINT };
}
