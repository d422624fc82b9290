import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { bravais: fileURLToPath(new URL("src/index.ts", import.meta.url)) } },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/announce-corpus.ts",
    setupFiles: "test/support/seed.ts",
    testTimeout: 120_000,
    coverage: { include: ["src/**"], exclude: ["src/kernels/assembly/**"] },
  },
});
