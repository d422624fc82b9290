import { expect, test } from "vitest";
import { Structure, parseMaiseSetup, parsePotential } from "bravais";
import { classical, madeUpNetwork } from "../support/maise.ts";

const lattice = [
  [3.9, 0.2, 0],
  [0.4, 4.1, 0.3],
  [0.1, -0.5, 4.4],
];
const fractional = [0, 0, 0, 0.1, 0.3, 0.2, 0.55, 0.05, 0.5, 0.5, 0.6, 0.9];
const copper = ["Cu", "Cu", "Cu", "Cu"];

test.each([
  ["a ternary network", madeUpNetwork([29, 46, 47]), ["Ag", "Cu", "Pd", "Cu"]],
  ["Gupta", classical("Gupta", [0.08, 11, 1.2, 2.3, 2.5, 4, 5]), copper],
  ["Sutton-Chen", classical("Sutton-Chen", [3.6, 9, 39, 6, 0.01, 4, 5]), copper],
  ["Lennard-Jones", classical("Lennard-Jones", [0.1, 2, 6, 12, 0, 3, 5]), copper],
])("forces and stress of %s are the energy's derivatives", (_, model, species) => {
  const potential = parsePotential(model);
  const start = new Structure({ lattice, species, fractional });
  const { forces, stress } = potential.evaluate(start);
  const slope = (at) =>
    (potential.evaluate(at(1e-6)).energy - potential.evaluate(at(-1e-6)).energy) / 2e-6;
  forces.forEach((force, i) => {
    const moved = (h) =>
      start.with({ cartesian: start.cartesian.map((x, j) => (j === i ? x + h : x)) });
    expect(-slope(moved)).toBeCloseTo(force, 5);
  });
  [
    [0, 0],
    [1, 1],
    [2, 2],
    [1, 2],
    [0, 2],
    [0, 1],
  ].forEach(([a, b], i) => {
    const strained = (h) =>
      new Structure({
        species,
        fractional,
        lattice: lattice.map((v) => v.with(a, v[a] + h * v[b])),
      });
    expect(slope(strained) / start.lattice.volume).toBeCloseTo(stress[i], 6);
  });
});

test("a network warns of a crushed cell, and a cut file is refused", () => {
  const model = madeUpNetwork([29]);
  const crushed = new Structure({
    species: copper,
    fractional,
    lattice: lattice.map((v) => v.map((x) => x / 2)),
  });
  expect(parsePotential(model).evaluate(crushed).warnings.join()).toMatch(
    /extrapolates.*too short/,
  );
  expect(() => parsePotential(model.slice(0, 400))).toThrow(/ends before|expected/);
});

test("MAISE's Lennard-Jones has no 4 and no ½, and its taper is in the last two rows", () => {
  const potential = parsePotential(classical("Lennard-Jones", [0.1, 2, 6, 12, 99, 3, 5]));
  const cartesian = [0, 0, 0, 4, 0, 0];
  const dimer = new Structure({ lattice, species: ["Cu", "Cu"], cartesian, periodic: false });
  const taper = 0.5;
  expect(potential.evaluate(dimer).energy).toBeCloseTo(2 * 0.1 * (2 ** -12 - 2 ** -6) * taper, 14);
});

test("the repulsion counts each pair twice, and UREP 0 turns it off", () => {
  const cartesian = [0, 0, 0, 0.895, 0, 0];
  const dimer = new Structure({ lattice, species: ["Cu", "Cu"], cartesian, periodic: false });
  const energy = (repulsion) =>
    parsePotential(madeUpNetwork([29]), { repulsion }).evaluate(dimer).energy;
  expect(energy(undefined) - energy(0)).toBeCloseTo(200, 10);
});

test("in a setup the last line of a flag counts, and no indented one", () => {
  const text =
    "== JOBT 1 ==\nJOBT 20 job\r\nJOBT\t21\n MITR 3\nmitr 4\nETOL 1D-6\nWDIR out x\nNBLK 2";
  expect(parseMaiseSetup(text)).toEqual({ JOBT: 21, ETOL: 1e-6, WDIR: "out" });
  expect(parseMaiseSetup("jobt 22\n")).toEqual({ JOBT: 22 });
  expect(() => parseMaiseSetup("JOBT 20\nPGPA 1,5\n")).toThrow(/line 2: .*value of PGPA/);
  expect(() => parseMaiseSetup("ENCUT = 400\n")).toThrow(/no flag of MAISE/);
});
