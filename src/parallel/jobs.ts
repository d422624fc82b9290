import { baderJob } from "./bader-job.ts";
import { fftJob } from "./fourier.ts";
import type { Job } from "./job.ts";
import { rowsJob } from "./reading.ts";

/** All that a worker can do. */
export const JOBS: readonly Job<never, never, unknown>[] = [
  // Grids
  baderJob,
  fftJob,
  rowsJob,

  // Atoms
];
