// The folder that a batch shares with its Slurm tasks. Each file has one writer, so none is locked.

import { randomUUID } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { ParseError } from "../../index.ts";
import { refuse } from "../options.ts";
import { writeOutput } from "../output.ts";
import { runAll, type Limits } from "./pool.ts";
import { Results } from "./results.ts";
import {
  FORMAT_VERSION,
  checkVersion,
  isWhole,
  linesOf,
  rowLine,
  type Calculation,
} from "./rows.ts";

/** The content of job.json, which exists for as long as rows may be outstanding. */
export interface Plan {
  readonly formatVersion: number;
  /** Of its arrays in Slurm's queue. */
  readonly name: string;
  readonly command: readonly string[];
  /** Where the paths start from. */
  readonly directory: string;
  /** How many calculations each shard has. */
  readonly shards: readonly number[];
  /** Each array's id, and how many rows there were before it. */
  readonly submissions: readonly { readonly id: string; readonly rows: number }[];
}

function readJson(source: string): unknown {
  const text = readFileSync(source, "utf8");
  try {
    return JSON.parse(text);
  } catch {
    throw new ParseError("this is not JSON", { source, hint: "Remove the job's folder." });
  }
}

export class JobFolder {
  readonly path: string;
  readonly script: string;
  readonly logs: string;
  readonly #plan: string;
  readonly #shards: string;
  /** How far each shard's file has been counted. */
  readonly #counted = new Map<number, { bytes: number; rows: number }>();

  constructor(path: string) {
    this.path = resolve(path);
    this.script = join(this.path, "job.sh");
    this.logs = join(this.path, "logs");
    this.#plan = join(this.path, "job.json");
    this.#shards = join(this.path, "shards");
  }

  get isOpen(): boolean {
    return existsSync(this.#plan);
  }

  /** A shard's calculations, its rows, or the ids of those that its tasks have begun. */
  shardFile(shard: number, extension: "json" | "jsonl" | "begun"): string {
    return join(this.#shards, `${shard}.${extension}`);
  }

  /** Deals the calculations out in turn, since neighbours tend to be equally large. */
  open(command: readonly string[], calculations: readonly Calculation[], count: number): void {
    this.close();
    mkdirSync(this.#shards, { recursive: true });
    const lists = Array.from({ length: count }, (): Calculation[] => []);
    calculations.forEach((calculation, n) => lists[n % count].push(calculation));
    lists.forEach((list, shard) => {
      writeFileSync(this.shardFile(shard, "json"), JSON.stringify(list));
    });
    this.writePlan({
      formatVersion: FORMAT_VERSION,
      name: `bravais-${randomUUID().slice(0, 8)}`,
      command,
      directory: process.cwd(),
      shards: lists.map(({ length }) => length),
      submissions: [],
    });
  }

  /** Leaves the script and the logs. */
  close(): void {
    rmSync(this.#plan, { force: true });
    rmSync(this.#shards, { force: true, recursive: true });
    this.#counted.clear();
  }

  readPlan(): Plan {
    const plan = readJson(this.#plan) as Plan | null;
    checkVersion(plan?.formatVersion, this.#plan);
    return plan as Plan;
  }

  writePlan(plan: Plan): void {
    writeOutput(this.#plan, `${JSON.stringify(plan)}\n`);
  }

  /** Reads only what has been added since the last call. */
  rowCount(shard: number): number {
    const counted = this.#counted.get(shard) ?? { bytes: 0, rows: 0 };
    this.#counted.set(shard, counted);
    for (const line of linesOf(this.shardFile(shard, "jsonl"), counted.bytes)) {
      if (!isWhole(line)) break;
      counted.bytes += line.length;
      counted.rows++;
    }
    return counted.rows;
  }
}

export interface Task {
  /** The folder. */
  readonly job: string;
  /** Tells a task that was still queued when its job was given up. */
  readonly jobName: string;
  readonly shard: number;
}

/** What a task does. Error rows are results like any other, and do not make it fail. */
export async function runShard(
  { job: folder, jobName, shard }: Task,
  limits: Limits,
): Promise<void> {
  const job = new JobFolder(folder);
  const { command, name } = job.readPlan();
  if (name !== jobName) refuse(`${folder} now belongs to another job than ${jobName}`);
  const results = new Results(job.shardFile(shard, "jsonl"), command);
  const missing = results.missing(readJson(job.shardFile(shard, "json")) as Calculation[]);
  // What was running when Slurm ended a task may be the cause, and must not hold up the rest again.
  const begun = job.shardFile(shard, "begun");
  const lastBegun = new Map(Array.from(linesOf(begun), (line, n) => [line.toString(), n]));
  const mark = ({ id }: Calculation) => `${JSON.stringify(id)}\n`;
  const turn = (calculation: Calculation) => lastBegun.get(mark(calculation)) ?? -1;
  await runAll(
    command,
    missing.sort((a, b) => turn(a) - turn(b)),
    limits,
    {
      onStart(calculation) {
        appendFileSync(begun, mark(calculation));
      },
      onOutcome(calculation, outcome) {
        results.add(calculation, rowLine(command, calculation, outcome));
      },
    },
  );
  results.close();
}
