import { describe, expect, test } from "vitest";
import { parsePoscar, parsePotential } from "bravais";
import { corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose } from "../support/helpers.ts";

const file = (path) => corpusFile(`simulation/${path}`);
const expected = hasCorpus ? JSON.parse(String(file("expected.json"))) : {};
const cases = (key) => Object.entries(expected[key] ?? {}).filter(([, c]) => c.style === "maise");

describe.skipIf(!hasCorpus)("MAISE's models in the corpus", () => {
  test.each(cases("single_points"))("%s", (_, point) => {
    const { periodic, energy, forces, stress, tolerance } = point;
    const structure = parsePoscar(file(point.structure)).with({ periodic });
    const result = parsePotential(file(point.model), { style: "maise" }).evaluate(structure);
    expectClose([result.energy], [energy], tolerance.energy);
    expectClose(result.forces, forces.flat(), tolerance.forces);
    if (stress) expectClose(result.stress, stress, tolerance.stress);
    expect(parsePotential(file(point.model)).evaluate(structure)).toEqual(result);
  });

  test.each(Object.entries(expected.descriptors ?? {}))("atoms' energies of %s", (_, point) => {
    const potential = parsePotential(file(point.model), { repulsion: 0 });
    const { atomEnergies } = potential.evaluate(parsePoscar(file(point.structure)));
    expectClose(atomEnergies, point.atom_energies, point.tolerance);
  });
});
