import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../../../", import.meta.url));

export function launch() {
  return chromium.launch({
    executablePath: process.env.BRAVAIS_CHROMIUM ?? "/usr/bin/chromium",
    args: [
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
      "--disable-background-networking",
      "--disable-component-update",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** The built command. */
export async function startViewer(...inputs) {
  const words = ["dist/cli.js", "view", ...inputs, "--no-open"];
  const child = spawn(process.execPath, words, { cwd: root, stdio: ["ignore", "pipe", "inherit"] });
  const [printed] = await once(child.stdout, "data");
  return { url: /http\S+/.exec(String(printed))[0], stop: () => child.kill() };
}

/** A page, with a list of its errors and of its requests to other origins. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...options });
  page.setDefaultTimeout(300_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.context().on("request", (request) => {
    const address = request.url().replace(/^blob:/, "");
    const home = url.startsWith("file:")
      ? /^(file:|null\/)/.test(address)
      : address.startsWith(`${new URL(url).origin}/`);
    if (!home && !address.startsWith("data:")) faults.push(`request to ${address}`);
  });
  await page.goto(url);
  await settled(page);
  return { page, faults };
}

export function settled(page) {
  return page.locator('body:not([aria-busy="true"])').waitFor({ state: "attached" });
}

export async function show(page, calculation, view) {
  if (calculation) await page.selectOption("#calculation", calculation);
  await page.click(`#tab-${view}`);
  await settled(page);
}

export async function set(page, name, value) {
  const field = page.locator(`[id="control-${name}"]`);
  if ((await field.evaluate((element) => element.tagName)) === "SELECT")
    await field.selectOption(value);
  else {
    await field.fill(value);
    await field.press("Enter");
  }
  await settled(page);
}

export async function factsOn(page) {
  const [labels, values] = await Promise.all(
    ["dt", "dd"].map((tag) => page.locator(`#facts ${tag}`).allTextContents()),
  );
  return Object.fromEntries(labels.map((label, n) => [label, values[n]]));
}
