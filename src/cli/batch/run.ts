import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { refuse, type JsonOption } from "../options.ts";
import { STANDARD_OUTPUT, checkWritable } from "../output.ts";
import { printError, printJson, printWarnings, withProgress } from "../terminal.ts";
import { threadLimit } from "../threads.ts";
import { identify, readList, realPath, search } from "./calculations.ts";
import { runOnSlurm } from "./cluster.ts";
import { writeTable } from "./csv.ts";
import { checkCommand, type ProgramFactory } from "./invocation.ts";
import { JobFolder, runShard, type Task } from "./job.ts";
import { withLock } from "./lock.ts";
import { runAll, type Limits } from "./pool.ts";
import { Results } from "./results.ts";
import { indexRows, rowLine, type Calculation, type Entry } from "./rows.ts";
import type { SlurmOptions } from "./slurm.ts";

export interface BatchOptions extends JsonOption, SlurmOptions {
  readonly list?: string;
  readonly output?: string;
  readonly csv?: string;
  readonly columns?: string[];
  readonly threads?: number;
  readonly timeout: number;
  readonly memory?: number;
  readonly retry?: boolean;
  readonly slurm?: boolean;
  readonly wait: boolean;
}

function limitsOf({ threads, timeout, memory, slurm }: BatchOptions): Limits {
  return { threads: threads ?? (slurm ? 1 : threadLimit()), timeout, memory };
}

export const runTask = (task: Task, options: BatchOptions) => runShard(task, limitsOf(options));

function checkTable(csv: string | undefined, resultsFiles: readonly string[]): void {
  checkWritable([csv]);
  if (csv !== undefined && resultsFiles.some((file) => realPath(file) === realPath(csv)))
    refuse(`${csv} holds the rows; name another file for the table`);
}

function conclude(entries: readonly Entry[], computed: number, options: BatchOptions): void {
  if (options.csv !== undefined) writeTable(options.csv, entries, options.columns);
  const failed = entries.filter((entry) => entry.failed).length;
  if (options.json) printJson({ finished: true, rows: entries.length, computed, failed });
  else process.stderr.write(`${entries.length} rows, ${computed} of them new\n`);
  reportFailures(failed, entries.length);
}

function reportFailures(failed: number, total: number): void {
  if (failed > 0) printError(`${failed} of ${total} calculations failed; their rows say why`);
}

function compute(
  command: readonly string[],
  calculations: readonly Calculation[],
  options: BatchOptions,
  results: Results,
): Promise<void> {
  let done = 0;
  return withProgress(`${calculations.length} calculations`, (onProgress) =>
    runAll(command, calculations, limitsOf(options), {
      onOutcome(calculation, outcome) {
        results.add(calculation, rowLine(command, calculation, outcome));
        onProgress?.({ done: ++done, total: calculations.length });
      },
    }),
  );
}

async function printRows(command: string[], calculations: Calculation[], options: BatchOptions) {
  let failed = 0;
  await runAll(command, calculations, limitsOf(options), {
    onOutcome(calculation, outcome) {
      if (outcome.error !== undefined) failed++;
      process.stdout.write(rowLine(command, calculation, outcome));
    },
  });
  reportFailures(failed, calculations.length);
}

async function fill(file: string, command: string[], all: Calculation[], options: BatchOptions) {
  const job = new JobFolder(`${file}.slurm`);
  if (job.isOpen && !options.slurm)
    refuse(
      `Slurm has rows of ${file} outstanding: add --slurm, or cancel the job and remove ${job.path}`,
    );
  const results = new Results(file, command);
  try {
    if (options.retry && !job.isOpen) results.dropFailures(all);
    const missing = results.missing(all);
    if (options.slurm) {
      const standing = await runOnSlurm(job, results, all, { ...options, ...limitsOf(options) });
      if (standing && options.json) printJson({ finished: false, ...standing });
      if (standing) return;
    } else await compute(command, missing, options, results);
    const lost = results.missing(all).length;
    if (lost > 0) throw new Error(`${lost} calculations have no row; run the same command again`);
    conclude(results.entries(), missing.length, options);
  } finally {
    results.close();
  }
}

export async function runBatch(
  createProgram: ProgramFactory,
  paths: readonly string[],
  command: string[],
  options: BatchOptions,
): Promise<void> {
  const { list, output, csv } = options;
  for (const path of paths) {
    if (!existsSync(path) && createProgram().commands.some((known) => known.name() === path))
      refuse(`put -- before the command: bravais batch FOLDER -- ${path}`);
    statSync(path);
  }
  const named = list === undefined ? [] : readList(list);
  const roots = paths.length === 0 && list === undefined ? ["."] : paths;
  const calculations = identify([...roots.flatMap(search), ...named], dirname(output ?? "."));
  if (calculations.length === 0) refuse(`${list} names no calculation`);
  checkCommand(
    createProgram,
    command,
    calculations.map(({ path }) => path),
  );
  checkTable(csv, output === undefined ? [] : [output]);

  if (output !== undefined) {
    checkWritable([output]);
    if (statSync(output, { throwIfNoEntry: false })?.isFile() === false)
      refuse(`${output} is not a file`);
    return withLock(output, () => fill(output, command, calculations, options));
  }
  if (csv === undefined) return printRows(command, calculations, options);
  const scratch = mkdtempSync(join(tmpdir(), "bravais-batch-"));
  try {
    await fill(join(scratch, "rows.jsonl"), command, calculations, options);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** One table of several results files. Of two rows for one calculation, the later counts. */
export function mergeResults(files: readonly string[], options: BatchOptions): void {
  const csv = options.csv ?? (options.json ? undefined : STANDARD_OUTPUT);
  checkTable(csv, files);
  const latest = new Map<string, Entry>();
  let command: readonly string[] | undefined;
  let count = 0;
  for (const file of files) {
    if (!statSync(file).isFile()) refuse(`${file} is not a file; --merge takes results files`);
    const index = indexRows(file, command);
    const folder = realPath(dirname(file));
    for (const entry of index.entries) latest.set(resolve(folder, entry.id), entry);
    if (index.isCut) printWarnings([`${file}: the last row is cut off, and was left out`]);
    command = index.command;
    count += index.entries.length;
  }
  if (count > latest.size)
    printWarnings([`${count - latest.size} rows gave way to later ones for the same calculations`]);
  conclude([...latest.values()], 0, csv === undefined ? options : { ...options, csv });
}
