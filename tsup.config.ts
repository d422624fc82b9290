import { defineConfig } from "tsup";

export default defineConfig({
  entry: { index: "src/index.ts", cli: "src/cli/main.ts" },
  format: ["esm", "cjs"],
  dts: { entry: { index: "src/index.ts" } },
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  clean: true,
  silent: true,
  // Entries share one copy of each class, so that `instanceof` works between them.
  splitting: true,
  // Without it the CommonJS build turns every import() into require().
  treeshake: true,
  removeNodeProtocol: false,
});
