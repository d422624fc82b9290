import type { Job } from "./job.ts";

/** All that a worker can do. */
export const JOBS: readonly Job<never, never, unknown>[] = [
  // Grids

  // Atoms
];
