import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Structure,
  aceDescriptors,
  acePotential,
  applyStrain,
  parseAcePotential,
  parsePotential,
  runDynamics,
  sumPotentials,
  writeAcePotential,
  writeJson,
} from "bravais";
import { calculatorFor } from "../../src/potentials/calculator.ts";
import { diamond, molecule } from "../support/crystals.ts";
import {
  cells,
  expectClose,
  failureOf,
  fixture,
  multiply,
  rotations,
  rowsOf,
  sumOf,
} from "../support/helpers.ts";
import { TINY, randomModel, shaken } from "../support/training.ts";

const SPECIES = ["C", "Si"];
const binary = randomModel(SPECIES);
const [crystal] = shaken(1, { elements: SPECIES });
const dimer = (r, species = ["Si", "Si"]) => molecule(species, [0, 0, 0, 0, 0, r]);
const largest = (values) => Math.max(1, ...values.map(Math.abs));

describe("the basis", () => {
  const counts = (species, options) => {
    const { functions } = aceDescriptors(dimer(2), { species, ...options });
    return [1, 2, 3, 4].map(
      (order) => functions.filter(({ factors }) => factors.length === order).length,
    );
  };

  test("the presets have their sizes", () => {
    expect(counts(["Si"], { basis: "small" })).toEqual([10, 90, 157, 87]);
    expect(counts(["Si"], {})).toEqual([12, 140, 519, 492]);
    expect(counts(["Si"], { basis: "large" })).toEqual([14, 240, 1043, 809]);
    expect(counts(["Si", "Ge"], {})).toEqual([20, 205, 232, 0]);
  });

  test("the default stays affordable for many elements", () => {
    const species = ["H", "O", "Si", "Y", "Zr", "Ba"];
    const [, , triples] = counts(species, {});
    expect(triples).toBeGreaterThan(0);
    expect(species.length * sumOf(counts(species, {}))).toBeLessThanOrEqual(3600);
  });

  test("Milady's channels double and triple the size, however many the elements", () => {
    const [species, second, third] = [["C", "O", "Si", "Ge"], "automatic", "automatic"];
    const one = counts(["Si"], TINY);
    expect(counts(species, { ...TINY, channels: {} })).toEqual(one);
    expect(counts(species, { ...TINY, channels: { second } })).toEqual(one.map((n) => 2 * n));
    expect(counts(species, { ...TINY, channels: { second, third } })).toEqual(
      one.map((n) => 3 * n),
    );
  });

  test("automatic weights come from the masses and charges of the visible elements", () => {
    const channels = { second: "automatic", third: "automatic" };
    const options = { ...TINY, channels, species: ["H", "C", "Si"], invisible: ["H"] };
    const mean = (12.011 + 28.085) / 2;
    const expected = [
      [0, 1, 1],
      [0, Math.sqrt(12.011 / mean), Math.sqrt(28.085 / mean)],
      [0, 0.6, 1.4],
    ];
    expectClose(aceDescriptors(dimer(2), options).basis.channels, expected, 1e-14);
  });

  test.each([
    [{ basis: "huge" }, /small, medium/],
    [{ basis: { degrees: [4, 4], maxL: [0] } }, /maxL must be 2/],
    [{ basis: { degrees: [4, 4, 4, 4, 5], maxL: [0, 0, 0, 0, 0] } }, /degrees/],
    [{ basis: { degrees: [0, 1], maxL: [0, 0] } }, /degrees/],
    [{ basis: {} }, /degrees/],
    [{ basis: { degrees: [40, 40, 40, 40], maxL: [12, 12, 12, 12] } }, /more than 12000/],
    [{ basis: "large", species: ["Si", "C"] }, /"binary"/],
    [{ cutoff: NaN }, /cutoff/],
    [{ species: ["Si", "Si"] }, /repeats/],
    [{ species: ["Si", "Qq"] }, /not a chemical element/],
    [{ species: ["C"] }, /has no Si/],
    [{ invisible: ["Si"] }, /visible/],
    [{ invisible: ["Ge"] }, /invisible element/],
    [{ channels: { third: "automatic" } }, /needs a second/],
    [{ channels: { second: {} } }, /no weight for Si/],
    [{ channels: { second: { Si: 1, Ge: 2 } } }, /"Ge"/],
    [{ channels: { weighted: true } }, /"weighted"/],
  ])("%j is refused", (options, message) => {
    expect(() => aceDescriptors(dimer(2), options)).toThrow(message);
  });
});

