// node task.js CASE REPEATS STEPS: prints the CPU seconds a step of each of three stretches.
import { runDynamics } from "bravais";
import { CASES, FIRST_STEPS, crystalOf } from "./cases.js";

const [name, repeats, stretch] = [process.argv[2], ...process.argv.slice(3).map(Number)];
const { potential, temperature, timeStep, skin } = CASES[name];
const steps = FIRST_STEPS + 3 * stretch;
const options = { ensemble: "nve", temperature, timeStep, skin, steps, interval: FIRST_STEPS };
const [marks, answer] = [[], []];
for (const { step, energy } of runDynamics(crystalOf(CASES[name], repeats), potential(), options)) {
  if (step <= FIRST_STEPS) answer.push(energy);
  const { user, system } = process.cpuUsage();
  if (step >= FIRST_STEPS && (step - FIRST_STEPS) % stretch === 0)
    marks.push((user + system) / 1e6);
}
const times = marks.slice(1).map((mark, i) => (mark - marks[i]) / stretch);
console.log(JSON.stringify({ times, answer }));
