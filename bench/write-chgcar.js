// Times writing a CHGCAR to disk, and reports what the written file holds.
import { readFileSync, writeFileSync } from "node:fs";
import { parseChgcar, writeChgcar } from "bravais";

const [path, repeats] = process.argv.slice(2);
const density = parseChgcar(readFileSync(path));
const times = Array.from({ length: Number(repeats) }, () => {
  const start = performance.now();
  writeFileSync(`${path}.ours`, writeChgcar(density));
  return (performance.now() - start) / 1000;
});
const written = parseChgcar(readFileSync(`${path}.ours`));
console.log(JSON.stringify({ times, answer: [written.integrate(), written.values[12345]] }));
