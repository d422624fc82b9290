import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { element, runDynamics } from "bravais";
import { CASES, FIRST_STEPS, POTENTIALS, crystalOf } from "../dynamics/cases.js";
import { assertAgree, measure, ratio, task } from "../measure.js";

const LAMMPS = process.env.BRAVAIS_LAMMPS ?? "lmp";
const TASK = fileURLToPath(new URL("../dynamics/task.js", import.meta.url));
const STRETCH = 300;

/** LAMMPS from our first frame, with its lists checked at every step as ours are. */
function runLammps(setup, scratch) {
  const { symbol, potential, pair, temperature, timeStep, skin, repeats } = setup;
  const options = { ensemble: "nve", temperature, timeStep, steps: 0 };
  const [{ structure }] = runDynamics(crystalOf(setup, repeats[0]), potential(), options);
  const rows = (flat, prefix, factor) =>
    structure.species
      .map((_, i) => [i + 1, ...prefix, ...flat.slice(3 * i, 3 * i + 3).map((x) => x * factor)])
      .map((row) => row.join(" "))
      .join("\n");
  const box = [..."xyz"]
    .map((x, i) => `0 ${structure.lattice.lengths[i]} ${x}lo ${x}hi`)
    .join("\n");
  const [data, input] = [join(scratch, "lammps.data"), join(scratch, "lammps.in")];
  writeFileSync(
    data,
    `start\n\n${structure.atomCount} atoms\n1 atom types\n${box}\n\n` +
      `Atoms\n\n${rows(structure.cartesian, [1], 1)}\n\n` +
      `Velocities\n\n${rows(structure.velocities, [], 1000)}\n`,
  );
  const report = 'print "energy $(pe:%.15g)"';
  const commands = [
    ...["units metal", `read_data ${data}`, pair, `mass 1 ${element(symbol).mass}`],
    ...[`neighbor ${skin} bin`, "neigh_modify every 1 delay 0 check yes", "fix 1 all nve"],
    ...[`timestep ${timeStep / 1000}`, "run 0", report, `run ${FIRST_STEPS}`, report],
    ...new Array(3).fill(`run ${STRETCH}`),
  ];
  writeFileSync(input, `${commands.join("\n")}\n`);
  const { stdout } = measure(LAMMPS, "-log", "none", "-nocite", "-in", input);
  const loops = [...stdout.matchAll(/Loop time of (\S+)[^]*?([\d.]+)% CPU use/g)].slice(-3);
  return {
    best: Math.min(...loops.map(([, seconds, share]) => (seconds * share) / 100 / STRETCH)),
    answer: [...stdout.matchAll(/^energy (\S+)/gm)].map(([, energy]) => Number(energy)),
  };
}

export function dynamics(scratch) {
  if (!existsSync(POTENTIALS)) {
    console.log(`There is no ${POTENTIALS}; set LAMMPS_POTENTIALS to LAMMPS's potentials folder.`);
    return [];
  }
  const hasLammps = spawnSync(LAMMPS, ["-h"]).status === 0;
  if (!hasLammps) console.log(`${LAMMPS} does not run, so it is left out; set BRAVAIS_LAMMPS.`);
  return Object.entries(CASES).map(([name, setup]) => {
    const [small, large] = setup.repeats.map((n) => setup.sites.length * n ** 3);
    const us = task(process.execPath, TASK, name, `${setup.repeats[0]}`, `${STRETCH}`);
    const them = hasLammps ? runLammps(setup, scratch) : undefined;
    if (them) assertAgree(us.answer, them.answer, 1e-6, name);
    const scaled = task(process.execPath, TASK, name, `${setup.repeats[1]}`, `${FIRST_STEPS}`);
    return {
      "NVE dynamics": `${name}, ${small} atoms`,
      "Steps a second": (1 / us.best).toFixed(0),
      LAMMPS: them && (1 / them.best).toFixed(0),
      Faster: them && ratio(them.best, us.best),
      "Time an atom when larger": `${ratio(scaled.best / large, us.best / small)} at ${large}`,
    };
  });
}
