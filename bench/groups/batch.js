import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CLI, megabytes, ratio } from "../measure.js";

const GNU_TIME = existsSync("/usr/bin/time") ? ["/usr/bin/time", "-f", "%M"] : [];
const BROKEN_EVERY = 50;

const CASES = [
  {
    command: ["summary"],
    example: "si-bands",
    file: "vasprun.xml.gz",
    size: 500,
    answer: (result) => result.calculations[0].energy,
  },
  {
    command: ["bader", "--no-files"],
    example: "nacl",
    file: "CHGCAR.gz",
    size: 50,
    answer: (result) => result.atoms,
  },
];

/** On every core, unlike the other groups. The peak is that of the largest process. */
function run(...words) {
  const [program, ...args] = [...GNU_TIME, ...CLI, ...words];
  const start = performance.now();
  const { stdout, stderr } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, stdout, peak: 1024 * Number(stderr.trim().split("\n").at(-1)) };
}

function plant(tree, count, { example, file }) {
  for (let n = 0; n < count; n++) {
    const path = join(tree, `${n}`, file);
    mkdirSync(join(tree, `${n}`), { recursive: true });
    if (n % BROKEN_EVERY === 1) writeFileSync(path, "broken\n");
    else symlinkSync(resolve("examples/data", example, file), path);
  }
}

function measureCase(scratch, task, count) {
  const { command, answer } = task;
  const [tree, output] = [join(scratch, "tree"), join(scratch, "rows.jsonl")];
  plant(tree, count, task);
  const alone = run(...command, join(tree, "0"), "--json");
  const expected = answer(JSON.parse(alone.stdout));
  assert.ok(expected);

  function batch(...options) {
    const measured = run("batch", tree, "-o", output, "--csv=-", ...options, "--", ...command);
    const rows = readFileSync(output, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    const good = rows.filter(({ error }) => error === undefined);
    assert.deepEqual([rows.length, good.length], [count, count - count / BROKEN_EVERY]);
    for (const { result } of good) assert.deepEqual(answer(result), expected);
    rmSync(output);
    return measured;
  }
  const [one, two] = [batch("--threads=1"), batch("--threads=2")];
  // Only the Slurm of .ci/slurm: a benchmark must not submit to a real cluster unasked.
  const slurm = process.env.BRAVAIS_SLURM && count === task.size ? batch("--slurm") : undefined;
  for (const other of [two, slurm ?? two]) assert.equal(other.stdout, one.stdout, "the table");
  rmSync(tree, { recursive: true });
  const seconds = (time) => `${time.toFixed(1)} s`;
  return {
    Batch: `${command[0]}, ${count} calculations`,
    "One thread": seconds(one.seconds),
    "Two threads": seconds(two.seconds),
    Gain: `${(one.seconds / two.seconds).toFixed(2)}×`,
    "Largest process": megabytes(Math.max(one.peak, two.peak)),
    "One thread against a process each": ratio(count * alone.seconds, one.seconds),
    Slurm: slurm ? seconds(slurm.seconds) : "",
  };
}

export function batch(scratch) {
  if (!process.env.BRAVAIS_SLURM)
    console.log("Slurm is left out; .ci/slurm npm run bench -- batch includes it.");
  return CASES.flatMap((task) =>
    [1, 10].map((scale) => measureCase(scratch, task, scale * task.size)),
  );
}
