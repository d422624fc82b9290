// Submits a batch to Slurm, follows it, submits again what is unfinished, and merges the rows.

import { mkdirSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeOutput } from "../output.ts";
import { describeError, printWarnings } from "../terminal.ts";
import type { JobFolder, Plan } from "./job.ts";
import type { Limits } from "./pool.ts";
import type { Results } from "./results.ts";
import { checkSameCommand, indexRows, readRow, type Calculation } from "./rows.ts";
import {
  activeTasks,
  largestArray,
  ranges,
  submit,
  taskScript,
  type SlurmOptions,
} from "./slurm.ts";

export interface ClusterOptions extends SlurmOptions, Limits {
  readonly wait: boolean;
}

/** A job that has not ended. */
export interface Standing {
  readonly rows: number;
  readonly total: number;
  readonly running: number;
  readonly waiting: number;
}

const SHARD_SIZE = 100;

/** So many submissions in a row may bring no row. */
const PATIENCE = 3;

/** The pause grows with the wait, to spare a controller that many share. */
const PAUSE_MS = { least: 500, most: 30_000 };
const SILENT_POLLS = 10;

const sum = (numbers: readonly number[]) => numbers.reduce((a, b) => a + b, 0);
const report = (line: string) => process.stderr.write(`${line}\n`);

function shardCount(calculations: number, asked: number | undefined): number {
  const wanted = Math.min(asked ?? Math.ceil(calculations / SHARD_SIZE), calculations);
  const largest = largestArray();
  if (asked !== undefined && wanted > largest)
    printWarnings([
      `this cluster's arrays have at most ${largest} tasks, so the shards are larger`,
    ]);
  return Math.min(wanted, largest);
}

function submitShards(
  job: JobFolder,
  plan: Plan,
  tasks: number[],
  options: ClusterOptions,
): string {
  const { threads, timeout, memory } = options;
  const words = [
    ...[process.execPath, resolve(process.argv[1]), "batch", `--job=${job.path}`],
    ...[`--job-name=${plan.name}`, `--threads=${threads}`, `--timeout=${timeout}`],
    ...(memory === undefined ? [] : [`--memory=${memory}`]),
  ];
  const { script, logs } = job;
  mkdirSync(logs, { recursive: true });
  writeOutput(script, taskScript(plan.directory, logs, words));
  const id = submit({ name: plan.name, script, logs, tasks, cpus: threads }, options);
  const verb = plan.submissions.length > 0 ? "Resubmitted" : "Submitted";
  report(`${verb} shards ${ranges(tasks)} as job ${id}`);
  return id;
}

function merge(job: JobFolder, plan: Plan, results: Results): void {
  for (const shard of plan.shards.keys()) {
    const { entries } = indexRows(job.shardFile(shard, "jsonl"), plan.command);
    for (const entry of entries) results.add(entry, `${JSON.stringify(readRow(entry))}\n`);
  }
  results.flush();
  job.close();
}

/** Takes the job one step on. Shards are resubmitted together, so that `concurrency` holds. */
function advance(
  job: JobFolder,
  results: Results,
  { running, waiting }: ReturnType<typeof activeTasks>,
  options: ClusterOptions,
): Standing | undefined {
  const plan = job.readPlan();
  const counts = plan.shards.map((_, shard) => job.rowCount(shard));
  const [rows, total] = [sum(counts), sum(plan.shards)];
  if (running + waiting > 0) return { rows, total, running, waiting };
  const unfinished = [...counts.keys()].filter((shard) => counts[shard] < plan.shards[shard]);
  if (unfinished.length > 0 && plan.submissions.at(-PATIENCE)?.rows !== rows) {
    const id = submitShards(job, plan, unfinished, options);
    job.writePlan({ ...plan, submissions: [...plan.submissions, { id, rows }] });
    return { rows, total, running: 0, waiting: unfinished.length };
  }
  merge(job, plan, results);
  if (unfinished.length === 0) return undefined;
  throw new Error(
    `shards ${ranges(unfinished)} gave no row in ${PATIENCE} submissions; see ${job.logs}. ` +
      `The same command again submits the ${total - rows} calculations that are left.`,
  );
}

async function follow(job: JobFolder, results: Results, options: ClusterOptions) {
  const { name, command } = job.readPlan();
  checkSameCommand(command, results.command, job.path);
  const start = performance.now();
  let [reported, silences] = ["", 0];
  for (;;) {
    let tasks;
    try {
      tasks = activeTasks(name);
      silences = 0;
    } catch (error) {
      // A busy controller fails to answer now and then.
      if (!options.wait || ++silences === SILENT_POLLS) throw error;
      printWarnings([describeError(error)]);
    }
    if (tasks) {
      const standing = advance(job, results, tasks, options);
      if (!standing) return undefined;
      const { rows, total, running, waiting } = standing;
      const line = `${rows} of ${total} rows; tasks: ${running} running, ${waiting} waiting`;
      if (line !== reported) report((reported = line));
      if (!options.wait) return standing;
    }
    await sleep(Math.min(PAUSE_MS.least + (performance.now() - start) / 20, PAUSE_MS.most));
  }
}

/** Ends the job that is open, and then gives Slurm what still lacks a row. Returns nothing once all is merged. */
export async function runOnSlurm(
  job: JobFolder,
  results: Results,
  calculations: readonly Calculation[],
  options: ClusterOptions,
): Promise<Standing | undefined> {
  const standing = job.isOpen ? await follow(job, results, options) : undefined;
  const missing = results.missing(calculations);
  if (standing || missing.length === 0) return standing;
  job.open(results.command, missing, shardCount(missing.length, options.shards));
  try {
    return await follow(job, results, options);
  } catch (error) {
    // Slurm has refused the job. Left open, it would bar a local run or another command.
    if (job.isOpen && job.readPlan().submissions.length === 0) job.close();
    throw error;
  }
}
