import { defineConfig } from "tsup";
import { oneMainChunk } from "./scripts/one-main-chunk.js";

const entries = Object.fromEntries(
  ["index", "symmetry", "hdf5", "plot", "ndarray", "formula", "parallel"].map((name) => [
    name,
    `src/${name}.ts`,
  ]),
);

export default defineConfig({
  entry: { ...entries, cli: "src/cli/main.ts" },
  format: ["esm", "cjs"],
  dts: { entry: entries },
  target: "es2022",
  platform: "neutral",
  external: [/^node:/, /^#assets\//],
  noExternal: [
    // Its glue must match the WebAssembly that scripts/build-moyo.js embeds.
    "@spglib/moyo-wasm",
    // Whole, it takes a second to import. Tree-shaken, little more than its parser is left.
    "mathjs",
    // As modules of their own they would add 15 ms to every import of the main entry.
    "smol-toml",
    "fft.js",
    "fflate",
  ],
  esbuildOptions(options) {
    // The neutral platform looks at neither, and what mathjs imports has no "exports".
    options.mainFields = ["module", "main"];
    // Node prints the line at which an uncaught error arose.
    options.lineLimit = 120;
  },
  esbuildPlugins: [
    oneMainChunk(
      entries.index,
      Object.values(entries).filter((path) => path !== entries.index),
    ),
  ],
  // Less to scan at each import. Names are kept, for stack traces and for console.log.
  minifyWhitespace: true,
  minifySyntax: true,
  clean: true,
  silent: true,
  // Entries share one copy of each class, so that `instanceof` works between them.
  splitting: true,
  // Without it the CommonJS build turns every import() into require().
  treeshake: true,
  removeNodeProtocol: false,
});
