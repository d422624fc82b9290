// Runs one task several times in this process, and prints the times and an answer to check.
import { createReadStream, readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import * as bravais from "bravais";
import { callsFor } from "./inputs.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Read in the first call, whose time is then not the best. */
let input;

/** Each task is the timed work, and then what to report of its result. */
const TASKS = {
  vasprun: [
    (path) => bravais.parseVasprun(readFileSync(path)),
    ({ steps, bands, dos }) => [
      steps.length,
      steps.at(-1).energy,
      ...[bands.energies, bands.projections, dos.partial].map(({ data }) => sum(data)),
    ],
  ],
  chgcar: [
    (path) => bravais.parseChgcar(readFileSync(path)),
    (grid) => [grid.integrate(), grid.values[12345]],
  ],
  xdatcar: [
    (path) => bravais.parseXdatcar(readFileSync(path)),
    ({ frameCount, fractional, lattices }) => [
      frameCount,
      sum(fractional.data),
      lattices.at(-1).volume,
    ],
  ],
  procar: [
    (path) => bravais.parseProcar(readFileSync(path)),
    ({ bands, weights }) => [weights.length, sum(bands.projections.data)],
  ],
  extxyz: [
    (path) => bravais.parseExtxyz(readFileSync(path)),
    (frames) => [
      frames.length,
      sum(frames.map(({ energy }) => energy)),
      sum(frames.map(({ structure }) => sum(structure.cartesian))),
      sum(frames.map(({ forces }) => sum(forces.map(Math.abs)))),
      sum(frames.map(({ stress }) => stress[3])),
    ],
  ],
  neighbours: [
    (path) => {
      input ??= bravais.parsePoscar(readFileSync(path));
      return Array.from({ length: callsFor(input) }, () => bravais.neighbourList(input, 5));
    },
    ([{ distances }]) => [distances.length, sum(distances)],
  ],
  streamLocpot: [(path) => bravais.readLocpot(createReadStream(path)), (grid) => [grid.mean()]],
  streamProjections: [
    (path) => bravais.readVasprun(createReadStream(path)),
    ({ bands }) => [sum(bands.projections.data)],
  ],
  streamSteps: [
    (path) => bravais.readVasprun(createReadStream(path)),
    ({ steps }) => [steps.length],
  ],
  iterateSteps: [
    async (path) => {
      let count = 0;
      for await (const step of bravais.readVasprunSteps(createReadStream(path)))
        count += step.energy < 0;
      return count;
    },
    (count) => [count],
  ],
};

const [name, path, repeats] = process.argv.slice(2);
const [work, answerOf] = TASKS[name];
const times = [];
const kept = {};
async function timeOnce() {
  const start = performance.now();
  kept.result = await work(path);
  times.push((performance.now() - start) / 1000);
}
while (times.length < Number(repeats)) await timeOnce();

// What is still held once the garbage is gone is the result.
setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
const held = () => {
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
};
const answer = (() => answerOf(kept.result))();
const withResult = held();
delete kept.result;
console.log(JSON.stringify({ times, answer, resultBytes: withResult - held() }));
