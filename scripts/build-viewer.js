// Writes dist/viewer/index.html: the viewer's markup, style, script and worker in one file. Plotly is
// not copied. The page loads the one in dist/assets, so scripts/build-assets.js runs first.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import plotly from "../dist/assets/plotly.js";

function bundle(path) {
  return buildSync({
    entryPoints: [`src/viewer/${path}`],
    bundle: true,
    minify: true,
    target: "es2022",
    alias: { h5wasm: "./src/viewer/worker/h5wasm.ts" },
    external: ["#assets/*"],
    logOverride: { "empty-import-meta": "silent" },
    write: false,
  }).outputFiles[0].text;
}

const [style, script, worker] = ["style.css", "page/main.ts", "worker/main.ts"].map(bundle);
if (/<\/script|<!--/i.test(script))
  throw new Error("The viewer's script could end its own element.");

const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const policy = [
  "default-src 'none'",
  `script-src 'self' 'wasm-unsafe-eval' ${hash(script)} ${hash(plotly)}`,
  // Plotly adds an empty style sheet and fills it, and sets subscripts by attribute.
  `style-src ${hash(style)} ${hash("")}`,
  "style-src-attr 'unsafe-inline'",
  "img-src data: blob:",
  "worker-src blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

// Plotly adds the styles of its maps, which we never draw, unless an element has their id.
const [, mapStyles] = /id="(\w{64})",\w+\.textContent=`\.maplibregl/.exec(plotly);

const parts = JSON.stringify({ worker }).replaceAll("<", "\\u003c");
const page = readFileSync("src/viewer/index.html", "utf8")
  .replace("{{policy}}", policy)
  .replace(
    '<link rel="stylesheet" href="style.css" />',
    () => `<style id="${mapStyles}">${style}</style>`,
  )
  .replace('<script src="page/main.ts"></script>', () => `<script>${script}</script>`)
  .replace('id="parts">', (start) => start + parts);

mkdirSync("dist/viewer", { recursive: true });
writeFileSync("dist/viewer/index.html", page);
