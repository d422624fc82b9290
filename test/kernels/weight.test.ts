import fc from "fast-check";
import { expect, test } from "vitest";
import { weightBasins } from "../../src/kernels/weight.ts";
import { wignerSeitzFacets } from "../../src/structure/wigner-seitz.ts";
import { noisyGrids } from "../support/basins.ts";
import { series } from "../support/fortran.ts";
import { cells, expectClose, sumOf } from "../support/helpers.ts";

/** The method as the paper states it: sort, and give every point a weight in every basin. */
function weightsOf({ shape, neighbours, reference, vacuum }) {
  const order = [...reference.keys()]
    .filter((p) => reference[p] > vacuum)
    .sort((p, q) => reference[q] - reference[p] || p - q);
  const weights = new Map();
  for (const p of order) {
    const at = [
      p % shape[0],
      Math.floor(p / shape[0]) % shape[1],
      Math.floor(p / (shape[0] * shape[1])),
    ];
    const above = neighbours.flatMap(({ step, conductance }) => {
      const [i, j, k] = at.map(
        (n, axis) => (((n + step[axis]) % shape[axis]) + shape[axis]) % shape[axis],
      );
      const q = i + shape[0] * (j + shape[1] * k);
      return weights.has(q) ? [{ q, flux: conductance * (reference[q] - reference[p]) }] : [];
    });
    const outflow = sumOf(above.map(({ flux }) => flux));
    const own = new Map(above.length === 0 ? [[p, 1]] : []);
    for (const { q, flux } of above) {
      const share = outflow === 0 ? 1 / above.length : flux / outflow;
      for (const [basin, weight] of weights.get(q))
        own.set(basin, (own.get(basin) ?? 0) + share * weight);
    }
    weights.set(p, own);
  }
  return weights;
}

function byDefinition(problem) {
  const { values } = problem;
  const basins = new Map();
  for (const [p, own] of weightsOf(problem)) {
    for (const [basin, weight] of own) {
      const [total, size] = basins.get(basin) ?? [0, 0];
      basins.set(basin, [total + weight * values[p], size + weight]);
    }
  }
  return [...basins].map(([basin, sums]) => [basin, ...sums]).sort((a, b) => a[0] - b[0]);
}

function byKernel(problem) {
  const { maxima, sums, sizes } = weightBasins(problem, [problem.values], {});
  const basins = [...maxima].map((maximum, basin) => [maximum, sums[0][basin], sizes[basin]]);
  return basins.sort((a, b) => a[0] - b[0]);
}

const neighboursOf = (voxel) =>
  wignerSeitzFacets(voxel).map(({ step, area, distance }) => ({
    step,
    conductance: area / distance,
  }));

const problems = fc
  .tuple(noisyGrids, cells, fc.constantFrom(-Infinity, 1))
  .map(([grid, voxel, vacuum]) => ({ ...grid, voxel, neighbours: neighboursOf(voxel), vacuum }));

test("the kernel equals the definition on noise with ties and vacuum, in skewed and tiny grids", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      expectClose(byKernel(problem), byDefinition(problem), 1e-10);
    }),
    { numRuns: 150 },
  );
});

test("shares are the paper's weights, and of two labels a point gets the one with more weight", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const weights = weightsOf(problem);
      const found = weightBasins(problem, [problem.values], {});
      const parities = found.maxima.map((point) => point % 2);
      const odd = Array.from(problem.reference, (_, p) =>
        sumOf([...(weights.get(p) ?? [])].map(([maximum, weight]) => (maximum % 2) * weight)),
      );
      // In both orders, since each spoils what the other starts from.
      expectClose(found.share(parities), odd, 1e-12);
      const labels = [...found.label(parities).all()];
      expectClose(found.share(parities), odd, 1e-12);
      // The labels' shares are kept to 16 bits, and each step may lose one.
      const isClear = (_, p) => Math.abs(odd[p] - 0.5) > 1e-3;
      expect(labels.filter(isClear)).toEqual(
        odd.map((share, p) => (weights.has(p) ? Math.round(share) : -1)).filter(isClear),
      );
    }),
    { numRuns: 60 },
  );
});

test("labels do not depend on how many bytes they need", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const found = weightBasins(problem, [], {});
      const labelsFrom = (first) =>
        found
          .label(found.maxima.map((_, basin) => first + basin))
          .all()
          .map((label) => (label < 0 ? -1 : label - first));
      for (const first of [250, 65_530]) expect(labelsFrom(first)).toEqual(labelsFrom(0));
    }),
    { numRuns: 20 },
  );
});

test("nothing is lost when more points become ready than the kernel's list holds", () => {
  // A spine that rises against the sweep, with a tooth above each of its points.
  const length = 40_000;
  const rows = [
    series(length, (i) => 2 * length + (i % 2) * length),
    series(length, (i) => length - i),
    series(length, () => 0),
  ];
  const neighbours = neighboursOf([
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ]);
  for (const order of [neighbours, neighbours.toReversed()]) {
    const reference = Float64Array.from(rows.flat());
    const basins = byKernel({
      shape: [length, 3, 1],
      neighbours: order,
      reference,
      values: reference,
      vacuum: 0,
    });
    expectClose(sumOf(basins.map(([, , size]) => size)), 2 * length, 1e-6);
  }
});
