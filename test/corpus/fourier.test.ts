import { describe, expect, test } from "vitest";
import {
  applyFilter,
  fitFilter,
  onSitePotentials,
  parseChgcar,
  parseLocpot,
  smoothDensity,
  sphericalAverage,
} from "bravais";
import { corpusCases, corpusFile, hasCorpus } from "../support/corpus.ts";
import { expectClose, sumOf } from "../support/helpers.ts";

const cases = (op) => corpusCases("grids", "analysis").filter((entry) => entry.op === op);
const potential = (file) => parseLocpot(corpusFile(`grids/${file}`));
const density = (file) => parseChgcar(corpusFile(`grids/${file}`));
const KINDS = { gaussian: "gaussian", powerLaw: "power-law", none: "none" };

/** The corpus has densities as the file stores them, times the cell's volume. */
function expectDensity(grid, expected, tolerance) {
  const stored = grid.values.map((value) => value * grid.structure.lattice.volume);
  const [nx, ny] = grid.shape;
  const rms = Math.sqrt(sumOf(stored.map((value) => value ** 2)) / stored.length);
  const sorted = stored.toSorted();
  expectClose(grid.integrate(), expected.electrons, tolerance);
  expectClose([rms, sorted[0], sorted.at(-1)], [expected.rms, expected.min, expected.max], tolerance);
  for (const { index, value } of expected.rawSamples) {
    expectClose(stored[index[0] + nx * (index[1] + ny * index[2])], value, tolerance);
  }
}

describe.skipIf(!hasCorpus)("Fourier tools on the corpus", () => {
  test.each(cases("sphericalAverage"))(
    "a sphere of $args.radius Å in $file",
    ({ file, args, expected, tolerance }) => {
      const { ball, shell, points } = sphericalAverage(potential(file), args.centre, args.radius);
      expectClose([ball, shell], [expected.ball, expected.shell], tolerance);
      expect(points.count).toBe(expected.points.count);
      expectClose(points.mean, expected.points.mean, tolerance);
      expectClose(points.variance, expected.points.variance, tolerance);
    },
  );

  test.each(cases("onSitePotential"))(
    "the potential on $args.species in $file",
    ({ file, args, expected, tolerance }) => {
      const sites = onSitePotentials(potential(file), args);
      for (const key of ["box", "ball"]) {
        expectClose(sites.map((site) => site[key]), expected[key], tolerance);
      }
    },
  );

  test.each(cases("fitFilter"))(
    "the $args.filter fit to $file",
    ({ file, args, expected: { shells, ...numbers }, relativeTolerance }) => {
      const reference = density(file);
      const fit = fitFilter(reference, { filter: KINDS[args.filter] });
      const a = fit.prefactor * reference.pointCount * reference.integrate();
      const found = { l0: fit.l0, a, b: fit.exponent };
      expect(fit.shells.amplitudes).toHaveLength(shells);
      expect(fit.warnings).toEqual([]);
      for (const [key, value] of Object.entries(numbers)) {
        expectClose(found[key] / value, 1, relativeTolerance);
      }
    },
  );

  test.each(cases("applyFilter"))(
    "the filter $args.filter on $file, with $args.electrons electrons",
    ({ file, args: { filter, l0, a, b, multiplier, electrons }, expected, tolerance }) => {
      const target = density(file);
      const prefactor = a / (target.pointCount * (electrons ?? target.integrate()));
      const smoothed = applyFilter(
        target,
        { kind: KINDS[filter], l0, prefactor, exponent: b },
        { multiplier, electrons: electrons ?? false },
      );
      expectDensity(smoothed, expected, tolerance);
    },
  );

  test.each(cases("smooth"))("$file smoothed by $args.filter", ({ file, args, expected, tolerance }) => {
    const [reference, target] = file.map(density);
    const smoothed = smoothDensity(reference, target, { ...args, filter: KINDS[args.filter] });
    expectDensity(smoothed, expected, tolerance);
    expectClose(smoothed.integrate(), target.integrate(), 1e-10);
  });
});
