import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { VolumetricGrid, baderAnalysis, baderPartition, baderShare, parseChgcar } from "bravais";
import { Random } from "../../src/core/random.ts";
import {
  METHODS,
  SITES,
  SKEWED,
  STEPS,
  coordinatesOf,
  expectConserved,
  moved,
  pair,
  twoBumps,
} from "../support/basins.ts";
import { box, gridOf } from "../support/grids.ts";
import { example, expectClose, failureOf, multiply, rotations, sumOf } from "../support/helpers.ts";

const density = (path) => parseChgcar(example(`${path}.gz`));
const column = (regions, key) => regions.map((region) => region[key]);
const electronsOf = ({ atoms }) => column(atoms, "electrons");

// The figures are those of Henkelman's program, version 1.05.
test.each([
  ["neargrid", [6.127443, 7.872558], [1.0575, 1.587338]],
  ["ongrid", [6.137298, 7.862703], undefined],
])("%s on rock salt's valence density", (method, electrons, distances) => {
  const { atoms } = baderAnalysis(density("nacl/CHGCAR"), { method });
  // Symmetry makes equal neighbours, between which rounding decides.
  expectClose(column(atoms, "electrons"), electrons, 2e-3);
  if (distances) expectClose(column(atoms, "surfaceDistance"), distances, 1e-6);
});

describe.each(METHODS)("%s", (method) => {
  const options = { lattice: SKEWED, shape: pair.shape, fractional: SITES };

  test("turning the cell, shifting the grid and doubling the cell change nothing", () => {
    const summary = (grid) =>
      baderAnalysis(grid, { method }).atoms.map((a) => [a.electrons, a.volume, a.surfaceDistance]);
    const [first, second] = summary(pair);
    const steps = fc.tuple(...pair.shape.map((count) => fc.nat(count - 1)));
    fc.assert(
      fc.property(rotations, steps, (rotation, step) => {
        const shifted = gridOf((_, p) => pair.values[moved(p, step, pair.shape)], {
          shape: pair.shape,
          lattice: multiply(SKEWED, rotation),
          fractional: SITES.map((site) => site.map((x, axis) => x - step[axis] / pair.shape[axis])),
        });
        expectClose(summary(shifted), [first, second], 1e-9);
      }),
      { numRuns: 8 },
    );
    const { lattice, fractional } = pair.structure.supercell([1, 1, 2]);
    const doubled = gridOf((_, p) => pair.values[p % pair.pointCount], {
      lattice: lattice.matrix,
      shape: [14, 15, 32],
      fractional,
      species: ["H", "H", "H", "H"],
    });
    expectClose(
      summary(doubled).map((row) => row.slice(0, 2)),
      [first, first, second, second].map((row) => row.slice(0, 2)),
      1e-9,
    );
  });

  test("flat, noisy and empty grids lose nothing", () => {
    const random = new Random(1);
    for (const valueAt of [
      () => 1,
      () => 0,
      () => random.uniform(),
      () => random.uniform() - 0.9,
    ]) {
      const grid = gridOf(valueAt, { ...options, shape: [20, 20, 20] });
      for (const more of [{}, { vacuum: 0.5 }, { persistence: 0.01 }]) {
        const result = baderAnalysis(grid, { method, minBasinElectrons: 0, ...more });
        expectConserved(result);
        expectConserved({ ...result, atoms: result.basins });
      }
    }
  });

  test("a further field gets what it would as the charge", () => {
    const wave = gridOf(([x, y]) => Math.sin(2 * Math.PI * (x + y)) + 0.1, options);
    const both = baderAnalysis(pair, { method, vacuum: 1.7, fields: { wave, pair } });
    const alone = baderAnalysis(wave, { method, vacuum: 1.7, reference: pair });
    const regions = (result) => [...result.atoms, ...result.basins, result.vacuum, result.total];
    expect(both.vacuum.volume).toBeGreaterThan(1);
    const integrals = column(regions(both), "integrals");
    expect(column(integrals, "wave")).toEqual(column(regions(alone), "electrons"));
    expect(column(integrals, "pair")).toEqual(column(regions(both), "electrons"));
  });

  test("the surface distance is that of a search through every point and image", () => {
    const { atoms, atomLabels } = baderPartition(pair, { method, vacuum: 1.6 });
    const { shape } = pair;
    const expected = SITES.map((site, atom) => {
      const isOther = (q) => atomLabels[q] >= 0 && atomLabels[q] !== atom;
      const surface = [...atomLabels.keys()].filter(
        (p) => atomLabels[p] === atom && STEPS.some((step) => isOther(moved(p, step, shape))),
      );
      const distancesOf = (p) =>
        [[0, 0, 0], ...STEPS].map((cell) => {
          const offset = coordinatesOf(p, shape).map((n, a) => n / shape[a] + cell[a] - site[a]);
          return Math.hypot(...multiply([offset], SKEWED)[0]);
        });
      return Math.min(...surface.flatMap(distancesOf));
    });
    expectClose(column(atoms, "surfaceDistance"), expected, 1e-12);
  });

  test("an atom that touches only vacuum has no surface distance", () => {
    const { atoms } = baderAnalysis(pair, { method, vacuum: 8 });
    expect(atoms[1].volume).toBeGreaterThan(0);
    expect(column(atoms, "surfaceDistance")).toEqual([undefined, undefined]);
  });

  test("shares integrate to their regions' electrons, and add up to the density", () => {
    const partition = baderPartition(pair, { method });
    expect(partition).toMatchObject(baderAnalysis(pair, { method }));
    for (const of of ["atoms", "basins"]) {
      const shares = partition[of].map((_, n) => baderShare(partition, { [of]: [n] }));
      expectClose(
        shares.map((share) => share.integrate()),
        column(partition[of], "electrons"),
        1e-10,
      );
      expectClose(shares.reduce((sum, share) => sum.add(share)).values, pair.values, 1e-12);
    }
    const field = pair.with({ values: { total: pair.values, m: pair.scale(-0.5).values } });
    expectClose(
      baderShare(partition, { atoms: [1] }, { field })
        .component("m")
        .integrate(),
      -0.5 * partition.atoms[1].electrons,
      1e-10,
    );
  });

  test("labels mark the vacuum, and number the unlisted basins last", () => {
    const [small] = electronsOf(baderAnalysis(pair, { method })).toSorted((a, b) => a - b);
    const partition = baderPartition(pair, { method, vacuum: 1.7, minBasinElectrons: small + 1 });
    const { atomLabels, basinLabels, basins, basinCount } = partition;
    expect([column(basins, "atom"), basinCount]).toEqual([[0], 2]);
    expect([...atomLabels].map((label) => label < 0)).toEqual(
      [...pair.values].map((v) => v <= 1.7),
    );
    expect(basinLabels).toEqual(atomLabels);
  });

  test("maxima are found between the grid points", () => {
    const centre = [0.013, 0.52, 0.987];
    const lone = gridOf(
      (point) => Math.exp(sumOf(point.map((x, a) => Math.cos(2 * Math.PI * (x - centre[a]))))),
      { ...options, shape: [30, 30, 30] },
    );
    // A Newton step is off by the cube of its length, and the nearest grid point by 0.013.
    expectClose(baderAnalysis(lone, { method }).basins[0].fractional, centre, 5e-4);
  });

  test("a maximum far from the nuclei is a non-nuclear attractor", () => {
    const grid = gridOf(twoBumps, { ...options, fractional: [SITES[0]] });
    const { basins, attractors, atoms } = baderAnalysis(grid, { method });
    expect(attractors).toEqual([1]);
    expectClose(basins[1].fractional, SITES[1], 0.01);
    expectClose(atoms[0].electrons, grid.integrate(), 1e-9);
    expect(baderAnalysis(grid, { method, attractorDistance: 5 }).attractors).toEqual([]);
  });
});

