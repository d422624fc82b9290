import { expect, test } from "vitest";
import {
  heisenbergModel,
  micromagnetics,
  pairInteraction,
  pairInteractions,
  parseSpinModel,
  rattle,
  siteAnisotropy,
} from "bravais";
import { cross, dot } from "../../src/core/vector.ts";
import { example, expectClose, multiply, rowsOf } from "../support/helpers.ts";
import {
  bcc,
  energyOf,
  nearestNeighbours,
  randomModel,
  randomSpins,
  simpleCubic,
  systemOf,
  wurtzite,
} from "../support/spin-models.ts";

const form = (a, matrix, b) => dot(multiply([a], matrix)[0], b);
const cube = simpleCubic.supercell([2, 2, 2]);

test("J, D, Γ and K, summed over bonds and sites, give the model's energy", () => {
  const model = randomModel(systemOf(rattle(wurtzite, 0.2).supercell([2, 1, 1]), { lmax: 2 }));
  const moments = randomSpins(model.basis.structure, 3);
  const spins = rowsOf(moments);
  let energy = model.referenceEnergy;
  spins.forEach((a, atom) => {
    energy += form(a, siteAnisotropy(model, atom), a);
    for (const {
      atoms,
      bonds,
      tensor,
      exchange,
      dzyaloshinskiiMoriya,
      anisotropy,
    } of pairInteractions(model, { atom })) {
      const b = spins[atoms[1]];
      const bond =
        exchange * dot(a, b) + dot(dzyaloshinskiiMoriya, cross(a, b)) + form(a, anisotropy, b);
      expectClose(bond, form(a, tensor, b), 1e-15);
      energy += (bonds.length * bond) / 2;
    }
  });
  expectClose(energy, energyOf(model, moments), 1e-13);
});

test("the example gives back the model from which it was made", () => {
  const pairs = pairInteractions(parseSpinModel(example("chiral-magnet/model.xml.gz")));
  // Its noise leaves about 0.01 meV in each constant.
  expectClose(
    pairs.map(({ exchange }) => exchange),
    [-0.012, -0.003, 0.001],
    3e-5,
  );
  const [{ bonds, distance, dzyaloshinskiiMoriya }] = pairs;
  expectClose(
    dzyaloshinskiiMoriya,
    bonds[0].map((x) => (0.0015 * x) / distance),
    3e-5,
  );
});

test("pairs are chosen by species and cutoff, and one with no term is zero", () => {
  const model = randomModel(systemOf(wurtzite, { rules: [[2, 2.5]] }));
  expect(pairInteractions(model, { species: ["Te", "Mn"] })).toHaveLength(2);
  expect(pairInteractions(model, { species: ["Te", "Mn"], cutoff: 1.8 })).toEqual([]);
  expect(pairInteractions(model, { species: ["Mn", "Mn"] })).toEqual([]);
  expect(pairInteraction(model, 0, 1)).toMatchObject({
    exchange: 0,
    bonds: { length: 6 },
    warnings: [],
  });
  expect(() => pairInteractions(model, { species: ["Mn", "te"] })).toThrow(/Did you mean "Te"/);
  expect(() => pairInteraction(model, 1, 1)).toThrow(/different atoms/);
  expect(() => pairInteraction(model, 0, 4)).toThrow(/no atom 4/);
});

test("a bond that stands for others that are nearly as short says so", () => {
  const [pair] = pairInteractions(randomModel(systemOf(rattle(cube, 1e-3))));
  expect(pair.warnings[0]).toMatch(/raise the tolerance/);
});

