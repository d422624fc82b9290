import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { parseKpoints } from "bravais";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { folderWith } from "../../support/cli.ts";
import { factsOn, launch, openPage, root, set, settled, show, startViewer } from "./support.ts";

let browser, viewer;
beforeAll(async () => {
  [browser, viewer] = await Promise.all([
    launch(),
    startViewer("examples/data", "examples/viewer"),
  ]);
});
afterAll(async () => {
  viewer?.stop();
  await browser?.close();
});

/** The test fails at any error in the console, and at any request to another origin. */
async function visit(url = viewer.url, options = {}) {
  const { page, faults } = await openPage(browser, url, options);
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  return page;
}

const data = (path) => join(root, "examples/data", path);
const POSCAR = readFileSync(data("si-bands/POSCAR"), "utf8");

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await settled(page);
}

async function download(page, name) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name, exact: true }).click(),
  ]);
  expect(file.suggestedFilename()).toBe(name);
  return readFileSync(await file.path());
}

// The numbers are those of examples/data/README.md.
test.each([
  [
    "data/si-bands",
    {
      summary: { "Space group": "Fd-3m" },
      bands: { "Band gap (indirect)": "0.573 eV", "Direct gap": "2.558 eV" },
    },
  ],
  ["data/al-slab", { average: { "Work function": "4.126 eV", "Vacuum level": "5.479 eV" } }],
  ["data/nacl", { summary: { Electrons: "14.000" }, bader: { "Charge of Na 1": "0.856 e" } }],
  ["data/water", { summary: { Electrons: "8.000" }, bader: { "Charge of O 1": "-1.081 e" } }],
  [
    "data/ca2n",
    { badelf: { "Electride electrons": expect.stringMatching(/^1\.0/), Dimensionality: "2" } },
  ],
  ["data/training", { summary: { Formula: expect.stringMatching(/^Si/) } }],
  ["viewer/si-relaxation", { summary: { Atoms: "64" } }],
  ["viewer/spin-model", { bands: { "Band gap (metal)": "0.000 eV" } }],
])("every view of %s draws, with the known numbers", async (calculation, known) => {
  const page = await visit();
  await show(page, calculation, "summary");
  const views = (
    await page.locator("[role=tab]").evaluateAll((tabs) => tabs.map(({ id }) => id.slice(4)))
  ).slice(0, -1);
  expect(views).toEqual(expect.arrayContaining(Object.keys(known)));
  for (const view of views) {
    await show(page, undefined, view);
    expect(await page.textContent("#errors"), view).toBe("");
    expect(await page.locator("#plot .main-svg").first().isVisible()).toBe(true);
    expect(await factsOn(page)).toMatchObject(known[view] ?? {});
  }
});

test("the lines on screen run in Node as they are, and print the numbers on screen", async () => {
  const page = await visit();
  await show(page, "data/al-slab", "average");
  await set(page, "reading", "Potential step");
  const before = await factsOn(page);
  await page.getByLabel("Window 1 (Å) slider").fill("3");
  await settled(page);
  const facts = await factsOn(page);
  expect(facts["Potential step"]).not.toBe(before["Potential step"]);

  const cwd = folderWith({});
  cpSync(data("al-slab"), cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/bravais"));
  const input = await page.textContent("#code");
  const { stdout } = spawnSync(process.execPath, ["--input-type=module"], {
    cwd,
    input,
    encoding: "utf8",
  });
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => `${Number(line).toFixed(3)} eV`),
  ).toEqual(Object.values(facts));
  expect(String(await download(page, "average.svg"))).toBe(
    readFileSync(join(cwd, "average.svg"), "utf8"),
  );
  const png = await download(page, "average.png");
  expect(png.toString("latin1", 1, 4)).toBe("PNG");
  expect(png.readUInt32BE(16) / 300).toBeCloseTo(340 / 72, 1);
});

