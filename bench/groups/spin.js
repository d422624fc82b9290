import assert from "node:assert/strict";
import {
  BOLTZMANN,
  Structure,
  buildSpinBasis,
  createSpinSystem,
  fitSpinModel,
  heisenbergModel,
  pairInteractions,
  parseEmbset,
  predictSpins,
  runSpinMonteCarlo,
  writeEmbset,
} from "bravais";
import { assertAgree, milliseconds } from "../measure.js";

const cubic = (a, fractional) =>
  new Structure({
    lattice: [
      [a, 0, 0],
      [0, a, 0],
      [0, 0, a],
    ],
    species: fractional.map(() => "Fe"),
    fractional,
  });
const rule = (maxDegreeSum, cutoff) => ({ maxDegreeSum, cutoffs: { "Fe-Fe": cutoff } });

const CONFIGURATIONS = 50;
const TERMS = {
  "isotropic pairs": {},
  "anisotropic pairs": { isotropic: false, siteDegrees: { Fe: 4 } },
  "pairs and triplets, Σl ≤ 4": { clusters: [rule(4, -1), rule(4, 5)] },
};

/** The best of three runs, in seconds of processor time. */
function timed(work, repeats = 3) {
  const runs = Array.from({ length: repeats }, () => {
    const start = process.cpuUsage();
    const result = work();
    const { user, system } = process.cpuUsage(start);
    return [(user + system) / 1e6, result];
  });
  return [Math.min(...runs.map(([seconds]) => seconds)), runs[0][1]];
}

/** The EMBSET of a model, for directions that never repeat. */
function embsetOf(model) {
  const length = 3 * model.basis.structure.atomCount;
  const spins = Array.from({ length: CONFIGURATIONS }, (_, n) => ({
    moments: new Float64Array(length).map((_, i) => Math.sin((n * length + i + 1) ** 2)),
  }));
  return writeEmbset(
    predictSpins(model, spins).map(({ energy, torques }, n) => {
      const { moments } = spins[n];
      const fields = moments.map((_, i) => {
        const [own, j, k] = [0, 1, 2].map((step) => i - (i % 3) + ((i + step) % 3));
        return (
          (moments[j] * torques[k] - moments[k] * torques[j]) /
          (moments[own] ** 2 + moments[j] ** 2 + moments[k] ** 2)
        );
      });
      return { energy, moments, fields };
    }),
  );
}

export function spin() {
  const iron = cubic(2.83, [
    [0, 0, 0],
    [0.5, 0.5, 0.5],
  ]).supercell([4, 4, 4]);
  const truth = heisenbergModel(createSpinSystem(iron), ({ distance }) => -0.6 / distance ** 3);
  const embset = embsetOf(truth);
  const exchangesOf = (model) => pairInteractions(model).map(({ exchange }) => exchange);
  const [reading, configurations] = timed(() => parseEmbset(embset));
  const fits = Object.entries(TERMS).map(([name, options]) => {
    const [building, basis] = timed(() => buildSpinBasis(createSpinSystem(iron, options)));
    const [fitting, { model }] = timed(() => fitSpinModel(basis, configurations));
    assertAgree(exchangesOf(model), exchangesOf(truth), 1e-4, name);
    return {
      "Spin models": `bcc Fe, 128 atoms, ${CONFIGURATIONS} configurations: ${name}`,
      Functions: String(basis.functions.length),
      Reading: milliseconds(reading),
      Basis: milliseconds(building),
      "Fit or run": milliseconds(fitting),
    };
  });

  const system = createSpinSystem(cubic(2.5, [[0, 0, 0]]).supercell([2, 2, 2]));
  const model = heisenbergModel(system, ({ distance }) => (distance < 3 ? -BOLTZMANN : 0));
  const [running, { ordering, spinCount }] = timed(() => runSpinMonteCarlo(model), 1);
  assert.ok(Math.abs(ordering.temperature / 1.443 - 1) < 0.03, "the Curie temperature");
  const name = `Monte Carlo, simple cubic, ${spinCount} spins: kT/J = ${ordering.temperature.toFixed(3)}`;
  return [...fits, { "Spin models": name, "Fit or run": milliseconds(running) }];
}
