import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Structure, parseCheckpoint, rattle, writePoscar } from "bravais";
import { expect, test } from "vitest";
import { folderWith, node, root } from "../support/cli.ts";
import { expectClose } from "../support/helpers.ts";
import { madeUpNetwork } from "../support/maise.ts";

const lattice = [0, 1, 2].map((row) => [1.8, 1.8, 1.8].with(row, 0));
const cell = new Structure({ lattice, species: ["Cu"], fractional: [0, 0, 0] });
const poscar = (n) => writePoscar(rattle(cell.supercell([n, n, n]), 0.05, { seed: 1 }));

function inFolder(files) {
  const cwd = folderWith(files);
  const env = { ...process.env, BRAVAIS_THREADS: "2" };
  const run = (line) => node([join(root, "dist/cli.js"), ...line.split(" ")], { cwd, env });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  return { cwd, run, read, json: (line) => JSON.parse(run(`${line} --json`).stdout) };
}

test("md resumes on the threads that it began with, and writes nothing if it cannot start", () => {
  const { cwd, run, read } = inFolder({ POSCAR: poscar(6) });
  run("md -T 600 --steps 40 --threads 2 -o whole");
  run("md -T 600 --steps 40 -o single");
  run("md -T 600 --steps 20 --threads 2 -o halves");
  run("md halves --resume --steps 20");
  const forces = (folder) => parseCheckpoint(read(`${folder}/checkpoint.json`)).forces;
  expect(forces("halves")).toEqual(forces("whole"));
  expect(forces("single")).not.toEqual(forces("whole"));
  expect(run("md -T 600 --time-step 0 --threads 2 -o bad").stderr).toMatch(/--time-step/);
  expect(existsSync(join(cwd, "bad"))).toBe(false);
});

test("relax and phonons give one thread's numbers, and a formula says that it has no more", () => {
  const { run, json } = inFolder({ POSCAR: poscar(6), small: poscar(2) });
  expectClose(json("relax --threads 2").energy, json("relax --threads 1").energy, 1e-8);
  expect(json("phonons small --threads 2")).toEqual(json("phonons small --threads 1"));
  const { stderr } = run("relax -p (2/r)^12 --potential-cutoff 4 --max-steps 1 --threads 2");
  expect(stderr).toMatch(/one thread/);
});

test("fit searches on threads", () => {
  const { json } = inFolder({
    "si.extxyz.gz": readFileSync(join(root, "examples/data/training/si-training.extxyz.gz")),
  });
  const line =
    "fit si.extxyz.gz --degrees 5,5 --max-l 0,2 --optimize-weights --population 8 --generations 2";
  const [one, two] = [1, 2].map((threads) => json(`${line} --threads ${threads}`).search.best);
  expectClose(two.objective, one.objective, 1e-8);
});

test("maise uses at most NPAR threads, unless --threads is given", () => {
  const historyWith = (count, flag = "") => {
    const setup = `JOBT 20\nNDIM 3\nMITR 100\nETOL 1000\nRLXT 2\nNPAR ${count}\n`;
    const { json } = inFolder({ POSCAR: poscar(6), model: madeUpNetwork([29]), setup });
    return json(`maise${flag}`).history;
  };
  const [one, two] = [historyWith(1), historyWith(64)];
  expect(historyWith(1, " --threads 2")).toEqual(two);
  expect(one).not.toEqual(two);
  expectClose(two.at(-1).energy, one.at(-1).energy, 1e-8);
});