test("a path is traced by clicks in a zone that has been turned, and KPOINTS holds it", async () => {
  const page = await visit();
  await show(page, "data/si-bands", "kpath");
  const target = (name) => page.locator(`#targets [value="${name}"]`);
  const [start, centre] = [await target("X").boundingBox(), await target("Γ").boundingBox()];
  const stage = await page.locator("#stage").boundingBox();
  await page.mouse.move(stage.x + 60, stage.y + 300);
  await page.mouse.down();
  await page.mouse.move(stage.x + 100, stage.y + 310, { steps: 4 });
  await page.mouse.up();
  await expect
    .poll(async () => Math.abs((await target("X").boundingBox()).x - start.x), { timeout: 20_000 })
    .toBeGreaterThan(3);
  expect(Math.abs(centre.x - stage.x - stage.width / 2)).toBeLessThan(stage.width / 8);

  await page.getByRole("button", { name: "Clear" }).click();
  for (const step of ["L", "Γ", "X", "W", "Undo", "Break", "K", "Γ"])
    await (step.length > 1 ? page.getByRole("button", { name: step }) : target(step)).click();
  await settled(page);
  await set(page, "label-K", "Q");
  await set(page, "points", "12");
  const { points, labels, pointsPerSegment } = parseKpoints(await download(page, "KPOINTS"));
  expect(labels.map(({ label }) => label).join("")).toBe("LΓΓXQΓ".replaceAll("Γ", "\\Gamma"));
  expect([...points]).toEqual([
    0.5, 0.5, 0.5, 0, 0, 0, 0, 0, 0, 0.5, 0, 0.5, 0.375, 0.375, 0.75, 0, 0, 0,
  ]);
  expect(pointsPerSegment).toBe(12);
  await page.getByRole("button", { name: "Standard" }).click();
  await settled(page);
  expect(await page.inputValue("#control-route")).toBe("Γ X W K Γ L U W L K | U X");
});

test("a row of Bader's table and its atom in the figure choose each other", async () => {
  const page = await visit();
  await show(page, "data/water", "bader");
  await page.getByRole("cell", { name: "H 2" }).click();
  await settled(page);
  expect(await factsOn(page)).toMatchObject({ "Charge of H 2": "0.551 e" });
  await page.getByRole("button", { name: "H 3" }).click();
  await settled(page);
  expect(await page.textContent("tr[aria-current=true] td")).toBe("H 3");
});

test("the keyboard alone sorts the table, opens a calculation and plays its trajectory", async () => {
  const page = await visit(viewer.url, {
    viewport: { width: 768, height: 1024 },
    colorScheme: "dark",
  });
  await page.getByRole("button", { name: "Atoms" }).press("Enter");
  await page.keyboard.press("Enter");
  const counts = (await page.locator("td:nth-child(3)").allTextContents()).map(Number);
  expect(counts).toEqual(counts.toSorted((a, b) => b - a));
  await page.locator("tbody tr").first().press("Enter");
  await page.locator("#tab-summary").press("ArrowRight");
  await page.keyboard.press("Enter");
  await page.locator("#play").press("Space");
  await expect
    .poll(() => page.inputValue("#control-frame"), { timeout: 60_000, interval: 20 })
    .toMatch(/^[3-9]$/);
  await page.keyboard.press("Space");
  expect(await page.textContent("#play")).toBe("Play");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(768);
  expect(await page.getAttribute("html", "data-theme")).toBe("dark");
});

test("a broken file is named with the cause, and HTML in a title or a name stays text", async () => {
  const page = await visit();
  await drop(
    page,
    "CHGCAR",
    String(gunzipSync(readFileSync(data("nacl/CHGCAR.gz")))).slice(0, 9000),
  );
  expect(await page.textContent("#errors")).toMatch(/^CHGCAR.*needs 110592/);
  await drop(page, "<b>notes.txt", "hello");
  expect(await page.textContent("#errors")).toMatch(/^<b>notes.txt: this is no format/);
  const title = '<img src="x" onerror="document.title = 1"><b>bold</b>';
  await drop(page, "<img src=y>.vasp", POSCAR.replace(/.*/, title));
  expect(await factsOn(page)).toMatchObject({ Title: title, Formula: "Si2" });
  expect(await page.locator("img, b").count()).toBe(0);
});

test("the page that -o writes opens from disk, offline, and reads a folder and HDF5", async () => {
  const path = join(folderWith({}), "viewer.html");
  spawnSync(process.execPath, ["dist/cli.js", "view", "-o", path], { cwd: root });
  const page = await visit(pathToFileURL(path).href, { offline: true });
  await page.setInputFiles("#folder", data("si-bands"));
  await show(page, undefined, "bands");
  expect(await factsOn(page)).toMatchObject({ "Band gap (indirect)": "0.573 eV" });
  await page.setInputFiles("#files", join(root, "test/fixtures/relaxation.h5"));
  await settled(page);
  expect(await page.textContent("#errors")).toBe("");
  expect(await factsOn(page)).toHaveProperty("Ionic steps");
});

test("the shipped page works from a static host", async () => {
  const types = {
    "/site/viewer/index.html": "text/html",
    "/site/assets/plotly.js": "text/javascript",
  };
  const server = createServer(({ url }, response) => {
    if (!Object.hasOwn(types, url)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { "Content-Type": types[url] })
        .end(readFileSync(join(root, url.replace("/site", "dist"))));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const page = await visit(`http://127.0.0.1:${server.address().port}/site/viewer/index.html`);
  await drop(page, "POSCAR", POSCAR);
  expect(await page.textContent("#errors")).toBe("");
  expect(await page.locator("#plot canvas").count()).toBeGreaterThan(0);
});