describe("the potential", () => {
  const cored = randomModel(SPECIES, TINY, 2.4);

  test.each([
    ["outside", binary],
    ["inside", cored],
  ])("forces and stress are the energy's derivatives, %s the core", (_, potential) => {
    const { forces, stress, warnings } = potential.evaluate(crystal);
    expect(warnings.length > 0).toBe(potential === cored);
    const h = 1e-5;
    const slope = (at) =>
      (potential.evaluate(at(h)).energy - potential.evaluate(at(-h)).energy) / (2 * h);
    const moved = (i) => (by) =>
      crystal.with({ cartesian: crystal.cartesian.with(i, crystal.cartesian[i] + by) });
    const strained = (i) => (by) => applyStrain(crystal, [0, 0, 0, 0, 0, 0].with(i, by));
    // Central differences are off by some h² times the third derivative.
    expectClose(
      forces,
      forces.map((_, i) => -slope(moved(i))),
      1e-7,
    );
    expectClose(
      stress,
      stress.map((_, i) => slope(strained(i)) / crystal.lattice.volume),
      1e-8,
    );
  });

  test("rotation, reflection, a shift and a new order of atoms change nothing, in any cell", () => {
    fc.assert(
      fc.property(cells, rotations, fc.boolean(), (lattice, rotation, mirror) => {
        const turn = rotation.map((row) => row.map((x) => (mirror ? -x : x)));
        const fractional = [0.1, 0, 0.2, 0.55, 0.45, 0.6, 0.3, 0.8, 0.95];
        const structure = new Structure({ lattice, species: ["Si", "C", "Si"], fractional });
        const other = structure
          .with({ lattice: multiply(lattice, turn), fractional: fractional.map((x) => x + 3.3) })
          .select([2, 0, 1]);
        const [a, b] = [binary.evaluate(structure), binary.evaluate(other)];
        const tolerance = 1e-10 * largest([a.energy, ...a.forces]);
        const tensor = ([xx, yy, zz, yz, xz, xy]) => [
          [xx, xy, xz],
          [xy, yy, yz],
          [xz, yz, zz],
        ];
        const back = turn.map((_, i) => turn.map((row) => row[i]));
        expectClose(
          b.atomEnergies,
          [2, 0, 1].map((i) => a.atomEnergies[i]),
          tolerance,
        );
        expectClose(
          rowsOf(b.forces),
          multiply(
            [2, 0, 1].map((i) => rowsOf(a.forces)[i]),
            turn,
          ),
          tolerance,
        );
        expectClose(tensor(b.stress), multiply(back, multiply(tensor(a.stress), turn)), tolerance);
      }),
      { numRuns: 30 },
    );
  });

  test("a supercell has the energy of its cells, and their stress", () => {
    const [, , cell] = shaken(3, { elements: SPECIES });
    const large = cell.supercell([
      [2, 1, 0],
      [0, 3, 1],
      [-1, 0, 2],
    ]);
    const [one, many] = [cored.evaluate(cell), cored.evaluate(large)];
    expectClose(many.energy, 11 * one.energy, 1e-10);
    expectClose(many.stress, one.stress, 1e-12);
    expectClose(
      sumOf(many.forces.map((x) => x * x)),
      11 * sumOf(one.forces.map((x) => x * x)),
      1e-9,
    );
  });

  test("atoms part smoothly at the cutoff, and keep their constants", () => {
    const { energy, forces } = binary.evaluate(dimer(TINY.cutoff - 1e-6, SPECIES));
    expectClose(energy, -7, 1e-11);
    expectClose(forces, [0, 0, 0, 0, 0, 0], 1e-6);
    expect([...binary.evaluate(dimer(9, SPECIES)).atomEnergies]).toEqual([-3, -4]);
  });

  test("an invisible atom adds its constant and nothing else, even on top of another", () => {
    const potential = randomModel(["H", "Si"], { ...TINY, invisible: ["H"] }, 1.5);
    const alone = potential.evaluate(dimer(2.2));
    const result = potential.evaluate(molecule(["Si", "Si", "H"], [0, 0, 0, 0, 0, 2.2, 0, 0, 0]));
    expectClose(
      [result.energy, ...result.forces],
      [alone.energy - 3, ...alone.forces, 0, 0, 0],
      1e-13,
    );
    expect(result.warnings).toEqual([]);
  });

  test("Verlet lists and sums give what single calls do", () => {
    const calculator = calculatorFor(sumPotentials([cored, cored]), crystal);
    for (const step of [0, 0.05, 0.1, 0.6]) {
      const positions = crystal.cartesian.map((x, i) => x + step * Math.sin(i));
      const { forces } = calculator.compute({ positions, cell: crystal.lattice.matrix });
      const expected = cored.evaluate(crystal.with({ cartesian: positions })).forces;
      expectClose(
        forces,
        expected.map((x) => 2 * x),
        1e-10,
      );
    }
  });

  test("a collision deep into the core conserves energy", () => {
    const start = dimer(3).with({ velocities: [0, 0, 0.12, 0, 0, -0.12] });
    const options = { ensemble: "nve", timeStep: 0.02, steps: 1000, interval: 25 };
    const frames = [...runDynamics(start, cored, options)];
    const gaps = frames.map(({ structure: { cartesian } }) => cartesian[5] - cartesian[2]);
    expect(Math.min(...gaps)).toBeGreaterThan(0.5);
    expect(Math.min(...gaps)).toBeLessThan(1.2);
    const totals = frames.map(({ energy, kineticEnergy }) => energy + kineticEnergy);
    expectClose(
      totals,
      totals.map(() => totals[0]),
      5e-3,
    );
  });

  test("the core starts smoothly, warns by pair, and ends as Ziegler, Biersack and Littmark's", () => {
    const [inside, outside] = [cored, binary].map((potential) => potential.evaluate(dimer(2.399)));
    expectClose(inside.forces, outside.forces, 1e-4);
    expect(inside.warnings).toEqual([expect.stringMatching(/Si–Si pair is closer than 2.400 Å/)]);
    expect(cored.evaluate(dimer(2.4)).warnings).toEqual([]);
    expect(cored.evaluate(dimer(2, ["Si", "C"])).warnings).toEqual([expect.stringMatching(/C–Si/)]);

    const bare = acePotential({
      ...cored.model,
      coefficients: cored.model.coefficients.map(() => 0),
    });
    const x = (0.8 * (6 ** 0.23 + 14 ** 0.23)) / 0.4685;
    const terms = [
      [0.18175, 3.1998],
      [0.50986, 0.94229],
      [0.28022, 0.4029],
      [0.02817, 0.20162],
    ];
    const expected =
      ((14.399645 * 6 * 14) / 0.8) * sumOf(terms.map(([c, d]) => c * Math.exp(-d * x)));
    // The screening length is quoted to four digits.
    expectClose((bare.evaluate(dimer(0.8, SPECIES)).energy + 7) / expected, 1, 5e-4);
  });

  test("the core closes a hole that is deeper than the nuclear repulsion alone could fill", () => {
    const { model } = randomModel(["Si"], { basis: { degrees: [16], maxL: [0] } });
    const coefficients = new Float64Array(16).with(15, -0.01);
    const [open, closed] = [0, 1.8].map((radius) => {
      const potential = acePotential({ ...model, coefficients, coreRadii: [[radius]] });
      return [1.8, 1.6, 1.3, 1, 0.7, 0.4, 0.1].map((r) => potential.evaluate(dimer(r)).energy);
    });
    expect(open[5]).toBeLessThan(-1e4);
    expect(closed).toEqual(closed.toSorted((a, b) => a - b));
  });

  test("atoms in one place and unknown elements are errors", () => {
    expect(() => cored.evaluate(dimer(0))).toThrow(/one place/);
    expect(() => aceDescriptors(dimer(0), TINY)).toThrow(/atoms \d and \d are in one place/);
    expect(() => binary.evaluate(dimer(2, ["Si", "O"]))).toThrow(/has no O/);
  });

  test("a potential keeps its own copy of the model, which clones", () => {
    const model = structuredClone(binary.model);
    const potential = acePotential(model);
    model.coefficients.fill(0);
    expect(potential.evaluate(crystal)).toEqual(binary.evaluate(crystal));
  });
});

