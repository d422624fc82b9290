import { availableParallelism } from "node:os";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { poolOr, threadLimit, threadsFor } from "../../src/cli/threads.ts";
import { bravais, json, node, root } from "../support/cli.ts";

const NACL = join(root, "examples/data/nacl");

afterEach(() => vi.unstubAllEnvs());

test("the limit comes from BRAVAIS_THREADS, else from Slurm, else from the machine", () => {
  expect(threadLimit({ BRAVAIS_THREADS: "3", SLURM_CPUS_PER_TASK: "5" })).toBe(3);
  expect(threadLimit({ BRAVAIS_THREADS: "", SLURM_CPUS_PER_TASK: "5" })).toBe(5);
  expect(threadLimit({})).toBe(availableParallelism());
  expect(() => threadLimit({ BRAVAIS_THREADS: "all" })).toThrow("BRAVAIS_THREADS must be");
});

test("longer work gets more threads, up to the limit, unless --threads says how many", async () => {
  vi.stubEnv("BRAVAIS_THREADS", "16");
  expect([0, 0.19, 0.21, 3, 1e4].map((seconds) => threadsFor({}, seconds))).toEqual([
    1, 1, 2, 6, 16,
  ]);
  expect(threadsFor({ threads: 40 }, 0)).toBe(40);
  expect(await poolOr("plain", {}, 0)).toBe("plain");
  expect(await poolOr("plain", {}, 3)).toBe(await poolOr("plain", { threads: 6 }, 0));
});

test("bader and smooth give one thread's answers, and end though the pool is left open", () => {
  const [one, three] = ["1", "3"].map((threads) =>
    json("bader", NACL, "--no-files", "--threads", threads),
  );
  expect(three.atoms).toEqual(
    one.atoms.map((atom) => ({
      ...atom,
      ...Object.fromEntries(
        ["electrons", "volume", "charge"].map((key) => [key, expect.closeTo(atom[key], 11)]),
      ),
    })),
  );
  const smooth = (threads) => json("smooth", NACL, "--sigma", "0.2", "--threads", threads);
  expect(smooth("2")).toEqual(smooth("1"));
});

test("a count that is none is refused", () => {
  expect(bravais("bader", NACL, "--threads", "0").stderr).toMatch("whole number from 1");
  const env = { ...process.env, BRAVAIS_THREADS: "2x" };
  const { stderr } = node([join(root, "dist/cli.js"), "bader", NACL, "--no-files"], { env });
  expect(stderr).toMatch('BRAVAIS_THREADS must be a whole number from 1 up, not "2x"');
});
