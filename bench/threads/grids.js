// Times one task on a grid file: with the plain functions, or on a pool of so many threads.
import { readFileSync } from "node:fs";
import * as bravais from "bravais";
import { createPool } from "bravais/parallel";

const [name, path, threads, repeats] = process.argv.slice(2);
const tools = threads === "1" ? bravais : createPool({ threads: Number(threads) });
const bytes = readFileSync(path);
const some = (values) => [1, 12345, values.length - 1].map((index) => values[index]);

const TASKS = {
  read: async () => some((await tools.readChgcar(bytes)).values),
  fft: async (grid) =>
    some((await tools.inverseFourierTransform(await tools.fourierTransform(grid))).values),
  filter: async (grid) => some((await tools.gaussianFilter(grid, { sigma: 0.3 })).values),
  bader: async (grid) =>
    (await tools.baderAnalysis(grid)).atoms.flatMap((atom) => [
      atom.electrons,
      atom.volume,
      atom.surfaceDistance,
    ]),
};

// On ordinary memory, which is the harder case for a pool.
const grid = name === "read" ? undefined : bravais.parseChgcar(bytes);
const times = [];
let answer;
while (times.length < Number(repeats)) {
  const start = performance.now();
  answer = await TASKS[name](grid);
  times.push((performance.now() - start) / 1000);
}
console.log(JSON.stringify({ times, answer }));
