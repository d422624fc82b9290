import fc from "fast-check";
import { expect, test } from "vitest";
import { inverse, multiply, transform, transpose } from "../../src/core/matrix.ts";
import { norm } from "../../src/core/vector.ts";
import { ascend } from "../../src/kernels/ascent.ts";
import { SKEWED, STEPS, moved, noisyGrids, pair } from "../support/basins.ts";
import { cells } from "../support/helpers.ts";

function onGridStep({ shape, voxel, reference }, p) {
  let [best, steepest] = [p, 0];
  for (const step of STEPS) {
    const q = moved(p, step, shape);
    const slope = (reference[q] - reference[p]) * (1 / norm(transform(step, voxel)));
    if (slope > steepest) [best, steepest] = [q, slope];
  }
  return best;
}

const round = (x) => Math.sign(x) * Math.round(Math.abs(x));

/** The maximum that a point's own path reaches, as the papers state it. */
function endOfPath(problem, start, uphill) {
  const { shape, voxel, reference: r, nearGrid } = problem;
  const metric = transpose(inverse(multiply(voxel, transpose(voxel))));
  const path = new Set();
  let [p, correction] = [start, [0, 0, 0]];
  while (uphill[p] !== p) {
    path.add(p);
    const gradient = [0, 1, 2].map((axis) => {
      const [before, after] = [-1, 1].map((n) => r[moved(p, [0, 0, 0].with(axis, n), shape)]);
      return before < r[p] && after < r[p] ? 0 : (after - before) / 2;
    });
    const direction = transform(gradient, metric);
    const largest = Math.max(...direction.map(Math.abs));
    const h = direction.map((x) => x / largest);
    const sum = h.map((x, axis) => correction[axis] + (x - round(x)));
    const step = h.map((x, axis) => round(x) + round(sum[axis]));
    if (nearGrid && largest >= 1e-30 && !path.has(moved(p, step, shape)))
      [p, correction] = [moved(p, step, shape), sum.map((x) => x - round(x))];
    else [p, correction] = [uphill[p], [0, 0, 0]];
  }
  return p;
}

function byDefinition(problem) {
  const { reference, vacuum } = problem;
  const uphill = Array.from(reference, (_, p) => onGridStep(problem, p));
  return uphill.map((_, p) => {
    if (reference[p] <= vacuum) return -1;
    const end = endOfPath(problem, p, uphill);
    return reference[end] > vacuum ? end : endOfPath({ ...problem, nearGrid: false }, p, uphill);
  });
}

function byKernel(problem) {
  const { maxima, labels } = ascend(problem, {});
  return Array.from(labels, (label) => maxima[label] ?? -1);
}

const problems = fc
  .tuple(noisyGrids, cells, fc.constantFrom(-Infinity, 1))
  .map(([grid, voxel, vacuum]) => ({ ...grid, voxel, vacuum, nearGrid: false }));

test("on-grid labels equal the definition on noise with ties and vacuum, in skewed and tiny grids", () => {
  fc.assert(
    fc.property(problems, (problem) => {
      expect(byKernel(problem)).toEqual(byDefinition(problem));
    }),
    { numRuns: 60 },
  );
});

test("on noise, every point beside another basin has the label of its own near-grid path", () => {
  fc.assert(
    fc.property(problems, (onGrid) => {
      const problem = { ...onGrid, nearGrid: true };
      const labels = byKernel(problem);
      const isEdge = (_, p) =>
        STEPS.some((step) => labels[moved(p, step, problem.shape)] !== labels[p]);
      expect(labels.filter(isEdge)).toEqual(byDefinition(problem).filter(isEdge));
    }),
    { numRuns: 60 },
  );
});

test("on a smooth density, refining the edges equals tracing every point", () => {
  const { shape, values: reference } = pair;
  const voxel = SKEWED.map((row, axis) => row.map((x) => x / shape[axis]));
  const problem = { shape, voxel, reference, vacuum: -Infinity, nearGrid: true };
  expect(byKernel(problem)).toEqual(byDefinition(problem));
  expect(byKernel(problem)).not.toEqual(byKernel({ ...problem, nearGrid: false }));
});
