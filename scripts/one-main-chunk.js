import { readFileSync } from "node:fs";
import { resolve } from "node:path";

/**
 * esbuild makes a chunk for each set of entries that share code, and Node spends about 1 ms on each.
 * This plugin lets every entry reach the main one, whose code then stays in a single chunk.
 */
export function oneMainChunk(main, others) {
  const paths = new Set(others.map((path) => resolve(path)));
  const line = `\nimport ${JSON.stringify(resolve(main))};\n`;
  return {
    name: "one-main-chunk",
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        paths.has(path) ? { contents: readFileSync(path, "utf8") + line, loader: "ts" } : undefined,
      );
    },
  };
}
