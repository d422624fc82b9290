import { describe, expect, test } from "vitest";
import {
  Structure,
  gupta,
  lennardJones,
  morse,
  publishedPotential,
  publishedPotentials,
  stillingerWeber,
  suttonChen,
  tersoff,
} from "bravais";
import { copper, molecule } from "../support/crystals.ts";
import { expectClose, failureOf } from "../support/helpers.ts";
import { SW, TERSOFF } from "../support/potentials.ts";

/** One species makes fcc or bcc, and two diamond or zincblende. */
function crystal(species, a, isBcc) {
  const own = isBcc ? -a / 2 : 0;
  const lattice = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? own : a / 2)));
  return new Structure({
    lattice,
    species,
    fractional: species.map((_, n) => [n / 4, n / 4, n / 4]),
  });
}

/** The lattice constant of zero stress, by secants, and the energy per atom there. */
function equilibrium(potential, species, guess, isBcc) {
  const at = (a) => potential.evaluate(crystal(species, a, isBcc));
  let [before, a] = [guess * 1.001, guess];
  while (Math.abs(a - before) > 1e-7) {
    const [old, now] = [at(before).stress[0], at(a).stress[0]];
    [before, a] = [a, a - (now * (a - before)) / (now - old)];
  }
  return [a, at(a).energy / species.length];
}

function expectCrystal([a, energy], expected, [lengthTolerance, energyTolerance]) {
  expectClose(a, expected[0], lengthTolerance, "lattice constant");
  expectClose(energy, -expected[1], energyTolerance, "energy");
}

describe("published parameters give the lattice constant and cohesive energy that they were fitted to", () => {
  test.each([
    ["Ni", 3.523, 4.432, 3.52, 4.44],
    ["Cu", 3.615, 3.544, 3.61, 3.5],
    ["Rh", 3.803, 5.751, 3.8, 5.75],
    ["Pd", 3.887, 3.936, 3.89, 3.94],
    ["Ag", 4.085, 2.96, 4.09, 2.96],
    ["Ir", 3.839, 6.928, 3.84, 6.93],
    ["Pt", 3.924, 5.853, 3.92, 5.86],
    ["Au", 4.079, 3.779, 4.08, 3.78],
    ["Al", 4.05, 3.339, 4.05, 3.34],
  ])("Gupta and Sutton-Chen for %s", (symbol, ...values) => {
    const found = (name, options) =>
      equilibrium(publishedPotential(name, [symbol], options), [symbol], values[0]);
    expectCrystal(found("gupta"), values, [5e-4, 5e-4]);
    // Sutton and Chen have no cutoff; ours by default costs what the manual says.
    expectCrystal(found("sutton-chen", { cutoff: 60 }), values.slice(2), [5e-4, 1e-3]);
    expectCrystal(found("sutton-chen"), values.slice(2), [0.008, 0.007 * values[3]]);
  });

  test.each([
    ["stillinger-weber", "Si", "Si", 5.431, 4.3366, [5e-4, 5e-5]],
    ["tersoff-1988", "Si", "Si", 5.431, 4.63, [5e-4, 5e-3]],
    ["tersoff", "Si", "Si", 5.432, 4.63, [5e-4, 5e-3]],
    ["tersoff", "C", "C", 3.566, 7.37, [5e-4, 5e-3]],
    ["tersoff", "Ge", "Ge", 5.657, 3.85, [5e-4, 5e-3]],
    ["tersoff", "Si", "C", 4.32, 6.165, [5e-3, 5e-3]],
  ])("%s for %s-%s", (name, first, second, a, energy, tolerances) => {
    const species = [first, second];
    expectCrystal(
      equilibrium(publishedPotential(name, species), species, a),
      [a, energy],
      tolerances,
    );
  });

  test("Tersoff's SiGe lies between its elements, with 8.9 meV an atom of mixing", () => {
    const potential = publishedPotential("tersoff", ["Si", "Ge"]);
    const [si, ge, both] = [
      ["Si", "Si"],
      ["Ge", "Ge"],
      ["Si", "Ge"],
    ].map((species) => equilibrium(potential, species, 5.5));
    expectClose(both[0], (si[0] + ge[0]) / 2, 0.005);
    expectClose(both[1] - (si[1] + ge[1]) / 2, 0.0089, 2e-4);
  });

  // These come from the gases. The classical fcc crystal has a = 1.5417 σ and E = −8.6102 ε, which
  // is within 5 % of the measured a, the rest being zero-point motion.
  test.each([
    ["Ne", 0.0031, 2.74, 4.43],
    ["Ar", 0.0104, 3.4, 5.31],
    ["Kr", 0.014, 3.65, 5.64],
    ["Xe", 0.02, 3.98, 6.13],
  ])("Lennard-Jones for %s", (symbol, epsilon, sigma, measured) => {
    const found = (options) =>
      equilibrium(publishedPotential("lennard-jones", [symbol], options), [symbol], 1.54 * sigma);
    const expected = [1.54174 * sigma, 8.6102 * epsilon];
    expectCrystal(found({ cutoff: 25 * sigma }), expected, [1e-4, 1e-3 * epsilon]);
    expectCrystal(found(), expected, [0.002 * expected[0], 0.025 * expected[1]]);
    expectClose(found()[0], measured, 0.05 * measured);
  });

  // Against today's measured values, since the fits were to those of 1959.
  test.each([
    ["Cu", 3.61, 3.49],
    ["Ag", 4.09, 2.95],
    ["Pb", 4.95, 2.03],
    ["Fe", 2.87, 4.28, true],
    ["Mo", 3.15, 6.82, true],
    ["W", 3.16, 8.9, true],
  ])("Morse for %s", (symbol, a, energy, isBcc) => {
    const found = equilibrium(publishedPotential("morse", [symbol]), [symbol], a, isBcc);
    expectCrystal(found, [a, energy], [0.005 * a, 0.025 * energy]);
  });
});

