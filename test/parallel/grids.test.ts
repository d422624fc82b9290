import { gzipSync } from "node:zlib";
import * as bravais from "bravais";
import { createPool } from "bravais/parallel";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { readWholeRows } from "../../src/formats/text/number-block.ts";
import { Team } from "../../src/parallel/team.ts";
import { box, gridOf } from "../support/grids.ts";

const pool = createPool({ threads: 3 });
const OBLIQUE = [
  [5, 0.3, 0],
  [-2.1, 4.4, 0.2],
  [1.3, 1.9, -7],
];
const SITES = [
  [0, 0, 0],
  [0.4, 0.6, 0.34],
  [0.7, 0.2, 0.5],
  [0.3, 0.3, 0.93],
];
const noise = (point) => (Math.sin(point * 12.9898) * 43758.5453) % 1;
const peaks = (place) =>
  SITES.reduce((total, site, n) => {
    const away = site.reduce((sum, x, axis) => sum + Math.sin(Math.PI * (x - place[axis])) ** 2, 0);
    return total + (n + 1) * Math.exp(-5 * Math.sqrt(away + 0.01));
  }, 0);
const density = (shape, valueAt = peaks, lattice = OBLIQUE) =>
  gridOf(valueAt, { lattice, shape, fractional: SITES });
const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);
const expectSameBits = (actual, expected) =>
  expect(bytesOf(actual).equals(bytesOf(expected))).toBe(true);

function expectSameGrid(actual, expected) {
  expect(Object.keys(actual.storedComponents)).toEqual(Object.keys(expected.storedComponents));
  for (const [name, values] of Object.entries(expected.storedComponents))
    expectSameBits(actual.storedComponents[name], values);
  for (const key of ["shape", "kind", "warnings", "restart", "structure"])
    expect(actual[key]).toEqual(expected[key]);
}

// Bader waits for every worker, whereas the calling thread would finish a small transform alone.
beforeAll(() => pool.baderAnalysis(density([32, 32, 48])));
afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});
afterAll(() => pool.close());

test.each([0, 1.5, NaN, "2", 5000])("%s threads are refused", (threads) => {
  expect(() => createPool({ threads })).toThrow("threads must be a whole number");
});

describe("Fourier tools", () => {
  const rho = density([60, 54, 70], (place, point) => peaks(place) + 0.01 * noise(point));

  test.each([
    [[64, 60, 72]],
    [[45, 67, 53]],
    [[1, 600, 500]],
    [[400, 400, 2]],
    [[3, 1, 50000]],
    [[6, 5, 4]],
  ])("a transform of %j and its inverse have the digits of one thread", async (shape) => {
    const grid = density(shape, (_, point) => noise(point));
    const expected = bravais.fourierTransform(grid);
    const spectrum = await pool.fourierTransform(grid);
    const back = await pool.inverseFourierTransform(spectrum);
    expectSameBits(spectrum.coefficients, expected.coefficients);
    expectSameGrid(back, bravais.inverseFourierTransform(expected));
    // Now each from the other kind of memory.
    expectSameGrid(await pool.inverseFourierTransform(expected), back);
    expectSameBits(
      (await pool.fourierTransform(back)).coefficients,
      bravais.fourierTransform(back).coefficients,
    );
  });

  const spin = rho.with({
    values: { total: rho.values, m: rho.values.map((x, p) => x * noise(p)) },
  });
  const calls = [
    ["gaussianFilter", spin, { sigma: 0.3 }],
    ["lowPassFilter", spin, { cutoff: 6 }],
    ["fourierFilter", spin, (g) => -g * g],
    ["applyFilter", spin, { kind: "none" }],
    ["smoothDensity", density([60, 54, 70]), spin],
    ["smoothDensity", density([60, 54, 70]), spin, { filter: "power-law" }],
  ];
  test.each(calls)(
    "%s has the digits of one thread, with shared memory and without",
    async (name, ...args) => {
      const expected = bravais[name](...args);
      expectSameGrid(await pool[name](...args), expected);
      vi.stubGlobal("crossOriginIsolated", false);
      expectSameGrid(await pool[name](...args), expected);
    },
  );

  test("a wrong call rejects with the error that the function throws", async () => {
    const holed = rho.with({ values: rho.values.map((x, point) => (point === 200_000 ? NaN : x)) });
    await expect(pool.gaussianFilter(holed, { sigma: 1 })).rejects.toMatchObject({
      code: "missing-data",
    });
    await expect(pool.gaussianFilter(rho)).rejects.toThrow("the filter needs { sigma }");
    await expect(pool.fitFilter(rho.values)).rejects.toThrow("expected a VolumetricGrid");
  });
});

