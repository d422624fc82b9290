import { describe, expect, test } from "vitest";
import {
  BOHR,
  detectFormat,
  macroscopicAverage,
  parseCube,
  parseLocpot,
  parseVaspGrid,
  planarAverage,
  readVaspGrid,
  workFunction,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import {
  expectClose,
  expectSame,
  gridData,
  inChunks,
  sumOf,
  unpacked,
} from "../support/helpers.ts";

const readings = (format) =>
  corpusCases("grids", "reading").filter((entry) => entry.format === format);
const analyses = (op) =>
  corpusCases("grids", "analysis").filter(
    (entry) => entry.op === op && entry.file.startsWith("LOCPOT"),
  );
const potential = (file) => parseLocpot(corpusFile(`grids/${file}`));
const expectRelative = (actual, expected) =>
  expectClose(actual, expected, 1e-8 * Math.abs(expected) + 1e-12);

/** The corpus gives a long list as some of its entries. */
function expectSamples(actual, expected, tolerance) {
  if (expected[0]?.index === undefined) return expectClose(actual, expected, tolerance);
  for (const { index, value } of expected) expectClose(actual[index], value, tolerance);
}

/** @param blocks - The numbers of each block, in the units of the file. */
function expectReading(grid, blocks, { expected, tolerance }) {
  const [nx, ny] = grid.shape;
  expect(grid.kind).toBe(expected.kind);
  expect(grid.shape).toEqual(expected.shape);
  expect(grid.structure.hasElements ? grid.structure.species : null).toEqual(expected.species);
  expectRelative(grid.structure.lattice.volume, expected.cellVolume);
  expectClose(blocks.map(sumOf), expected.rawSum, tolerance.rawSum);
  for (const { index, block, value } of expected.rawSamples) {
    expectClose(
      blocks[block][index[0] + nx * (index[1] + ny * index[2])],
      value,
      1e-12 * Math.abs(value),
    );
  }
  if ("electrons" in expected) expectRelative(grid.integrate(), expected.electrons);
}

describe.skipIf(!hasCorpus)("grid files in the corpus", () => {
  test.each(readings("vasp"))("$file gives the known answers", async (entry) => {
    const { file, expected, tolerance } = entry;
    const bytes = corpusFile(`grids/${file}`);
    const grid = parseVaspGrid(bytes, { name: file });
    const isDensity = expected.kind === "density";
    const names = {
      1: ["total"],
      2: isDensity ? ["total", "m"] : ["up", "down"],
      4: ["total", "mx", "my", "mz"],
    };
    const blocks = names[expected.blocks].map((name) => grid.component(name));
    const unit = isDensity ? grid.structure.lattice.volume : 1;
    expectReading(
      grid,
      blocks.map((block) => block.scale(unit).values),
      entry,
    );
    expectSamples(
      planarAverage(blocks[0], "c").values,
      expected.planarAverageC,
      tolerance.planarAverageC,
    );
    [expected.magneticMoment ?? []]
      .flat()
      .forEach((moment, i) => expectRelative(blocks[i + 1].integrate(), moment));
    expect(grid.warnings).toHaveLength(file.includes("stars") ? 1 : 0);

    expect(detectFormat(bytes)).toEqual({ format: "vasp-grid" });
    const streamed = await readVaspGrid(inChunks(unpacked(bytes), [997, 1, 30011]), { name: file });
    expectSame(gridData(streamed), gridData(grid));
  });

  test.each(readings("cube"))("$file gives the known answers", (entry) => {
    const { file, readAs, expected, tolerance } = entry;
    const bytes = corpusFile(`grids/${file}`);
    const grids = expected.rawSum.map((_, dataset) => parseCube(bytes, { kind: readAs, dataset }));
    const unit = readAs === "density" ? BOHR ** 3 : 1;
    expectReading(
      grids[0],
      grids.map((grid) => grid.scale(unit).values),
      entry,
    );
    expectSamples(
      planarAverage(grids[0], "c").values,
      expected.planarAverageC,
      tolerance.planarAverageC,
    );
    expect(detectFormat(bytes)).toEqual({ format: "cube" });
  });

  test.each(analyses("planarAverage"))(
    "planar average of $file",
    ({ file, args, expected, tolerance }) => {
      const profile = planarAverage(potential(file), args.axis);
      expectClose(profile.height, expected.height, tolerance);
      expectClose(profile.values, expected.values, tolerance);
    },
  );

  test.each(analyses("macroscopicAverage"))(
    "macroscopic average of $file over $args.windows",
    ({ file, args, expected, tolerance }) => {
      const { values } = macroscopicAverage(
        planarAverage(potential(file), args.axis),
        args.windows,
      );
      expectSamples(values, expected.samples, tolerance);
      expectClose(
        [Math.min(...values), Math.max(...values)],
        [expected.min, expected.max],
        tolerance,
      );
    },
  );

  test.each(analyses("vacuumLevel"))(
    "work function of $file",
    ({ file, args, expected, tolerance }) => {
      const result = workFunction(potential(file), args.fermiLevel);
      expect(result).toMatchObject({ axis: args.axis, plateau: true, warnings: [] });
      expectClose(
        [result.position, result.vacuumLevel, result.energy],
        [expected.position, expected.vacuumLevel, expected.workFunction],
        tolerance,
      );
    },
  );
});
