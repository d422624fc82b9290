import { Command, InvalidArgumentError, Option } from "commander";
import type { ProgramFactory } from "../batch/invocation.ts";
import type { Task } from "../batch/job.ts";
import type { BatchOptions } from "../batch/run.ts";
import { csvOption, listOf, parseNumber, refuse } from "../options.ts";
import { STANDARD_OUTPUT } from "../output.ts";

interface Options extends BatchOptions, Partial<Task> {
  readonly merge?: boolean;
  /** This, like the options of a task, is for the processes that a batch starts. */
  readonly worker?: boolean;
}

const HELP = `
What follows -- is any command of bravais with its options, "summary" by default, and its --json is
the row. It is given each calculation's path: in place of {}, and at the end if no argument has
one. {name} is that path as one file name. With -o, the same line again goes on where it stopped.

Examples:
  bravais batch runs -o runs.jsonl --csv runs.csv
  bravais batch runs -o bader.jsonl --timeout 600 -- bader --vacuum 0.001
  bravais batch --list slabs.txt -o slabs.jsonl -- average {}/LOCPOT --plot {name}.png
  bravais batch runs -o bader.jsonl --slurm --partition short --time 30 -- bader
  bravais batch --merge bader.jsonl more.jsonl --csv bader.csv`;

const SLURM_ONLY = ["partition", "time", "concurrency", "shards", "sbatch", "wait"];
const NOT_FOR_MERGING = ["list", "output", "threads", "timeout", "memory", "retry", "slurm"];

function checkedOption(
  flags: string,
  description: string,
  rule: string,
  obeys: (value: number) => boolean,
) {
  return new Option(flags, description).argParser((text) => {
    if (obeys(parseNumber(text))) return parseNumber(text);
    throw new InvalidArgumentError(`It must be ${rule}.`);
  });
}

const countOption = (flags: string, description: string) =>
  checkedOption(flags, description, "a whole number from 1", (n) => Number.isInteger(n) && n > 0);

export function batchCommand(createProgram: ProgramFactory): Command {
  return new Command("batch")
    .description("run a command on many calculations, here or on Slurm: one JSON line each")
    .usage("[options] [paths...] [-- command...]")
    .argument("[paths...]", "folders with calculations in or below them, or files")
    .option("--list <file>", "take the calculations from a file, one a line; - for standard input")
    .option("-o, --output <file>", "the file that rows are added to; standard output by default")
    .addOption(csvOption("all rows as a table"))
    .option("--columns <list>", "the table's columns, as energy,atoms.1", listOf(String))
    .addOption(
      countOption("--threads <count>", "calculations at once; all cores, or 1 in a Slurm task"),
    )
    .addOption(
      checkedOption(
        "--timeout <s>",
        "the time limit of one calculation; 0 for none",
        "0 or more",
        (s) => s >= 0,
      ).default(3600),
    )
    .addOption(
      checkedOption(
        "--memory <GB>",
        "the memory limit of one calculation",
        "at least 0.2",
        (gb) => gb >= 0.2,
      ),
    )
    .option("--retry", "compute the error rows again")
    .addOption(
      new Option("--merge", "only make a table, of the results files named").conflicts(
        NOT_FOR_MERGING,
      ),
    )
    .option("--slurm", "run as a Slurm job array, and wait for it")
    .option("--partition <name>", "Slurm's partition")
    .option("--time <limit>", "Slurm's time limit of one task, as 30 or 2:00:00")
    .addOption(countOption("--concurrency <count>", "the most tasks that run at once"))
    .addOption(
      countOption("--shards <count>", "the number of tasks; one for 100 calculations by default"),
    )
    .option(
      "--sbatch <option>",
      "another option of sbatch, as --sbatch=--account=ours; may be repeated",
      (word, earlier?: string[]) => [...(earlier ?? []), word],
    )
    .option("--no-wait", "submit, report or merge, whichever is due, and return")
    .addOption(new Option("--worker").hideHelp())
    .addOption(new Option("--job <folder>").hideHelp())
    .addOption(new Option("--job-name <name>").hideHelp())
    .addOption(new Option("--shard <number>").argParser(parseNumber).hideHelp())
    .addHelpText("after", HELP)
    .action((operands: string[], options: Options, self: Command) => {
      checkOptions(options, self);
      return batch(createProgram, operands, options);
    });
}

function checkOptions(options: Options, self: Command): void {
  const { output, csv, slurm, retry, columns, merge, json, shard, job, sbatch } = options;
  const stray = self.options.find((option) => {
    const name = option.attributeName();
    return SLURM_ONLY.includes(name) && self.getOptionValueSource(name) === "cli";
  });
  if (stray && !slurm) refuse(`${stray.long} goes with --slurm`);
  if (shard !== undefined && job === undefined)
    refuse("there is no --shard; did you mean --shards?");
  if (options.jobName !== undefined && job === undefined) refuse("batch names its jobs itself");
  if (output === undefined && (slurm || retry)) refuse(`--${slurm ? "slurm" : "retry"} needs -o`);
  if (output === STANDARD_OUTPUT) refuse("without -o, the rows go to standard output");
  if (/\.(gz|csv)$/i.test(output ?? ""))
    refuse("-o takes plain JSON lines, as in -o rows.jsonl; --csv writes a table");
  if (columns && csv === undefined && (!merge || json)) refuse("--columns goes with --csv");
  if (json && csv === STANDARD_OUTPUT) refuse("--json and --csv - cannot share standard output");
  if (sbatch?.some((word) => /^(-M|--clusters?\b(?!-))/.test(word)))
    refuse("name another cluster by SLURM_CLUSTERS, which squeue obeys too");
  if (sbatch?.some((word) => !word.startsWith("-")))
    refuse("--sbatch takes one option with its value, as --sbatch=--account=ours");
}

async function batch(createProgram: ProgramFactory, operands: string[], options: Options) {
  if (options.worker) {
    const { serve } = await import("../batch/worker.ts");
    serve(createProgram, options.memory);
    return;
  }
  const { mergeResults, runBatch, runTask } = await import("../batch/run.ts");
  const { job, jobName = "", shard = 0 } = options;
  if (job !== undefined) return runTask({ job, jobName, shard }, options);
  // Commander drops the -- and joins what stands on both sides of it.
  const dashes = process.argv.indexOf("--");
  const words = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  const paths = operands.slice(0, operands.length - words.length);
  if (options.merge) {
    if (paths.length === 0 || words.length > 0)
      refuse("--merge takes results files, and no command");
    mergeResults(paths, options);
    return;
  }
  const command = words.filter((word) => word !== "--json");
  return runBatch(createProgram, paths, command.length > 0 ? command : ["summary"], options);
}
