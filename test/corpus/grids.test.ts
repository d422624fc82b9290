import { describe, expect, test } from "vitest";
import {
  BOHR,
  detectFormat,
  macroscopicAverage,
  parseCube,
  parseGulpPotential,
  parseJson,
  parseLocpot,
  parseVaspGrid,
  parseXsf,
  parseXsfStructure,
  planarAverage,
  readGulpPotential,
  readVaspGrid,
  readXsf,
  workFunction,
  writeChgcar,
  writeGridChunks,
  writeJson,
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

/** A closed grid as its file has it, with the first planes once more at the far faces. */
function asWritten(grid, [nx, ny, nz]) {
  const [na, nb, nc] = grid.shape;
  return new Float64Array(nx * ny * nz).map((_, p) => {
    const [i, j, k] = [p % nx, Math.floor(p / nx) % ny, Math.floor(p / (nx * ny))];
    return grid.values[(i % na) + na * ((j % nb) + nb * (k % nc))];
  });
}

function expectBoxReading(grid, structure, isClosed, entry) {
  const { shape, planarAverageC } = entry.expected;
  expect(grid.shape).toEqual(shape.map((count) => count - Number(isClosed)));
  expectReading({ kind: grid.kind, shape, structure }, [asWritten(grid, shape)], entry);
  expectSamples(planarAverage(grid, "c").values, planarAverageC, entry.tolerance.planarAverageC);
}

/** From the line of sizes on. Some compilers put blanks after a block's last number. */
function afterHeader(bytes) {
  const text = Buffer.from(bytes).toString("latin1");
  return text.slice(text.search(/\n *\n/)).replace(/ +$/gm, "");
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

  test.each(readings("xsf"))("$file gives the known answers", async (entry) => {
    const bytes = corpusFile(`grids/${entry.file}`);
    const grid = parseXsf(bytes);
    const isClosed = entry.file.includes("closed");
    expectBoxReading(grid, parseXsfStructure(bytes), isClosed, entry);
    expect(grid.structure.species).toEqual(entry.expected.species);
    // Wannier90's box is three cells each way.
    const cells = grid.structure.lattice.volume / entry.expected.cellVolume;
    expectClose(cells, isClosed ? 1 : 27, 1e-5);
    expect(grid.warnings).toHaveLength(isClosed ? 0 : 1);
    expect(detectFormat(bytes)).toEqual({ format: "xsf" });
    expectSame(gridData(await readXsf(inChunks(unpacked(bytes), [97, 1, 3011]))), gridData(grid));
  });

  test.each(readings("gulp"))("$file gives the known answers", async (entry) => {
    const bytes = corpusFile(`grids/${entry.file}`);
    const grid = parseGulpPotential(bytes);
    // The corpus has the file's volts, and an electron's energy is their negative.
    expectBoxReading(grid.scale(-1), grid.structure, true, entry);
    expect(detectFormat(bytes)).toEqual({ format: "gulp" });
    const streamed = await readGulpPotential(inChunks(unpacked(bytes), [97, 1, 3011]));
    expectSame(gridData(streamed), gridData(grid));
  });

  test("every reading case is of a format that is tested here", () => {
    const formats = new Set(corpusCases("grids", "reading").map(({ format }) => format));
    expect([...formats].sort()).toEqual(["cube", "gulp", "vasp", "xsf"]);
  });

  test.each(readings("vasp"))("$file keeps every number when it is written again", ({ file }) => {
    const grid = parseVaspGrid(corpusFile(`grids/${file}`), { name: file });
    const again = parseVaspGrid(Buffer.concat([...writeGridChunks(grid, "vasp")]), { name: file });
    expectSame([again.storedComponents, again.restart], [grid.storedComponents, grid.restart]);
  });

  test.each(readings("vasp").filter(({ file }) => file.startsWith("CHGCAR")))(
    "$file is written again byte for byte, also by way of JSON",
    ({ file }) => {
      const bytes = unpacked(corpusFile(`grids/${file}`));
      const grid = parseJson(writeJson(parseVaspGrid(bytes, { name: file })));
      expect(afterHeader(writeChgcar(grid)) === afterHeader(bytes)).toBe(true);
    },
  );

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
