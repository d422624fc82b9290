import { describe, expect, test } from "vitest";
import { badelf, parseChgcar, parseElfcar } from "bravais";
import { corpusCases, hasCorpus, sharedFile } from "../support/corpus.ts";
import { expectClose, sumOf } from "../support/helpers.ts";

const grids = ({ charge, elf }) => [parseChgcar(sharedFile(charge)), parseElfcar(sharedFile(elf))];
const column = (rows, name) => rows.map((row) => row[name]);

/** The corpus's names, where they are not ours. */
const TYPES = {
  "multi-centered": "metallic",
  "lone pairs of O, summed": "lone pair",
  "O-H bond, holding the H nucleus": "shell",
};

describe.skipIf(!hasCorpus)("BadELF in the corpus", () => {
  test.each(corpusCases("bader", "badelf"))("$charge by $method", (expected) => {
    const { method, vacuum, electrides, tolerance } = expected;
    const result = badelf(...grids(expected), { method, vacuum });
    expectClose(column(result.atoms, "electrons"), expected.electrons, tolerance.electrons);
    expectClose(column(result.atoms, "volume"), expected.volumes, tolerance.volumes);
    const both = (name) => [column(result.electrides, name), column(electrides, name)];
    expectClose(...both("electrons"), tolerance.electrons);
    expectClose(...both("volume"), tolerance.volumes);
    expectClose(column(result.electrides, "fractional"), column(electrides, "position"), 1e-6);
    const parts = [...result.atoms, ...result.electrides, result.vacuum];
    for (const name of ["electrons", "volume"])
      expectClose(sumOf(column(parts, name)), result.total[name], 1e-9);
  });

  test.each(corpusCases("bader", "elfFeatures"))("the features of $elf", (expected) => {
    const { tolerance } = expected;
    const { analysis, electrides } = badelf(...grids(expected), { vacuum: 1e-3 });
    const isListed = ({ electrons }) => electrons > 0.05;
    const listed = analysis.features.filter(isListed);
    const groups = expected.features.map(({ type, atom, elfMax, electrons, volume }) => {
      const group = listed.filter((own) => own.type === (TYPES[type] ?? type) && own.atom === atom);
      expectClose(Math.max(...column(group, "elfMax")), elfMax, tolerance.elf);
      expectClose(sumOf(column(group, "electrons")), electrons, tolerance.electrons);
      expectClose(sumOf(column(group, "volume")), volume, tolerance.volumes);
      return group;
    });
    expect(groups.flat()).toHaveLength(listed.length);

    const groupOf = (feature) => groups.find((group) => group.includes(analysis.features[feature]));
    const levels = analysis.joins
      .filter(({ features: [a, b] }) => groupOf(a) && groupOf(b) && groupOf(a) !== groupOf(b))
      .map(({ level }) => level);
    expectClose([...new Set(levels)], expected.joins, tolerance.elf);

    if (expected.radii) expectClose(analysis.radii, expected.radii, tolerance.radii);
    if (expected.electrideRadius) {
      const [{ radius, dimensionalities }] = electrides;
      expectClose(radius, expected.electrideRadius, tolerance.radii);
      expect(column(dimensionalities, "dimensionality")).toEqual(expected.electrideDimensions);
      const cutoffs = [0, ...column(dimensionalities, "elfMax").slice(0, -1)];
      expectClose(cutoffs, expected.electrideDimensionCutoffs, tolerance.elf);
    }
  });
});
