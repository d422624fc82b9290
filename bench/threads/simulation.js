// node simulation.js NAME THREADS (REPEATS | PATH): prints wall seconds, and an answer to check.
// One thread runs the plain functions.
import { readFileSync } from "node:fs";
import * as bravais from "bravais";
import { createPool } from "bravais/parallel";
import { CASES, crystalOf } from "../dynamics/cases.js";

const [name, threads, argument] = process.argv.slice(2);
const tools = threads === "1" ? bravais : createPool({ threads: Number(threads) });

/** The frames come every 10 steps, as they do by default. */
async function dynamics(setup, repeats) {
  const { temperature, timeStep, skin } = setup;
  const crystal = crystalOf(setup, repeats);
  const stretch = crystal.atomCount > 10_000 ? 50 : 200;
  const options = { ensemble: "nve", temperature, timeStep, skin, steps: 4 * stretch };
  const [times, answer] = [[], []];
  let start = performance.now();
  for await (const { step, energy } of tools.runDynamics(crystal, setup.potential(), options)) {
    if (step === 50) answer.push(energy);
    if (step === 0 || step % stretch !== 0) continue;
    times.push((performance.now() - start) / 1000);
    start = performance.now();
  }
  return { times, answer };
}

async function fit(path) {
  const frames = bravais.parseExtxyz(readFileSync(path));
  const start = performance.now();
  const { errors } = await tools.fitPotential(frames, { basis: "medium" });
  const times = [(performance.now() - start) / 1000];
  return { times, answer: [errors.energy.mae, errors.force.mae] };
}

const report = name === "fit" ? fit(argument) : dynamics(CASES[name], Number(argument));
console.log(JSON.stringify(await report));