describe("Bader analysis", () => {
  function expectSameBasins(actual, expected) {
    const rounded = ({ atoms, basins, vacuum }) =>
      [...atoms, ...basins, vacuum].flatMap(({ electrons, volume, integrals = {} }) => [
        electrons,
        volume,
        ...Object.values(integrals),
      ]);
    const exact = ({ atoms, basins, basinCount, warnings }) => [
      atoms.map(({ surfaceDistance }) => surfaceDistance),
      basins.map(({ atom, fractional }) => [atom, fractional]),
      basinCount,
      warnings,
    ];
    expect(exact(actual)).toEqual(exact(expected));
    const wanted = rounded(expected);
    // The same terms in another order: a few hundred roundings of sums below 200.
    expect(Math.max(...rounded(actual).map((x, n) => Math.abs(x - wanted[n])))).toBeLessThan(1e-11);
    expectSameBits(actual.atomLabels, expected.atomLabels);
    expectSameBits(actual.basinLabels, expected.basinLabels);
  }

  const shape = [30, 32, 54];
  const rho = density(shape);
  const noisy = density(shape, (place, point) => peaks(place) + 0.02 * noise(point));
  const SHEARED = [
    [4, 0, 9],
    [0, 4, -5],
    [0, 0, 5],
  ];
  test.each([
    ["an oblique, left-handed cell", rho, {}],
    ["neighbours several planes apart", density(shape, peaks, SHEARED), {}],
    ["noise", noisy, {}],
    ["merged basins", noisy, { persistence: 0.05 }],
    ["plateaus", density(shape, (place) => Math.round(20 * peaks(place)) / 20, box(5)), {}],
    ["a constant", density(shape, () => 0.1), {}],
    ["a vacuum", rho, { vacuum: 0.1 }],
    ["nothing but vacuum", rho, { vacuum: 100 }],
    ["a reference and fields", noisy, { reference: [rho, rho], fields: { rho, noisy } }],
    ["a grid one point thick", density([1, 200, 250]), {}],
    ["near-grid paths", rho, { method: "neargrid" }],
  ])("threads agree with one thread on %s", async (_, grid, options) => {
    expectSameBasins(
      await pool.baderPartition(grid, options),
      bravais.baderPartition(grid, options),
    );
  });

  test("the digits repeat, and do not depend on shared memory", async () => {
    const options = { reference: rho };
    const first = await pool.baderAnalysis(noisy, options);
    expect(await pool.baderAnalysis(noisy, options)).toEqual(first);
    vi.stubGlobal("crossOriginIsolated", false);
    expect(await pool.baderAnalysis(noisy, options)).toEqual(first);
  });
});

