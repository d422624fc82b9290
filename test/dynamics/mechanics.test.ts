import { describe, expect, test } from "vitest";
import {
  GIGAPASCAL,
  applyStrain,
  elasticConstants,
  elasticModuli,
  equationOfState,
  equationOfStateAt,
  fitEquationOfState,
  publishedPotential,
  relax,
  rotate,
  vacancyEnergy,
  youngsModulusGPaAlong,
} from "bravais";
import { copper, diamond } from "../support/crystals.ts";
import { expectWithin, springs } from "../support/harmonic.ts";

const FORMS = ["birch-murnaghan", "vinet", "murnaghan", "poirier-tarantola", "stabilized-jellium"];
const BOND = 3.6 / Math.SQRT2;
const silicon = publishedPotential("stillinger-weber", ["Si"]);
const cubic = (c11, c12, c44) =>
  [0, 1, 2, 3, 4, 5].map((i, _, all) =>
    all.map((j) => (i === j ? (i < 3 ? c11 : c44) : i < 3 && j < 3 ? c12 : 0)),
  );

describe.each(FORMS)("the equation of state %s", (form) => {
  const given = {
    form,
    energy: -12345.6,
    volume: 40,
    bulkModulusGPa: 90,
    bulkModulusDerivative: 5.2,
  };
  const at = (volume) => equationOfStateAt(given, volume);

  test("has P = −dE/dV, and the stated modulus and its derivative at the minimum", () => {
    const slope = (key, volume) => (at(volume + 0.005)[key] - at(volume - 0.005)[key]) / 0.01;
    expect(-slope("energy", 33) / GIGAPASCAL).toBeCloseTo(at(33).pressureGPa, 4);
    expectWithin(Object.values(at(40)), [given.energy, 0], 1e-12);
    const modulus = (volume) => -volume * slope("pressureGPa", volume);
    expect(modulus(40)).toBeCloseTo(90, 4);
    expect(
      (modulus(39.99) - modulus(40.01)) / (at(39.99).pressureGPa - at(40.01).pressureGPa),
    ).toBeCloseTo(5.2, 4);
  });

  test("is found again from its own points", () => {
    const volumes = [47, 30, 34, 38, 41, 44];
    const fit = fitEquationOfState(
      volumes,
      volumes.map((volume) => at(volume).energy),
      { form },
    );
    const keys = ["energy", "volume", "bulkModulusGPa", "bulkModulusDerivative"];
    expectWithin(
      keys.map((key) => fit[key]),
      keys.map((key) => given[key]),
      1e-6,
    );
    expect(fit.warnings).toEqual([]);
  });
});

test("a fit says when it cannot be trusted", () => {
  const volumes = [10, 11, 12, 13, 14, 15];
  const fit = (energyOf) => fitEquationOfState(volumes, volumes.map(energyOf));
  const given = {
    form: "vinet",
    energy: 0,
    volume: 16,
    bulkModulusGPa: 90,
    bulkModulusDerivative: 4,
  };
  expect(fit((v) => equationOfStateAt(given, v).energy).warnings[0]).toMatch("outside");
  expect(fit((v) => (v - 12.5) ** 2 + (v % 2)).warnings[0]).toMatch("miss the curve");
  expect(() => fit((v) => 1 / v ** 2 + 1 / v ** (2 / 3))).toThrow("no minimum");
  expect(() => fit((v) => -((v - 12.5) ** 2))).toThrow("no minimum");
  expect(() => fit(() => NaN)).toThrow("finite");
  expect(() => fitEquationOfState([1, 2, 3, 3], [1, 0, 1, 1])).toThrow("four different");
});

