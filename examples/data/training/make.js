// Makes the files of this folder: node examples/data/training/make.js
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  Structure,
  createMlAb,
  publishedPotential,
  runDynamics,
  splitFrames,
  writeExtxyz,
  writeMlAb,
} from "bravais";

const save = (name, text) => writeFileSync(new URL(name, import.meta.url), gzipSync(text));

const CORNERS = [
  [0, 0, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];

/** The cubic cell of diamond, stretched along its axes and sheared. */
function crystal(edge, species, [x, y, z, shear] = [0, 0, 0, 0]) {
  const rows = [
    [1 + x, shear, 0],
    [0, 1 + y, -shear / 2],
    [shear / 3, 0, 1 + z],
  ];
  return new Structure({
    lattice: rows.map((row) => row.map((value) => edge * value)),
    species,
    fractional: CORNERS.flatMap((corner) => [corner, corner.map((value) => value + 0.25)]),
  });
}

/** Frames 200 fs apart from Langevin dynamics. */
function sample(start, potential, temperature, count, name, seed) {
  const options = { ensemble: "nvt", thermostat: "langevin", timeStep: 1, interval: 200 };
  return [...runDynamics(start, potential, { ...options, temperature, steps: 200 * count, seed })]
    .slice(1)
    .map(({ structure }) => start.with({ cartesian: structure.cartesian }))
    .map((structure) => ({
      structure,
      ...potential.evaluate(structure),
      info: { config_type: name },
    }));
}

const strain = (n) => [1, 2, 3, 4].map((k) => 0.04 * Math.sin(k * (n + 1) ** 2));
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).flat();

const silicon = Array(8).fill("Si");
const weber = publishedPotential("stillinger-weber", ["Si"]);
const vacancy = crystal(5.431, silicon)
  .supercell([2, 1, 1])
  .select(times(15, (n) => n + 1));
const frames = [
  ...times(20, (n) => sample(crystal(5.431, silicon, strain(n)), weber, 600, 1, "strained", n)),
  ...sample(vacancy, weber, 1200, 15, "vacancy", 1),
  ...sample(crystal(5.3, silicon).supercell([2, 1, 1]), weber, 5000, 25, "hot", 2),
];
const { training, test } = splitFrames(frames, { testFraction: 0.2 });
save("si-training.extxyz.gz", writeExtxyz(training));
save("si-test.extxyz.gz", writeExtxyz(test));

const tersoff = publishedPotential("tersoff", ["Si", "Ge"]);
const alloys = times(21, (n) => {
  const count = 1 + (n % 7);
  const species = times(8, (atom) => ((3 * atom + n) % 8 < count ? "Ge" : "Si"));
  return sample(crystal(5.431 + 0.028 * count, species, strain(n)), tersoff, 900, 1, "alloy", n);
});
save("ML_AB.gz", writeMlAb(createMlAb(alloys)));

// A log with invented numbers: the predicted error drifts upwards, and falls after each refit.
const row = (key, step, values) =>
  key.padEnd(15) +
  String(step).padStart(10) +
  values.map((value) => real(value).padStart(17)).join("");
const real = (value) =>
  value.toExponential(8).replace(/e([-+])(\d)$/, (_, sign, digit) => `E${sign}0${digit}`);
const lines = [`* MAIN LOOP ${"*".repeat(60)}`];
for (let step = 1, fitted = 0, threshold = 0.002; step <= 400; step++) {
  const floor = 0.03 + 0.2 / Math.sqrt(fitted + 1);
  const error = floor * (1 + 0.06 * Math.sin(step) + (0.8 * (step - fitted)) / (fitted + 20));
  const learns = error > threshold;
  lines.push(
    `STATUS ${String(step).padStart(18)} ${learns ? "learning   3      T" : "accurate   1      F"}      T`,
  );
  if (learns)
    lines.push(
      row(
        "ERR",
        step,
        [0.004, 0.12, 3].map((last) => (last * step) / (step + 15)),
      ),
    );
  lines.push(row("BEEF", step, [error / 1000, error, error / 3, threshold, 6 * error, 4 * error]));
  if (learns) [fitted, threshold] = [step, step < 10 ? threshold : 1.12 * floor];
}
save("ML_LOGFILE.gz", `${lines.join("\n")}\n`);
