import { describe, expect, test } from "vitest";
import { GIGAPASCAL, lennardJones } from "bravais";
import { pairPotential, parseQuantity } from "bravais/formula";
import { FUNCTIONS } from "../../src/expressions/operations.ts";
import { copper, molecule } from "../support/crystals.ts";
import { expectClose } from "../support/helpers.ts";

const dimer = (r) => molecule(["Ar", "Ar"], [0, 0, 0, r, 0, 0]);

describe("a pair potential from a formula", () => {
  const everyFunction = [...FUNCTIONS].map(([name, { operands }]) =>
    operands === 1 ? `${name}(r^2/3)` : `${name}(r^2, 3*r - 1)`,
  );

  test.each([
    ...everyFunction,
    "r^r + 2^-r - (r - 9)^3 + r^1 + r^-2.5",
    "+r/(1 + r^2) * -r",
    "abs(2 - r)",
    "r < 2 ? (r - 2)^2 : sqrt(r - 2)",
    "(1 < r < 2 and not (r == 3)) * e^r + pi",
    "7",
  ])("has the slope of %s as its force", (formula) => {
    const potential = pairPotential(formula, { cutoff: 4 });
    for (const r of [1.3, 2.9]) {
      const [lower, upper] = [r - 1e-6, r + 1e-6].map((x) => potential.evaluate(dimer(x)).energy);
      expectClose(potential.evaluate(dimer(r)).forces[0], (upper - lower) / 2e-6, 1e-7);
    }
  });

  test("equals the built-in Lennard-Jones", () => {
    const [constants, range] = [
      { epsilon: 0.2, sigma: 2.3 },
      { cutoff: 7, shift: true },
    ];
    const structure = copper.supercell([4, 4, 4]);
    const typed = pairPotential("4 epsilon * ((sigma/r)**12 − (sigma/r)^6)", {
      ...range,
      constants,
    }).evaluate(structure);
    const builtIn = lennardJones(constants, range).evaluate(structure);
    for (const key of ["energy", "stress", "atomEnergies"])
      expectClose(typed[key], builtIn[key], 1e-11);
  });

  test.each([
    ["sigm/r", { cutoff: 5, constants: { sigma: 1 } }, /"sigm" is not known. Did you mean "sigma"/],
    ["r", undefined, /needs a cutoff/],
    ["r", { cutoff: 5, constants: { r: 1 } }, /r is the distance/],
    ["a*r", { cutoff: 5, constants: { a: NaN } }, /a must be a number/],
    ["a*r", { cutoff: 5, a: 1 }, /no parameter a/],
    ["sqrt(3 - r)", { cutoff: 5 }, /near the cutoff is NaN/],
  ])("refuses %s with %j", (formula, options, message) => {
    expect(() => pairPotential(formula, options)).toThrow(message);
  });

  test("gives no energy where the formula has none", () => {
    expect(() => pairPotential("log(r - 2)", { cutoff: 5 }).evaluate(dimer(1))).toThrow(
      /not finite/,
    );
  });
});

describe("a quantity", () => {
  test.each([
    ["2 GPa", "eV/Å^3", 2 * GIGAPASCAL],
    ["2GPa + 5 kbar", "MPa", 2500],
    ["1 eV Å⁻³", "GPa", 160.2176634],
    ["1 eV", "kJ/mol", 96.48533212],
    ["-3 Ry/bohr", "eV/\u212b", -77.13310098],
    ["1 J/m²", "meV/Å²", 62.41509074],
    ["1 amu/Å^3", "g/cm^3", 1.6605390666],
    ["sqrt(eV/(amu Å^2))/(2 pi)", "THz", 15.633304],
    ["300 K k_B", "meV", 25.851999786],
    ["0.002 ps", "fs", 2],
    ["1 kg m/s^2", "N", 1],
  ])("%s is so many %s", (text, unit, expected) => {
    expectClose(parseQuantity(text, unit) / expected, 1, 3e-8);
  });

  test.each([
    ["2 GPa", "eV", /cannot be given in eV/],
    ["2", "GPa", /cannot be given/],
    ["2 gpa", "GPa", /"gpa" is no unit/],
    ["1 eV + 1 Å", "eV", /do not go together/],
    ["exp(1 eV)", "eV", /do not go together/],
    ["1 eV / 0", "eV", /Infinity/],
  ])("%s in %s is refused", (text, unit, message) => {
    expect(() => parseQuantity(text, unit)).toThrow(message);
  });
});
