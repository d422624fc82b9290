import { expect, test } from "vitest";
import { aceDescriptors, neighbourList, toNestedArray } from "bravais";
import { couplings } from "../../src/learning/ace/coupling.ts";
import { Design } from "../../src/learning/ace/design.ts";
import { RealHarmonics } from "../../src/numeric/harmonics.ts";
import { expectClose, multiply, rowsOf, sumOf } from "../support/helpers.ts";
import { TINY, randomModel, shaken } from "../support/training.ts";

const dot = (u, v) => sumOf([...u].map((x, i) => x * v[i]));
const legendre = (l, x) =>
  l < 2 ? x ** l : ((2 * l - 1) * x * legendre(l - 1, x) - (l - 1) * legendre(l - 2, x)) / l;
const chebyshev = (n, x) => (n < 2 ? x ** n : 2 * x * chebyshev(n - 1, x) - chebyshev(n - 2, x));

/** An atom's neighbours, each with its direction and its radial functions. */
function surroundings(structure, basis, atom) {
  const { starts, neighbours, shifts, distances } = neighbourList(structure, basis.cutoff);
  const positions = rowsOf(structure.cartesian);
  const translations = multiply(rowsOf(shifts), structure.lattice.matrix);
  return Array.from({ length: starts[atom + 1] - starts[atom] }, (_, k) => {
    const pair = starts[atom] + k;
    const [r, other] = [distances[pair], neighbours[pair]];
    const x = 1 - (2 * (r - 0.3 * basis.cutoff)) / (0.7 * basis.cutoff);
    const type = basis.species.indexOf(structure.species[other]);
    return {
      u: positions[other].map((p, i) => (p + translations[pair][i] - positions[atom][i]) / r),
      radial: ({ n, channel }) =>
        basis.channels[channel][type] * chebyshev(n - 1, x) * (1 - (r / basis.cutoff) ** 2) ** 2,
    };
  });
}

/** The plain twin of the kernel. Two factors go by the addition theorem, with no harmonics at all. */
function plainFunction({ factors, coupling }, near) {
  const [a, b, c, d] = factors;
  if (!b) return sumOf(near.map(({ radial }) => radial(a)));
  if (!c) {
    const term = (j, k) => j.radial(a) * k.radial(b) * legendre(a.l, dot(j.u, k.u));
    return (2 * a.l + 1) * sumOf(near.flatMap((j) => near.map((k) => term(j, k))));
  }
  const base = (factor, m) => {
    const [harmonics, values] = [
      new RealHarmonics(factor.l),
      new Float64Array((factor.l + 1) ** 2),
    ];
    const term = ({ u, radial }) => (
      harmonics.evaluate(...u, values),
      radial(factor) * values[factor.l ** 2 + m]
    );
    return sumOf(near.map(term));
  };
  const coupled = (p, q, L) => {
    const sums = new Array(2 * L + 1).fill(0);
    for (const [m1, m2, M, g] of couplings(p.l, q.l, L)) sums[M] += g * base(p, m1) * base(q, m2);
    return sums;
  };
  if (!d) return sumOf(coupled(a, b, c.l).map((value, m) => value * base(c, m)));
  return dot(coupled(a, b, coupling), coupled(c, d, coupling));
}

const CHANNELS = { second: "automatic", third: { C: 0.4, Si: 1.3, Ge: -0.7 } };
const CASES = [
  ["one element", ["Si"], { basis: { degrees: [5, 12, 9, 10], maxL: [0, 5, 3, 2] } }],
  ["two elements", ["C", "Si"], TINY],
  ["pairs alone", ["Si"], { basis: { degrees: [3], maxL: [0] } }],
  [
    "few pairs beneath many triples",
    ["Si"],
    { basis: { degrees: [0, 3, 8, 9], maxL: [0, 0, 1, 2] } },
  ],
  ["three channels", ["C", "Si", "Ge"], { ...TINY, channels: CHANNELS }],
  [
    "shared coefficients",
    ["C", "Si", "Ge"],
    { ...TINY, channels: { ...CHANNELS, sharedCoefficients: true } },
  ],
  ["cross terms", ["C", "Si"], { ...TINY, channels: { second: "automatic", crossTerms: true } }],
  ["an invisible element", ["H", "C", "Si"], { ...TINY, invisible: ["H"] }],
];

test.each(CASES)("the functions of %s are those of their definition", (_, species, options) => {
  const [structure] = shaken(1, { elements: species });
  const { basis, functions, values } = aceDescriptors(structure, { ...options, species });
  for (const atom of [0, 5]) {
    const type = species.indexOf(structure.species[atom]);
    const near = surroundings(structure, basis, atom);
    const expected = functions.map((own) => {
      if (basis.invisible.includes(species[type])) return 0;
      const isWeighted = basis.sharedCoefficients && own.factors.length === 1;
      return (
        plainFunction(own, near) * (isWeighted ? basis.channels[own.factors[0].channel][type] : 1)
      );
    });
    expectClose(toNestedArray(values)[atom], expected, 1e-13 * Math.max(...expected.map(Math.abs)));
  }
});

test.each(CASES)(
  "the design rows of %s times the coefficients are the potential",
  (_, species, options) => {
    const potential = randomModel(species, options);
    const { basis, coefficients, constants } = potential.model;
    const design = new Design(basis);
    const all = [...coefficients, ...constants];
    const apply = (rows) =>
      Array.from({ length: rows.length / all.length }, (_, i) =>
        dot(all, rows.subarray(i * all.length)),
      );
    // A large cell after a small one, and the reverse; three atoms leave a lane of the kernel empty.
    const [large, , small] = shaken(3, { elements: species });
    const leftHanded = small.with({ lattice: small.lattice.matrix.toReversed() });
    for (const structure of [small, large, large.select([0, 1, 2]), leftHanded]) {
      const [rows, expected] = [design.rows(structure), potential.evaluate(structure)];
      expectClose(apply(rows.energy), [expected.energy], 1e-10);
      expectClose(apply(rows.forces), expected.forces, 1e-10);
      expectClose(apply(rows.stress), expected.stress, 1e-11);
    }
  },
);

test("the coupling coefficients have their closed forms", () => {
  // Σ G² = (2l1 + 1)(2l2 + 1)(2l3 + 1) (l1 l2 l3; 0 0 0)², with the 3j symbols from tables.
  const norm = (...ls) => sumOf(couplings(...ls).map(([, , , g]) => g * g));
  expectClose([norm(1, 1, 2), norm(2, 2, 2), norm(2, 2, 4)], [6, 50 / 7, 90 / 7], 1e-12);
  expectClose(
    couplings(12, 12, 0).map(([, , , g]) => g),
    new Array(25).fill(1),
    1e-12,
  );
  expect([couplings(1, 1, 1), couplings(1, 1, 4)]).toEqual([[], []]);
});
