// These submit jobs, so they run only beside the one-node Slurm that .ci/slurm starts.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  AWKWARD,
  FAULTS,
  HANG,
  batchIn,
  once,
  rowsIn,
  runOf,
  runs,
  startBatch,
  textOf,
  until,
  withFaults,
} from "../support/batch.ts";
import { folderWith } from "../support/cli.ts";
import { series } from "../support/fortran.ts";

describe.skipIf(!process.env.BRAVAIS_SLURM)("on a real Slurm", () => {
  const NOTE_TASK =
    'fs.writeFileSync("task", process.env.SLURM_ARRAY_JOB_ID + "_" + process.env.SLURM_ARRAY_TASK_ID + "\\n");';

  test.each([
    ["killed", ["--batch", "--signal=KILL"]],
    ["cancelled", []],
  ])(
    "1000 calculations, some broken, with a task %s midway, give the local table",
    async (_, how) => {
      const isBroken = (n) => n % 37 === 5;
      const folder = folderWith({
        ...runs(1000, isBroken),
        "runs/501/fault": once(NOTE_TASK + HANG),
        "runs/700/fault": "process.kill(process.pid, 'SIGSEGV')",
        "faults.cjs": FAULTS,
      });
      const slurm = ["--slurm", "--partition=debug", "--time=5", "--concurrency=2"];
      const words = ["runs", "-o", "slurm.jsonl", "--csv=slurm.csv", ...slurm];
      const { ended } = startBatch(folder, words, withFaults(folder));
      await until(() => textOf(folder, "task").endsWith("\n"));
      // Ten shards are due, but MaxArraySize is 8, and 501 is the 63rd of shard 5.
      expect(rowsIn(textOf(folder, "slurm.jsonl.slurm/shards/5.jsonl"))).toHaveLength(62);
      execFileSync("scancel", [...how, textOf(folder, "task").trim()]);

      const { stderr } = await ended;
      expect(stderr.match(/ubmitted shards \S+/g)).toEqual([
        "ubmitted shards 0-7",
        "ubmitted shards 5",
      ]);
      expect(stderr).toMatch(/of 1000 rows; tasks: [12] running[^]*28 of 1000 calculations failed/);
      const rows = rowsIn(textOf(folder, "slurm.jsonl"));
      expect(rows).toHaveLength(1000);
      const energies = new Map(
        rows.map(({ path, result }) => [path, result?.calculations[0].energy]),
      );
      expect(series(1000, (n) => energies.get(`runs/${n}`))).toEqual(
        series(1000, (n) => (isBroken(n) || n === 700 ? undefined : 0 - n)),
      );
      expect(textOf(folder, "slurm.csv")).toBe(
        batchIn(folder, withFaults(folder))("runs", "--csv=-").stdout,
      );
    },
  );

  test.each([AWKWARD, `a b 'c' "d" $e\nf`, "back\\slash %a"])(
    "the name %j is only a name",
    (name) => {
      const folder = join(folderWith({ [`${name}/${name}/vasprun.xml`]: runOf(3) }), name);
      expect(batchIn(folder)("-o", `${name}.jsonl`, "--slurm").status).toBe(0);
      expect(rowsIn(textOf(folder, `${name}.jsonl`))).toMatchObject([
        { path: name, result: { calculations: [{ energy: -3 }] } },
      ]);
      expect(existsSync(join(folder, `${name}.jsonl.slurm/logs/0.log`))).toBe(true);
      expect(existsSync(join(folder, "x"))).toBe(false);
    },
  );

  test("a batch that is killed as it waits finds its job again", async () => {
    const fault = `while (!fs.existsSync("go")) ${HANG.replace("0, 0)", "0, 0, 20)")}`;
    const folder = folderWith({
      ...runs(4),
      "runs/1/fault": NOTE_TASK + fault,
      "faults.cjs": FAULTS,
    });
    const words = ["runs", "-o", "r", "--slurm"];
    const { child, ended } = startBatch(folder, words, withFaults(folder));
    await until(() => textOf(folder, "task"));
    child.kill("SIGKILL");
    await ended;
    expect(batchIn(folder)(...words, "--no-wait").stderr).toBe(
      "1 of 4 rows; tasks: 1 running, 0 waiting\n",
    );
    execFileSync("touch", [join(folder, "go")]);
    expect(batchIn(folder)(...words).stderr).toMatch(
      /^(\d of 4 rows.*\n)*4 rows, 4 of them new\n$/,
    );
  });

  test("Slurm's refusal is passed on", () => {
    const { stderr } = batchIn(folderWith(runs(1)))("-o", "r", "--slurm", "--partition=none");
    expect(stderr).toMatch(/sbatch failed: .*invalid partition/);
  });
});
