import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parsePoscar, parsePotential, runDynamics, writePoscar } from "bravais";
import { CORPUS } from "../inputs.js";
import { CLI, assertAgree, measure, megabytes, ratio } from "../measure.js";

const MAISE = process.env.BRAVAIS_MAISE;

/** Both programs run the same folder, from the same velocities. */
function run(scratch, start, model, steps, ...command) {
  const folder = join(scratch, "maise");
  mkdirSync(folder, { recursive: true });
  copyFileSync(model, join(folder, "model"));
  writeFileSync(join(folder, "POSCAR"), writePoscar(start));
  const flags = { JOBT: 21, NPAR: 1, NDIM: 3, MDTP: 11, TMIN: 600, TMAX: 600, TSTP: 1, DELT: 2 };
  const lines = Object.entries({ ...flags, NSTP: steps }).map((flag) => `${flag.join(" ")}\n`);
  writeFileSync(join(folder, "setup"), lines.join(""));
  const { seconds, peak } = measure("env", "-C", folder, "OMP_NUM_THREADS=1", ...command);
  const rows = readFileSync(join(folder, "TEMP-0600.dat"), "utf8").trim().split("\n");
  const answer = rows.slice(0, 2).map((row) => Number(row.trim().split(/ +/)[1]));
  return { perStep: seconds / (steps + 1), peak, answer };
}

export function maise(scratch) {
  const model = join(CORPUS, "simulation/models/nn_Ag_d3_v0");
  if (!existsSync(model)) return [];
  if (!MAISE) console.log("BRAVAIS_MAISE names no program, so MAISE is left out.");
  const cell = parsePoscar(readFileSync(join(CORPUS, "simulation/structures/Ag4_manual.POSCAR")));
  const options = { ensemble: "nve", temperature: 600, timeStep: 2, steps: 0 };
  const startOf = (size) =>
    runDynamics(cell.supercell(size), parsePotential(readFileSync(model)), options).next().value
      .structure;
  const [small, large] = [startOf([3, 3, 3]), startOf([6, 5, 9])];
  const us = run(scratch, small, model, 200, ...CLI, "maise");
  const them = MAISE && run(scratch, small, model, 10, MAISE);
  if (them) assertAgree(us.answer, them.answer, 1e-6, "the energy after 0 and 10 steps");
  const scaled = run(scratch, large, model, 20, ...CLI, "maise");
  const rowOf = ({ atomCount }, { perStep, peak }, peer) => ({
    "NVE with a network, whole process": `Ag, ${atomCount} atoms`,
    "Steps a second": (1 / perStep).toFixed(1),
    MAISE: peer && (1 / peer.perStep).toFixed(2),
    Faster: peer && ratio(peer.perStep, perStep),
    "Peak memory": megabytes(peak),
  });
  return [rowOf(small, us, them), rowOf(large, scaled)];
}
