import { checkArgument } from "../core/errors.ts";
import { availableCores, hasWorkers, loadSpawn } from "./runtime.ts";
import { Workers } from "./workers.ts";

/** What {@link createPool} takes. */
export interface PoolOptions {
  /** How many threads share the work, counting the calling one. By default, one for each core. */
  readonly threads?: number | undefined;
  /**
   * Where you serve a copy of `dist/assets/worker.js`. Only a page whose content-security policy
   * forbids workers from `blob:` needs it.
   */
  readonly workerUrl?: string | URL | undefined;
}

const MAX_THREADS = 1024;

/**
 * Threads that share long calculations. Each method takes what the function of the same name takes,
 * and promises what that returns. Calls run one after another.
 */
export class Pool {
  /** Counting the calling thread. It is 1 in a runtime that has no workers. */
  readonly threads: number;
  readonly #workers: Workers;

  /** @internal */
  constructor(workers: Workers) {
    this.threads = workers.threads;
    this.#workers = workers;
  }

  // Grids

  /** Ends the workers and frees their memory. Calls that are under way or come later reject. */
  close(): void {
    this.#workers.close();
  }

  // Atoms
}

/**
 * A pool of threads. Its workers start when they are first needed, and while idle they do not keep
 * a process alive.
 * @example
 * const pool = createPool({ threads: 4 });
 * const smooth = await pool.gaussianFilter(rho, { sigma: 0.3 });
 */
export function createPool(options: PoolOptions = {}): Pool {
  checkArgument(Object(options) === options, "give the pool's options as { threads }");
  const { threads = Math.min(availableCores(), MAX_THREADS), workerUrl } = options;
  checkArgument(
    Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS,
    `threads must be a whole number from 1 to ${MAX_THREADS}, not ${threads}`,
  );
  return new Pool(new Workers(hasWorkers() ? threads : 1, () => loadSpawn(workerUrl)));
}
