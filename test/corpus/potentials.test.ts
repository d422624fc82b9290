import { describe, expect, test } from "vitest";
import { lennardJones, morse, parsePoscar, parsePotential } from "bravais";
import { corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose } from "../support/helpers.ts";

const file = (path) => corpusFile(`simulation/${path}`);

function potentialOf({ style, model, parameters }, options) {
  if (model) return parsePotential(file(model), options);
  const { pairs, ...range } = parameters;
  const byPair = pairs.map(({ species, ...values }) => [species.join("-"), values]);
  return { lj: lennardJones, morse }[style](Object.fromEntries(byPair), range);
}

describe.skipIf(!hasCorpus)("single points of LAMMPS in the corpus", () => {
  const points = hasCorpus ? JSON.parse(String(file("expected.json"))).single_points : {};
  const cases = Object.entries(points).filter(([, { style }]) => style !== "maise");

  test.each(cases)("%s", (name, point) => {
    const { style, periodic, energy, forces, stress, tolerance } = point;
    const structure = parsePoscar(file(point.structure)).with({ periodic });
    const result = potentialOf(point, { style }).evaluate(structure);
    expectClose([result.energy], [energy], tolerance.energy);
    expectClose(result.forces, forces.flat(), tolerance.forces);
    if (stress) expectClose(result.stress, stress, tolerance.stress);
    expect(result.warnings.length > 0).toBe(name.endsWith("crushed"));
    expect(potentialOf(point, {}).evaluate(structure)).toEqual(result);
  });
});
