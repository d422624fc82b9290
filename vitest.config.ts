import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = fileURLToPath(new URL("src/", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^bravais$/, replacement: `${source}index.ts` },
      { find: /^bravais\/(\w+)$/, replacement: `${source}$1.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: ["test/support/announce-corpus.ts", "test/support/announce-slurm.ts"],
    exclude: ["test/viewer/browser/**"],
    setupFiles: "test/support/seed.ts",
    maxWorkers: "100%",
    testTimeout: 120_000,
    coverage: {
      include: ["src/**"],
      exclude: ["src/kernels/assembly/**", "src/viewer/page/**", "**/*.{html,css}"],
    },
  },
});
