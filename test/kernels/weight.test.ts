import fc from "fast-check";
import { test } from "vitest";
import { weightBasins } from "../../src/kernels/weight.ts";
import { wignerSeitzFacets } from "../../src/structure/wigner-seitz.ts";
import { series } from "../support/fortran.ts";
import { cells, expectClose, sumOf, triple } from "../support/helpers.ts";

/** The method as the paper states it: sort, and give every point a weight in every basin. */
function byDefinition({ shape, neighbours, reference, values, vacuum }) {
  const order = [...reference.keys()]
    .filter((p) => reference[p] > vacuum)
    .sort((p, q) => reference[q] - reference[p] || p - q);
  const weights = new Map();
  const basins = new Map();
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

test("the kernel equals the definition on noise with ties and vacuum, in skewed and tiny grids", () => {
  const levels = (count) =>
    fc
      .array(fc.integer({ min: 0, max: 6 }), { minLength: count, maxLength: count })
      .map((list) => Float64Array.from(list));
  const grids = triple(fc.integer({ min: 1, max: 7 })).chain((shape) => {
    const count = shape[0] * shape[1] * shape[2];
    return fc.record({
      shape: fc.constant(shape),
      reference: levels(count),
      values: levels(count),
    });
  });
  fc.assert(
    fc.property(grids, cells, fc.constantFrom(-Infinity, 1), (grid, voxel, vacuum) => {
      const problem = { ...grid, neighbours: neighboursOf(voxel), vacuum };
      expectClose(byKernel(problem), byDefinition(problem), 1e-10);
    }),
    { numRuns: 150 },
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
