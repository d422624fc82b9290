import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PYTHON = process.env.BRAVAIS_PYTHON ?? "/usr/bin/python3";

/** Whether to skip a test that needs these modules. Where the corpus is required, so are they. */
export const lacksPython = (...modules) =>
  !process.env.BRAVAIS_REQUIRE_CORPUS &&
  spawnSync(PYTHON, ["-c", `import ${modules.join(", ")}`]).status !== 0;

/** Runs a script in a folder with these files, and returns its variable `result`, through JSON. */
export function python(script, files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "bravais-python-"));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const report = "import json\nprint(json.dumps(result, default=lambda value: value.tolist()))";
    const { status, stdout, stderr, error } = spawnSync(PYTHON, ["-W", "ignore", "-"], {
      cwd,
      input: `${script}\n${report}`,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status !== 0) throw new Error(`Python failed: ${error?.message ?? stderr}`);
    return JSON.parse(stdout.trim().split("\n").at(-1));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
