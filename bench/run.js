// Runs bravais and the installed peers on the same inputs, checks that the answers agree, and
// prints times, ratios and peak memory. Name groups to run only those: npm run bench -- bader
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { isPinned } from "./measure.js";

/** Each file of groups/ exports a function of its own name, which returns a table's rows. */
const GROUPS = readdirSync(new URL("groups", import.meta.url)).map((file) => basename(file, ".js"));

const asked = process.argv.length > 2 ? process.argv.slice(2) : GROUPS;
const unknown = asked.find((name) => !GROUPS.includes(name));
if (unknown) throw new Error(`There is no group ${unknown}; use ${GROUPS.join(", ")}.`);

console.log(
  `${cpus()[0].model}, Node ${process.version}, ${isPinned ? "one core" : "not pinned to a core"}`,
);
const scratch = mkdtempSync(join(tmpdir(), "bravais-bench-"));
try {
  for (const name of asked) {
    const { [name]: group } = await import(`./groups/${name}.js`);
    const rows = await group(scratch);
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
