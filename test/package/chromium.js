// Bundles a page that uses a pool, serves it on loopback under several policies, and runs it.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";

const BROWSER = process.env.BRAVAIS_CHROMIUM ?? "/usr/bin/chromium";

const PROGRAM = `import * as bravais from "bravais"; import * as parallel from "bravais/parallel";
  import { usePool } from "./use.mjs";
  const workerUrl = location.pathname === "/served" ? "/worker.js" : undefined;
  globalThis.result = fetch("/CHGCAR.gz").then((response) => response.arrayBuffer())
    .then((chgcar) => usePool(bravais, parallel, chgcar, { workerUrl }))
    .catch((error) => error.code ?? error.stack);`;

const policy = (workers) => ({
  "Content-Security-Policy": `default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src ${workers}`,
});
const ISOLATED = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Yields what was tried, what came of it and what should have. */
export async function* poolInChromium(folder, expected) {
  if (!existsSync(BROWSER)) return console.log(`There is no ${BROWSER}, so it is left out.`);
  const pages = [
    ["/isolated", "isolated", { ...ISOLATED, ...policy("blob:") }, expected],
    ["/plain", "not isolated", policy("blob:"), expected.replace("Shared", "")],
    ["/served", "with workerUrl", { ...ISOLATED, ...policy("'self'") }, expected],
    ["/forbidden", "workers forbidden", policy("'none'"), "worker-failed"],
  ];
  const stdin = { contents: PROGRAM, resolveDir: folder };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, write: false }).outputFiles;
  const script = { ...ISOLATED, "Content-Type": "text/javascript" };
  const html = '<meta charset="utf-8"><script src="/page.js"></script>';
  const files = new Map([
    ["/page.js", [script, bundle.text]],
    [
      "/worker.js",
      [script, readFileSync(join(folder, "node_modules/bravais/dist/assets/worker.js"))],
    ],
    ["/CHGCAR.gz", [{}, readFileSync(join(folder, "data/nacl/CHGCAR.gz"))]],
    ...pages.map(([path, , headers]) => [
      path,
      [{ ...headers, "Content-Type": "text/html" }, html],
    ]),
  ]);
  const browser = await chromium.launch({ executablePath: BROWSER });
  const server = createServer(({ url }, response) => {
    const [headers, body] = files.get(url) ?? [];
    response.writeHead(body ? 200 : 404, headers).end(body);
  });
  try {
    await once(server.listen(0, "127.0.0.1"), "listening");
    const page = await browser.newPage();
    for (const [path, what, , wanted] of pages) {
      await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
      yield [what, await page.evaluate(() => globalThis.result), wanted];
    }
  } finally {
    await browser.close();
    server.close();
  }
}
