// batch --slurm against stand-ins for Slurm's three programs. batch-slurm.test.ts has the real ones.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { ranges } from "../../src/cli/batch/slurm.ts";
import { AWKWARD, FAULTS, batchIn, rowsIn, runs, textOf, withFaults } from "../support/batch.ts";
import { folderWith, root } from "../support/cli.ts";

/** Notes its arguments, and runs the tasks from another folder. */
const SBATCH = `#!${process.execPath}
const fs = require("node:fs");
const words = process.argv.slice(2);
if (words.includes("--partition=none")) console.error("invalid partition"), process.exit(1);
fs.appendFileSync(__dirname + "/calls", JSON.stringify(words) + "\\n");
const array = /--array=([^% ]*)/.exec(words.join(" "))[1];
for (const range of array.split(",")) {
  const [first, last = first] = range.split("-").map(Number);
  for (let task = first; task <= last; task++) {
    const env = { ...process.env, SLURM_ARRAY_TASK_ID: task };
    require("node:child_process").spawnSync("sh", [words.at(-1)], { cwd: __dirname, env });
  }
}
console.log("42;cluster");`;

function cluster(files, { settings = "MaxArraySize = 1001", name = "work" } = {}) {
  const programs = {
    sbatch: SBATCH,
    scontrol: `#!/bin/sh\necho '${settings}'`,
    squeue: '#!/bin/sh\n[ -n "$SQUEUE_PARTITION" ] || cat "$(dirname "$0")/queue"',
  };
  const inside = Object.entries(files).map(([path, content]) => [join(name, path), content]);
  const bin = folderWith({
    ...programs,
    queue: "",
    "faults.cjs": FAULTS,
    ...Object.fromEntries(inside),
  });
  for (const program of Object.keys(programs)) chmodSync(join(bin, program), 0o755);
  const folder = join(bin, name);
  const PATH = bin + delimiter + process.env.PATH;
  const batch = batchIn(folder, { PATH, SQUEUE_PARTITION: "other", ...withFaults(bin) });
  const calls = () => rowsIn(textOf(bin, "calls"));
  const arrays = () => calls().map((words) => words.find((word) => word.startsWith("--array")));
  const slurm = (...more) => batch("runs", "-o", "r", "--slurm", ...more);
  return { bin, folder, batch, slurm, calls, arrays };
}

test("task numbers are written as ranges", () => {
  expect(ranges([0, 1, 2, 5, 7, 8])).toBe("0-2,5,7-8");
});

test("the options reach sbatch, no name is expanded, and the table is that of a local run", () => {
  const { folder, batch, slurm, calls } = cluster(
    runs(5, (n) => n === 2),
    { name: AWKWARD },
  );
  const options = ["--partition=a b", "--time=30", "--concurrency=4", "--shards=2", "--threads=2"];
  const { stdout } = slurm(...options, "--sbatch=--account=$x", "--csv=-");
  expect(calls()).toHaveLength(1);
  expect(calls()[0]).toEqual(
    expect.arrayContaining([
      "--partition=a b",
      "--time=30",
      "--array=0-1%4",
      "--cpus-per-task=2",
      "--account=$x",
    ]),
  );
  expect(stdout).toBe(batch("runs", "--csv=-").stdout);
  expect(stdout.match(/^runs/gm)).toHaveLength(5);
  expect(readdirSync(join(folder, "r.slurm")).sort()).toEqual(["job.sh", "logs"]);
  expect(slurm().stderr).toMatch(/^5 rows, 0 of them new/);
});

test.each([
  ["MaxArraySize            = 2", ["--array=0-1"], /at most 2 tasks[^]*4 rows, 4 of them new/],
  ["MaxArraySize = 9\nSchedulerParameters = defer,max_array_tasks=1", ["--array=0"], /4 rows,/],
  ["MaxArraySize = 0", [], /allows no job arrays/],
])("%j is respected", (settings, expected, message) => {
  const { slurm, arrays } = cluster(runs(4), { settings });
  expect(slurm("--shards=4").stderr).toMatch(message);
  expect(arrays()).toEqual(expected);
});

test("a calculation that ends its task every time holds up no other", () => {
  const fault = "process.kill(process.ppid, 'SIGKILL'); process.exit()";
  const { folder, slurm, arrays } = cluster({ ...runs(6), "runs/1/fault": fault });
  const { stderr, status } = slurm("--shards=2");
  expect(stderr).toMatch(/shards 1 gave no row in 3 submissions.*the 1 calculations that are left/);
  expect(status).toBe(1);
  expect(arrays()).toEqual(["--array=0-1", ...Array(4).fill("--array=1")]);
  expect(rowsIn(textOf(folder, "r"))).toHaveLength(5);
  rmSync(join(folder, "runs/1/fault"));
  expect(slurm().stderr).toMatch(/6 rows, 1 of them new/);
});

test("--no-wait submits once, reports, and merges when all is done", () => {
  const { bin, batch, slurm, calls } = cluster(runs(2));
  const step = () => JSON.parse(slurm("--no-wait", "--json", "--shards=2").stdout);
  expect(step()).toEqual({ finished: false, rows: 0, total: 2, running: 0, waiting: 2 });
  writeFileSync(join(bin, "queue"), "RUNNING\nPENDING\n");
  expect(step()).toMatchObject({ finished: false, running: 1, waiting: 1 });
  expect(batch("runs", "-o", "r").stderr).toMatch(/Slurm has rows of r outstanding/);
  expect(slurm("--", "info").stderr).toMatch(/cannot be mixed/);
  rmSync(join(bin, "queue"));
  expect(slurm("--no-wait").stderr).toMatch(/squeue failed/);
  writeFileSync(join(bin, "queue"), "");
  expect(step()).toMatchObject({ finished: true, rows: 2 });
  expect(calls()).toHaveLength(1);
});

test("a task of a job that was given up leaves the next job's shards alone", () => {
  const { folder, slurm } = cluster(runs(1));
  slurm("--no-wait");
  const script = textOf(folder, "r.slurm/job.sh");
  rmSync(join(folder, "r.slurm"), { recursive: true });
  slurm("--no-wait");
  spawnSync("sh", { input: script, env: { SLURM_ARRAY_TASK_ID: "0" } });
  expect(textOf(folder, "r.slurm/logs/0.log")).toMatch(/now belongs to another job/);
});

test("after sbatch has refused, nothing stands in the way", () => {
  const { folder, batch, slurm } = cluster(runs(1));
  expect(slurm("--partition=none").stderr).toMatch(/sbatch failed: invalid partition/);
  expect(existsSync(join(folder, "r.slurm/job.json"))).toBe(false);
  expect(batch("runs", "-o", "r").status).toBe(0);
});

test("a job folder of format 1 is taken up, and one of a later format refused", () => {
  const { folder, slurm, arrays } = cluster(runs(3));
  const copy = () =>
    cpSync(join(root, "test/fixtures/batch-1/open.jsonl.slurm"), join(folder, "r.slurm"), {
      recursive: true,
    });
  const edit = (from, to) => {
    copy();
    writeFileSync(
      join(folder, "r.slurm/job.json"),
      textOf(folder, "r.slurm/job.json").replace(from, to),
    );
  };
  edit('"formatVersion":1', '"formatVersion":2');
  expect(slurm().stderr).toMatch(/format version 2/);
  edit('"."', JSON.stringify(folder));
  expect(slurm("--csv=-", "--columns=energy").stdout).toBe(
    "path,energy,warnings,error\nruns/0,7,,\nruns/1,-1,,\nruns/2,-2,,\n",
  );
  expect(arrays()).toEqual(["--array=1"]);
});
