import { describe, test } from "vitest";
import { baderAnalysis, parseChgcar, parseCube } from "bravais";
import { expectConserved } from "../support/basins.ts";
import { corpusCases, hasCorpus, sharedFile } from "../support/corpus.ts";
import { expectClose } from "../support/helpers.ts";

const density = (path) =>
  path.includes(".cube")
    ? parseCube(sharedFile(path), { kind: "density" })
    : parseChgcar(sharedFile(path));

describe.skipIf(!hasCorpus)("Bader analysis in the corpus", () => {
  const cases = corpusCases("bader", "cases");

  test.each(cases)(
    "$method: $charge with reference $reference",
    ({ method, charge, reference, vacuum, electrons, volumes, tolerance }) => {
      const total = reference?.map(density).reduce((sum, grid) => sum.add(grid));
      const result = baderAnalysis(density(charge), { method, reference: total, vacuum });
      const { atoms } = result;
      expectConserved(result);
      expectClose(
        atoms.map((atom) => atom.electrons),
        electrons,
        tolerance.electrons,
      );
      expectClose(
        atoms.map((atom) => atom.volume),
        volumes,
        tolerance.volumes,
      );
    },
  );
});
