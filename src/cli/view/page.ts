import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

/** Where the page keeps its large scripts and its list of files, as JSON. */
const PARTS = /(?<=<script type="application\/json" id="parts">)[^<]*/;

/** A file of dist/, where the command's own chunks are. */
const built = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

function h5wasmScript(): string | undefined {
  const folders = createRequire(import.meta.url).resolve.paths("h5wasm") ?? [];
  const path = folders.map((folder) => join(folder, "h5wasm/dist/iife/h5wasm.js")).find(existsSync);
  return path && readFileSync(path, "utf8");
}

/** The shipped page with Plotly and h5wasm put into it, so that it asks for nothing but the sources. */
export function viewerPage(sources: readonly object[]): string {
  const module = built("assets/plotly.js");
  const plotly: unknown = JSON.parse(
    module.slice(module.indexOf('"'), module.lastIndexOf('"') + 1),
  );
  return built("viewer/index.html").replace(PARTS, (own) => {
    const parts = { ...(JSON.parse(own) as object), plotly, h5wasm: h5wasmScript(), sources };
    // With no "<" in it, no file's name can end the script.
    return JSON.stringify(parts).replaceAll("<", "\\u003c");
  });
}