describe("the JSON", () => {
  const options = {
    ...TINY,
    channels: { second: "automatic", sharedCoefficients: true },
    invisible: ["H"],
  };
  const potential = randomModel(["H", "C", "Si"], options, 2.3);
  const text = writeAcePotential(potential);

  test("gives the same numbers back, by either reader and however it was saved", () => {
    const saved = [
      text,
      JSON.stringify(potential),
      gzipSync(text),
      `\ufeff\n${text.replaceAll("\n", "\r\n")}`,
    ];
    for (const content of saved) {
      expect(parseAcePotential(content).model).toEqual(potential.model);
      expect(parsePotential(content).evaluate(crystal)).toEqual(potential.evaluate(crystal));
    }
    expect(parsePotential(text, { style: "ace" }).evaluate(crystal).energy).toBe(
      potential.evaluate(crystal).energy,
    );
  });

  test("of version 1 keeps its meaning", () => {
    const stored = parsePotential(fixture("ace-1.json"));
    const cluster = molecule(
      ["Si", "C", "Si", "C"],
      [0, 0, 0, 1.2, 0.9, 0.3, -0.4, 2.2, 1.1, 1.9, -1.3, 1.5],
    );
    expectClose(stored.evaluate(cluster).energy, -5.872285636372011, 1e-11);
  });

  test.each([
    [text.slice(0, 500), "malformed", /cannot be read/],
    [text.replace('"formatVersion": 1', '"formatVersion": 2'), "unsupported", /Update/],
    [writeJson(diamond), "malformed", /format is "bravais"/],
    [text.replace('"cutoff": 3.9', '"cutoff": "3.9"'), "malformed", /"cutoff"/],
    [text.replace('"coefficients": [', '"coefficients": [1,'), "malformed", /coefficients, not/],
    [text.replace('"coefficients": [', '"coefficients": [null,'), "malformed", /"coefficients"/],
    [
      text.replace(/"coefficients": \[[^,]*/, '"coefficients": [1e999'),
      "malformed",
      /not a finite/,
    ],
    [text.replace('"constants": [', '"constants": [1,'), "malformed", /3 finite constants/],
    [text.replace(/2\.3,\s*2\.3/, "2.3, 2"), "malformed", /symmetric/],
    [text.replace('"ace"', '"gap"'), "malformed", /"kind"/],
  ])("is refused when damaged (%#)", (content, code, message) => {
    const error = failureOf(() => parsePotential(content, { name: "Si.json" }));
    expect(error).toMatchObject({
      code,
      source: "Si.json",
      message: expect.stringMatching(message),
    });
  });

  test("is for fitted potentials alone, and has no labels", () => {
    expect(() => writeAcePotential(sumPotentials([potential]))).toThrow(/only a fitted/);
    expect(() => parsePotential(text, { labels: { Si: "Si(D)" } })).toThrow(/labels/);
  });
});
