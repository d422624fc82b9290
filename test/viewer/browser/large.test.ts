import { constants } from "node:buffer";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseChgcar, tileGrid, writeGridChunks } from "bravais";
import { afterAll, beforeAll, expect, test } from "vitest";
import { factsOn, launch, openPage, root, settled, startViewer } from "./support.ts";

const CELLS = [5, 6, 10];
const ELECTRONS = (14 * 5 * 6 * 10).toFixed(0);

let browser, folder, path, viewer, empty;
beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "bravais-viewer-"));
  path = join(folder, "CHGCAR");
  const cell = parseChgcar(readFileSync(join(root, "examples/data/nacl/CHGCAR.gz")));
  for (const chunk of writeGridChunks(tileGrid(cell, CELLS), "chgcar")) appendFileSync(path, chunk);
  expect(statSync(path).size).toBeGreaterThan(Math.max(6e8, constants.MAX_STRING_LENGTH));
  [browser, viewer, empty] = await Promise.all([launch(), startViewer(path), startViewer()]);
});
afterAll(async () => {
  viewer?.stop();
  empty?.stop();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Notes at each beat of the page's own timer how long ago the last was, and what the page shows. */
const HEARTBEAT = `{
  window.beats = [];
  let last = performance.now();
  setInterval(() => {
    const now = performance.now();
    const share = document.getElementById("progress").position;
    beats.push({ gap: now - last, share, task: document.getElementById("task").textContent });
    last = now;
  }, 10);
}`;

test("600 MB are streamed from the server", async () => {
  const { page, faults } = await openPage(browser, viewer.url);
  expect(Number((await factsOn(page)).Electrons).toFixed(0)).toBe(ELECTRONS);
  expect(faults).toEqual([]);
  await page.close();
});

test("the page keeps running while 600 MB are read, and an analysis can be cancelled", async () => {
  const { page, faults } = await openPage(browser, empty.url);
  await page.evaluate(HEARTBEAT);
  await page.setInputFiles("#files", path);
  await settled(page);
  await page.waitForTimeout(100);
  expect(await factsOn(page)).toMatchObject({ Grid: "240 × 288 × 480" });
  const beats = await page.evaluate("beats");
  const reading = beats.filter(({ task }) => task.startsWith("Reading"));
  // A page that was held up would have seen the bar at its ends alone.
  const tenths = new Set(reading.map(({ share }) => Math.floor(10 * share)));
  expect([...tenths]).toEqual(expect.arrayContaining([1, 2, 3, 4, 5, 6, 7, 8]));
  const gaps = (list) => list.map(({ gap }) => gap);
  console.info(
    `${(statSync(path).size / 1e6).toFixed(0)} MB read in ${gaps(reading)
      .reduce((a, b) => a + b)
      .toFixed(0)} ms. ` +
      `Longest stall: ${Math.max(...gaps(reading)).toFixed(0)} ms while reading, ${Math.max(...gaps(beats)).toFixed(0)} ms with drawing`,
  );

  await page.click("#tab-bader");
  await page.getByText("Finding Bader basins").waitFor();
  const [worker] = page.workers();
  await Promise.all([
    new Promise((resolve) => worker.once("close", resolve)),
    page.click("#cancel"),
  ]);
  await settled(page);
  expect(await page.textContent("#errors")).toMatch(/^Cancelled/);
  expect(page.workers()).toEqual([]);

  for (const view of ["slice", "isosurface", "average"]) {
    await page.click(`#tab-${view}`);
    await settled(page);
    expect(await page.textContent("#errors"), view).toBe("");
  }
  expect(faults).toEqual([]);
});