describe("fcc with springs", () => {
  const unit = 2 / 3.6 / GIGAPASCAL;
  const potential = springs(2, BOND);

  test("has C11 = 2k/a and C12 = C44 = k/a, and moduli that do not depend on the frame", () => {
    const found = elasticConstants(copper, potential, { strain: 1e-5 });
    expectWithin(found.stiffnessGPa.flat(), cubic(2 * unit, unit, unit).flat(), 1e-5);
    expect(found.warnings).toEqual([]);
    const turned = elasticConstants(rotate(copper, [1, 2, 3], 35), potential, {
      strain: 1e-5,
      relaxAtoms: false,
    });
    const invariants = ({ bulkModulusGPa, shearModulusGPa }) =>
      [bulkModulusGPa, shearModulusGPa].flatMap(Object.values);
    expectWithin(invariants(turned), invariants(found), 1e-5);
  });

  test("has the same bulk modulus from its equation of state, even if it starts sheared", () => {
    const start = applyStrain(copper, [0.01, -0.01, 0, 0.02, 0, 0]);
    const fit = equationOfState(start, potential, { volumeRange: [0.998, 1.002] });
    expect(fit.bulkModulusGPa).toBeCloseTo((4 * unit) / 3, 2);
    expectWithin(fit.structure.lattice.lengths, [BOND, BOND, BOND], 1e-5);
    expect(equationOfState(start, potential, { relax: "none" }).energy).toBeGreaterThan(1e-3);
  });

  test("under pressure is said to be so", () => {
    expect(elasticConstants(applyStrain(copper, -0.01), potential).warnings[0]).toMatch(
      "under a stress",
    );
    expect(() => elasticConstants(copper.with({ periodic: false }), potential)).toThrow(
      "periodic along all",
    );
  });
});

test("relaxed atoms soften the shear of Stillinger-Weber silicon to Cowley's 56.4 GPa", () => {
  const { structure } = relax(diamond, silicon, { cell: "volume" });
  const { stiffnessGPa: c, clampedStiffnessGPa: clamped } = elasticConstants(structure, silicon);
  expectWithin([c[0][0], c[0][1], c[3][3], clamped[3][3]], [151.4, 76.4, 56.4, 109.8], 0.1);
});

test("the moduli of a cubic crystal have their closed forms", () => {
  const [c11, c12, c44] = [168, 121, 75];
  const moduli = elasticModuli(cubic(c11, c12, c44));
  const [k, voigt, reuss] = [
    (c11 + 2 * c12) / 3,
    (c11 - c12 + 3 * c44) / 5,
    5 / (4 / (c11 - c12) + 3 / c44),
  ];
  expectWithin(Object.values(moduli.bulkModulusGPa), [k, k, k], 1e-10);
  expectWithin(Object.values(moduli.shearModulusGPa), [voigt, reuss, (voigt + reuss) / 2], 1e-10);
  const zener = (2 * c44) / (c11 - c12);
  expect(moduli.anisotropy).toBeCloseTo(1.2 * (zener - 2 + 1 / zener), 10);
  expect(youngsModulusGPaAlong(moduli, [0, 2, 0])).toBeCloseTo(
    (3 * k * (c11 - c12)) / (c11 + c12),
    9,
  );
  expect(youngsModulusGPaAlong(moduli, [1, 1, 1])).toBeCloseTo((9 * k * c44) / (3 * k + c44), 9);
  expect(elasticModuli(cubic(3, 1, 1))).toMatchObject({
    youngsModulusGPa: expect.closeTo(2.5),
    poissonRatio: expect.closeTo(0.25),
  });
});

test("an unstable or lopsided stiffness is flagged, and gives no plausible modulus", () => {
  const unstable = elasticModuli(cubic(100, 120, 50));
  expect(unstable).toMatchObject({
    stable: false,
    youngsModulusGPa: NaN,
    warnings: [expect.stringMatching("-20.0 GPa")],
  });
  expect(elasticModuli(cubic(3, 1, 1).with(0, [3, 1.2, 1, 0, 0, 0])).warnings[0]).toMatch(
    "transpose",
  );
  expect(() => elasticModuli([[1]])).toThrow("six rows");
});

test("an unrelaxed vacancy in Stillinger-Weber silicon costs two bonds", () => {
  const { structure } = relax(diamond, silicon, { cell: "volume" });
  const found = vacancyEnergy(structure, silicon, { supercell: [3, 3, 3], atom: 1 });
  expectWithin([found.unrelaxedEnergy, found.chemicalPotential], [2 * 2.1683, -2 * 2.1683], 1e-6);
  expect([found.structure.atomCount, found.warnings]).toEqual([53, []]);
  const cramped = vacancyEnergy(applyStrain(structure, 0.01), silicon, { supercell: [2, 2, 2] });
  expect(cramped.warnings.join()).toMatch(/Å apart.*under a stress/);
  expect(() => vacancyEnergy(diamond.with({ species: ["Si", "C"] }), silicon)).toThrow(
    "chemical potential of Si",
  );
});
