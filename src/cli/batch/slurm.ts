// Slurm's own programs. Users' text reaches them as arguments, and a shell only in quotes.

import { spawnSync } from "node:child_process";

export interface SlurmOptions {
  readonly partition?: string;
  readonly time?: string;
  readonly concurrency?: number;
  readonly shards?: number;
  readonly sbatch?: readonly string[];
}

function call(program: string, words: readonly string[]): string {
  // With these a user narrows what squeue shows, and a task that runs would seem to have ended.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("SQUEUE_")),
  );
  const { error, status, stdout, stderr } = spawnSync(program, words, { encoding: "utf8", env });
  if (error)
    throw new Error(`${program} could not be run; is Slurm installed here?`, { cause: error });
  if (status !== 0) throw new Error(`${program} failed: ${stderr.trim()}`);
  return stdout;
}

/** How many tasks an array may have, if they are numbered from 0. */
export function largestArray(): number {
  const settings = call("scontrol", ["show", "config"]);
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(settings)?.[1] ?? 1001);
  if (size === 0) throw new Error("this cluster allows no job arrays: its MaxArraySize is 0");
  return Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(settings)?.[1] ?? size));
}

/** By name, since an id is lost if we are killed as we submit, and is an error once Slurm forgets it. */
export function activeTasks(name: string): { running: number; waiting: number } {
  const states = call("squeue", ["--noheader", "--all", "--array", `--name=${name}`, "--format=%T"])
    .split("\n")
    .filter((state) => state.trim() !== "");
  const waiting = states.filter((state) => state.trim() === "PENDING").length;
  return { running: states.length - waiting, waiting };
}

/** Rising numbers as `0-3,7`. */
export function ranges(numbers: readonly number[]): string {
  const runs: [first: number, last: number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(",");
}

const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** sbatch reads #SBATCH lines only up to the first command, so that no path can become one. */
export function taskScript(directory: string, logs: string, words: readonly string[]): string {
  return `#!/bin/sh
# Written by bravais batch --slurm. A task computes the rows that its shard lacks.
set -eu
exec >>${quoted(logs)}/"$SLURM_ARRAY_TASK_ID".log 2>&1
cd ${quoted(directory)}
exec ${words.map(quoted).join(" ")} --shard "$SLURM_ARRAY_TASK_ID"
`;
}

interface Submission {
  readonly name: string;
  readonly script: string;
  readonly logs: string;
  readonly tasks: readonly number[];
  readonly cpus: number;
}

/** Returns the job's id. */
export function submit({ name, script, logs, tasks, cpus }: Submission, options: SlurmOptions) {
  const { partition, time, concurrency, sbatch = [] } = options;
  // Slurm rewrites % and \ in this name. Without it the log lacks only Slurm's own remarks.
  const output = /[%\\]/.test(logs) ? "/dev/null" : `${logs}/%a.log`;
  const answer = call("sbatch", [
    `--cpus-per-task=${cpus}`,
    ...(partition === undefined ? [] : [`--partition=${partition}`]),
    ...(time === undefined ? [] : [`--time=${time}`]),
    ...sbatch,
    "--parsable",
    `--job-name=${name}`,
    `--array=${ranges(tasks)}${concurrency === undefined ? "" : `%${concurrency}`}`,
    `--output=${output}`,
    "--open-mode=append",
    script,
  ]);
  return answer.trim().split(";")[0];
}
