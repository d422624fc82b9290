import { Structure, parsePoscar, parsePotential, relax, runDynamics } from "bravais";
import { describe, expect, test } from "vitest";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { TO_CUBIC, copper, diamond } from "../support/crystals.ts";
import { expectClose, rowsOf } from "../support/helpers.ts";
import { cubicCopper, lastOf, mean } from "../support/simulation.ts";

const casesOf = (key) =>
  Object.entries(corpusCases("simulation", key)).filter(([, { style }]) => style !== "maise");
const potentialOf = ({ model, style }) =>
  parsePotential(corpusFile(`simulation/${model}`), { style });

describe.skipIf(!hasCorpus)("against LAMMPS", () => {
  test.each(casesOf("md"))("%s follows its trajectory", (_, expected) => {
    const { masses, steps, timestep, periodic, tolerance } = expected;
    const start = parsePoscar(corpusFile(`simulation/${expected.structure}`)).with({ periodic });
    const frames = [
      ...runDynamics(start, potentialOf(expected), {
        ensemble: "nve",
        timeStep: timestep,
        steps,
        masses,
      }),
    ];
    for (const [when, frame] of [
      ["initial", frames[0]],
      ["final", frames.at(-1)],
    ]) {
      expectClose(frame.energy, expected[`potential_energy_${when}`], tolerance.energy);
      expectClose(frame.kineticEnergy, expected[`kinetic_energy_${when}`], tolerance.energy);
    }
    const { cartesian, velocities } = lastOf(frames).structure;
    expectClose(rowsOf(cartesian), expected.positions_final, tolerance.positions);
    expectClose(rowsOf(velocities), expected.velocities_final, tolerance.velocities);
  });

  test.each(casesOf("crystal_properties"))("%s relaxes to its lattice constant", (_, expected) => {
    const { formula, lattice, tolerance } = expected;
    const potential = potentialOf(expected);
    const symbols = formula.match(/[A-Z][a-z]?/g);
    const edge = 1.03 * expected.lattice_constant;
    const start = new Structure({
      lattice: copper.lattice.matrix.map((row) => row.map((x) => (x * edge) / 3.6)),
      species: lattice === "fcc" ? symbols : [symbols[0], symbols.at(-1)],
      fractional: (lattice === "fcc" ? copper : diamond).fractional,
    });
    const { structure, energy, converged } = relax(start, potential, { cell: "full" });
    expect(converged).toBe(true);
    expectClose(
      Math.cbrt(4 * structure.lattice.volume),
      expected.lattice_constant,
      tolerance.lattice_constant,
    );
    expectClose(energy / start.atomCount, expected.energy_per_atom, tolerance.energy_per_atom);
    if (!expected.vacancy_supercell) return;

    const whole = structure.supercell(TO_CUBIC).supercell(expected.vacancy_supercell);
    const vacant = whole.select([...whole.species.keys()].slice(1));
    const { history } = relax(vacant, potential);
    expectClose(
      [history[0], history.at(-1)].map((step) => step.energy - vacant.atomCount * energy),
      [expected.vacancy_energy_unrelaxed, expected.vacancy_energy],
      tolerance.vacancy,
    );
  });

  // A tenth of the steps, which the tolerances admit.
  const npt = casesOf("npt").flatMap(([name, expected]) =>
    ["mtk", "berendsen"].map((barostat) => [name, barostat, expected]),
  );
  test.each(npt)("%s expands as much under %s", (_, barostat, expected) => {
    const {
      temperature,
      tolerance,
      supercell: [n],
    } = expected;
    const settling = expected.equilibration_steps / 5;
    const options = {
      ensemble: "npt",
      barostat,
      temperature,
      timeStep: expected.timestep,
      steps: settling + expected.steps / 10,
      seed: 1,
    };
    const frames = [...runDynamics(cubicCopper(n), potentialOf(expected), options)].filter(
      ({ step }) => step > settling,
    );
    const edges = frames.map(({ volume }) => Math.cbrt(volume) / n);
    expectClose(mean(edges), expected.lattice_constant, tolerance.lattice_constant);
    expectClose(
      mean(frames.map(({ energy }) => energy)) / (4 * n ** 3),
      expected.potential_energy_per_atom,
      tolerance.potential_energy_per_atom,
    );
    expect(frames.at(-1).warnings).toEqual([]);
  });
});
