// What MAISE's jobs share.

import type * as Library from "../../index.ts";
import type { MaiseSetup, Potential, Structure } from "../../index.ts";
import type { Pool } from "../../parallel.ts";
import type { Findings } from "../findings.ts";
import { refuse } from "../options.ts";

type Flag = Exclude<keyof MaiseSetup, "WDIR">;

export type Engine = Pool | Pick<typeof Library, "relax" | "runDynamics" | "forceConstants">;

export interface Job {
  /** The files that it writes, apart from snapshots. */
  readonly files: readonly string[];
  /** Roughly how many times it evaluates the potential. */
  readonly evaluations: number;
  run(task: Task): Promise<Findings>;
}

export interface Task {
  readonly potential: Potential;
  readonly engine: Engine;
  readonly onProgress: ((progress: Library.Progress) => void) | undefined;
  readonly write: (name: string, text: string) => void;
}

/** Checks the flags, so that a wrong one is refused before anything runs. */
export type Planner = (setup: MaiseSetup, start: Structure) => Job;

export function required(setup: MaiseSetup, flag: Flag): number {
  return setup[flag] ?? refuse(`setup lacks ${flag}`);
}

export function count(setup: MaiseSetup, flag: Flag, least: number): number {
  const value = required(setup, flag);
  if (Number.isSafeInteger(value) && value >= least) return value;
  return refuse(`${flag} in setup must be a whole number from ${least} up, not ${value}`);
}

/** What the flag's value stands for. */
export function meaning<T>(
  setup: MaiseSetup,
  flag: Flag,
  meanings: Readonly<Record<number, T>>,
): T {
  const value = required(setup, flag);
  if (value in meanings) return meanings[value];
  const known = Object.keys(meanings).join(", ");
  return refuse(`${flag} ${value} in setup is not supported; use ${known}`);
}

/** Numbers in columns of one width. They keep a blank between them when they outgrow it. */
export function columns(values: Iterable<number>, width: number, decimals: number): string {
  return Array.from(values, (value) => ` ${value.toFixed(decimals).padStart(width - 1)}`).join("");
}

export const padded = (value: number, width: number) => String(value).padStart(width);

export const textOf = (lines: readonly string[]) => lines.map((line) => `${line}\n`).join("");
