// The sweeps against flood fills, one level at a time.

import fc from "fast-check";
import { expect, test } from "vitest";
import { findEnclosures } from "../../../src/bader/elf/enclosure.ts";
import { sweepDown } from "../../../src/bader/elf/sweep.ts";
import { findWatershed } from "../../../src/bader/elf/watershed.ts";
import { surroundingSteps } from "../../../src/structure/reduce.ts";
import { between, triple } from "../../support/helpers.ts";

const STEPS = surroundingSteps();
const FACES = STEPS.filter((step) => Math.hypot(...step) === 1);

const sweepOf = (values, shape) => sweepDown(findWatershed(values, shape, STEPS));
const indexOf = (at, shape) =>
  at.reduceRight((index, n, d) => index * shape[d] + (((n % shape[d]) + shape[d]) % shape[d]), 0);
const placeOf = (p, [nx, ny]) => [p % nx, Math.floor(p / nx) % ny, Math.floor(p / (nx * ny))];

/** The points that can be reached from one, and the rank of the lattice vectors that loops span. */
function flood(start, shape, steps, isOpen) {
  const places = new Map([[start, placeOf(start, shape)]]);
  const pivots = [];
  for (const place of places.values()) {
    for (const step of steps) {
      const next = place.map((n, d) => n + step[d]);
      const point = indexOf(next, shape);
      if (!isOpen(point)) continue;
      if (!places.has(point)) places.set(point, next);
      let loop = next.map((n, d) => (n - places.get(point)[d]) / shape[d]);
      for (const [d, row] of pivots) loop = loop.map((n, e) => n * row[d] - row[e] * loop[d]);
      if (loop.some(Boolean)) pivots.push([loop.findIndex(Boolean), loop]);
    }
  }
  return { points: places, rank: pivots.length };
}

function branchOf(sweep, point, level) {
  let branch = sweep.branches[sweep.hills[point]];
  while (branch.parent?.level >= level) branch = branch.parent;
  return branch;
}

const fields = (sizes, value) =>
  triple(sizes).chain((shape) => {
    const length = shape[0] * shape[1] * shape[2];
    const values = fc.array(value, { minLength: length, maxLength: length });
    return fc.tuple(
      fc.constant(shape),
      fc.noBias(values).map((list) => Float64Array.from(list)),
    );
  });

test("domains and their dimensionalities are those of a flood fill, with ties and thin grids", () => {
  const property = ([shape, values], level) => {
    const sweep = sweepOf(values, shape);
    const high = [...values.keys()].filter((point) => values[point] >= level);
    for (const start of high.slice(0, 4)) {
      const { points, rank } = flood(start, shape, STEPS, (point) => values[point] >= level);
      const branch = branchOf(sweep, start, level);
      expect(branch.periods.length).toBe(rank);
      const members = high.filter((point) => branchOf(sweep, point, level) === branch);
      expect(new Set(members)).toEqual(new Set(points.keys()));
    }
  };
  const values = fields(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 0, max: 30 }));
  fc.assert(fc.property(values, fc.integer({ min: 22, max: 30 }), property), { numRuns: 200 });
});

test("a domain surrounds a point just if the point cannot get away without crossing it", () => {
  let nested = 0;
  const property = ([shape, noise], [wave, phase, strength], shift) => {
    // Noisy skins of an onion, in a margin of zeros that joins all that is outside.
    const middle = shape.map((n) => n >> 1);
    const values = noise.map((random, point) => {
      const at = placeOf(point, shape).map((n, d) => (n + shift[d]) % shape[d]);
      const radius = Math.hypot(...at.map((n, d) => n - middle[d]));
      return at.includes(0)
        ? 0
        : 1.1 + Math.cos((1 + wave) * radius + 6 * phase) + strength * random;
    });
    const nuclei = [0, 1, 3].map((n) =>
      indexOf(
        middle.map((m, d) => m - shift[d] + (d === 0 ? n : 0)),
        shape,
      ),
    );
    const sweep = sweepOf(values, shape);
    const enclosures = findEnclosures(sweep, nuclei);
    for (const level of [0.7, 1.3, 1.9]) {
      const high = [...values.keys()].filter((point) => values[point] >= level);
      const domains = new Map(high.map((point) => [point, branchOf(sweep, point, level)]));
      const large = [...new Set(domains.values())].filter(({ width }) => width >= 2).slice(0, 5);
      for (const domain of large) {
        const found = [...enclosures].flatMap(([branch, list]) =>
          list.filter((one) => one.level >= level && domains.get(branch.point) === domain),
        );
        const isOpen = (point) => domains.get(point) !== domain;
        const outside = flood(values.indexOf(0), shape, FACES, isOpen).points;
        const expected = [...nuclei.keys()].filter((atom) => !outside.has(nuclei[atom]));
        expect(new Set(found.map(({ atom }) => atom))).toEqual(new Set(expected));
        nested += expected.filter(
          (atom) => values[nuclei[atom]] >= level && isOpen(nuclei[atom]),
        ).length;
      }
    }
  };
  const noise = fields(fc.integer({ min: 11, max: 13 }), between(0, 1));
  const look = fc.noBias(triple(between(0, 1)));
  fc.assert(fc.property(noise, look, triple(fc.nat(10)), property), { numRuns: 40 });
  expect(nested).toBeGreaterThan(0);
});
