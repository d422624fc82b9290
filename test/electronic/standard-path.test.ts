import fc from "fast-check";
import { expect, test } from "vitest";
import { Structure } from "bravais";
import { standardPath } from "bravais/symmetry";
import { dot } from "../../src/core/vector.ts";
import { reduceBasis, surroundingSteps } from "../../src/structure/reduce.ts";
import {
  BRAVAIS_LATTICES,
  bareLattice,
  cellOf,
  diamond,
  disguised,
  disguises,
  latticesOf,
} from "../support/lattices.ts";
import { expectClose, multiply } from "../support/helpers.ts";

/** With the default, a random cell that is nearly of a higher symmetry would be taken for that. */
const EXACT = { tolerance: 1e-8 };

const cartesianOf = ({ points, kpoints }) =>
  multiply(Object.values(points), kpoints.lattice.reciprocalMatrix);

/** All lengths of, and angles between, the special points. */
const geometryOf = (path) =>
  cartesianOf(path).map((k, _, all) => all.map((other) => dot(k, other)));

function expectSamePath(one, other) {
  expect([one.variant, one.route]).toEqual([other.variant, other.route]);
  expect(one.kpoints.labels).toEqual(other.kpoints.labels);
  expectClose(geometryOf(one), geometryOf(other), 1e-7);
}

test.each(BRAVAIS_LATTICES)(
  "the path of a lattice %s depends on neither frame nor basis",
  (kind) => {
    const property = fc.property(latticesOf(kind), disguises, (cell, disguise) => {
      const path = standardPath(disguised(bareLattice(cell), disguise), EXACT);
      expectSamePath(path, standardPath(bareLattice(cell), EXACT));
      expect(path.warnings).toEqual([]);
    });
    fc.assert(property, { numRuns: 40 });
  },
);

test.each(BRAVAIS_LATTICES)(
  "the corners of the path of a lattice %s are on the zone's surface",
  (kind) => {
    const property = fc.property(latticesOf(kind), (cell) => {
      const { variant, route, points, kpoints } = standardPath(bareLattice(cell), EXACT);
      const { basis } = reduceBasis(kpoints.lattice.reciprocalMatrix);
      const neighbours = multiply(surroundingSteps(), basis);
      // The paper orders the axes of TRI1b by angle, which can put N beyond a face.
      const names = route.flat().filter((name) => name !== "Γ" && variant + name !== "TRI1bN");
      for (const name of names) {
        const [k] = multiply([points[name]], kpoints.lattice.reciprocalMatrix);
        const reach = Math.max(...neighbours.map((g) => (2 * dot(k, g)) / dot(g, g)));
        expectClose(reach, 1, 1e-8, `${name} of ${variant}`);
      }
    });
    fc.assert(property, { numRuns: kind === "mC" ? 400 : 40, endOnFailure: true });
  },
);

test("silicon's X is at 2π/a, in a supercell too, whose bands fold", () => {
  const [small, large] = [diamond, diamond.supercell([2, 1, 3])].map((cell) => standardPath(cell));
  expectClose(small.kpoints.ticks[1].distance, (2 * Math.PI) / 5.43, 1e-12);
  expectSamePath(large, small);
  expect(large.warnings).toEqual([expect.stringMatching(/6 primitive cells.*folded/)]);
});

test("atoms, not the shape of the cell, choose the axis", () => {
  const polar = new Structure({
    lattice: cellOf(4, 4, 4),
    species: ["Ba", "Ti"],
    fractional: [0, 0, 0, 0.53, 0.5, 0.5],
  });
  const { variant, points } = standardPath(polar);
  expect([variant, points.Z.map(Math.abs)]).toEqual(["TET", [0.5, 0, 0]]);
});

test.each(
  [
    cellOf(6, 6, 6),
    cellOf(6, 6, 6, 60, 60, 60),
    cellOf(6, 6, 9, 90, 90, 120),
    cellOf(6, 7, 7, 90, 100, 90),
  ].map((cell) => [cell]),
)("atoms without symmetry in a symmetric cell get one path: %j", (lattice) => {
  const fractional = [0, 0, 0, 0.11, 0.23, 0.37, 0.41, 0.67, 0.19];
  const crystal = new Structure({ lattice, species: ["H", "C", "N"], fractional });
  const property = fc.property(disguises, (disguise) => {
    const path = standardPath(disguised(crystal, disguise));
    fc.pre(path.variant !== "TRI2b");
    expectSamePath(
      path,
      standardPath(
        disguised(crystal, {
          ...disguise,
          basis: [
            [1, 3, 0],
            [0, 1, 0],
            [0, 5, 1],
          ],
        }),
      ),
    );
  });
  fc.assert(property, { numRuns: 10 });
});

test("a route of one's own goes through the same points", () => {
  const { kpoints } = standardPath(diamond, { route: "L-G-X|K-\\Gamma", spacing: 0.05 });
  expect(kpoints.ticks.map(({ label }) => label)).toEqual(["L", "Γ", "X|K", "Γ"]);
  expect(() => standardPath(diamond, { route: "G-M" })).toThrow('"M"; use Γ, X');
});