describe("reading", () => {
  const rho = density([60, 64, 75], (_, point) => 100 * noise(point) ** 9);
  const text = Buffer.from(
    bravais.writeChgcar(rho.with({ values: { total: rho.values, m: rho.values.toReversed() } })),
  ).toString();
  const lines = text.split("\n");
  const edited = (line, edit) => lines.with(line, edit(lines[line])).join("\n");
  const outcomeOf = (promise) => promise.catch((error) => error);

  /** Through one buffer, as the command line reads. */
  function* chunksOf(content, size) {
    const [bytes, buffer] = [Buffer.from(content), Buffer.alloc(size)];
    for (let at = 0; at < bytes.length; at += size)
      yield buffer.subarray(0, bytes.copy(buffer, 0, at));
  }

  test.each([
    ["two blocks", () => text],
    ["CRLF", () => text.replaceAll("\n", "\r\n")],
    ["CR", () => text.replaceAll("\n", "\r")],
    ["UTF-16", () => Buffer.from(text, "utf16le")],
    ["gzip", () => gzipSync(text, { level: 0 })],
    ["an overflow", () => edited(30_000, (line) => ` ${"*".repeat(17)}${line.slice(18)}`)],
    ["a blank line", () => edited(20_000, (line) => `${line}\n`)],
    [
      "a line broken in two",
      () => edited(20_000, (line) => `${line.slice(0, 18)}\n${line.slice(19)}`) + "x\n",
    ],
    ["a word in the second block", () => edited(90_000, (line) => `oops${line.slice(4)}`)],
    ["a missing line", () => lines.toSpliced(30_000, 1).join("\n")],
    ["a doubled line", () => edited(30_000, (line) => `${line}\n${line}`)],
    ["a cut", () => text.slice(0, 3_000_007)],
    ["a cut in the last number", () => text.trimEnd().slice(0, -2)],
  ])("a file with %s gives the values, warnings or error of one thread", async (_, make) => {
    const content = make();
    const expected = await outcomeOf(bravais.readChgcar(content, { name: "CHGCAR" }));
    for (const stream of [content, chunksOf(content, 70_001)]) {
      const actual = await outcomeOf(pool.readChgcar(stream, { name: "CHGCAR" }));
      if (expected instanceof Error) expect(actual).toEqual(expected);
      else expectSameGrid(actual, expected);
    }
  });

  test("the middle of each block is shared out, and progress reaches the file's end", async () => {
    const feed = vi.spyOn(Team.prototype, "feed");
    const onProgress = vi.fn();
    const file = new File([text], "LOCPOT");
    expectSameGrid(await pool.readVaspGrid(file, { onProgress }), bravais.parseLocpot(text));
    expect(feed).toHaveBeenCalledTimes(2);
    expect(onProgress).toHaveBeenLastCalledWith({ done: file.size, total: file.size });
    for (const name of ["readLocpot", "readElfcar"]) {
      const options = { components: ["down"] };
      expectSameGrid(await pool[name](text, options), await bravais[name](text, options));
    }
    await expect(pool.readChgcar("CHGCAR")).rejects.toThrow("not its path");
  });

  test.each([
    ["1 2\n3 4\n", true],
    ["1 2\n3 4", false],
    ["1 2 3 4\n", false],
    ["1 2\n3\n", false],
    ["1 2\n3 4 5\n", false],
    ["1 2\n3 NaN\n", false],
  ])("%j as two whole rows of four numbers is %s", (rows, fits) => {
    expect(readWholeRows(Buffer.from(rows), 2, new Float64Array(4))).toBe(fits);
  });
});

test("an abort ends a read whose stream has stalled", async () => {
  const call = pool.readChgcar(new ReadableStream(), { signal: AbortSignal.timeout(20) });
  await expect(call).rejects.toMatchObject({ name: "TimeoutError" });
});

test.each(["readChgcar", "gaussianFilter", "baderAnalysis"])(
  "an abort ends %s, and the pool works on",
  async (name) => {
    const rho = density([60, 64, 75]);
    const input = name === "readChgcar" ? bravais.writeChgcar(rho) : rho;
    const controller = new AbortController();
    let reports = 0;
    const onProgress = () => ++reports === 3 && controller.abort("enough");
    const options = { sigma: 1, signal: controller.signal, onProgress };
    await expect(pool[name](input, options)).rejects.toBe("enough");
    await expect(pool[name](input, options)).rejects.toBe("enough");
    expect(reports).toBe(3);
    await expect(pool[name](input, { sigma: 1 })).resolves.toBeDefined();
  },
);
