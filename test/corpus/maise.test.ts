import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseMaiseSetup, parsePoscar, parsePotential, runDynamics } from "bravais";
import { partsOf } from "../../src/potentials/calculator.ts";
import { folderWith, json } from "../support/cli.ts";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, rowsOf } from "../support/helpers.ts";
import { inputsOf, numberRows, setupText } from "../support/maise.ts";

const file = (path) => corpusFile(`simulation/${path}`);
const cases = (key) =>
  Object.entries(corpusCases("simulation", key)).filter(([, c]) => c.program.startsWith("MAISE"));

function run({ setup, structure, model }) {
  const folder = folderWith({
    setup: setupText(setup),
    POSCAR: file(structure),
    model: file(model),
  });
  return { ...json("maise", folder), text: (name) => readFileSync(join(folder, name), "utf8") };
}

describe.skipIf(!hasCorpus)("MAISE in the corpus", () => {
  test.each(cases("single_points"))("%s", (_, point) => {
    const { periodic, energy, forces, stress, tolerance } = point;
    const structure = parsePoscar(file(point.structure)).with({ periodic });
    const result = parsePotential(file(point.model), { style: "maise" }).evaluate(structure);
    expectClose([result.energy], [energy], tolerance.energy);
    expectClose(result.forces, forces.flat(), tolerance.forces);
    if (stress) expectClose(result.stress, stress, tolerance.stress);
    expect(parsePotential(file(point.model)).evaluate(structure)).toEqual(result);
  });

  test.each(cases("descriptors"))("the inputs and atoms' energies of %s", (_, point) => {
    const potential = parsePotential(file(point.model), { repulsion: 0 });
    const structure = parsePoscar(file(point.structure));
    const [{ model }] = partsOf(potential);
    expectClose(inputsOf(model, structure, point.atom), point.inputs, point.tolerance);
    expectClose(potential.evaluate(structure).atomEnergies, point.atom_energies, point.tolerance);
  });

  test.each(cases("relaxations"))("%s relaxes", (_, { tolerance, ...c }) => {
    const { text } = run(c);
    const enthalpies = numberRows(text("OSZICAR")).flat();
    expectClose(enthalpies[0], c.enthalpy_initial, tolerance.enthalpy_initial);
    expectClose(enthalpies.at(-1), c.enthalpy_final, tolerance.enthalpy_final);
    if (c.volume_final === null) return;
    const { volume, lengths } = parsePoscar(text("CONTCAR")).lattice;
    expectClose(volume, c.volume_final, tolerance.volume_final);
    expectClose(lengths, c.cell_lengths_final, tolerance.cell_lengths_final);
  });

  test.each(cases("gamma_phonons"))("%s vibrates", (_, { frequencies, tolerance, ...c }) => {
    const found = [
      ...run(c)
        .text("OUTCAR")
        .matchAll(/^eigenvalue +\d+ +(\S+)/gm),
    ];
    expect(found).toHaveLength(frequencies.length);
    frequencies.forEach((value, n) =>
      expectClose(+found[n][1], value, value < 10 ? tolerance.below_10 : tolerance.frequencies),
    );
  });

  test.each(cases("md"))("%s follows its trajectory", (_, { tolerance, ...c }) => {
    const { text } = run(c);
    const { velocities, cartesian } = parsePoscar(text("CONTCAR"));
    expectClose(rowsOf(velocities), c.velocities_final, tolerance.velocities);
    const rows = rowsOf(cartesian);
    const centroid = [0, 1, 2].map((i) => rows.reduce((sum, row) => sum + row[i], 0) / rows.length);
    const centred = rows.map((row) => row.map((x, i) => x - centroid[i]));
    expectClose(centred, c.positions_final_from_centroid, tolerance.positions);
    expectClose(numberRows(text("TEMP-0500.dat")).at(-1)[6], c.lindemann, tolerance.lindemann);

    const start = parsePoscar(file(c.structure)).with({ periodic: c.periodic });
    const options = { ensemble: "nve", timeStep: c.timestep, steps: c.steps };
    const last = [...runDynamics(start, parsePotential(file(c.model)), options)].at(-1);
    expectClose(last.energy, c.potential_energy_final, tolerance.energy);
    expectClose(last.kineticEnergy, c.kinetic_energy_final, tolerance.energy);
  });

  test("the manual's setups are read", () => {
    const read = (name) => parseMaiseSetup(file(`setups/${name}.setup`));
    expect(read("relax")).toMatchObject({ JOBT: 20, MITR: 100, RLXT: 3, ETOL: 1e-6, COUT: 12 });
    expect(read("nvt")).toMatchObject({ JOBT: 21, MDTP: 20, TMAX: 1500, CPLP: 100, ICMP: 0.01 });
    expect(read("phonon")).toEqual({ JOBT: 22, DISP: 0.001, NPAR: 8, NDIM: 3 });
  });
});
