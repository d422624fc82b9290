import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { BravaisError, ParseError } from "../../src/core/errors.ts";
import { sharedArray } from "../../src/parallel/memory.ts";
import { loadSpawn } from "../../src/parallel/runtime.ts";
import { Workers } from "../../src/parallel/workers.ts";
import { probe } from "./probe.ts";

const folder = mkdtempSync(join(tmpdir(), "bravais-workers-"));
const outfile = join(folder, "probe.cjs");
buildSync({
  entryPoints: ["test/parallel/probe.ts"],
  bundle: true,
  platform: "node",
  external: ["#assets/*"],
  outfile,
});
const workers = new Workers(3, () => loadSpawn(outfile));
const withTeam = (body, task = {}, setup = {}) =>
  workers.lend(task, (crew) => body(crew.open(probe, () => setup)));
const callAll = (input, task) => withTeam((team) => team.call(() => input), task);
const expectWorking = async () =>
  expect((await callAll("")).map(({ part }) => part)).toEqual([0, 1, 2]);

afterEach(() => vi.unstubAllGlobals());
afterAll(() => {
  workers.close();
  rmSync(folder, { recursive: true });
});

test("each part keeps its state between calls, and loses it when the call ends", async () => {
  const twice = async (team) => (await team.call(() => ""), team.call(() => ""));
  for (const outputs of await Promise.all([withTeam(twice), withTeam(twice)]))
    expect(outputs).toEqual(
      [0, 1, 2].map((n) => ({ part: n, calls: 2, array: Float64Array.of(n) })),
    );
});

test.each([true, false])("every piece is handled once (shared memory: %s)", async (shared) => {
  vi.stubGlobal("crossOriginIsolated", shared);
  const seen = [];
  await withTeam((team) => team.spread("", 500, ({ array }) => seen.push(array[0])));
  expect(seen.sort((a, b) => a - b)).toEqual([...Array(500).keys()]);
  const failing = withTeam((team) => team.spread({ failing: [41, 42, 43] }, 500, () => {}));
  await expect(failing).rejects.toEqual(new RangeError("piece 41"));
});

test.each([true, false])("a step runs every part once (shared memory: %s)", async (shared) => {
  vi.stubGlobal("crossOriginIsolated", shared);
  const cells = sharedArray(Float64Array, 3);
  const lockstep = (body) =>
    workers.lend({}, (crew) => crew.lockstep(probe, () => ({ cells }), body));
  await lockstep((step) => {
    for (let n = 1; n <= 100; n++) {
      step(n);
      expect([...cells]).toEqual([1, 2, 3].map((factor) => (factor * n * (n + 1)) / 2));
    }
  });
  await expect(lockstep((step) => step(-1))).rejects.toMatchObject({ code: "truncated", line: 3 });
  await expect(lockstep((step) => step(-2))).rejects.toMatchObject({ code: "unstable" });
});

test("an error keeps its class, code and fields", async () => {
  const setup = { cells: new Float64Array(3) };
  const error = await withTeam((team) => team.call(() => -1), {}, setup).catch((error) => error);
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ code: "truncated", line: 3, message: "line 3: bad" });
  const opening = withTeam((team) => team.call(() => ""), {}, { refuses: 2 });
  await expect(opening).rejects.toEqual(new BravaisError("too-large", "no room"));
});

test("a worker that dies fails the call, and the next call has new workers", async () => {
  await expect(callAll("exit")).rejects.toMatchObject({ code: "worker-failed" });
  await expectWorking();
});

test("an abort ends a call whose workers never answer, and one that waits behind it", async () => {
  const [first, second] = [new AbortController(), new AbortController()];
  const running = callAll("hang", { signal: first.signal });
  const waiting = callAll("", { signal: second.signal });
  second.abort("second");
  await expect(waiting).rejects.toBe("second");
  setTimeout(() => first.abort("first"), 50);
  await expect(running).rejects.toBe("first");
  await expectWorking();
});

test("closing ends the call under way, and refuses later ones", async () => {
  const own = new Workers(2, () => loadSpawn(outfile));
  const hang = () => own.lend({}, (crew) => crew.open(probe, () => ({})).call(() => "hang"));
  setTimeout(() => own.close(), 50);
  await expect(hang()).rejects.toThrow("the pool is closed");
  await expect(hang()).rejects.toThrow("the pool is closed");
});

test("a script that is not there fails the call", async () => {
  const own = new Workers(2, () => loadSpawn(join(folder, "absent.js")));
  const call = own.lend({}, (crew) => crew.open(probe, () => ({})).call(() => ""));
  await expect(call).rejects.toMatchObject({ code: "worker-failed" });
});
