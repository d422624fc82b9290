// Runs bravais and the installed peers on the same inputs, checks that the answers agree, and
// prints times, ratios and peak memory. Name groups to run only those: npm run bench -- bader
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { bader } from "./groups/bader.js";
import { neighbours } from "./groups/neighbours.js";
import { outputs } from "./groups/outputs.js";
import { reading } from "./groups/reading.js";
import { streaming } from "./groups/streaming.js";
import { fourier } from "./groups/fourier.js";
import { writing } from "./groups/writing.js";
import { isPinned } from "./measure.js";

const GROUPS = { reading, outputs, writing, neighbours, fourier, bader, streaming };

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
const unknown = asked.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown)
  throw new Error(`There is no group ${unknown}; use ${Object.keys(GROUPS).join(", ")}.`);

console.log(
  `${cpus()[0].model}, Node ${process.version}, ${isPinned ? "one core" : "not pinned to a core"}`,
);
const scratch = mkdtempSync(join(tmpdir(), "bravais-bench-"));
try {
  for (const name of asked) {
    const rows = GROUPS[name](scratch);
    if (rows.length > 0) printTable(rows);
  }
} finally {
  rmSync(scratch, { recursive: true });
}

/** As Markdown, for docs/performance.md. */
function printTable(rows) {
  const header = Object.keys(rows[0]);
  const lines = [
    header,
    header.map(() => "---"),
    ...rows.map((row) => header.map((key) => row[key] ?? "")),
  ];
  const widths = header.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  console.log();
  for (const line of lines)
    console.log(`| ${line.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`);
}
