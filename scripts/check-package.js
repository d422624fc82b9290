// Installs the package outside the checkout, from a tarball and from git, and runs one program
// under every runtime. The git install is of the last commit.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { poolInChromium } from "../test/package/chromium.js";

const RUNTIMES = ["deno@2.9.6", "bun@1.5.0"];
const EXPECTED = "0.573 4.126 0.856 Si4";
const EXPECTED_OF_HEAVY = "FCC PNG true NaCl 48 7.000";
const EXPECTED_OF_POOL = "true true SharedArrayBuffer aborted true true";

const READ = '(path) => readFileSync("data/" + path)';
const PROGRAMS = {
  "main.mjs": `import * as bravais from "bravais"; import { readFileSync } from "node:fs";
    import { use } from "./use.mjs"; console.log(await use(bravais, ${READ}));`,
  "main.cjs": `const bravais = require("bravais"); const { readFileSync } = require("node:fs");
    import("./use.mjs").then(({ use }) => use(bravais, ${READ})).then(console.log);`,
  "heavy.mjs": `import { readFileSync } from "node:fs"; import { useHeavy } from "./use.mjs";
    console.log(await useHeavy((entry) => import(entry), ${READ}));`,
  "heavy.cjs": `const { readFileSync } = require("node:fs");
    import("./use.mjs").then(({ useHeavy }) => useHeavy(require, ${READ})).then(console.log);`,
  "pool.mjs": `import * as bravais from "bravais"; import * as parallel from "bravais/parallel";
    import { readFileSync } from "node:fs"; import { usePool } from "./use.mjs";
    console.log(await usePool(bravais, parallel, readFileSync("data/nacl/CHGCAR.gz")));`,
  "pool.cjs": `const chgcar = require("node:fs").readFileSync("data/nacl/CHGCAR.gz");
    import("./use.mjs").then(({ usePool }) => usePool(require("bravais"), require("bravais/parallel"), chgcar))
      .then(console.log);`,
  "page.mjs": `import * as bravais from "bravais"; import { use } from "./use.mjs";
    globalThis.result = use(bravais, globalThis.read);`,
};

const root = resolve(".");
const scratch = mkdtempSync(join(tmpdir(), "bravais-package-"));
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };
const run = (cwd, command, ...args) =>
  execFileSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    stdio: "pipe",
    timeout: 600_000,
  }).trim();

function install(name, ...packages) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  run(folder, "npm", "install", ...packages);
  return folder;
}

function expectFigures(what, output, expected = EXPECTED) {
  assert.equal(output, expected, what);
  console.log(`ok  ${what}`);
}

/** Bundles for a browser, and runs that with only a browser's globals and no `eval`. */
async function runBundled(folder) {
  const { outputFiles } = buildSync({
    entryPoints: [join(folder, "page.mjs")],
    bundle: true,
    platform: "browser",
    write: false,
  });
  const read = (path) => readFileSync(join(folder, "data", path));
  const page = createContext(
    { read, atob, Blob, TextDecoder, TextEncoder },
    { codeGeneration: { strings: false } },
  );
  runInContext(outputFiles[0].text, page);
  return page.result;
}

try {
  const runtimes = join(install("runtimes", ...RUNTIMES), "node_modules/.bin");
  const tarball = run(root, "npm", "pack", "--silent", "--pack-destination", scratch)
    .split("\n")
    .at(-1);
  const sources = { tarball: join(scratch, tarball), git: `git+${pathToFileURL(root)}` };
  for (const [source, specifier] of Object.entries(sources)) {
    const folder = install(source, specifier);
    cpSync("examples/data", join(folder, "data"), { recursive: true });
    cpSync("test/fixtures/relaxation.h5", join(folder, "data/vaspout.h5"));
    cpSync("test/package/use.js", join(folder, "use.mjs"));
    for (const [name, text] of Object.entries(PROGRAMS)) writeFileSync(join(folder, name), text);
    const commands = {
      "Node, ES module": [process.execPath, "--disallow-code-generation-from-strings", "main.mjs"],
      "Node, CommonJS": [process.execPath, "--disallow-code-generation-from-strings", "main.cjs"],
      Deno: [join(runtimes, "deno"), "run", "--no-remote", "--allow-read=.", "main.mjs"],
      Bun: [join(runtimes, "bun"), "--no-install", "main.mjs"],
    };
    for (const [name, command] of Object.entries(commands)) {
      expectFigures(`${source}: ${name}`, run(folder, ...command));
      const pool = command.map((word) => word.replace(/^main\./, "pool."));
      expectFigures(`${source}: ${name}, pool`, run(folder, ...pool), EXPECTED_OF_POOL);
      const heavy = command
        .filter((word) => !word.startsWith("--disallow"))
        .map((word) => word.replace(/^main\./, "heavy."));
      expectFigures(`${source}: ${name}, other entries`, run(folder, ...heavy), EXPECTED_OF_HEAVY);
    }
    expectFigures(`${source}: browser bundle`, await runBundled(folder));
    for await (const [what, ...outputs] of poolInChromium(folder, EXPECTED_OF_POOL))
      expectFigures(`${source}: Chromium, ${what}`, ...outputs);
    assert.match(run(folder, "node_modules/.bin/bravais", "info", "data/si-bands"), /0\.573 eV/);
  }
  run(root, "npx", "publint", "--strict", sources.tarball);
  run(root, "npx", "attw", "--profile", "node16", sources.tarball);
  console.log("ok  publint and attw");
} catch (error) {
  console.error(error.message, error.stdout ?? "");
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true });
}
