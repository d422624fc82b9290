import { defineConfig } from "vitest/config";
import base from "./vitest.config.ts";

// The viewer's tests that need Chromium and a build. .ci/browser runs them.
export default defineConfig({
  ...base,
  test: {
    include: ["test/viewer/browser/*.test.ts"],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 300_000,
  },
});
