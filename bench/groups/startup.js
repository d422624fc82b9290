import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { CLI, measure } from "../measure.js";

const ENTRY = new URL("../../dist/index.js", import.meta.url);
const RUNS = 31;

/** The median time that each command takes beyond the first, run in turns. */
function addedTimes(commands) {
  const rounds = Array.from({ length: RUNS }, () =>
    commands.map((command) => measure(...command).seconds),
  );
  return commands.slice(1).map((_, n) => {
    const added = rounds.map((times) => times[n + 1] - times[0]).sort((a, b) => a - b);
    return `${(1000 * added[RUNS >> 1]).toFixed(0)} ms`;
  });
}

export function startup() {
  const script = (code) => [process.execPath, "--input-type=module", "-e", code];
  const [library, command] = addedTimes([
    script("export {}"),
    script(`import "${ENTRY}"`),
    [...CLI, "bader", "--help"],
  ]);
  const contents = `export { parsePoscar } from ${JSON.stringify(fileURLToPath(ENTRY))};`;
  const [bundle] = buildSync({
    stdin: { contents, resolveDir: "." },
    ...{ bundle: true, minify: true, format: "esm", write: false, logLevel: "error" },
  }).outputFiles;
  const kilobytes = (gzipSync(bundle.contents).length / 1000).toFixed(1);
  return [
    { Start: "Importing bravais, beyond Node's start", Cost: library },
    { Start: "Starting a command, beyond Node's start", Cost: command },
    { Start: "A bundle of parsePoscar alone, gzipped", Cost: `${kilobytes} kB` },
  ];
}
