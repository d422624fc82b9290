import { baderJob } from "./bader-job.ts";
import { predictionsJob, sumsJob } from "./fit.ts";
import { forcesJob } from "./forces-job.ts";
import { fftJob } from "./fourier.ts";
import type { Job } from "./job.ts";
import { displacementsJob } from "./phonons.ts";
import { rowsJob } from "./reading.ts";
import { trialsJob } from "./search.ts";

/** All that a worker can do. */
export const JOBS: readonly Job<never, never, unknown>[] = [
  // Grids
  baderJob,
  fftJob,
  rowsJob,

  // Atoms
  displacementsJob,
  forcesJob,
  predictionsJob,
  sumsJob,
  trialsJob,
];
