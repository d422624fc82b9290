import { baderJob } from "./bader-job.ts";
import { fftJob } from "./fourier.ts";
import type { Job } from "./job.ts";

/** All that a worker can do. */
export const JOBS: readonly Job<never, never, unknown>[] = [
  // Grids
  baderJob,
  fftJob,

  // Atoms
];