test("the sets are listed by what they can serve, the most suitable first", () => {
  const names = (...elements) => publishedPotentials(elements).map(({ name }) => name);
  expect(names("Cu", "Cu")).toEqual(["gupta", "sutton-chen", "morse"]);
  expect(names("Cu", "Ag")).toEqual(["sutton-chen"]);
  expect([names("Si")[0], names("Si", "C"), names("Ge", "C"), names("constructor")]).toEqual([
    "stillinger-weber",
    ["tersoff"],
    [],
    [],
  ]);
  expect(publishedPotentials().every(({ citation }) => /\(19\d\d\)$/.test(citation))).toBe(true);
});

test("an alloy's set leaves its elements as they are, and mixes noble gases by Lorentz and Berthelot", () => {
  const energyOf = (elements) =>
    publishedPotential("sutton-chen", elements).evaluate(copper).energy;
  expectClose(energyOf(["Ag", "Cu"]), energyOf(["Cu"]), 1e-12);
  const dimer = molecule(["Kr", "Ar"], [0, 0, 0, 2 ** (1 / 6) * 3.525, 0, 0]);
  const { energy } = publishedPotential("lennard-jones", dimer.species).evaluate(dimer);
  expectClose(energy, -Math.sqrt(0.0104 * 0.014), 1e-15);
});

test("the exponentials and powers of the kernels are good to a few units in the last place", () => {
  for (let r = 0.3; r < 300; r *= 1.013) {
    const dimer = molecule(["Ar", "Ar"], [0, 0, 0, r, 0, 0]);
    const exponential = gupta({ A: 0.5, xi: 0, p: 2, q: 0, r0: 1, cutoff: 400 }).evaluate(dimer);
    expectClose(exponential.energy / Math.exp(-2 * (r - 1)), 1, 5e-16);
    const power = suttonChen({ epsilon: 1, c: 1e-300, a: 1, n: 1, m: 1, cutoff: 400 }).evaluate(
      dimer,
    );
    expectClose(power.energy * r, 1, 1.2e-15);
  }
});

const ARGON = { epsilon: 0.01, sigma: 3.4, cutoff: 8 };
const METAL = { epsilon: 1, c: 1, a: 1, n: 9, m: 6, cutoff: 5 };

test.each([
  [() => lennardJones({ epsilon: 1, sigma: 1 }), /cutoff must be a positive number, not undefined/],
  [() => lennardJones({ ...ARGON, sigma: NaN }), /sigma must be/],
  [() => lennardJones({ ...ARGON, shifted: true }), /no parameter shifted/],
  [() => lennardJones({ ...ARGON, n: 6 }), /n > m/],
  [() => lennardJones(ARGON, { taperFrom: 9 }), /taper must begin/],
  [() => lennardJones(ARGON, { taperFrom: 7, shift: true }), /not both/],
  [() => lennardJones({ Ar: ARGON, "Ar-Ar": ARGON }), /two sets/],
  [() => lennardJones({ "Ar-Ar-Ar": ARGON }), /does not name 2/],
  [() => lennardJones({ Ar: ARGON }).evaluate(copper), /is for Ar, and has no Cu/],
  [
    () => lennardJones({ Ar: ARGON }).evaluate(copper.with({ species: ["X1"] })),
    /names no elements/,
  ],
  [() => lennardJones(ARGON).evaluate(copper.with({ occupancies: [{ Cu: 0.5 }] })), /whole atoms/],
  [
    () =>
      lennardJones({ Ar: ARGON, Kr: ARGON }).evaluate(molecule(["Ar", "Kr"], [0, 0, 0, 4, 0, 0])),
    /no parameters for Ar-Kr/,
  ],
  [() => morse({ D: 1, alpha: 1, cutoff: 5 }), /r0 must be/],
  [
    () => gupta({ A: 1, xi: 1, p: 1, q: 1, r0: 1 }, { cutoff: 5, shift: true }),
    /no parameter shift/,
  ],
  [() => suttonChen({ Cu: METAL, Ag: METAL, "Cu-Ag": METAL }), /c is for like pairs/],
  [() => stillingerWeber({ ...SW["Cu-Cu-Cu"], a: 0 }), /cutoff of 0/],
  [() => tersoff({ ...TERSOFF["Cu-Cu-Cu"], m: 2 }), /1 or 3/],
  [() => publishedPotential("guppta", ["Cu"]), /Did you mean "gupta"/],
  [() => publishedPotential("gupta", "Cu"), /in an array/],
  [() => publishedPotential("gupta", ["Fe"]), /not Fe/],
  [() => publishedPotential("gupta", ["Cu", "Ag"]), /no parameters for Ag-Cu/],
  [() => publishedPotential("tersoff", ["Si"], { cutoff: 4 }), /one of its published/],
])("%s is refused", (call, message) => {
  const error = failureOf(call);
  expect([error.name, error.message]).toEqual(["BravaisError", expect.stringMatching(message)]);
});
