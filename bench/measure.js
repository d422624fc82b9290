import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const works = (command, ...args) => spawnSync(command, args).status === 0;

export const isPinned = works("taskset", "-c", "0", "true");
const GNU_TIME = works("/usr/bin/time", "-f", "%M", "true") ? ["/usr/bin/time", "-f", "%M"] : [];
export const PYTHON = process.env.BRAVAIS_PYTHON ?? "/usr/bin/python3";

export const CLI = [process.execPath, here("../dist/cli.js")];

export const measure = (...command) => measureOn(1, ...command);

/** Runs a command on so many cores. The peak memory, in bytes, needs GNU time. */
export function measureOn(cores, ...command) {
  const pinning = isPinned ? ["taskset", "-c", `0-${cores - 1}`] : [];
  const [program, ...args] = [...pinning, ...GNU_TIME, ...command];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  assert.equal(status, 0, `${command.join(" ")} failed:\n${stderr}`);
  return {
    seconds,
    stdout,
    peak: GNU_TIME.length > 0 ? 1024 * Number(stderr.trim().split("\n").at(-1)) : NaN,
  };
}

/** Runs a task that times itself and prints `{ times, answer }`. */
export function task(...command) {
  const { stdout, peak } = measure(...command);
  const report = JSON.parse(stdout);
  return { ...report, first: report.times[0], best: Math.min(...report.times), peak };
}

export const ours = (name, path, repeats) =>
  task(process.execPath, here("tasks.js"), name, path, `${repeats}`);

/** Says so if it is not. */
export function isInstalled(module) {
  const found = works(PYTHON, "-c", `import ${module}`);
  if (!found) console.log(`${module} is not installed for ${PYTHON}, so it is left out.`);
  return found;
}

/** Nothing if the peer is not installed. The task's name is `module:task`. */
export function peer(name, path, repeats) {
  const [module] = name.split(":");
  return isInstalled(module) ? task(PYTHON, here("peers.py"), name, path, `${repeats}`) : undefined;
}

export function assertAgree(actual, expected, tolerance, what) {
  assert.equal(actual.length, expected.length, what);
  actual.forEach((value, i) => {
    assert.ok(
      Math.abs(value - expected[i]) <= tolerance * Math.max(1, Math.abs(expected[i])),
      `${what}: ${value} against ${expected[i]}`,
    );
  });
}

export const milliseconds = (seconds) => `${(1000 * seconds).toFixed(0)} ms`;
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(0)} MB`;
export const ratio = (slow, fast) => `${(slow / fast).toFixed(1)}×`;
