import { availableParallelism } from "node:os";
import { InvalidArgumentError, Option } from "commander";
import type { Pool } from "../parallel.ts";
import { refuse } from "./options.ts";

export interface ThreadsOption {
  readonly threads?: number | undefined;
}

/** In seconds of one thread: less work than this does not repay the start of a worker. */
const WORTH_A_WORKER = 0.2;

const isCount = (text: string) => /^\s*[1-9]\d*\s*$/.test(text);

export function threadsOption(): Option {
  const description = "the most threads to use; by default as many cores as pay";
  return new Option("--threads <count>", description).argParser((text) => {
    if (isCount(text)) return Number(text);
    throw new InvalidArgumentError("It must be a whole number from 1 up.");
  });
}

/** The most threads to use without --threads. */
export function threadLimit(env = process.env): number {
  for (const name of ["BRAVAIS_THREADS", "SLURM_CPUS_PER_TASK"]) {
    const text = env[name];
    if (!text) continue;
    if (!isCount(text)) refuse(`${name} must be a whole number from 1 up, not "${text}"`);
    return Number(text);
  }
  return availableParallelism();
}

/**
 * @param seconds - Roughly what one thread would take. Work it out from sizes, never from a clock,
 *   so that a command gives the same digits each time.
 */
export function threadsFor({ threads }: ThreadsOption, seconds: number): number {
  if (threads !== undefined) return threads;
  // The nth thread saves 1/(n − 1) − 1/n of the time.
  const paying = Math.floor(0.5 + Math.sqrt(0.25 + (2 * seconds) / WORTH_A_WORKER));
  return Math.min(threadLimit(), paying);
}

const pools = new Map<number, Pool>();

/** A pool of {@link threadsFor} threads, kept for the rest of the process. One thread starts none. */
export async function poolFor(options: ThreadsOption, seconds: number): Promise<Pool> {
  const threads = threadsFor(options, seconds);
  const { createPool } = await import("../parallel.ts");
  const pool = pools.get(threads) ?? createPool({ threads });
  pools.set(threads, pool);
  return pool;
}

/** A pool if more than one thread pays, and otherwise the functions that its methods mirror. */
export async function poolOr<Plain>(
  plain: Plain,
  options: ThreadsOption,
  seconds: number,
): Promise<Pool | Plain> {
  return threadsFor(options, seconds) > 1 ? poolFor(options, seconds) : plain;
}