describe("persistence", () => {
  // Peaks of 1.1 at x = 0 and ½, with saddles of 0.9 between: 0.2 × 2 Å / 1.0 = 0.4 Å.
  const ripple = (fractional) =>
    gridOf(([x]) => 1 + 0.1 * Math.cos(4 * Math.PI * x), {
      lattice: box(4, 1, 1),
      shape: [40, 1, 1],
      fractional,
    });

  test("basins merge exactly when the score is within the threshold", () => {
    const countAt = (persistence) => baderAnalysis(ripple([[0, 0, 0]]), { persistence }).basinCount;
    expect([undefined, 0, 0.399, 0.401].map(countAt)).toEqual([2, 2, 2, 1]);
  });

  test("maxima on different nuclei never merge", () => {
    const grid = ripple([0, 0.5].map((x) => [x, 0, 0]));
    expectClose(electronsOf(baderAnalysis(grid, { persistence: 100 })), [2, 2], 1e-12);
    const reference = [density("water/AECCAR0"), density("water/AECCAR2")];
    const water = baderAnalysis(density("water/CHGCAR"), {
      reference,
      vacuum: 1e-3,
      persistence: 0.01,
    });
    expectClose(electronsOf(water), [7.080854, 0.44866, 0.44866], 1e-4);
  });

  test("a merged basin goes to the nucleus that it holds, even if it peaks elsewhere", () => {
    const grid = ripple([
      [0.5, 0, 0],
      [0.2, 0.5, 0.5],
    ]);
    const { atoms, attractors } = baderAnalysis(grid, { persistence: 1, attractorDistance: 0.5 });
    expectClose(column(atoms, "electrons"), [4, 0], 1e-12);
    expect(attractors).toEqual([]);
  });

  test.each(METHODS)(
    "%s: a ring of maxima becomes one basin, with the same electrons",
    (method) => {
      const salt = density("nacl/CHGCAR");
      const [raw, merged] = [undefined, 0.05].map((persistence) =>
        baderAnalysis(salt, { method, persistence }),
      );
      expect(raw.basinCount).toBeGreaterThan(50);
      expect(column(merged.basins, "atom")).toEqual([0, 1]);
      expectClose(column(merged.basins, "electrons"), electronsOf(raw), 1e-9);
    },
  );
});

test.each([
  [{ atoms: [2] }, /no atom with the index 2/],
  [{ basins: [-1] }, /no basin/],
  [{ atoms: 0 }, /select a list/],
  [{ atoms: [0], basins: [0] }, /select a list/],
])("a share of %j is refused", (selection, message) => {
  expect(failureOf(() => baderShare(baderPartition(pair), selection)).message).toMatch(message);
});

test("a share needs a partition, and a field on its grid", () => {
  expect(failureOf(() => baderShare(baderAnalysis(pair), { atoms: [0] })).message).toMatch(
    /baderPartition/,
  );
  const field = new VolumetricGrid({ ...pair, shape: [1, 1, 1], values: Float64Array.of(1) });
  expect(failureOf(() => baderShare(baderPartition(pair), { atoms: [0] }, { field })).code).toBe(
    "incompatible",
  );
});
