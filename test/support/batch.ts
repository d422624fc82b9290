import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { node, root } from "./cli.ts";
import { series } from "./fortran.ts";
import { calculation, energies, step, vasprun } from "./vasprun.ts";

const CLI = join(root, "dist/cli.js");

/** Blanks, quotes, and what a shell, Slurm or `String.replace` would expand. */
export const AWKWARD = `a b 'c' "d" $HOME $& $(touch x) \`touch x\` %j 5%\n#SBATCH --hold`;

/** A run whose free energy is −n. */
export const runOf = (n) => vasprun(calculation(step(1, { closing: energies(-n, -n, -n) })));

export const runs = (count, isBroken = () => false) =>
  Object.fromEntries(
    series(count, (n) => [`runs/${n}/vasprun.xml`, isBroken(n) ? "<modeling><oops" : runOf(n)]),
  );

export const batchIn =
  (cwd, env = {}) =>
  (...words) =>
    node([CLI, "batch", ...words], { cwd, env: { ...process.env, ...env } });

export function startBatch(cwd, words, env = {}) {
  const child = spawn(process.execPath, [CLI, "batch", ...words], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(() => child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const ended = new Promise((resolve) =>
    child.on("close", (status) => resolve({ status, stderr })),
  );
  return { child, ended };
}

export const textOf = (...path) =>
  existsSync(join(...path)) ? readFileSync(join(...path), "utf8") : "";

/** The whole lines. */
export const rowsIn = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export async function until(condition) {
  while (!condition()) await sleep(5);
}

/**
 * For `node --require`. A worker that opens a file of a folder does what the folder's file `fault`
 * says, and notes its process and its threads in `visits`.
 */
export const FAULTS = `
const fs = require("node:fs");
const { openSync } = fs;
fs.openSync = (path, ...rest) => {
  if (String(path).endsWith("vasprun.xml")) {
    fs.appendFileSync("visits", JSON.stringify([path, process.pid, process.env.BRAVAIS_THREADS]) + "\\n");
    const fault = path.replace("vasprun.xml", "fault");
    if (fs.existsSync(fault)) new Function("fs", "fault", fs.readFileSync(fault, "utf8"))(fs, fault);
  }
  return openSync(path, ...rest);
};
require("node:module").syncBuiltinESMExports();`;

export const withFaults = (folder) => ({
  NODE_OPTIONS: `--require "${join(folder, "faults.cjs")}"`,
});

/** A fault that never ends, and uses no processor. */
export const HANG = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);";
export const once = (fault) => `fs.rmSync(fault); ${fault}`;
