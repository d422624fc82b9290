import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CASES, POTENTIALS } from "../dynamics/cases.js";
import { CORPUS } from "../inputs.js";
import { measureOn } from "../measure.js";
import { compare } from "./threads.js";

const SCRIPT = fileURLToPath(new URL("../threads/simulation.js", import.meta.url));

const run = (name, argument) => (threads) => {
  const { stdout, peak } = measureOn(2, process.execPath, SCRIPT, name, `${threads}`, argument);
  return { ...JSON.parse(stdout), peak };
};

export function simulationThreads() {
  const cases = existsSync(POTENTIALS) ? Object.entries(CASES) : [];
  const rows = cases.flatMap(([name, { sites, repeats }]) =>
    [repeats[0], 2 * repeats[0]].map((n) =>
      compare(`${name} dynamics, ${sites.length * n ** 3} atoms`, run(name, `${n}`), 1e-11),
    ),
  );
  const silicon = [join(CORPUS, "learning/Si_training.extxyz.gz")].find((path) => existsSync(path));
  return silicon ? [...rows, compare("Medium fit of silicon", run("fit", silicon), 1e-7)] : rows;
}
