// node task.js NAME [NUMBER]: prints the CPU seconds of each repeat, and an answer to check.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as bravais from "bravais";

const shared =
  process.env.BRAVAIS_SHARED ?? fileURLToPath(new URL("../../../shared", import.meta.url));
const corpus = (split) => join(shared, `corpus/learning/Si_${split}.extxyz.gz`);

const [name, scratch, number] = process.argv.slice(2);
const stored = join(scratch, "Si.json");
const silicon = bravais.publishedPotential("stillinger-weber", ["Si"]);

function diamond(repeats) {
  const lattice = [0, 1, 2].map((row) => [2.7155, 2.7155, 2.7155].with(row, 0));
  const cell = new bravais.Structure({
    lattice,
    species: ["Si", "Si"],
    fractional: [0, 0, 0, 0.25, 0.25, 0.25],
  });
  return cell.supercell([0, 1, 2].map((row) => [repeats, repeats, repeats].with(row, -repeats)));
}

/** The corpus's silicon, or else as many frames of Stillinger and Weber's. */
function frames(split) {
  if (existsSync(corpus(split))) return bravais.parseExtxyz(readFileSync(corpus(split)));
  return Array.from({ length: split === "test" ? 25 : 207 }, (_, n) => {
    const seed = split === "test" ? -1 - n : n;
    const structure = bravais.rattle(bravais.applyStrain(diamond(2), 0.03 * Math.sin(seed)), 0.1, {
      seed,
    });
    return { structure, ...silicon.evaluate(structure) };
  });
}

function cpuSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const internals = () => import(pathToFileURL(join(scratch, "internals.mjs")));

const TASKS = {
  /** Of the training frames, repeated. The frames are shared, so they take no more memory. */
  fit() {
    const training = new Array(Number(number)).fill(frames("training")).flat();
    let fit;
    const seconds = cpuSeconds(() => (fit = bravais.fitPotential(training, { basis: "medium" })));
    writeFileSync(stored, bravais.writeAcePotential(fit.potential));
    const { energy, force } = bravais.potentialErrors(fit.potential, frames("test"));
    const rows = fit.errors.energy.count + fit.errors.force.count + fit.errors.stress.count;
    const columns = fit.potential.model.coefficients.length + 1;
    return { times: [seconds], answer: [energy.mae, force.mae], rows, columns };
  },

  /** As many rows as the fit has, in its batches. The trace of ΦᵀΦ is the sum of all squares. */
  async product() {
    const { addGram } = await internals();
    const [rowCount, columns] = number.split("x").map(Number);
    const rows = Float64Array.from({ length: 512 * columns }, (_, i) => Math.sin(i));
    const matrix = new Float64Array((columns * (columns + 1)) / 2);
    const batches = Array.from({ length: Math.ceil(rowCount / 512) }, (_, n) =>
      rows.subarray(0, Math.min(512, rowCount - 512 * n) * columns),
    );
    const times = [0, 1].map(() =>
      cpuSeconds(() => {
        matrix.fill(0);
        for (const batch of batches) addGram(matrix, batch, columns);
      }),
    );
    let [trace, squares] = [0, 0];
    for (let i = 0; i < columns; i++) trace += matrix[(i * (i + 3)) / 2];
    for (const batch of batches) for (const value of batch) squares += value * value;
    return { times, answer: [trace, squares] };
  },

  /** A step of dynamics is one force call, with the neighbour list kept. Seconds an atom. */
  forces() {
    const potential = number === "ace" ? bravais.parsePotential(readFileSync(stored)) : silicon;
    const [structure, stretch] = [diamond(5), number === "ace" ? 50 : 1500];
    const options = {
      ensemble: "nve",
      temperature: 600,
      timeStep: 1,
      steps: 4 * stretch,
      interval: stretch,
    };
    const run = bravais.runDynamics(structure, potential, options)[Symbol.iterator]();
    const totals = [];
    const advance = () => {
      const { energy, kineticEnergy } = run.next().value;
      totals.push((energy + kineticEnergy) / structure.atomCount);
    };
    advance();
    const times = [0, 1, 2, 3].map(() => cpuSeconds(advance) / stretch / structure.atomCount);
    return { times, answer: [totals[0], totals.at(-1)] };
  },
};

console.log(JSON.stringify(await TASKS[name]()));