test.each([2, 3])("bcc with nearest neighbours has A = J a²/2 from a supercell of %i", (n) => {
  const model = heisenbergModel(
    systemOf(bcc.supercell([n, n, n]), { rules: [[2, 2.5]] }),
    () => -0.02,
  );
  const found = micromagnetics(model);
  const a = -0.01 * 2.8 ** 2;
  expectClose(
    found.stiffness,
    [
      [a, 0, 0],
      [0, a, 0],
      [0, 0, a],
    ],
    1e-14,
  );
  // |J|/a in SI units.
  expectClose(
    found.stiffnessPicojoulesPerMetre[0][0],
    (1e12 * 0.02 * 1.602176634e-19) / 2.8e-10,
    1e-10,
  );
  expect(found).toMatchObject({
    helixPeriods: [Infinity, Infinity, Infinity],
    spiral: undefined,
    warnings: [],
  });
});

/** The energy of a flat spiral for each primitive cell, from that of parallel spins, by J and D. */
function spiralEnergy(model, q, axis) {
  const { structure, translations } = model.basis;
  const pairs = structure.species.flatMap((_, atom) => pairInteractions(model, { atom }));
  const terms = pairs.flatMap(({ bonds, exchange, dzyaloshinskiiMoriya: d }) =>
    bonds.map((r) => exchange * (Math.cos(dot(q, r)) - 1) + dot(d, axis) * Math.sin(dot(q, r))),
  );
  return terms.reduce((a, b) => a + b) / 2 / translations.length;
}

/** A ferromagnet with weak terms of the Dzyaloshinskii-Moriya kind. */
function chiral(structure) {
  const { basis, coefficients } = randomModel(systemOf(structure, { rules: [[2, 2.2]] }));
  const pick = (j, n) => [-0.01, j / 100, 0][basis.functions[n].angularMomentum];
  return { basis, referenceEnergy: 0, coefficients: coefficients.map(pick) };
}

test("the lowest spiral has the energy of its bond sum, which any change of it raises", () => {
  const model = chiral(rattle(wurtzite, 0.05).supercell([2, 2, 1]));
  const { waveVector, axis, energy, period } = micromagnetics(model).spiral;
  // The next order in q is smaller by (q r)², some 10⁻⁶.
  expectClose(spiralEnergy(model, waveVector, axis) / energy, 1, 1e-4);
  expectClose(period * Math.hypot(...waveVector), 2 * Math.PI, 1e-12);
  for (const k of [0, 1, 2]) {
    for (const step of [0.05, -0.05]) {
      const tilted = axis.with(k, axis[k] + step);
      expect(
        spiralEnergy(
          model,
          waveVector.with(k, waveVector[k] + (step * 2 * Math.PI) / period),
          axis,
        ),
      ).toBeGreaterThan(energy);
      expect(
        spiralEnergy(
          model,
          waveVector,
          tilted.map((x) => x / Math.hypot(...tilted)),
        ),
      ).toBeGreaterThan(energy * 1.0001);
    }
  }
});

test("a polar crystal has a cycloid in its basal plane, and no helix", () => {
  const { spiral, helixPeriods } = micromagnetics(chiral(wurtzite.supercell([2, 2, 1])));
  expectClose([spiral.axis, spiral.waveVector[0], spiral.waveVector[2]], [[1, 0, 0], 0, 0], 1e-9);
  expect(helixPeriods).toEqual([Infinity, Infinity, Infinity]);
});

test("what makes the constants doubtful is told", () => {
  const antiferromagnet = micromagnetics(nearestNeighbours(cube, 2.1, 100));
  expect(antiferromagnet).toMatchObject({
    helixPeriods: [NaN, NaN, NaN],
    warnings: [expect.stringMatching(/not stable/)],
  });
  expect(micromagnetics(randomModel(systemOf(cube, { rules: [[4, 2.1]] }))).warnings[0]).toMatch(
    /higher order/,
  );
  expect(
    micromagnetics(nearestNeighbours(cube.with({ periodic: [true, true, false] }), 2.1, -1))
      .warnings[0],
  ).toMatch(/open axis/);
  expect(micromagnetics(nearestNeighbours(cube, 2.1, -1), { cutoff: 1 }).warnings[0]).toMatch(
    /no bilinear/,
  );
});
