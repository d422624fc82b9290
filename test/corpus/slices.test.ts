import { describe, expect, test } from "vitest";
import { parseVaspGrid, sliceGrid } from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, sumOf } from "../support/helpers.ts";

const cases = corpusCases("grids", "analysis").filter(({ op }) => op === "slice");

describe.skipIf(!hasCorpus)("slices in the corpus", () => {
  test.each(cases)("$file at $args.cut = $args.fraction", ({ file, args, expected, tolerance }) => {
    const grid = parseVaspGrid(corpusFile(`grids/${file}`), { name: file });
    const stored = grid.kind === "density" ? grid.scale(grid.structure.lattice.volume) : grid;
    const cut = () =>
      sliceGrid(stored, args.cut, args.fraction, { normal: args.normal ?? undefined });
    if (expected.error) return expect(cut).toThrow(expected.error);
    const { planeIndex, shape, vectors, values, arrows } = cut();
    const point = 3 + 5 * shape[0];
    expect([planeIndex, shape]).toEqual([expected.planeIndex, expected.shape]);
    expectClose(vectors, expected.vectors, tolerance);
    expectClose([sumOf(values), values[point]], [expected.rawSum, expected.rawAt_3_5], tolerance);
    expectClose(
      arrows?.vectors.slice(2 * point, 2 * point + 2) ?? [],
      expected.rawArrowAt_3_5 ?? [],
      tolerance,
    );
  });
});
