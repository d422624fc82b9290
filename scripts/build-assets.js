// Writes the large files that figures load on demand, once for the ES module and CommonJS builds
// alike. Embedding them lets a PNG or a page be made in any runtime, with no file or network access.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buildSync } from "esbuild";

mkdirSync("dist/assets", { recursive: true });

const plotly = readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
if (/<\/script|<!--/i.test(plotly))
  throw new Error("Plotly's source could end the script that holds it.");
writeFileSync("dist/assets/plotly.js", `export default ${JSON.stringify(plotly)};\n`);

buildSync({
  entryPoints: ["scripts/rasterizer.js"],
  outfile: "dist/assets/rasterizer.js",
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".wasm": "binary", ".ttf": "binary" },
});

// The pool's workers run one script with no imports: from its text, or from a copy that a site serves.
const [{ text: worker }] = buildSync({
  entryPoints: ["src/parallel/worker.ts"],
  bundle: true,
  target: "es2022",
  external: ["#assets/*"],
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 120,
  write: false,
}).outputFiles;
writeFileSync("dist/assets/worker.js", worker);
writeFileSync("dist/assets/worker-text.js", `export default ${JSON.stringify(worker)};\n`);
